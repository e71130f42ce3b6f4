//! Markdown tables, printed as their rows are measured.

use std::time::Duration;

/// A table that is printed only if it gets a row.
pub struct Table {
    title: &'static str,
    /// The headings between the row's name and its verdict.
    columns: &'static [&'static str],
    is_started: bool,
}

impl Table {
    pub const fn new(title: &'static str, columns: &'static [&'static str]) -> Self {
        Self {
            title,
            columns,
            is_started: false,
        }
    }

    /// `is_met` is `None` for a row with no target.
    pub fn row(&mut self, name: &str, cells: &[String], is_met: Option<bool>) {
        self.line(&line(name, cells, is_met));
    }

    /// Adds what [`line()`] made.
    pub fn line(&mut self, line: &str) {
        if !std::mem::replace(&mut self.is_started, true) {
            println!(
                "\n### {}\n\n| Row | {} | Met |",
                self.title,
                self.columns.join(" | ")
            );
            println!("|{}", " --- |".repeat(self.columns.len() + 2));
        }
        println!("{line}");
    }
}

pub fn line(name: &str, cells: &[String], is_met: Option<bool>) -> String {
    let verdict = is_met.map_or("", |is_met| if is_met { "yes" } else { "**no**" });
    format!("| `{name}` | {} | {verdict} |", cells.join(" | "))
}

/// In millions of bytes a second.
pub fn speed(bytes: usize, time: Duration) -> String {
    let speed = bytes as f64 / 1e6 / time.as_secs_f64();
    format!(
        "{speed:.*}",
        usize::from(speed < 100.0) + usize::from(speed < 10.0)
    )
}
