//! Where BNF can be read two ways: the warnings that say which way was taken, and why.

use super::lexemes::{Dialect, Lexeme};
use crate::diagnostic::{Diagnostic, Diagnostics};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// `{ X }` or `X*` in plain BNF.
    LooksExtended,
    /// `E + T` in extended BNF.
    BareSign,
    /// `( E )` in extended BNF.
    IdleGroup,
    EndsRule,
    EndIsTerminal,
    LeadingBar,
    Hash,
    Arrow,
    Dollar,
    /// `aSb`
    Glued,
    /// `aSb`, where some rule has a longer name.
    NotGlued,
    LooksEmpty,
}

pub struct Doubts<'a> {
    pub diagnostics: &'a mut Diagnostics,
    dialect: Dialect,
    raised: Vec<Doubt>,
}

impl<'a> Doubts<'a> {
    pub fn new(dialect: Dialect, diagnostics: &'a mut Diagnostics) -> Self {
        Self { diagnostics, dialect, raised: Vec::new() }
    }

    /// Warns, once for each kind, unless the file declares its dialect.
    pub fn raise(&mut self, doubt: Doubt, lexeme: &Lexeme) {
        if self.dialect.is_declared || self.raised.contains(&doubt) {
            return;
        }
        self.raised.push(doubt);
        let (reading, rule, help) = match doubt {
            Doubt::LooksExtended => (
                "a terminal",
                "in a grammar that quotes no terminal, brackets, `*`, `+` and `?` are terminals",
                "start the file with `%ebnf` to make them EBNF's, or with `%bnf` to confirm this",
            ),
            Doubt::BareSign => (
                "a terminal",
                "a sign is a terminal, unless it is a bracket, or a `*`, `+` or `?` that touches a symbol; there are no ranges, exceptions or counts",
                "quote it, or start the file with `%ebnf` to confirm this",
            ),
            Doubt::IdleGroup => (
                "the start of a group",
                EXTENDED,
                "quote the parentheses, or start the file with `%bnf`, to make them terminals",
            ),
            Doubt::EndsRule => {
                ("the end of the rule", ENDS, "write it twice to end with the terminal")
            }
            Doubt::EndIsTerminal => (
                "a terminal",
                ENDS,
                "end every rule with it, or put a space before it to confirm this",
            ),
            Doubt::LeadingBar => (
                "the start of the first alternative",
                "a bar on the line after the arrow has no empty alternative before it",
                "write `ε` before it to have one, or leave it out",
            ),
            Doubt::Hash => (
                "a terminal",
                "`#` starts a comment at the start of a line, or with two blanks before it",
                "start a comment with `//`, or the file with `%bnf` to confirm this",
            ),
            Doubt::Arrow => (
                "a terminal",
                "a rule starts on a new line, or after `;` or `.`",
                "start the file with `%bnf` to confirm this",
            ),
            Doubt::Dollar => (
                "an ordinary terminal",
                "the first rule always has to match the whole input",
                "leave out the end of the input",
            ),
            Doubt::NotGlued => (
                "one terminal",
                "symbols need spaces between them, unless every rule is named by a capital letter",
                "put spaces between the symbols, or start the file with `%bnf` to confirm this",
            ),
            Doubt::LooksEmpty => (
                "a terminal",
                "the empty alternative is `ε`, `λ`, `eps` or `epsilon`",
                "write one of those, or start the file with `%bnf` to confirm this",
            ),
            Doubt::Glued => (
                "several symbols",
                "where every rule is named by a capital letter, symbols need no spaces between them; beside `aSb`, `ab` is two as well",
                "put spaces between the symbols, or start the file with `%bnf` to keep words whole",
            ),
        };
        let warning = Diagnostic::warning(format!("`{}` is read as {reading}", lexeme.text));
        self.diagnostics.push(warning.at(lexeme.loc, "").note(rule).help(help));
    }
}

pub const EXTENDED: &str =
    "in a grammar that quotes a terminal or starts with `%ebnf`, bare brackets are EBNF's";

const ENDS: &str = "a `;` or `.` at the end of a rule's line ends the rule if every rule has it";
