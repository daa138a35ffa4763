//! Medians, and tables of them in Markdown.

use std::fmt;

/// The median of one or more values.
pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    f64::midpoint(values[(values.len() - 1) / 2], values[values.len() / 2])
}

/// A table that prints with its first column to the left and the others to the right.
pub struct Table<const COLUMNS: usize> {
    rows: Vec<[String; COLUMNS]>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub fn new(heads: [&str; COLUMNS]) -> Self {
        Self { rows: vec![heads.map(String::from)] }
    }

    pub fn row(&mut self, cells: [String; COLUMNS]) {
        self.rows.push(cells);
    }

    /// Prints the table, unless it has only its heads.
    pub fn print(&self) {
        if self.rows.len() > 1 {
            println!("{self}");
        }
    }
}

impl<const COLUMNS: usize> fmt::Display for Table<COLUMNS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
            self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max)
        });
        let rule = widths.map(|width| "-".repeat(width));
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            write!(f, "| {:<1$} |", row[0], widths[0])?;
            for (cell, width) in row.iter().zip(widths).skip(1) {
                write!(f, " {cell:>width$} |")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

/// The bound that a figure should keep.
#[derive(Clone, Copy)]
pub enum Goal {
    AtLeast(f64),
    AtMost(f64),
}

/// Measured figures beside their goals.
pub struct Targets(Table<4>);

impl Default for Targets {
    fn default() -> Self {
        Self(Table::new(["Target", "Measured", "Goal", "Met"]))
    }
}

impl Targets {
    pub fn add(&mut self, what: &str, measured: f64, goal: Goal, unit: &str) {
        let (goal, met) = match goal {
            Goal::AtLeast(bound) => (format!("≥ {bound}{unit}"), measured >= bound),
            Goal::AtMost(bound) => (format!("≤ {bound}{unit}"), measured <= bound),
        };
        let met = if met { "yes" } else { "NO" };
        self.0.row([what.into(), format!("{measured:.2}{unit}"), goal, met.into()]);
    }

    /// Adds a ratio that has no goal.
    pub fn note(&mut self, what: &str, ratio: f64) {
        self.0.row([what.into(), format!("{ratio:.2}x"), String::new(), String::new()]);
    }

    pub fn print(&self) {
        self.0.print();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn medians_of_odd_and_even_counts() {
        assert_eq!(median([9.0, 1.0, 2.0]), 2.0);
        assert_eq!(median([9.0, 1.0, 2.0, 4.0]), 3.0);
    }
}
