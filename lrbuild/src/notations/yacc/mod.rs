//! The reader of yacc and Bison files. It follows Bison 3.8.
//!
//! A token or an alias may be declared after its use, so `symbols` resolves names last.

mod declarations;
mod lexemes;
mod rules;
mod symbols;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notations::draft::Draft;
use crate::notations::scanner::{Result, Scanner};
use crate::source::Loc;
use crate::syntax::tree::Text;
use lexemes::{Kind, Lexeme};
use symbols::Symbols;

struct Reader<'a> {
    scanner: Scanner<'a>,
    lexemes: Vec<Lexeme>,
    at: usize,
    draft: &'a mut Draft,
    diagnostics: &'a mut Diagnostics,
    symbols: Symbols,
    /// Whether a production with no `%prec` takes the precedence of its last token.
    has_default_prec: bool,
    /// What has been said to be unsupported.
    unsupported: Vec<&'static str>,
}

pub(super) fn read(
    mut scanner: Scanner<'_>,
    draft: &mut Draft,
    diagnostics: &mut Diagnostics,
) -> Result<()> {
    let mut reader = Reader {
        lexemes: lexemes::scan(&mut scanner)?,
        scanner,
        at: 0,
        draft,
        diagnostics,
        symbols: Symbols::default(),
        has_default_prec: true,
        unsupported: Vec::new(),
    };
    while !reader.eat(&Kind::Separator) {
        match reader.kind() {
            Kind::Prologue | Kind::Punctuation(';') => reader.at += 1,
            Kind::Directive(_) => reader.declaration()?,
            _ => {
                let error = reader.expected("a declaration or `%%`");
                return Err(error.note("a line with `%%` stands before the rules"));
            }
        }
    }
    while *reader.kind() != Kind::End {
        match reader.kind() {
            Kind::Prologue | Kind::Punctuation(';') => reader.at += 1,
            Kind::Directive(_) => reader.declaration()?,
            _ => reader.rule()?,
        }
    }
    if reader.draft.document.rules.is_empty() {
        return Err(reader.expected("a rule"));
    }
    if !reader.has_default_prec {
        reader.remove_default_prec();
    }
    reader.symbols.resolve(reader.draft, reader.diagnostics);
    Ok(())
}

impl Reader<'_> {
    fn kind(&self) -> &Kind {
        &self.lexemes[self.at].kind
    }

    fn loc(&self) -> Loc {
        self.lexemes[self.at].loc
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.kind() == kind;
        self.at += usize::from(found);
        found
    }

    /// Steps over the next lexeme, and gives it as written.
    fn take(&mut self) -> Text {
        let loc = self.loc();
        self.at += 1;
        Text { text: self.scanner.text[loc.range()].to_owned(), loc }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        self.scanner.expected(what, self.loc())
    }

    fn number(&mut self) -> Result<usize> {
        let &Kind::Number(number) = self.kind() else { return Err(self.expected("a number")) };
        self.at += 1;
        Ok(number)
    }

    /// The name or literal that comes next, if one does. A literal declares itself.
    fn symbol(&mut self) -> Option<Text> {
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
    fn unsupported(&mut self, what: &'static str, loc: Loc, instead: &str) {
        if !self.unsupported.contains(&what) {
            self.unsupported.push(what);
            let warning = Diagnostic::warning(format!("{what} is not supported"));
            self.diagnostics.push(warning.at(loc, instead));
        }
    }
}
