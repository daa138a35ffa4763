//! Checks a piece of Rust with `syn`.

use std::ops::Range;

use syn::parse::{ParseStream, Parser};

/// The kinds of Rust code that a grammar holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CodeKind {
    Expression,
    Type,
    Pattern,
    Path,
    Use,
    Generic,
    Predicate,
}

pub struct Invalid {
    pub message: String,
    /// The bytes at fault, or `None` if the text only ends too soon.
    pub at: Option<Range<usize>>,
}

/// Checks that all of `text` is code of this `kind`. Its nesting must be known to be bounded.
pub fn check(text: &str, kind: CodeKind) -> Result<(), Invalid> {
    let parser = |input: ParseStream<'_>| match kind {
        CodeKind::Expression => input.parse::<syn::Expr>().map(drop),
        CodeKind::Type => input.parse::<syn::Type>().map(drop),
        CodeKind::Pattern => syn::Pat::parse_multi(input).map(drop),
        CodeKind::Path => input.parse::<syn::Path>().map(drop),
        CodeKind::Use => input.parse::<syn::ItemUse>().map(drop),
        CodeKind::Generic => input.parse::<syn::GenericParam>().map(drop),
        CodeKind::Predicate => input.parse::<syn::WherePredicate>().map(drop),
    };
    parser.parse_str(text).map_err(|error| {
        let at = error.span().byte_range();
        let at = (!at.is_empty() && text.get(at.clone()).is_some()).then_some(at);
        Invalid { message: error.to_string(), at }
    })
}
