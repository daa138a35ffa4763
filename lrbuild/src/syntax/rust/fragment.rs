//! Checks a piece of Rust with `syn`.

use std::ops::Range;

use syn::parse::{ParseStream, Parser};

/// The kinds of Rust code that a grammar holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fragment {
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

/// Checks that all of `text` is one `fragment`. Its nesting must be known to be bounded.
pub fn check(text: &str, fragment: Fragment) -> Result<(), Invalid> {
    let parser = |input: ParseStream<'_>| match fragment {
        Fragment::Expression => input.parse::<syn::Expr>().map(drop),
        Fragment::Type => input.parse::<syn::Type>().map(drop),
        Fragment::Pattern => syn::Pat::parse_multi(input).map(drop),
        Fragment::Path => input.parse::<syn::Path>().map(drop),
        Fragment::Use => input.parse::<syn::ItemUse>().map(drop),
        Fragment::Generic => input.parse::<syn::GenericParam>().map(drop),
        Fragment::Predicate => input.parse::<syn::WherePredicate>().map(drop),
    };
    parser.parse_str(text).map_err(|error| {
        let at = error.span().byte_range();
        let at = (!at.is_empty() && text.get(at.clone()).is_some()).then_some(at);
        Invalid { message: error.to_string(), at }
    })
}
