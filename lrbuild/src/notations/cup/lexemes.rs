//! The lexemes of a CUP specification.

use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use crate::syntax::tree::Docs;

#[derive(PartialEq, Eq)]
pub enum Kind {
    /// A name, with the comments above it.
    Name(Docs),
    /// `{: … :}`. As in CUP, the first `:}` ends it, even in a string.
    Code,
    Punctuation,
    End,
}

pub struct Lexeme {
    pub kind: Kind,
    pub loc: Loc,
}

/// The last lexeme of the result is `Kind::End`.
pub fn scan(scanner: &mut Scanner<'_>) -> Result<Vec<Lexeme>> {
    let mut lexemes = Vec::new();
    loop {
        scanner.skip_trivia(|_| None)?;
        let start = scanner.at;
        let kind = if scanner.rest().is_empty() {
            lexemes.push(Lexeme { kind: Kind::End, loc: scanner.since(start) });
            return Ok(lexemes);
        } else if scanner.rest().starts_with("{:") {
            scanner.enclosed("{:", ":}", "code")?;
            Kind::Code
        } else if !scanner.take_while(|c| c.is_alphanumeric() || c == '_' || c == '$').is_empty() {
            scanner.checked_since(start)?;
            Kind::Name(scanner.docs())
        } else if scanner.eat("::=") || scanner.bump().is_some_and(|c| ";,.*:|%<>[]?&".contains(c))
        {
            Kind::Punctuation
        } else {
            return Err(scanner.stray(start));
        };
        lexemes.push(Lexeme { kind, loc: scanner.since(start) });
    }
}
