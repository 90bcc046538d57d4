//! The tuning file: a multiplier as a few lines of text.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};
use core::{fmt, str::FromStr};

use crate::{
    arch::{Backend, Cpu},
    integer::{
        built_in, kernels,
        ladder::{Digits, Ladder, NEVER},
        multiplier::Multiplier,
    },
    kernel::Kernel,
    support::error::pinned,
};

const HEADER: &str = "toom-tuning";
/// The newest format. Format 1 has no `digits` lines.
const VERSION: &str = "2";
/// In the order of a multiplier's ladders.
const OPERATIONS: [&str; 2] = ["multiply", "square"];

/// A tuning file that cannot be loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TuningError {
    line: usize,
    message: String,
}

impl TuningError {
    /// The line at fault, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}

impl fmt::Display for TuningError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl core::error::Error for TuningError {}

impl fmt::Display for Multiplier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Writes the oldest format that can express this multiplier, so that a file of format 1 is written back as it
        // was.
        let states_digits = self.ladders.each_ref().map(Ladder::digits) != implied_digits(self.cpu);
        writeln!(f, "{HEADER} {}\nbackend {}", if states_digits { VERSION } else { "1" }, self.backend())?;
        for (operation, ladder) in OPERATIONS.iter().zip(&self.ladders) {
            match ladder.digits() {
                Digits { from, .. } if from == NEVER || !states_digits => {}
                Digits { from, to: 0 } => writeln!(f, "{operation} digits from {from}")?,
                Digits { from, to } => writeln!(f, "{operation} digits from {from} to {to}")?,
            }
            for rung in ladder.rungs() {
                writeln!(f, "{operation} kernel {} from {}", rung.kernel.name(), rung.from)?;
            }
            if ladder.transform_from() != NEVER {
                writeln!(f, "{operation} transform from {}", ladder.transform_from())?;
            }
        }
        writeln!(f, "end")
    }
}

/// The range of digits for a file of format 1, which cannot name one. Its low thresholds would keep digits from
/// running, so it gets the built-in range, which overrides them.
fn implied_digits(cpu: Cpu) -> [Digits; 2] {
    built_in::ladders(cpu).each_ref().map(|ladder| match ladder.digits().from {
        NEVER => Digits::NONE,
        from => Digits { from, to: ladder.rungs().map(|rung| rung.from).fold(ladder.ntt_start(), usize::min) },
    })
}

impl FromStr for Multiplier {
    type Err = TuningError;

    /// Reads a tuning file that names only this crate's kernels.
    #[inline]
    fn from_str(text: &str) -> Result<Self, TuningError> {
        Self::from_tuning(text, &[])
    }
}

impl Multiplier {
    /// Reads a tuning file, which may name `kernels` of your own beside this crate's.
    ///
    /// ```
    /// use toom_runtime::Multiplier;
    ///
    /// let text = "toom-tuning 1\nbackend portable\nmultiply kernel zuras4 from 60\nend\n";
    /// assert_eq!(Multiplier::from_tuning(text, &[])?.to_string(), text);
    /// # Ok::<(), toom_runtime::TuningError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first line that is wrong, or that names a back end which this processor cannot run.
    #[inline]
    pub fn from_tuning(text: &str, kernels: &[&'static Kernel]) -> Result<Self, TuningError> {
        let mut reader = Reader { kernels, state: State::Start, has_digits: false, ladders: [Ladder::BASECASE; 2] };
        let mut last = 1;
        let lines =
            text.trim_start_matches('\u{feff}').split_terminator('\n').flat_map(|line| line.trim_end().split('\r'));
        for (line, text) in (1..).zip(lines) {
            let words: Vec<&str> = text.split('#').take(1).flat_map(str::split_whitespace).take(32).collect();
            if !words.is_empty() {
                reader.read(&words).map_err(|message| TuningError { line, message })?;
                last = line;
            }
        }
        let message = match reader.state {
            State::Ended(cpu) => return Ok(Self::from_ladders(cpu, reader.ladders)),
            State::Start => format!("the file is empty; a tuning file starts with `{HEADER} {VERSION}`"),
            _ => "the file stops here without its last line, `end`; it may have been cut short".into(),
        };
        Err(TuningError { line: last, message })
    }
}

#[derive(Clone, Copy)]
enum State {
    Start,
    AfterHeader,
    Rungs(Cpu),
    Ended(Cpu),
}

struct Reader<'a> {
    kernels: &'a [&'static Kernel],
    state: State,
    /// Whether the format has `digits` lines.
    has_digits: bool,
    ladders: [Ladder; 2],
}

impl Reader<'_> {
    #[inline]
    fn read(&mut self, words: &[&str]) -> Result<(), String> {
        let expected = |what: &str| Err(format!("expected {what}, but found `{}`", excerpt(&words.join(" "))));
        let operation = OPERATIONS.iter().position(|&operation| operation == words[0]);
        match (self.state, words, operation) {
            (State::Start, [HEADER, version @ ("1" | VERSION)], _) => {
                (self.state, self.has_digits) = (State::AfterHeader, *version == VERSION);
            }
            (State::Start, [HEADER, version], _) => {
                return Err(format!(
                    "this release reads formats 1 to {VERSION}, not `{}`; upgrade, or tune again",
                    excerpt(version)
                ));
            }
            (State::Start, ..) => return expected(&format!("`{HEADER} {VERSION}`, which starts a tuning file")),
            (State::AfterHeader, ["backend", name], _) => {
                let backend = find("back end", name, Backend::ALL.into_iter(), |backend| backend.name())?;
                let cpu = pinned(backend).map_err(|error| format!("{error}; tune again on this machine"))?;
                if !self.has_digits {
                    self.ladders = implied_digits(cpu).map(Ladder::on);
                }
                self.state = State::Rungs(cpu);
            }
            (State::AfterHeader, ..) => return expected("`backend NAME`"),
            (State::Rungs(cpu), ["end"], _) => self.state = State::Ended(cpu),
            (State::Rungs(_), [_, "kernel", name, "from", limbs @ ..], Some(operation)) => {
                let kernel =
                    find("kernel", name, self.kernels.iter().chain(&kernels::ALL).copied(), |kernel| kernel.name())?;
                self.ladders[operation].add(kernel, threshold(limbs)?).map_err(|error| error.to_string())?;
            }
            (State::Rungs(_), [name, "transform", "from", limbs @ ..], Some(operation)) => {
                if self.ladders[operation].transform_from() != NEVER {
                    return Err(format!("`{name} transform` is given twice; remove one"));
                }
                self.ladders[operation].set_transform(threshold(limbs)?);
            }
            (State::Rungs(_), [_, "digits", ..], Some(_)) if !self.has_digits => {
                return Err(format!("format 1 has no `digits`; start the file with `{HEADER} {VERSION}`"));
            }
            (State::Rungs(_), [name, "digits", "from", range @ ..], Some(operation)) => {
                if self.ladders[operation].digits() != Digits::NONE {
                    return Err(format!("`{name} digits` is given twice; remove one"));
                }
                self.ladders[operation].set_digits(match range.iter().position(|&word| word == "to") {
                    Some(to) => Digits { from: threshold(&range[..to])?, to: threshold(&range[to + 1..])? },
                    None => Digits::from(threshold(range)?),
                });
            }
            (State::Rungs(_), ..) => {
                return expected(
                    "`multiply` or `square`, then `kernel NAME from LIMBS`, `transform from LIMBS` or `digits from LIMBS`",
                );
            }
            (State::Ended(_), ..) => return expected("nothing after `end`"),
        }
        Ok(())
    }
}

fn find<T>(
    kind: &str,
    name: &str,
    known: impl Iterator<Item = T> + Clone,
    name_of: fn(&T) -> &'static str,
) -> Result<T, String> {
    known.clone().find(|item| name_of(item) == name).ok_or_else(|| {
        let names: Vec<&str> = known.map(|item| name_of(&item)).collect();
        format!("unknown {kind} `{}`; the choices are {}", excerpt(name), names.join(", "))
    })
}

/// Parses a decimal number, whose digits may be grouped in threes.
#[inline]
fn threshold(words: &[&str]) -> Result<usize, String> {
    let text = words.join(" ");
    let mut groups = text.split([' ', '_', ',']);
    let is_grouped_well = groups.next().is_some_and(|first| !first.is_empty()) && groups.all(|group| group.len() == 3);
    let limbs = text.replace([' ', '_', ','], "").parse().ok().filter(|&limbs| is_grouped_well && limbs != NEVER);
    limbs.ok_or_else(|| format!("a threshold is a whole number of limbs below {NEVER}, not `{}`", excerpt(&text)))
}

/// The start of `text`, safe to print.
#[inline]
fn excerpt(text: &str) -> String {
    text.chars().take(48).flat_map(char::escape_debug).collect()
}
