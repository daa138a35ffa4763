//! Calls the imported grammar in the place of LALRPOP's parser.

use crate::lexer::LexicalError;
use crate::text_size::TextSize;
use crate::{Tok, ast, python};

pub struct Parser;

impl Parser {
    pub fn parse(
        self,
        tokens: impl IntoIterator<Item = Result<(TextSize, Tok, TextSize), LexicalError>>,
    ) -> Result<ast::Mod, ParseError<TextSize, Tok, LexicalError>> {
        let parsed = python::TopParser::new().parse_tokens(tokens);
        parsed.map_err(|error| reshape(error, |at| TextSize::from(at as u32)))
    }
}
