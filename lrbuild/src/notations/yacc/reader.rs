//! The state of the reader, and its steps over single lexemes.

use super::lexemes::{Kind, Lexeme};
use super::symbols::Symbols;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notations::draft::Draft;
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use crate::syntax::tree::Text;

pub struct Reader<'a> {
    pub scanner: Scanner<'a>,
    pub lexemes: Vec<Lexeme>,
    /// The index of the next lexeme. It never passes `Kind::End`.
    pub at: usize,
    pub draft: &'a mut Draft,
    pub diagnostics: &'a mut Diagnostics,
    pub symbols: Symbols,
    /// Whether a production with no `%prec` takes the precedence of its last token.
    pub has_default_prec: bool,
    /// The unsupported features that have had their warning.
    pub unsupported: Vec<&'static str>,
}

impl Reader<'_> {
    pub fn kind(&self) -> &Kind {
        &self.lexemes[self.at].kind
    }

    pub fn loc(&self) -> Loc {
        self.lexemes[self.at].loc
    }

    pub fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.kind() == kind;
        self.at += usize::from(found);
        found
    }

    /// Steps over the next lexeme, and gives it as written.
    pub fn take(&mut self) -> Text {
        let loc = self.loc();
        self.at += 1;
        Text { text: self.scanner.text[loc.range()].to_owned(), loc }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        self.scanner.expected(what, self.loc())
    }

    pub fn number(&mut self) -> Result<usize> {
        let &Kind::Number(number) = self.kind() else { return Err(self.expected("a number")) };
        self.at += 1;
        Ok(number)
    }

    /// The name or literal that comes next, if one does. A literal declares itself.
    pub fn symbol(&mut self) -> Option<Text> {
        match self.kind().clone() {
            Kind::Name => Some(self.take()),
            Kind::Character(text) | Kind::String(text) => {
                let spelling = self.take();
                Some(self.symbols.literal(spelling, text))
            }
            _ => None,
        }
    }

    /// Warns, once for each `what`.
    pub fn unsupported(&mut self, what: &'static str, loc: Loc, instead: &str) {
        if !self.unsupported.contains(&what) {
            self.unsupported.push(what);
            let warning = Diagnostic::warning(format!("{what} is not supported"));
            self.diagnostics.push(warning.at(loc, instead));
        }
    }
}
