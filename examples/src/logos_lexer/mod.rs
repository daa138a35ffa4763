//! Tokens from logos, with payloads that borrow, and with the lexer's own errors.
//!
//! ```
//! use logos::Logos;
//! use lrbuild_examples::logos_lexer::{LexError, Tok, parser::SettingsParser};
//!
//! let parse = |text| SettingsParser::new().parse_tokens(Tok::lexer(text).spanned());
//! assert_eq!(parse("width = 70 + 10; depth = 3;").unwrap(), [("width", 80), ("depth", 3)]);
//!
//! let error = parse("width = 99999;").unwrap_err();
//! assert_eq!((error.cause(), error.span().range()), (Some(&LexError::TooLarge), 8..13));
//!
//! let text = "a = 1 b = 2;";
//! let recovered = SettingsParser::new().recover_tokens(Tok::lexer(text).spanned());
//! assert_eq!(recovered.value.unwrap(), [("a", 1), ("b", 2)]);
//! assert!(recovered.errors[0].render(text, "f").contains("f:1:7"));
//! ```

use std::fmt;

use logos::Logos;

lrbuild_runtime::include_parser!(
    /// The generated parser.
    pub parser, "logos_lexer/settings"
);

/// The lexer's tokens.
#[derive(Logos)]
#[logos(skip r"\s+", error = LexError)]
pub enum Tok<'input> {
    /// `=`
    #[token("=")]
    Equals,
    /// `+`
    #[token("+")]
    Plus,
    /// `;`
    #[token(";")]
    Semicolon,
    /// A name, with its text.
    #[regex("[a-z]+")]
    Name(&'input str),
    /// A number, with its value.
    #[regex("[0-9]+", |lexer| lexer.slice().parse().or(Err(LexError::TooLarge)))]
    Number(u16),
}

/// The lexer's errors.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum LexError {
    /// No token starts here.
    #[default]
    Stray,
    /// A number does not fit.
    TooLarge,
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Stray {
            "this is no token"
        } else {
            "this number is too large"
        })
    }
}
