//! Go's rule for semicolons: a line end is one after certain tokens, and else white space.
//!
//! ```
//! use lrbuild_examples::semicolons::parser::StatementsParser;
//!
//! let parse = |text| StatementsParser::new().parse(text);
//! assert_eq!(parse("a +\n  b // sum\n\nreturn\nc").unwrap(), "a+b; return(); c");
//! assert_eq!(parse("if a {\n  b /* one\n  two */ c /* three */ + d\n}\n").unwrap(), "if(a, b; c+d)");
//! // As in Go, the line ends after `a`, although no statement can end there.
//! assert_eq!(parse("if a\n{ b }").unwrap_err().span().start, 4);
//! ```

lrbuild_runtime::include_parser!(
    /// The generated parser.
    pub parser,
    "semicolons/statements"
);
