//! Four ways to parse, step by step. All give the parse in one form, so that they can be compared.

pub mod derivation;
pub mod precedence;
pub mod shift_reduce;
#[cfg(test)]
mod tests;
pub mod top_down;

use super::mistakes::KnownMistakes;
use super::operators::Relation;
use crate::automaton::StateId;
use crate::grammar::{Grammar, ProductionId, TokenId, TokenSet};

/// A parse is its tree in postorder: just what a shift-reduce parser does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift,
    Reduce(ProductionId),
}

impl Move {
    pub fn production(self) -> Option<ProductionId> {
        match self {
            Self::Shift => None,
            Self::Reduce(production) => Some(production),
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Failure {
    /// Which tokens are at fault. The index past the last stands for the end of the input.
    pub tokens: std::ops::RangeInclusive<usize>,
    pub message: String,
    pub expected: TokenSet,
}

pub type Parse = Result<Vec<Move>, Failure>;

/// Gives `moves` back, unless they reduce a known mistake. The first of those is then the failure.
pub fn refuse_mistakes(grammar: &Grammar, mistakes: &KnownMistakes, moves: Vec<Move>) -> Parse {
    // The index of the first token of each symbol on the stack.
    let (mut starts, mut read) = (Vec::new(), 0usize);
    for step in &moves {
        let Some(production) = step.production() else {
            starts.push(read);
            read += 1;
            continue;
        };
        let kept = starts.len() - grammar.productions[production].symbols.len();
        let start = starts.get(kept).copied().unwrap_or(read);
        if let Some(message) = mistakes.message(production) {
            // A mistake with no tokens is shown at the next one.
            let tokens = start..=read.saturating_sub(1).max(start);
            return Err(Failure {
                tokens,
                message: message.to_owned(),
                expected: grammar.no_tokens(),
            });
        }
        starts.truncate(kept);
        starts.push(start);
    }
    Ok(moves)
}

#[derive(Clone, Copy)]
pub enum Action {
    /// Only the LR method has states.
    Shift(Option<StateId>),
    Reduce(ProductionId),
    Expand(ProductionId),
    Match,
    Accept,
    Error,
}

/// One line of a trace.
pub struct TraceRow {
    /// The stack, with its top last. Recursive descent has only the current call here.
    pub stack: Vec<String>,
    pub input: Vec<String>,
    /// How many tokens have been read.
    pub position: usize,
    pub action: Action,
    /// Whether the action is one of several, and was chosen by reading on.
    pub is_fork: bool,
    /// How many calls are under way, in recursive descent.
    pub depth: Option<usize>,
    /// The relation of the topmost token to the next, in operator-precedence parsing.
    pub relation: Option<Relation>,
}

/// The input, how much of it has been read, and the trace so far.
pub struct Run<'a> {
    grammar: &'a Grammar,
    /// A number past the grammar's tokens is text that is no token.
    tokens: &'a [TokenId],
    at: usize,
    pub trace: Option<Vec<TraceRow>>,
}

/// How much of the stack and of the input a step shows, so that a trace is linear in size.
const SHOWN: usize = 16;

impl<'a> Run<'a> {
    pub fn new(grammar: &'a Grammar, tokens: &'a [TokenId], is_traced: bool) -> Self {
        Self { grammar, tokens, at: 0, trace: is_traced.then(Vec::new) }
    }

    /// The next token, or `None` for text that is no token.
    fn next(&self) -> Option<TokenId> {
        let token = self.tokens.get(self.at).copied().unwrap_or(TokenId::END);
        self.grammar.tokens.get(token.0 as usize).map(|_| token)
    }

    fn name(&self, token: TokenId) -> &'a str {
        self.grammar.tokens.get(token.0 as usize).map_or("error", |token| &token.name)
    }

    /// Adds a step, if there is a trace. An entry of the stack may be several words.
    fn record<W: IntoIterator<Item: Into<String>>>(
        &mut self,
        from_top: impl Iterator<Item = W>,
        action: Action,
    ) -> Option<&mut TraceRow> {
        // With no trace, the work of spelling the row is saved.
        self.trace.as_ref()?;
        let rest = self.tokens[self.at..].iter().chain([&TokenId::END]);
        let input = shown(rest.map(|&token| [self.name(token)])).concat();
        let stack = shown(from_top).into_iter().rev().flatten().collect();
        let trace = self.trace.as_mut()?;
        trace.push(TraceRow {
            stack,
            input,
            position: self.at,
            action,
            is_fork: false,
            depth: None,
            relation: None,
        });
        trace.last_mut()
    }

    fn fail(&self, message: String, expected: TokenSet) -> Failure {
        Failure { tokens: self.at..=self.at, message, expected }
    }

    fn unexpected(&self, expected: TokenSet) -> Failure {
        let describe =
            |token| if token == TokenId::END { "the end of input" } else { self.name(token) };
        let found = self.next().map_or("text that is no token", describe);
        let names: Vec<&str> = super::in_order(&expected).map(describe).collect();
        let message = match names.as_slice() {
            [only] => format!("expected {only}, found {found}"),
            _ => format!("expected one of {}; found {found}", names.join(", ")),
        };
        self.fail(message, expected)
    }
}

/// The first entries, and `…` for the rest.
fn shown<W: IntoIterator<Item: Into<String>>>(
    mut entries: impl Iterator<Item = W>,
) -> Vec<Vec<String>> {
    let words = |entry: W| entry.into_iter().map(Into::into).collect();
    let mut shown: Vec<Vec<String>> = entries.by_ref().take(SHOWN).map(words).collect();
    shown.extend(entries.next().map(|_| vec!["…".to_owned()]));
    shown
}
