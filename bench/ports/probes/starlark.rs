//! Lets the driver run the lexer and the parser apart, in the original and in the port.

use crate::codemap::CodeMap;
use crate::dialect::Dialect;
use crate::lexer::{Lexer, Token};
use crate::syntax::ast::AstStmt;
use crate::syntax::state::ParserState;

#[derive(Clone)]
pub struct Tokens(CodeMap, Vec<(usize, Token, usize)>);

/// The tokens up to the lexer's first error, without comments.
pub fn lex(text: &str) -> Tokens {
    let codemap = CodeMap::new(String::new(), text.to_owned());
    let tokens =
        Lexer::new(text, &Dialect::AllOptionsInternal, codemap.clone()).map_while(Result::ok);
    Tokens(codemap, tokens.filter(|token| !matches!(token.1, Token::Comment(_))).collect())
}

pub fn parse(Tokens(codemap, tokens): Tokens) -> Option<AstStmt> {
    let (codemap, dialect) = (&codemap, &Dialect::AllOptionsInternal);
    let state = &mut ParserState { codemap, dialect, errors: &mut Vec::new() };
    crate::syntax::grammar::StarlarkParser::new().parse(state, tokens.into_iter().map(Ok)).ok()
}
