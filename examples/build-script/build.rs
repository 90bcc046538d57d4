//! Writes a kernel as source. To check it in, write to `src` instead, or run `toom expand`.

use std::{env, error::Error, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let source = toom_codegen::generate("name = five, k = 5, points = zuras")?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("five.rs"), source)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
