//! A module for each grammar in the doc comments of `lrbuild-runtime`. A doc test has no build
//! script of its own, so it imports its parser from here, in a hidden line.

include!(concat!(env!("OUT_DIR"), "/modules.rs"));

/// Stands in for the runtime's macro, so that an example can show the line that a user writes.
#[macro_export]
macro_rules! include_parser {
    ($name:ident) => {
        use $crate::$name;
    };
}
