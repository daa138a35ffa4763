//! Tells what lies at an offset: a word, a gap between tokens, or a comment or a string.
//!
//! A grammar does not say which of its tokens are words and which are strings. So this goes by
//! their text, and by what the lexer would do with more letters.

use crate::error::QUOTES;
use crate::format::{DfaState, KindId, Language, Lexeme, ModeId};
use crate::input::Cursor;
use crate::lexer::fault::{LexicalFault, diagnose, opens_endless_trivia};
use crate::lexer::{Context, Lexer};
use crate::span::Span;

/// A pattern that can go on with this takes any words, as those of comments and strings do.
const PROSE: &[u8] = b"a a";

#[derive(Clone, Copy)]
pub enum Site {
    /// A token can stand here, in the place of this span, which may be empty.
    Code(Span),
    /// The place lies in a comment or a string, which starts at this offset or before.
    Prose(usize),
}

impl Site {
    pub fn start(self) -> usize {
        match self {
            Self::Code(Span { start, .. }) | Self::Prose(start) => start,
        }
    }
}

#[inline]
pub fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Finds the site at `offset`, by lexing on from `from`. `takes` tells whether the parser can take
/// a soft token there. Those after the first token are refused.
pub fn locate(
    language: &impl Language,
    lexer: &mut Lexer,
    text: &str,
    (from, takes): (Cursor, &mut dyn FnMut(KindId) -> bool),
    offset: usize,
) -> Site {
    let (table, kinds) = (language.lexer(), language.tables().kinds());
    lexer.restart(0, false);
    lexer.set_context(from.context);
    let (mut at, mut is_first, mut last) = (from.at, true, None);
    // The search for a comment that never ends may read this many more bytes, which keeps it linear.
    let mut allowance = text.len().saturating_mul(4);
    while at < offset {
        let context = lexer.context();
        let lexeme =
            lexer.next_match::<true, false>(language, text, at, |kind| is_first && takes(kind));
        if !kinds.is_trivia(lexeme.kind) {
            if allowance > 0 {
                let (is_endless, read) =
                    opens_endless_trivia(table, kinds, text, lexer.mode(context), lexeme.span());
                if is_endless && lexeme.end < offset {
                    return Site::Prose(lexeme.start);
                }
                allowance = allowance.saturating_sub(read);
            }
            lexer.take(language, lexeme);
            is_first = false;
        }
        (at, last) = (lexeme.end, Some((lexeme, context)));
    }
    let place = Place { language, lexer, text, offset };
    last.map_or(place.gap(), |(lexeme, context)| place.within(lexeme, context))
}

/// An offset, and a lexer that has just read the lexeme before or around it.
struct Place<'a, L> {
    language: &'a L,
    lexer: &'a Lexer,
    text: &'a str,
    offset: usize,
}

impl<L: Language> Place<'_, L> {
    fn gap(&self) -> Site {
        Site::Code(Span::new(self.offset, self.offset))
    }

    /// The site, given that `lexeme` starts before the offset and ends at it or after it. `before`
    /// is the lexer's state at its start.
    fn within(&self, lexeme: Lexeme, before: Context) -> Site {
        let (table, kinds) = (self.language.lexer(), self.language.tables().kinds());
        let (whole, is_at_end) = (&self.text[lexeme.span().range()], lexeme.end == self.offset);
        if self.is_prose_mode(if is_at_end { self.lexer.context() } else { before }) {
            return Site::Prose(lexeme.start);
        }
        let mode = self.lexer.mode(before);
        let typed = table.run(table.start(mode), &self.text.as_bytes()[lexeme.start..self.offset]);
        let goes_on_with = |more: &[u8]| table.run(typed, more) != DfaState::DEAD;
        let is_inside = if kinds.is_trivia(lexeme.kind) {
            let is_unfinished = !is_at_end && !table.is_accepting(typed);
            !whole.trim().is_empty() && (is_unfinished || goes_on_with(b"a"))
        } else if self.is_prose_token(lexeme, mode, typed) {
            true
        } else if is_word(whole) {
            return Site::Code(lexeme.span());
        } else {
            let is_split = !is_at_end && !whole.trim().is_empty();
            let is_sigil = lexeme.kind == kinds.invalid && is_at_end && goes_on_with(b"a");
            if is_sigil || (is_split && self.is_literal(lexeme.kind)) {
                return Site::Code(lexeme.span());
            }
            is_split
        };
        if is_inside { Site::Prose(lexeme.start) } else { self.gap() }
    }

    fn is_literal(&self, kind: KindId) -> bool {
        self.language.vocabulary().token(kind).is_some_and(|token| token.is_literal)
    }

    /// Whether more words would be part of `token`, of which the DFA has read up to `typed`.
    fn is_prose_token(&self, token: Lexeme, mode: ModeId, typed: DfaState) -> bool {
        let (table, kinds) = (self.language.lexer(), self.language.tables().kinds());
        let goal = table.goal(table.run(typed, PROSE));
        // After `/` the DFA is still on its way to a soft regex, which was not taken.
        if goal.is_some_and(|goal| goal.kind == token.kind && !goal.is_literal) {
            return true;
        }
        let text = &self.text[token.span().range()];
        token.kind == kinds.invalid
            && (!is_word(text) || text.starts_with(QUOTES))
            && (text.len() > 1 || goal.is_some() || text.contains(QUOTES))
            && matches!(
                diagnose(table, kinds, self.text, mode, token.span()),
                LexicalFault::Unterminated(_)
            )
    }

    /// Whether `context` lies in a comment or a string that has a mode of its own.
    fn is_prose_mode(&self, context: Context) -> bool {
        let (table, kinds) = (self.language.lexer(), self.language.tables().kinds());
        let Some(opener) = self.lexer.mode_opener(context) else { return false };
        let takes_prose = table.run(table.start(self.lexer.mode(context)), PROSE) != DfaState::DEAD;
        let is_quoted = self.text[opener.span().range()].contains(QUOTES);
        (is_quoted && takes_prose) || self.lexer.comment_opener(context, kinds).is_some()
    }
}

/// Whether a token with this text is a name, a keyword or a number. It may have a sigil or a prime.
#[inline]
fn is_word(text: &str) -> bool {
    let has_word_at_an_end = text.starts_with(is_word_char) || text.ends_with(is_word_char);
    let is_quoted = text.contains(['"', '`']) || text.matches('\'').count() > 1;
    has_word_at_an_end && !is_quoted && !text.contains(char::is_whitespace)
}
