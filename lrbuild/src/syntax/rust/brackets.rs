//! Pairs each opening bracket with its closing one.

use super::lexeme::{Fault, FaultKind, Lexeme, LexemeKind};

/// How deep brackets may nest. Whatever reads the lexemes recurses over them.
pub const DEEPEST: usize = 128;

/// Makes each bracket `Open` or `Close` if it has a partner, and `Unclosed` or `Unopened` if not.
/// Gives the first fault.
///
/// A fault leaves every bracket around it without a partner. So whatever stands between an `Open`
/// and its `Close` is balanced, and nests no deeper than the limit.
pub fn pair(text: &str, lexemes: &mut [Lexeme]) -> Option<Fault> {
    let mut first_fault = None;
    // The brackets that are still open, each with its index.
    let mut open: Vec<(u8, usize)> = Vec::new();
    for index in 0..lexemes.len() {
        let kind = match lexemes[index].kind {
            LexemeKind::Open(bracket, _) | LexemeKind::Unclosed(bracket) => {
                lexemes[index].kind = LexemeKind::Unclosed(bracket);
                if open.len() < DEEPEST {
                    open.push((bracket, index));
                    continue;
                }
                FaultKind::BracketsTooDeep
            }
            LexemeKind::Close | LexemeKind::Unopened => {
                lexemes[index].kind = LexemeKind::Unopened;
                let closer = text.as_bytes()[lexemes[index].range.start];
                match open.pop() {
                    Some((bracket, opener)) if closer == closer_of(bracket) => {
                        lexemes[opener].kind = LexemeKind::Open(bracket, index);
                        lexemes[index].kind = LexemeKind::Close;
                        continue;
                    }
                    Some((_, opener)) => FaultKind::MismatchedBracket(lexemes[opener].range.start),
                    None => FaultKind::UnopenedBracket,
                }
            }
            _ => continue,
        };
        open.clear();
        first_fault.get_or_insert(Fault { range: lexemes[index].range.clone(), kind });
    }
    first_fault.or_else(|| {
        let (_, opener) = open.pop()?;
        Some(Fault { range: lexemes[opener].range.clone(), kind: FaultKind::UnclosedBracket })
    })
}

fn closer_of(opener: u8) -> u8 {
    match opener {
        b'(' => b')',
        b'[' => b']',
        _ => b'}',
    }
}
