//! The rules of Python's tokenizer that are not in the grammar.

use super::syntax::parser::{ModuleParser, SyntaxKind};
use crate::SyntaxError;

const MOST_BRACKETS: usize = 200;
const MOST_BLOCKS: usize = 99;

/// Checks how deep brackets and blocks nest, and that a continued line goes on. `depth` is that of
/// the AST, which for nearly every text shows that there is no need to read its tokens again.
pub fn check(text: &str, depth: usize) -> Result<(), SyntaxError> {
    // CPython refuses a `\` before the last line end, unless that is a CRLF.
    let may_end_in_continuation = text.ends_with("\\\n") || text.ends_with("\\\r");
    if depth <= MOST_BLOCKS && !may_end_in_continuation {
        return Ok(());
    }
    let (mut brackets, mut blocks) = (0, 0);
    for token in ModuleParser::new().tokens(text) {
        match token.kind {
            SyntaxKind::L_PAREN | SyntaxKind::L_BRACKET | SyntaxKind::L_BRACE => brackets += 1,
            SyntaxKind::R_PAREN | SyntaxKind::R_BRACKET | SyntaxKind::R_BRACE => brackets -= 1,
            SyntaxKind::INDENT => blocks += 1,
            SyntaxKind::DEDENT => blocks -= 1,
            _ => {}
        }
        let message = if brackets > MOST_BRACKETS {
            format!("more than {MOST_BRACKETS} brackets are open")
        } else if blocks > MOST_BLOCKS {
            format!("more than {MOST_BLOCKS} blocks are open")
        } else if may_end_in_continuation
            && token.kind == SyntaxKind::CONTINUATION
            && token.span.end == text.len()
        {
            "no line follows this `\\`".to_owned()
        } else {
            continue;
        };
        return Err(SyntaxError::new(token.span, message));
    }
    Ok(())
}
