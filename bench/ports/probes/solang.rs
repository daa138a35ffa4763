//! Lets the driver run the lexer and the parser apart, in the original and in the port.

use crate::lexer::{Lexer, Token};
use crate::pt::SourceUnit;

pub type Tokens<'input> = Vec<(usize, Token<'input>, usize)>;

pub fn lex(text: &str) -> Tokens<'_> {
    // The lexer borrows its lists of comments and errors for as long as the text.
    Lexer::new(text, 0, Box::leak(Box::default()), Box::leak(Box::default())).collect()
}

/// The AST, also where the grammar has recovered from errors.
pub fn parse<'input>(text: &'input str, tokens: Tokens<'input>) -> Option<SourceUnit> {
    crate::solidity::SourceUnitParser::new().parse(text, 0, &mut Vec::new(), tokens).ok()
}
