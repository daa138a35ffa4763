//! Where BNF can be read two ways: the warnings that say which way was taken, and why.

use crate::base::text::clipped;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::Loc;

/// A reading that the file's author may not have meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Assumption {
    /// `{ X }` or `X*` in plain BNF
    OperatorIsTerminal,
    /// `E + T` in EBNF
    BareSignIsTerminal,
    /// `( E )` in EBNF, where the parentheses group nothing
    ParenthesesGroup,
    /// `S → a ;`
    TerminatorEndsRule,
    /// `S → a;` beside a rule with no `;`
    TerminatorIsTerminal,
    /// A bar that starts the line after the arrow
    LeadingBarOpens,
    /// `S → a # word`
    HashIsTerminal,
    /// `S → a → b`
    ArrowIsTerminal,
    /// `S → E $`
    DollarIsTerminal,
    /// `a = b, c;` in plain BNF
    CommaIsTerminal,
    /// `S → a | …`, which is no range
    EllipsisIsTerminal,
    /// `aSb`
    WordIsSplit,
    /// `aSb`, where some rule has a longer name
    WordIsWhole,
    /// `S → empty`
    EmptyWordIsTerminal,
    /// `"x" [abc]`
    BracketsAreOption,
    /// `"x"? [abc]`
    BracketsAreClass,
    /// `"a"-"z"`
    DashIsRange,
    /// `"\n"` in a file that follows a standard
    BackslashIsOrdinary,
    /// `"\n"` in a file that may follow one, or `"\neg"` anywhere
    BackslashEscapes,
    /// `[ WFC: Unique Att Spec ]`
    ConstraintIsLeftOut,
    /// `newline = /* the code point U+000A */ .`
    CommentIsToken,
    /// `char ::= <any character>`
    ProseIsToken,
}

pub const WHY_EXTENDED: &str =
    "in a grammar that quotes a terminal or starts with `%ebnf`, bare brackets are EBNF's";

const WHEN_A_RULE_ENDS: &str =
    "a `;` or `.` at the end of a rule's line ends the rule if every rule has it";

const CLASS_OR_OPTION: &str =
    "square brackets hold a character class in W3C's EBNF, and an optional part in the others";

impl Assumption {
    /// What the text is read as, the rule that decided so, and how to say otherwise.
    fn wording(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::OperatorIsTerminal => (
                "a terminal",
                "in a grammar that quotes no terminal, brackets, `*`, `+` and `?` are terminals",
                "start the file with `%ebnf` to make them EBNF's, or with `%bnf` to confirm this",
            ),
            Self::BareSignIsTerminal => (
                "a terminal",
                "a sign is a terminal, unless it is a bracket, a `*`, `+` or `?` that touches a symbol, or part of a range, an exception or a count",
                "quote it, or start the file with `%ebnf` to confirm this",
            ),
            Self::ParenthesesGroup => (
                "the start of a group",
                WHY_EXTENDED,
                "quote the parentheses, or start the file with `%bnf`, to make them terminals",
            ),
            Self::TerminatorEndsRule => {
                ("the end of the rule", WHEN_A_RULE_ENDS, "write it twice to end with the terminal")
            }
            Self::TerminatorIsTerminal => (
                "a terminal",
                WHEN_A_RULE_ENDS,
                "end every rule with it, or put a space before it to confirm this",
            ),
            Self::LeadingBarOpens => (
                "the start of the first alternative",
                "a bar on the line after the arrow has no empty alternative before it",
                "write `ε` before it to have one, or leave it out",
            ),
            Self::HashIsTerminal => (
                "a terminal",
                "`#` starts a comment at the start of a line, or with two blanks before it",
                "start a comment with `//`, or the file with `%bnf` to confirm this",
            ),
            Self::ArrowIsTerminal => (
                "a terminal",
                "a rule starts on a new line, or after `;` or `.`",
                "start the file with `%bnf` to confirm this",
            ),
            Self::DollarIsTerminal => (
                "an ordinary terminal",
                "the first rule always has to match the whole input",
                "leave out the end of the input",
            ),
            Self::WordIsWhole => (
                "one terminal",
                "symbols need spaces between them, unless every rule is named by a capital letter",
                "put spaces between the symbols, or start the file with `%bnf` to confirm this",
            ),
            Self::EmptyWordIsTerminal => (
                "a terminal",
                "the empty alternative is `ε`, `λ`, `eps` or `epsilon`",
                "write one of those, or start the file with `%bnf` to confirm this",
            ),
            Self::WordIsSplit => (
                "several symbols",
                "where every rule is named by a capital letter, symbols need no spaces between them; beside `aSb`, `ab` is two as well",
                "put spaces between the symbols, or start the file with `%bnf` to keep words whole",
            ),
            Self::CommaIsTerminal => (
                "a terminal",
                "in a grammar that quotes no terminal, a comma is one",
                "start the file with `%ebnf` if commas only part symbols, or with `%bnf` to confirm this",
            ),
            Self::EllipsisIsTerminal => (
                "a terminal",
                "dots make a range only between two letters or digits, as in `a | … | z`",
                "write out what is left out, or start the file with `%bnf` to confirm this",
            ),
            Self::BracketsAreOption => (
                "an optional terminal",
                CLASS_OR_OPTION,
                "quote the terminal to confirm this; for one of its characters, write `('a' | 'b')`",
            ),
            Self::BracketsAreClass => (
                "a character class",
                CLASS_OR_OPTION,
                "for an optional terminal, quote it and write `?` after it",
            ),
            Self::DashIsRange => (
                "a range of characters",
                "as an exception, it would take nothing away",
                "write `…` or `..` for the dash to confirm this",
            ),
            Self::BackslashIsOrdinary => (
                "it stands, with its backslashes",
                "ISO's and W3C's EBNF have no escapes",
                "write a line end as `#xA` and a tab as `#x9`, or start the file with `%ebnf` to have C's escapes",
            ),
            Self::BackslashEscapes => (
                "text with C's escapes",
                "ISO's and W3C's EBNF have no escapes, but nothing shows that this file follows them strictly",
                "write a backslash as `#x5C`, or start the file with `%ebnf` to confirm this",
            ),
            Self::ConstraintIsLeftOut => (
                "a comment",
                "an LR grammar cannot hold a constraint, so the parser accepts input that breaks it",
                "check this constraint, and any others, in actions",
            ),
            Self::ProseIsToken => (
                "a token with no pattern",
                "it has no rule, and is taken to describe a token in words",
                "write a character class for it, or give it a pattern after `lrbuild import`",
            ),
            Self::CommentIsToken => (
                "a token with no pattern",
                "its rule has nothing but a comment, which is taken to describe it",
                "write `ε` if the rule matches the empty text",
            ),
        }
    }

    /// Whether `%bnf` or `%ebnf` at the start of the file confirms this reading.
    fn is_settled_by_declaration(self) -> bool {
        !matches!(
            self,
            Self::ConstraintIsLeftOut | Self::CommentIsToken | Self::BackslashIsOrdinary
        )
    }
}

pub struct Assumptions<'a> {
    pub diagnostics: &'a mut Diagnostics,
    source: &'a str,
    is_declared: bool,
    reported: Vec<Assumption>,
}

impl<'a> Assumptions<'a> {
    pub fn new(source: &'a str, is_declared: bool, diagnostics: &'a mut Diagnostics) -> Self {
        Self { diagnostics, source, is_declared, reported: Vec::new() }
    }

    pub fn written(&self, loc: Loc) -> &'a str {
        &self.source[loc.range()]
    }

    /// Warns of the text at `loc`, unless the same assumption has been reported already.
    pub fn report(&mut self, assumption: Assumption, loc: Loc) {
        let is_settled = self.is_declared && assumption.is_settled_by_declaration();
        if is_settled || self.reported.contains(&assumption) {
            return;
        }
        self.reported.push(assumption);
        let (reading, rule, help) = assumption.wording();
        let text = clipped(self.written(loc).lines().next().unwrap_or_default(), 60);
        let warning = Diagnostic::warning(format!("`{text}` is read as {reading}"));
        self.diagnostics.push(warning.at(loc, "").note(rule).help(help));
    }
}
