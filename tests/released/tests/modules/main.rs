//! Runs the same assertions on the modules of format 1, and on those generated today.
//!
//! A release may improve the words of a message or choose a better repair. So these tests assert
//! the parts of an error, and only those repairs that have no rival.
#![allow(clippy::duplicate_mod, reason = "the cases are compiled once for each set of modules")]

#[path = "."]
mod format_1 {
    use lrbuild_released::format_1 as parsers;
    mod cases;
}

#[path = "."]
mod regenerated {
    use lrbuild_released::regenerated as parsers;
    mod cases;
}
