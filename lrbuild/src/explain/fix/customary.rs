//! How most languages rank their operators. Suggested precedence follows this custom.

use crate::base::IndexVec;
use crate::grammar::{Grammar, Symbol, Token, TokenId};

pub const ROWS: usize = 12;

/// Each row has operators of one level, and what their tokens are often called. The loosest is
/// the first.
const OPERATORS: [&str; ROWS] = [
    "= := += -= *= /= assign",
    "?",
    "|| or",
    "&& and",
    "! not",
    "== != <> < <= > >= eq eqeq ne neq lt le leq gt ge geq",
    "|",
    "&",
    "<< >> shl shr",
    "+ - plus minus add sub",
    "* / % div mod times star mul mult divide slash",
    "^ ** pow power",
];

/// Whether the operators of `row` group to the right, as assignments, conditionals and powers do.
pub fn groups_to_the_right(row: usize) -> bool {
    [0, 1, ROWS - 1].contains(&row)
}

/// The row of each token that is a well-known operator.
pub fn rows(grammar: &Grammar) -> IndexVec<TokenId, Option<usize>> {
    let row = |token: &Token| {
        let text = token.literal.as_ref().unwrap_or(&token.name);
        OPERATORS.iter().position(|row| row.split(' ').any(|sign| sign.eq_ignore_ascii_case(text)))
    };
    let mut rows: IndexVec<TokenId, _> = grammar.tokens.iter().map(row).collect();
    // The `!` of `n!` is not that of `!x`.
    for production in grammar.productions.iter() {
        if let [Symbol::Rule(operand), Symbol::Token(postfix)] = production.symbols[..]
            && operand == production.rule
        {
            rows[postfix] = None;
        }
    }
    rows
}
