//! The values of `--format` for tables and for graphs, and JSON that is written piece by piece.

use std::io::{self, Write};

use clap::ValueEnum;
use serde_json::Value;

use super::output::Format;
use crate::workbench::sheet::Style;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum SheetFormat {
    #[default]
    Text,
    Markdown,
    Csv,
    Json,
}

impl SheetFormat {
    /// The style of the table, or `None` for JSON.
    pub fn style(self) -> Option<Style> {
        match self {
            Self::Text => Some(Style::Text),
            Self::Markdown => Some(Style::Markdown),
            Self::Csv => Some(Style::Csv),
            Self::Json => None,
        }
    }

    /// The format in which diagnostics are printed.
    pub fn of_errors(self) -> Format {
        if self == Self::Json { Format::Json } else { Format::Text }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum GraphFormat {
    #[default]
    Text,
    Json,
    Dot,
}

impl GraphFormat {
    /// The format in which diagnostics are printed.
    pub fn of_errors(self) -> Format {
        if self == Self::Json { Format::Json } else { Format::Text }
    }
}

/// Writes the object `head` with one more key, whose list may be too large to hold: an entry a line.
pub fn write_json_list(
    out: &mut dyn Write,
    head: &Value,
    key: &str,
    list: impl Iterator<Item = Value>,
) -> io::Result<()> {
    writeln!(out, "{{")?;
    for (key, value) in head.as_object().into_iter().flatten() {
        writeln!(out, "  \"{key}\": {value},")?;
    }
    write!(out, "  \"{key}\": [")?;
    for (at, entry) in list.enumerate() {
        write!(out, "{}\n    ", if at == 0 { "" } else { "," })?;
        out.write_all(&serde_json::to_vec(&entry)?)?;
    }
    writeln!(out, "\n  ]\n}}")
}
