//! The parsers of grmtools: lrpar, with lrlex as the lexer.

pub mod loaded;

use std::sync::LazyLock;

use languages::json::Value;
use languages::minijava::Program;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexerDef, lrlex_mod};
use lrpar::{Lexeme, NonStreamingLexer, lrpar_mod};

lrlex_mod!("json.l");
lrpar_mod!("json.y");
lrlex_mod!("minijava.l");
lrpar_mod!("minijava.y");

/// Making a lexer compiles its patterns, so it is made once.
type Lexer = LazyLock<LRNonStreamingLexerDef<DefaultLexerTypes>>;
static JSON: Lexer = LazyLock::new(json_l::lexerdef);
static MINIJAVA: Lexer = LazyLock::new(minijava_l::lexerdef);

pub fn json(text: &str) -> Option<Value<'_>> {
    let (value, errors) = json_y::parse(&JSON.lexer(text));
    if errors.is_empty() { value } else { None }
}

pub fn minijava(text: &str) -> Option<Program<'_>> {
    let (program, errors) = minijava_y::parse(&MINIJAVA.lexer(text));
    if errors.is_empty() { program } else { None }
}

/// The text of a token, which is empty if a repair inserted it.
fn text<'input>(
    lexer: &dyn NonStreamingLexer<'input, DefaultLexerTypes>,
    token: Result<DefaultLexeme, DefaultLexeme>,
) -> &'input str {
    token.map_or("", |token| lexer.span_str(token.span()))
}

fn push<T>(mut list: Vec<T>, last: T) -> Vec<T> {
    list.push(last);
    list
}
