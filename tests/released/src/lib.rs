//! The parsers of the grammars in `grammars/`, twice: as version 0.1.0 generated them, and as
//! the present generator does.
//!
//! The files in `grammars/` and `format_1/` stand for those that users have committed. Never edit
//! or regenerate them: if a test of this crate fails, a user's program has broken.
//!
//! Between them, the modules in `format_1/` use every item of the runtime that format 1 names.
//! They came from `lrbuild generate grammars/NAME.lr`, and `include!` keeps rustfmt from them.

use lrbuild_runtime::Scan;

/// The modules as version 0.1.0 wrote them.
pub mod format_1 {
    macro_rules! kept {
        ($($name:ident),*) => {$(
            #[doc = concat!("The parser of `", stringify!($name), ".lr`.")]
            pub mod $name {
                include!(concat!("../format_1/", stringify!($name), ".rs"));
            }
        )*};
    }

    kept!(actions, ast, displaced, external, hooks, lexing, supplied);
}

/// The modules as the build script has just written them.
pub mod regenerated {
    macro_rules! built {
        ($($name:ident),*) => {$(
            lrbuild_runtime::include_parser!(
                #[doc = concat!("The parser of `", stringify!($name), ".lr`.")]
                pub $name
            );
        )*};
    }

    built!(actions, ast, displaced, external, hooks, lexing, supplied);
}

/// The tokens of `external.lr`.
#[derive(Clone, Debug, PartialEq)]
pub enum Tok<'input> {
    /// `=`
    Equals,
    /// `+`
    Plus,
    /// The end of a line.
    Newline,
    /// A name.
    Name(&'input str),
    /// A number.
    Number {
        /// What the grammar takes.
        value: u32,
        /// What the grammar passes over.
        radix: u8,
    },
    /// A token that the grammar does not list.
    Unlisted,
}

/// The scanner of `lexing.lr`. In `3:abc`, the digit says how many bytes follow the colon.
fn counted(rest: &str, matched: usize) -> Scan {
    match usize::from(rest.as_bytes()[0] - b'0') {
        0 => Scan::Refuse,
        count if matched + count <= rest.len() => Scan::Length(matched + count),
        _ => Scan::Unterminated,
    }
}
