//! The values of `--format`: for most commands, for tables, and for graphs.

use clap::ValueEnum;

use crate::workbench::sheet::Style;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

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
