//! The tokens that the grammar's own lexer finds in a text.

use alloc::vec::Vec;

use super::cursor::{Cursor, Input, Scanned, Sourced, Stream};
use crate::engine::Sink;
use crate::format::{KindId, Language, Lexeme};
use crate::lexer::Lexer;
use crate::line_ends::line_start;
use crate::span::mark_len;

/// The kinds that `#[classify]` gave, so that the text can be read again with no action running.
#[derive(Default)]
pub struct Classified {
    /// The start and the kind of each token whose kind was changed, in the order of the text.
    changed: Vec<(usize, KindId)>,
}

impl Classified {
    /// Notes that `token`, as the lexer found it, is now of this `kind`.
    #[inline]
    pub fn note(&mut self, token: Lexeme, kind: KindId) {
        self.changed.pop_if(|(start, _)| *start == token.start);
        if kind != token.kind {
            self.changed.push((token.start, kind));
        }
    }

    pub fn kind_of(&self, token: Lexeme) -> KindId {
        let found = self.changed.binary_search_by_key(&token.start, |(start, _)| *start);
        found.map_or(token.kind, |index| self.changed[index].1)
    }
}

/// Without `CODE` it is read by the lexer's table alone, as `Lexer::next` says.
pub struct Text<'a, L, const CODE: bool> {
    language: &'a L,
    text: &'a str,
    lexer: &'a mut Lexer,
    classified: Option<&'a Classified>,
    /// Where `text` starts in the whole input. Only a push parser has more than one text, and it
    /// does not read them as a `Stream`.
    offset: usize,
}

impl<'a, L: Language, const CODE: bool> Text<'a, L, CODE> {
    #[inline(always)]
    pub fn new(language: &'a L, text: &'a str, lexer: &'a mut Lexer) -> Self {
        Self { language, text, lexer, classified: None, offset: 0 }
    }

    /// A text that starts at `offset` of the input. With `is_piece`, more may follow it.
    pub fn at_offset(self, offset: usize, is_piece: bool) -> Self {
        self.lexer.restart(offset, is_piece);
        Self { offset, ..self }
    }

    #[inline(always)]
    pub fn classified_as(self, classified: &'a Classified) -> Self {
        Self { classified: Some(classified), ..self }
    }

    /// The place before the first token of a text.
    #[inline(always)]
    pub fn start(&self) -> Cursor {
        Cursor::start(mark_len(self.text))
    }

    #[inline(always)]
    fn reclassify(&self, token: Lexeme) -> Lexeme {
        match (self.language.classes(), self.classified) {
            (Some(classes), Some(classified)) if classes.is_asked(token.kind) => {
                Lexeme { kind: classified.kind_of(token), ..token }
            }
            _ => token,
        }
    }

    /// The token after `cursor`, at its offsets in `text`. The lexer has neither taken nor skipped it.
    fn lex(&mut self, cursor: Cursor, takes: &mut dyn FnMut(KindId) -> bool) -> Lexeme {
        self.lexer.set_context(cursor.context);
        self.lexer.next::<false, CODE>(self.language, self.text, cursor.at - self.offset, takes)
    }

    fn with_place(&self, token: Lexeme, before: Cursor) -> (Lexeme, Cursor) {
        let (start, end) = (self.offset + token.start, self.offset + token.end);
        let after = Cursor { at: end, context: self.lexer.context(), ..before };
        (self.reclassify(Lexeme { start, end, ..token }), after)
    }

    /// Reads from `from` up to the offset `until`, with no regard to layout.
    fn relex(
        &mut self,
        from: Cursor,
        until: usize,
        takes: &mut dyn FnMut(KindId) -> bool,
        visit: &mut dyn FnMut(Lexeme),
    ) {
        self.lexer.set_context(from.context);
        let (mut at, until) = (from.at - self.offset, until - self.offset);
        while at < until {
            let lexeme =
                self.lexer.next_match::<true, false>(self.language, self.text, at, &mut *takes);
            at = lexeme.end.min(until);
            visit(Lexeme { end: at, ..lexeme });
        }
    }
}

impl<L: Language, const CODE: bool> Input for Text<'_, L, CODE> {
    fn read(&mut self, cursor: Cursor, takes: &mut dyn FnMut(KindId) -> bool) -> (Lexeme, Cursor) {
        let mut token = self.lex(cursor, takes);
        if token.kind == KindId::END && self.lexer.is_piece() {
            token.kind = KindId::UNSURE;
        } else {
            self.lexer.take(self.language, token);
        }
        self.with_place(token, cursor)
    }

    fn skip(&mut self, cursor: Cursor, takes: &mut dyn FnMut(KindId) -> bool) -> (Lexeme, Cursor) {
        let token = self.lex(cursor, takes);
        self.lexer.skip(self.language, token);
        self.with_place(token, cursor)
    }

    fn insert(&mut self, mut cursor: Cursor, kind: KindId) -> Cursor {
        // At the start of a line, a token goes in after the indentation.
        if let Some(rule) = self.language.indentation()
            && cursor.context.is_before_line()
            && line_start(self.text, cursor.at) == Some(cursor.at)
        {
            let next = self.lex(cursor, &mut |token| token != rule.indent);
            if next.start < next.end {
                let measured = self.lexer.context();
                self.relex(cursor, next.start, &mut |_| false, &mut |_| {});
                cursor.context = measured.with_modes_of(self.lexer.context());
                cursor.at = next.start;
            }
        }
        self.lexer.set_context(cursor.context);
        self.lexer.insert(self.language, kind, &self.text[..cursor.at]);
        Cursor { context: self.lexer.context(), ..cursor }
    }

    fn unwind(&mut self, cursor: Cursor, earlier: Cursor) -> Cursor {
        self.lexer.set_context(cursor.context);
        self.lexer.unwind(self.language, earlier.context);
        Cursor { context: self.lexer.context(), ..cursor }
    }

    fn rewind(&mut self) {
        self.lexer.restart(self.offset, self.lexer.is_piece());
    }

    fn offset(&self, cursor: Cursor) -> usize {
        cursor.at
    }

    fn text(&self, token: Lexeme, _: Cursor) -> &str {
        let start = token.start.wrapping_sub(self.offset);
        self.text.get(start..token.end.wrapping_sub(self.offset)).unwrap_or_default()
    }

    fn pass_over(
        &mut self,
        from: Cursor,
        until: Cursor,
        takes: &mut dyn FnMut(KindId) -> bool,
        visit: &mut dyn FnMut(Lexeme),
    ) {
        let newline = self.language.indentation().map(|rule| rule.newline);
        let trivia = KindId(self.language.shapes().trivia);
        self.relex(from, until.at, takes, &mut |lexeme| {
            visit(if Some(lexeme.kind) == newline {
                Lexeme { kind: trivia, ..lexeme }
            } else {
                lexeme
            })
        });
    }

    fn scanned(&mut self, cursor: Cursor, token: Lexeme) -> Option<Scanned<'_>> {
        self.lex(cursor, &mut |kind| kind == token.kind);
        let measured = self.lexer.context();
        // A soft token that was not refused would not have left trivia here.
        self.relex(cursor, token.start.max(cursor.at), &mut |_| false, &mut |_| {});
        let context = measured.with_modes_of(self.lexer.context());
        Some(Scanned { text: self.text, lexer: self.lexer, context })
    }

    fn keep_cursors(&mut self, keeps: bool) -> bool {
        self.lexer.keep_contexts(keeps)
    }
}

impl<'a, L, const CODE: bool> Sourced<'a> for Text<'a, L, CODE> {
    fn source(&self) -> Option<&'a str> {
        Some(self.text)
    }
}

impl<L: Language> Stream for Text<'_, L, true> {
    #[inline(always)]
    fn next<K: Sink>(
        &mut self,
        mut at: usize,
        mut takes: impl FnMut(KindId) -> bool,
        sink: &mut K,
    ) -> Lexeme {
        let Self { language, text, .. } = *self;
        let token = if K::WANTS_TRIVIA {
            loop {
                let lexeme = self.lexer.next::<true, true>(language, text, at, &mut takes);
                if !language.tables().kinds().is_trivia(lexeme.kind) {
                    break lexeme;
                }
                sink.trivia(lexeme);
                at = lexeme.end;
            }
        } else {
            self.lexer.next::<false, true>(language, text, at, takes)
        };
        self.lexer.take(language, token);
        self.reclassify(token)
    }

    #[inline(always)]
    fn position(&self, at: usize) -> usize {
        at
    }

    #[inline(always)]
    fn cursor(&self, at: usize) -> Cursor {
        Cursor { at, patches: 0, context: self.lexer.context() }
    }

    #[inline(always)]
    fn seek(&mut self, cursor: Cursor) {
        self.lexer.set_context(cursor.context);
    }

    #[inline(always)]
    fn as_input<T>(&mut self, work: impl FnOnce(&mut dyn Input) -> T) -> T {
        // A copy is lent, so that the engine can keep the original's fields in registers.
        let Self { language, text, classified, offset, .. } = *self;
        let lexer = &mut *self.lexer;
        // Only forks read much in this way, so only they are worth a copy of the lexer as code.
        if language.forks().is_some() {
            work(&mut Text::<L, true> { language, text, lexer, classified, offset })
        } else {
            work(&mut Text::<L, false> { language, text, lexer, classified, offset })
        }
    }
}
