//! Tests of the formatter.

mod properties;
mod style;
