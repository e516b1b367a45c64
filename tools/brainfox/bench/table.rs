//! The benchmark's table.

use std::fmt;

const MEAN: &str = "geometric mean";

pub(crate) struct Row {
    pub(super) name: String,
    pub(super) steps: u64,
    /// In the table's unit.
    pub(super) cost: u64,
    pub(super) baseline: Option<u64>,
}

impl Row {
    fn per_step(&self) -> Option<f64> {
        (self.steps > 0).then(|| self.cost as f64 / self.steps as f64)
    }

    fn ratio(&self) -> Option<f64> {
        Some(self.cost as f64 / self.baseline? as f64)
    }
}

pub(crate) struct Table {
    unit: &'static str,
    rows: Vec<Row>,
}

impl Table {
    pub(crate) fn new(on_host: bool) -> Self {
        Self {
            unit: if on_host { "nanoseconds" } else { "M-cycles" },
            rows: Vec::new(),
        }
    }

    pub(crate) fn push(&mut self, row: Row) {
        self.rows.push(row);
    }

    pub(crate) fn mean_ratio(&self) -> Option<f64> {
        geometric_mean(self.rows.iter().filter_map(Row::ratio))
    }

    /// Over the programs with a baseline if there are any, so that both means cover the same ones.
    fn mean_per_step(&self) -> Option<f64> {
        let has_ratios = self.mean_ratio().is_some();
        let counts = |row: &&Row| row.baseline.is_some() == has_ratios;
        geometric_mean(self.rows.iter().filter(counts).filter_map(Row::per_step))
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.rows.iter().map(|row| row.name.chars().count());
        let width = names.fold(MEAN.len(), usize::max);
        let line = |name: &str, [steps, cost, per_step, ratio]: [&str; 4]| {
            format!("{name:<width$} {steps:>12} {cost:>12} {per_step:>9} {ratio:>7}")
        };
        let figure = |value: Option<f64>| value.map_or("-".into(), |value| format!("{value:.3}"));

        writeln!(
            f,
            "{}",
            line("program", ["steps", self.unit, "a step", "ratio"])
        )?;
        for row in &self.rows {
            let (steps, cost) = (row.steps.to_string(), row.cost.to_string());
            let (per_step, ratio) = (figure(row.per_step()), figure(row.ratio()));
            writeln!(f, "{}", line(&row.name, [&steps, &cost, &per_step, &ratio]))?;
        }
        let (per_step, ratio) = (figure(self.mean_per_step()), figure(self.mean_ratio()));
        f.write_str(&line(MEAN, ["", "", &per_step, &ratio]))
    }
}

fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<_> = values.map(f64::ln).collect();
    let mean = logarithms.iter().sum::<f64>() / logarithms.len() as f64;
    (!logarithms.is_empty()).then(|| mean.exp())
}
