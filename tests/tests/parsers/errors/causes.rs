//! The errors of actions and of the limit on depth.

lrbuild_runtime::include_parser!(caused);
lrbuild_runtime::include_parser!(inlined_hooks);

use std::error::Error;
use std::fmt;
use std::num::ParseIntError;

use lrbuild_runtime::{ErrorKind, ParseError};

#[derive(Debug)]
pub struct BadNumber(ParseIntError);

impl fmt::Display for BadNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("bad number")
    }
}

impl Error for BadNumber {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&self.0)
    }
}

#[test]
fn the_chain_of_sources_goes_on_through_a_parse_error() {
    let parser = caused::ListParser::new();
    let has_source = |error: &ParseError| error.source().is_some_and(|it| it.is::<ParseIntError>());
    let error = parser.parse("[999]").unwrap_err();
    assert_eq!(error.to_string(), "1:2: bad number");
    assert!(has_source(&error));
    assert!(has_source(&parser.recover("[999 1]").errors[0]));
    assert!(has_source(&parser.parse_tokens(parser.tokens("[999]")).unwrap_err()));
    assert!(parser.parse("[").unwrap_err().source().is_none());
}

#[test]
fn the_source_is_found_whatever_the_type_of_the_error() {
    use lrbuild_runtime::__private::source_of;
    let bad = || BadNumber("x".parse::<u8>().unwrap_err());
    let (plain, boxed, other) =
        (bad(), Box::<dyn Error>::from(bad()), String::from("no error type"));
    assert!(source_of!(&plain).is_some() && source_of!(&boxed).is_some());
    assert!(source_of!(&other).is_none());
}

#[test]
fn recover_lists_errors_in_the_order_of_the_text() {
    let errors = caused::ListParser::new().recover("[999 1, 300 2]").errors;
    let kinds: Vec<_> = errors.iter().map(|error| (error.span().start, error.kind())).collect();
    let (action, syntax) = (ErrorKind::Action, ErrorKind::UnexpectedToken);
    assert_eq!(kinds, [(1, action), (5, syntax), (8, action), (12, syntax)]);
}

#[test]
fn an_inline_hook_adds_depth_only_to_what_it_holds() {
    use inlined_hooks::{ChainParser, FileParser};
    assert_eq!(FileParser::new().parse(&"x ".repeat(600)).unwrap().items.len(), 600);
    // Each bracket is a `Group` and a `File`, and the outermost `File` is one more.
    let nested = |depth| FileParser::new().parse(&("(".repeat(depth) + &")".repeat(depth))).is_ok();
    assert!(nested(249) && !nested(250));
    let chain = |length| ChainParser::new().parse(&("x,".repeat(length) + ".")).is_ok();
    assert!(chain(499) && !chain(500));
}
