//! Calls the imported grammar in the place of LALRPOP's parser.

use crate::lexer::{LexicalError, Token};
use crate::pt::SourceUnit;
use crate::solidity::SourceUnitParser;

type Error<'input> = ParseError<usize, Token<'input>, LexicalError>;

/// An error that a `!` has caught.
#[derive(Debug)]
pub struct Caught<'input> {
    pub error: Error<'input>,
}

pub struct Parser;

impl Parser {
    pub fn parse<'input>(
        self,
        text: &'input str,
        file: usize,
        errors: &mut Vec<Caught<'input>>,
        tokens: impl IntoIterator<Item = (usize, Token<'input>, usize)>,
    ) -> Result<SourceUnit, Error<'input>> {
        let mut caught = Vec::new();
        let mut recovered = SourceUnitParser::with(text, file, &mut caught).recover_tokens(tokens);
        errors.extend(caught.into_iter().map(|it| Caught { error: reshape(it.error, |at| at) }));
        recovered
            .value
            .ok_or_else(|| reshape(recovered.errors.pop().expect("an error ended it"), |at| at))
    }
}
