//! `toom expand`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::{Kernel, deriving};
use crate::output::Destination;

/// Print the Rust that `toom!` generates
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  toom expand --k 5 --points paired --name five --output src/kernel.rs\n  toom expand --limbs 40 --name k --standalone"
)]
pub struct Arguments {
    #[command(flatten)]
    kernel: Kernel,
    /// Make a constant-time kernel for this length, from 1 to 512. With --k or --points (here paired by default), that
    /// kernel goes on top
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    limbs: Option<String>,
    /// Write out the intrinsics, so that the module needs no crate
    #[arg(long, requires = "limbs")]
    standalone: bool,
    /// The module's name [default: tc8, zuras4, fixed64 and so on]
    #[arg(long)]
    name: Option<String>,
    /// Write to a file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Result<()> {
        let destination = Destination::new(self.output)?;
        let (kernel, progress) = match &self.limbs {
            Some(limbs) => (self.kernel.fixed(limbs)?.to_string(), None),
            None => self.kernel.spec().map(|spec| (spec.to_string(), Some(deriving(&spec))))?,
        };
        let name = self.name.map_or(String::new(), |name| format!(", name = {name}"));
        ensure!(name.matches(',').count() <= 1, "a name cannot hold a comma");
        let generate = if self.standalone { toom_codegen::generate_standalone } else { toom_codegen::generate };
        let source = generate(&format!("pub {kernel}{name}"))?;
        drop(progress);
        destination.write(&source)
    }
}
