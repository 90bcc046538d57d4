//! The outcomes of a suite's races, and their table.

use crate::timing::Outcome;

pub struct Row {
    pub label: String,
    /// Its place on a chart.
    pub size: usize,
    pub outcome: Outcome,
}

pub struct Results(pub Vec<Row>);

impl Results {
    /// Every runner, in the order of the first race.
    pub fn names(&self) -> Vec<&str> {
        self.0[0].outcome.ratios.iter().map(|(name, _)| name.as_str()).collect()
    }

    pub fn mean(&self, rival: &str) -> f64 {
        geometric_mean(&self.ratios(rival))
    }

    pub fn worst(&self, rival: &str) -> f64 {
        least(&self.ratios(rival))
    }

    fn ratios(&self, rival: &str) -> Vec<f64> {
        self.0.iter().filter_map(|row| row.ratio(rival)).collect()
    }

    /// A column for each rival, holding our speed over theirs, and then the summary.
    pub fn table(&self, heading: &str) -> String {
        let rivals = &self.names()[1..];
        let row = |label: &str, time: String, cell: &dyn Fn(&str) -> String| {
            line(label, [time].into_iter().chain(rivals.iter().map(|rival| cell(rival))))
        };
        let mut table = row(heading, "time".into(), &|rival| format!("over {rival}"))
            + &row("---", "--:".into(), &|_| "--:".into());
        for entry in &self.0 {
            let ratio = |rival: &str| entry.ratio(rival).map_or(String::new(), |ratio| format!("{ratio:.2}"));
            table += &row(&entry.label, duration(entry.outcome.seconds), &ratio);
        }
        if self.0.len() == 1 {
            return table;
        }
        table
            + &row("**geometric mean**", String::new(), &|rival| format!("**{:.2}**", self.mean(rival)))
            + &row("**worst**", String::new(), &|rival| format!("**{:.2}**", self.worst(rival)))
    }
}

impl Row {
    pub fn ratio(&self, name: &str) -> Option<f64> {
        self.outcome.ratios.iter().find(|(other, _)| other == name).map(|&(_, ratio)| ratio)
    }
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

fn least(ratios: &[f64]) -> f64 {
    ratios.iter().copied().fold(f64::INFINITY, f64::min)
}

/// The geometric mean and the worst, as one cell.
pub fn summary(ratios: &[f64]) -> String {
    format!("**{:.2} / {:.2}**", geometric_mean(ratios), least(ratios))
}

/// A row of a Markdown table.
pub fn line(label: &str, cells: impl IntoIterator<Item = String>) -> String {
    format!("| {label} | {} |\n", Vec::from_iter(cells).join(" | "))
}

/// Three significant digits and a unit.
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|&(scale, _)| seconds >= scale).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    format!("{value:.*} {unit}", usize::from(value < 100.0) + usize::from(value < 10.0))
}

/// One length if both are the same.
pub fn shape_label(long: usize, short: usize) -> String {
    if long == short { grouped(long) } else { format!("{} × {}", grouped(long), grouped(short)) }
}

/// With commas in threes.
pub fn grouped(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}
