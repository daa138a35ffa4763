//! All that the runtime is told about one grammar.

use super::chains::Chains;
use super::completions::Completions;
use super::fields::Fields;
use super::forks::Forks;
use super::ids::Lexeme;
use super::lexer_table::LexerTable;
use super::lexing::{Classes, Conditions, Indentation};
use super::lookaheads::Lookaheads;
use super::mistakes::Mistakes;
use super::nesting::Nesting;
use super::parse_table::ParseTable;
use super::phrases::Phrases;
use super::shapes::Shapes;
use super::starts::Starts;
use super::vocabulary::Vocabulary;

/// A grammar's tables. Each has a method of its own, so that a program links only those it uses.
pub trait Language {
    /// The table for values and for checking. It may bypass unit productions.
    fn tables(&self) -> &ParseTable<'_>;

    /// A table that bypasses no production, for trees.
    fn full_tables(&self) -> &ParseTable<'_> {
        self.tables()
    }

    fn lexer(&self) -> &LexerTable<'_>;
    fn vocabulary(&self) -> &Vocabulary<'_>;
    fn shapes(&self) -> &Shapes<'_>;
    fn endings(&self) -> &Completions<'_>;

    #[inline(always)]
    fn nesting(&self) -> &Nesting<'_> {
        &Nesting::EVEN
    }

    fn starts(&self) -> &Starts<'_> {
        &Starts::NONE
    }

    // In a generated module each of the following answers with a constant. So where the answer is
    // `None`, the compiler drops all code for the feature.

    /// The chains of unit productions in `tables`, if that does not bypass them.
    #[inline(always)]
    fn chains(&self) -> Option<&Chains<'_>> {
        None
    }

    #[inline(always)]
    fn conditions(&self) -> Option<&Conditions<'_>> {
        None
    }

    #[inline(always)]
    fn indentation(&self) -> Option<&Indentation<'_>> {
        None
    }

    #[inline(always)]
    fn classes(&self) -> Option<&Classes<'_>> {
        None
    }

    #[inline(always)]
    fn forks(&self) -> Option<&Forks<'_>> {
        None
    }

    #[inline(always)]
    fn lookaheads(&self) -> Option<&Lookaheads<'_>> {
        None
    }

    #[inline(always)]
    fn mistakes(&self) -> Option<&Mistakes<'_>> {
        None
    }

    #[inline(always)]
    fn phrases(&self) -> Option<&Phrases<'_>> {
        None
    }

    /// The lexer as code: the next token at `at`, or with `TRIVIA` the next token or trivia. It
    /// answers `Lexeme::unsure` at the start of anything that it leaves to the table.
    #[inline(always)]
    fn lex<const TRIVIA: bool>(&self, _mode: u32, _bytes: &[u8], at: usize) -> Lexeme {
        Lexeme::unsure(at)
    }
}

/// What each generated `SyntaxKind` implements: the bound for code that takes any grammar's
/// [`Tree`](crate::Tree). It is not for implementing by hand.
///
/// ```
/// # use doc_parsers::term::TermParser;
/// # use lrbuild_runtime::{Kind, Tree};
/// fn count_tokens(tree: &Tree<impl Kind>) -> usize {
///     tree.root().descendants().filter(|node| node.is_token()).count()
/// }
///
/// assert_eq!(count_tokens(&TermParser::new().tree("f(a)").0), 4);
/// ```
pub trait Kind: Copy {
    #[doc(hidden)]
    fn from_raw(raw: u32) -> Self;
    #[doc(hidden)]
    fn to_raw(self) -> u32;

    /// A tree has no table of its own, so that only a program that asks for fields links one.
    #[doc(hidden)]
    fn __fields() -> &'static Fields<'static> {
        &Fields::NONE
    }
}

impl Kind for u32 {
    fn from_raw(raw: u32) -> Self {
        raw
    }

    fn to_raw(self) -> u32 {
        self
    }
}
