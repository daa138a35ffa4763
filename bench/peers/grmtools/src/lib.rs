//! The parsers of grmtools: lrpar, with lrlex as the lexer.

use std::ops::Range;
use std::sync::LazyLock;

use languages::json::Value;
use languages::minijava::Program;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexerDef, lrlex_mod};
use lrpar::{LexParseError, Lexeme, NonStreamingLexer, ParseRepair, lrpar_mod};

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
    let (program, errors) = recover(text);
    if errors.is_empty() { program } else { None }
}

/// A syntax error in MiniJava, with its repairs.
pub struct Error(LexParseError<u32, DefaultLexerTypes>);

/// Parses MiniJava, repairing what it can.
pub fn recover(text: &str) -> (Option<Program<'_>>, Vec<Error>) {
    let (program, errors) = minijava_y::parse(&MINIJAVA.lexer(text));
    (program, errors.into_iter().map(Error).collect())
}

impl Error {
    /// The repair that the parser went on with, as ranges of the text and what replaces them.
    pub fn repair(&self) -> Vec<(Range<usize>, &'static str)> {
        let LexParseError::ParseError(error) = &self.0 else { return Vec::new() };
        let mut at = error.lexeme().span().start();
        let mut edits = Vec::new();
        for step in error.repairs().first().into_iter().flatten() {
            match step {
                ParseRepair::Insert(token) => {
                    let name = minijava_y::token_epp(*token).expect("each token has a name");
                    // A keyword or sign is named by its text, and "NAME" is itself a name.
                    edits.push((at..at, if name == "NUMBER" { "0" } else { name }));
                }
                ParseRepair::Delete(lexeme) => {
                    at = lexeme.span().end();
                    edits.push((lexeme.span().start()..at, ""));
                }
                ParseRepair::Shift(lexeme) => at = lexeme.span().end(),
            }
        }
        edits
    }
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
