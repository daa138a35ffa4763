//! The tokens, the patterns that match them, and the modes that hold those.

use crate::base::{IndexVec, Set, index_type};
use crate::grammar::TokenId;
use crate::source::Loc;
use crate::syntax::tree::{self, Damage, Docs, External, RegexFragment, Text};

index_type!(ModeId);
index_type!(PatternId);
index_type!(ConditionId);
index_type!(
    /// A kind of trivia. All skips with no name are one kind.
    TriviaId
);

impl ModeId {
    pub const MAIN: Self = Self(0);
}

/// All that the lexer is built from. A token has a pattern in each mode that declares it, and none
/// if another lexer supplies it.
#[derive(Default)]
pub struct Lexicon {
    pub modes: IndexVec<ModeId, String>,
    pub patterns: IndexVec<PatternId, Pattern>,
    pub tokens: IndexVec<TokenId, TokenInfo>,
    pub trivia: IndexVec<TriviaId, TokenInfo>,
    pub fragments: Vec<RegexFragment>,
    /// What the reader lost, which may have declared more fragments.
    pub damage: Damage,
    /// The `#[after]` conditions, one for each attribute.
    pub conditions: IndexVec<ConditionId, Condition>,
    pub indentation: Option<Indentation>,
}

impl Lexicon {
    /// The `#[after]` condition of a pattern's token.
    pub fn condition(&self, pattern: &Pattern) -> Option<&Condition> {
        Some(&self.conditions[self.tokens[pattern.token()?].after?])
    }

    /// Whether `pattern` is tried after the token `previous`, which is `$` at the start.
    pub fn is_tried_after(&self, pattern: &Pattern, previous: TokenId) -> bool {
        self.condition(pattern).is_none_or(|condition| condition.allows(previous))
    }

    /// Whether `token` is one of the three that `#![indentation]` makes.
    pub fn is_layout(&self, token: TokenId) -> bool {
        self.indentation.iter().any(|it| [it.newline, it.indent, it.dedent].contains(&token))
    }

    pub fn has_classes(&self) -> bool {
        self.tokens.iter().any(|token| token.classify.is_some())
    }
}

/// Which tokens may come just before a token with `#[after]`.
#[derive(PartialEq, Eq)]
pub struct Condition {
    pub tokens: Set<TokenId>,
    /// Whether the list is negated, so that any other token will do, and the start of the input too.
    pub is_negated: bool,
}

impl Condition {
    pub fn allows(&self, previous: TokenId) -> bool {
        self.tokens.contains(&previous) != self.is_negated
    }

    /// Whether both conditions can hold in one place.
    pub fn overlaps(&self, other: &Self) -> bool {
        let (listed, other) = if self.is_negated { (other, self) } else { (self, other) };
        listed.is_negated || listed.tokens.iter().any(|&token| other.allows(token))
    }
}

/// The tokens of `#![indentation]`. Only `newline` has patterns, which lowering has made up.
pub struct Indentation {
    pub newline: TokenId,
    pub indent: TokenId,
    pub dedent: TokenId,
    /// No token both opens and closes.
    pub brackets: Vec<[TokenId; 2]>,
    pub loc: Loc,
}

/// What the grammar says of a token or a kind of trivia, apart from its patterns.
#[derive(Clone, Default)]
pub struct TokenInfo {
    /// The declared name. A literal or a skip may have none.
    pub name: Option<String>,
    pub docs: Docs,
    /// What syntax errors call the token, from `#[name]`.
    pub title: Option<String>,
    /// The place of the declaration. The end of the input and `error` have none.
    pub loc: Option<Loc>,
    pub external: Option<External>,
    pub after: Option<ConditionId>,
    /// The path of its `#[classify]` function.
    pub classify: Option<Text>,
}

/// What a match of a pattern is to the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Yield {
    Token(TokenId),
    Trivia(TriviaId),
}

/// A literal or a regex in one mode, with the attributes that docs/lexing.md describes.
#[derive(Clone)]
pub struct Pattern {
    pub source: tree::Pattern,
    pub yields: Yield,
    pub mode: ModeId,
    pub ignore_case: bool,
    pub priority: i32,
    pub soft: bool,
    pub pop: bool,
    pub push: Option<ModeId>,
    pub scan: Option<Text>,
    /// Whether its token has an `#[after]` condition.
    pub is_conditional: bool,
    /// Whether it is the pattern for line ends that `#![indentation]` adds to its mode.
    pub is_line_end: bool,
    /// The attributes as they are written: the name of each, with the place of all of `#[…]`.
    pub attributes: Vec<Text>,
    /// Where a fix can insert an attribute that holds for this pattern alone.
    pub insert_at: Option<Loc>,
}

impl Pattern {
    /// A regex with no attributes, which the grammar does not write out.
    pub fn plain(regex: Text, yields: Yield, mode: ModeId) -> Self {
        Self {
            source: tree::Pattern::Regex(regex),
            yields,
            mode,
            ignore_case: false,
            priority: 0,
            soft: false,
            pop: false,
            push: None,
            scan: None,
            is_conditional: false,
            is_line_end: false,
            attributes: Vec::new(),
            insert_at: None,
        }
    }

    pub fn loc(&self) -> Loc {
        match &self.source {
            tree::Pattern::Literal(text) | tree::Pattern::Regex(text) => text.loc,
        }
    }

    pub fn literal(&self) -> Option<&str> {
        match &self.source {
            tree::Pattern::Literal(literal) => Some(&literal.text),
            tree::Pattern::Regex(_) => None,
        }
    }

    pub fn token(&self) -> Option<TokenId> {
        match self.yields {
            Yield::Token(token) => Some(token),
            Yield::Trivia(_) => None,
        }
    }

    /// Whether a match may be given up for the next best one, because of the parser, a scanner or
    /// the token before.
    pub fn can_refuse(&self) -> bool {
        self.soft || self.scan.is_some() || self.is_conditional
    }

    pub fn changes_mode(&self) -> bool {
        self.pop || self.push.is_some()
    }

    /// Whether the lexer as code can give a match as it is. The runtime checks `#[after]` on what
    /// that code gives, so a condition does not count here.
    pub fn is_plain(&self) -> bool {
        !self.soft && self.scan.is_none() && !self.changes_mode()
    }
}
