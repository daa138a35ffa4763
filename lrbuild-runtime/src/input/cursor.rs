//! What every input offers: slow reading from any place, and fast reading straight ahead.

use crate::engine::{Origin, Sink};
use crate::format::{KindId, Lexeme};
use crate::lexer::{Context, Lexer};

/// A place between two tokens. Cursors are ordered as the places are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cursor {
    /// The end of the last token in a text, or the index of the next token in a list.
    pub at: usize,
    /// How many of recovery's patches lie before it.
    pub patches: usize,
    pub context: Context,
}

impl Cursor {
    pub const fn start(at: usize) -> Self {
        Self { at, patches: 0, context: Context::START }
    }

    /// The place in the input as it was written, whatever the repairs and the lexer's state.
    pub fn place(&self) -> (usize, u32) {
        (self.at, self.context.empty_tokens())
    }
}

/// What is known of an input that our own lexer reads.
pub struct Scanned<'a> {
    pub text: &'a str,
    pub lexer: &'a Lexer,
    /// The lexer's state just before the token that was asked about, and so after any trivia.
    pub context: Context,
}

/// Tokens that can be read from any place. Each `takes` tells whether the parser can take a token.
pub trait Input {
    /// The token after `cursor`, and the place after it once the parser has got it.
    fn read(&mut self, cursor: Cursor, takes: &mut dyn FnMut(KindId) -> bool) -> (Lexeme, Cursor);

    /// Where the token comes from that `read` has given between these two places.
    fn origin(&self, before: Cursor, _after: Cursor) -> Origin {
        Origin::Read(before.at)
    }

    /// As `read`, for a token that recovery drops.
    fn skip(&mut self, cursor: Cursor, takes: &mut dyn FnMut(KindId) -> bool) -> (Lexeme, Cursor) {
        self.read(cursor, takes)
    }

    /// The place after a token that recovery puts in at `cursor`.
    fn insert(&mut self, cursor: Cursor, _kind: KindId) -> Cursor {
        cursor
    }

    /// `cursor`, with the brackets and blocks forgotten that have been opened since `earlier`.
    fn unwind(&mut self, cursor: Cursor, _earlier: Cursor) -> Cursor {
        cursor
    }

    /// Reading is about to start again far before where it has got to.
    fn rewind(&mut self) {}

    /// The offset in the text at which a token is put in, given the place after it.
    fn offset(&self, cursor: Cursor) -> usize;

    /// The text of `token`, which follows `cursor`. It is empty if it is not known.
    fn text(&self, token: Lexeme, cursor: Cursor) -> &str;

    /// Tells `visit` of all tokens and trivia from `from` up to `until`.
    fn pass_over(
        &mut self,
        from: Cursor,
        until: Cursor,
        takes: &mut dyn FnMut(KindId) -> bool,
        visit: &mut dyn FnMut(Lexeme),
    );

    /// `None` if the tokens are another lexer's. `token` follows `cursor`.
    fn scanned(&mut self, _cursor: Cursor, _token: Lexeme) -> Option<Scanned<'_>> {
        None
    }

    /// Says whether every cursor is to stay valid from now on, and returns whether that was so.
    /// If not, the input may forget all but the cursor that it last read from.
    fn keep_cursors(&mut self, _keeps: bool) -> bool {
        true
    }
}

/// An input that may know the text that its tokens lie in.
pub trait Sourced<'text> {
    fn source(&self) -> Option<&'text str>;
}

/// An input as the engine reads it. It has a place of its own, and is inlined.
pub trait Stream {
    /// The next token. `at` is the end of the last one.
    fn next<K: Sink>(
        &mut self,
        at: usize,
        takes: impl FnMut(KindId) -> bool,
        sink: &mut K,
    ) -> Lexeme;

    /// What `Cursor::at` is for its place, given the end of the last token.
    fn position(&self, at: usize) -> usize;

    /// Its place, with no patch counted.
    fn cursor(&self, at: usize) -> Cursor;

    fn seek(&mut self, cursor: Cursor);

    /// Lends `work` the same tokens. That may move the stream, which must then `seek`.
    fn as_input<T>(&mut self, work: impl FnOnce(&mut dyn Input) -> T) -> T;
}

impl<S: Stream> Stream for &mut S {
    #[inline(always)]
    fn next<K: Sink>(
        &mut self,
        at: usize,
        takes: impl FnMut(KindId) -> bool,
        sink: &mut K,
    ) -> Lexeme {
        S::next(self, at, takes, sink)
    }

    #[inline(always)]
    fn position(&self, at: usize) -> usize {
        S::position(self, at)
    }

    #[inline(always)]
    fn cursor(&self, at: usize) -> Cursor {
        S::cursor(self, at)
    }

    #[inline(always)]
    fn seek(&mut self, cursor: Cursor) {
        S::seek(self, cursor);
    }

    #[inline(always)]
    fn as_input<T>(&mut self, work: impl FnOnce(&mut dyn Input) -> T) -> T {
        S::as_input(self, work)
    }
}
