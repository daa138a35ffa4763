//! Calls the imported grammar in the place of LALRPOP's parser.

use crate::eval_exception::EvalException;
use crate::lexer::Token;
use crate::syntax::ast::AstStmt;
use crate::syntax::grammar::StarlarkParser;
use crate::syntax::state::ParserState;

pub(crate) fn parse(
    state: &mut ParserState<'_>,
    tokens: impl IntoIterator<Item = Result<(usize, Token, usize), EvalException>>,
) -> Result<AstStmt, ParseError<usize, Token, EvalException>> {
    StarlarkParser::with(state).parse_tokens(tokens).map_err(|error| reshape(error, |at| at))
}
