//! The next token of a text, given all that came before it.

use alloc::vec::Vec;

use super::gate::Gate;
use super::layout::{Layout, LayoutState, Line};
use super::longest_match::Matcher;
use super::width::Width;
use crate::bytes::skip_in;
use crate::format::{Indentation, KindId, Kinds, Language, Lexeme, ModeId};
use crate::linked::Link;

/// All that a lexer knows of the text before some offset. With it, the lexer can go back there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Context {
    layout: LayoutState,
    modes: Link,
    /// The last token that the parser got. It is kept only for a grammar with `#[after]`.
    previous: KindId,
}

impl Context {
    pub const START: Self =
        Self { layout: LayoutState::START, modes: Link::EMPTY, previous: KindId::END };

    /// How many empty tokens have been read since the last token with text.
    pub fn empty_tokens(&self) -> u32 {
        self.layout.empty_tokens
    }

    /// The token that `#[after]` looks at.
    pub fn previous(&self) -> KindId {
        self.previous
    }

    pub fn with_modes_of(self, other: Self) -> Self {
        Self { modes: other.modes, ..self }
    }

    /// This context, for a further text that replaces the present line if no token of that was taken.
    pub fn before_line_again(mut self) -> Self {
        if self.is_before_line() {
            (self.layout.line, self.layout.width) = (Line::Unmeasured, Width::ZERO);
        }
        self
    }

    /// Whether the last token was an `INDENT`. No text ends there, as it takes a token to bring one.
    pub fn is_after_indent(&self) -> bool {
        self.layout.line == Line::Aligned && self.layout.width != Width::ZERO
    }

    /// Whether the next token with text is the first of its line, under `#![indentation]`.
    pub fn is_before_line(&self) -> bool {
        self.layout.line != Line::Begun
    }
}

pub struct Lexer {
    matcher: Matcher,
    layout: Layout,
    previous: KindId,
    /// Whether more text may follow, as it may for a push parser.
    is_piece: bool,
}

impl Default for Lexer {
    #[inline]
    fn default() -> Self {
        let (matcher, layout) = (Matcher::default(), Layout::default());
        Self { matcher, layout, previous: KindId::END, is_piece: false }
    }
}

impl Lexer {
    #[inline]
    pub fn context(&self) -> Context {
        Context { layout: self.layout.state, modes: self.matcher.modes, previous: self.previous }
    }

    /// Goes back or forth to `context`, which must be one that has been kept.
    #[inline]
    pub fn set_context(&mut self, context: Context) {
        (self.layout.state, self.matcher.modes) = (context.layout, context.modes);
        self.previous = context.previous;
    }

    /// Says whether all contexts are kept from now on, and returns whether they were.
    #[inline]
    pub fn keep_contexts(&mut self, keeps: bool) -> bool {
        self.layout.all_levels.keeps_history = keeps;
        core::mem::replace(&mut self.matcher.all_modes.keeps_history, keeps)
    }

    /// Prepares to read from an earlier place, or a further text that starts at `offset` of the
    /// whole input. With `is_piece`, the end of that text is not the end of the input.
    pub fn restart(&mut self, offset: usize, is_piece: bool) {
        self.matcher.dead_ends.clear();
        (self.matcher.offset, self.is_piece) = (offset, is_piece);
    }

    pub fn is_piece(&self) -> bool {
        self.is_piece
    }

    pub fn mode(&self, context: Context) -> ModeId {
        self.matcher.mode_of(context.modes)
    }

    /// The lexeme that entered the innermost mode.
    pub fn mode_opener(&self, context: Context) -> Option<Lexeme> {
        self.matcher.all_modes.top(context.modes).map(|open| open.opener)
    }

    /// The skip that opened the comment, if `context` lies in one that has modes.
    pub fn comment_opener(&self, context: Context, kinds: Kinds) -> Option<Lexeme> {
        self.matcher.open_comment(context.modes, kinds).map(|(opener, _)| opener)
    }

    /// Whether the line that is misaligned in `context` is so because of tabs.
    pub fn depends_on_tabs(&self, context: Context) -> bool {
        self.layout.depends_on_tabs(context.layout)
    }

    /// The tokens that the parser would still get if the input ended in `context`.
    pub fn closing_tokens(&self, language: &impl Language, context: Context) -> Vec<KindId> {
        let kinds = language.tables().kinds();
        let mut tokens = Vec::new();
        tokens.extend(self.comment_opener(context, kinds).map(|_| kinds.invalid));
        if let Some(rule) = language.indentation() {
            let has_begun = context.layout.line == Line::Begun;
            // While a bracket is open the line cannot end, and so nor can its blocks.
            if !has_begun || context.layout.brackets == 0 {
                let blocks = self.layout.blocks(context.layout);
                tokens.extend(has_begun.then_some(rule.newline));
                tokens.extend(core::iter::repeat_n(rule.dedent, blocks));
            }
        }
        tokens.push(KindId::END);
        tokens
    }

    /// The next token after `at`, or with `TRIVIA` the next token or trivia. `takes` tells whether
    /// the parser can take a token. A token must then be handed to `take` or to `skip`.
    ///
    /// Without `CODE` only the table is used, which spares the program a copy of the lexer as code.
    #[inline(always)]
    pub fn next<const TRIVIA: bool, const CODE: bool>(
        &mut self,
        language: &impl Language,
        text: &str,
        mut at: usize,
        mut takes: impl FnMut(KindId) -> bool,
    ) -> Lexeme {
        let Some(rule) = language.indentation() else {
            return self.next_match::<TRIVIA, CODE>(language, text, at, takes);
        };
        loop {
            if self.layout.state.line <= Line::Dedenting {
                let mut takes_indent = || takes(rule.indent);
                if let Some(first) = self.measure_plain_line(rule, text.as_bytes(), at) {
                    if self.layout.is_dedent_due(&mut takes_indent) {
                        return Lexeme::empty(rule.dedent, at);
                    }
                    if !TRIVIA && rule.skips_spaces {
                        at = first;
                    }
                } else if let Some(token) =
                    self.start_line(language, rule, text, at, &mut takes_indent)
                {
                    return token;
                }
            }
            let has_modes = language.lexer().has_modes();
            let modes = if has_modes { self.matcher.modes } else { Link::EMPTY };
            let lexeme = self.next_match::<TRIVIA, CODE>(language, text, at, &mut takes);
            let state = &mut self.layout.state;
            let is_ordinary = lexeme.kind != rule.newline && lexeme.kind != KindId::END;
            if is_ordinary && state.line >= Line::Aligned
                || TRIVIA && language.tables().kinds().is_trivia(lexeme.kind)
            {
                return lexeme;
            }
            let has_line_to_end = state.line == Line::Begun && state.brackets == 0;
            if lexeme.kind == rule.newline && !has_line_to_end {
                if state.line == Line::Emptied {
                    (state.line, state.width) = (Line::Unmeasured, Width::ZERO);
                }
                if TRIVIA {
                    return Lexeme { kind: KindId(language.shapes().trivia), ..lexeme };
                }
                at = lexeme.end;
                continue;
            }
            let due = match state.line {
                Line::Indenting => rule.indent,
                Line::Misaligned => language.tables().kinds().invalid,
                _ if lexeme.kind != KindId::END || self.is_piece => return lexeme,
                Line::Emptied => {
                    (state.line, state.width) = (Line::Unmeasured, Width::ZERO);
                    at = lexeme.start;
                    continue;
                }
                _ if has_line_to_end => rule.newline,
                _ => return lexeme,
            };
            // The token will be read again, so a mode that it has pushed does not count yet.
            if has_modes && modes != self.matcher.modes {
                self.undo_modes(language, text, modes, at..lexeme.start);
            }
            return Lexeme::empty(due, lexeme.start);
        }
    }

    /// Most lines are spaces and then a token. If such a line starts at `at` and is yet to be
    /// measured, this notes its width and gives the start of that token.
    #[inline(always)]
    fn measure_plain_line(
        &mut self,
        rule: &Indentation<'_>,
        bytes: &[u8],
        at: usize,
    ) -> Option<usize> {
        let state = &mut self.layout.state;
        if state.line != Line::Unmeasured || state.width != Width::ZERO {
            return None;
        }
        let first = skip_in(bytes, at, [(b' ', b' ')]);
        bytes.get(first).filter(|&&byte| byte > b' ' && !rule.starts_trivia[usize::from(byte)])?;
        state.width = Width::of_spaces(first - at);
        Some(first)
    }

    /// Finds the next line that has a token, and returns a `DEDENT` if one is due. That lies at
    /// `at`, so that a block does not take in the blank lines and comments after it.
    #[inline(never)]
    fn start_line(
        &mut self,
        language: &impl Language,
        rule: &Indentation<'_>,
        text: &str,
        at: usize,
        takes_indent: &mut dyn FnMut() -> bool,
    ) -> Option<Lexeme> {
        if self.layout.state.line < Line::Dedenting {
            let (modes, kept) = (self.matcher.modes, self.keep_contexts(true));
            let (width, without_token) = self.measure(language, rule, text, at);
            self.keep_contexts(kept);
            if let (Some(line), true) = (without_token, self.is_piece) {
                (self.layout.state.line, self.layout.state.width) = (line, width);
                return Some(Lexeme::empty(KindId::END, text.len()));
            }
            self.matcher.modes = modes;
            self.layout.state.width = if without_token.is_none() { width } else { Width::ZERO };
        }
        self.layout.is_dedent_due(takes_indent).then_some(Lexeme::empty(rule.dedent, at))
    }

    /// The width of the first line from `at` on that has a token. If there is none, it is the width
    /// of the last line, and comes with how far that has been read.
    #[inline]
    fn measure(
        &mut self,
        language: &impl Language,
        rule: &Indentation<'_>,
        text: &str,
        at: usize,
    ) -> (Width, Option<Line>) {
        let bytes = text.as_bytes();
        let LayoutState { mut line, width, .. } = self.layout.state;
        let (mut width, mut at) =
            if line == Line::Unmeasured { width.extend(bytes, at) } else { (width, at) };
        while let Some(&byte) = bytes.get(at) {
            let is_line_end = matches!(byte, b'\n' | b'\r');
            if !is_line_end && !rule.starts_trivia[usize::from(byte)] {
                return (width, None);
            }
            let lexeme = self.peek(language, text, at);
            if lexeme.kind == rule.newline {
                (line, (width, at)) = (Line::Unmeasured, Width::ZERO.extend(bytes, lexeme.end));
            } else if language.tables().kinds().is_trivia(lexeme.kind) {
                (line, at) = (Line::Tokenless, lexeme.end);
            } else {
                return (width, None);
            }
        }
        (width, Some(line))
    }

    /// The token or trivia at `at`, with every soft token taken.
    #[inline(never)]
    fn peek(&mut self, language: &impl Language, text: &str, at: usize) -> Lexeme {
        self.next_match::<true, true>(language, text, at, |_| true)
    }

    /// Sets the modes to what they were after `trivia`, given that they were `modes` before it.
    #[cold]
    fn undo_modes(
        &mut self,
        language: &impl Language,
        text: &str,
        modes: Link,
        mut trivia: core::ops::Range<usize>,
    ) {
        self.matcher.modes = modes;
        while !trivia.is_empty() {
            trivia.start = self.peek(language, text, trivia.start).end;
        }
    }

    /// As `next`, but with each line end as a token, and with no `INDENT` or `DEDENT`.
    #[inline(always)]
    pub fn next_match<const TRIVIA: bool, const CODE: bool>(
        &mut self,
        language: &impl Language,
        text: &str,
        mut at: usize,
        mut takes: impl FnMut(KindId) -> bool,
    ) -> Lexeme {
        let (table, kinds) = (language.lexer(), language.tables().kinds());
        let conditions = language.conditions();
        loop {
            // Code has no memory of dead ends, and could walk into one for every token.
            if CODE && (!table.backs_up_far || at >= self.matcher.dead_ends.end) {
                let mode = if table.has_modes() { self.matcher.mode() } else { ModeId::MAIN };
                let lexeme = language.lex::<TRIVIA>(mode.0, text.as_bytes(), at);
                // Code knows nothing of `#[after]`, and answers as if each condition held.
                match conditions.and_then(|all| all.of(lexeme.kind)) {
                    Some(after) if !after.allows(self.previous) => match after.otherwise {
                        Some(_) if !TRIVIA => {
                            at = lexeme.end;
                            continue;
                        }
                        Some(KindId::UNSURE) | None => {}
                        Some(kind) => return Lexeme { kind, ..lexeme },
                    },
                    _ if lexeme.kind != KindId::UNSURE => return lexeme,
                    _ => {}
                }
                at = lexeme.start;
            }
            if at >= text.len() && (!table.has_modes() || self.is_piece) {
                return Lexeme::empty(KindId::END, at);
            }
            // Lending `takes` keeps all that it holds in memory, which most grammars are spared.
            let takes: &mut dyn FnMut(KindId) -> bool =
                if table.has_soft { &mut takes } else { &mut |_| true };
            let gate = &mut Gate { conditions, previous: self.previous, takes };
            let (kind, end) = self.matcher.next(table, kinds, text, at, gate);
            if TRIVIA || !kinds.is_trivia(kind) {
                return Lexeme { kind, start: at, end };
            }
            at = end;
        }
    }

    /// The parser gets `token`, which has just been read.
    #[inline(always)]
    pub fn take(&mut self, language: &impl Language, token: Lexeme) {
        if language.conditions().is_some() && token.kind != KindId::END {
            self.previous = token.kind;
        }
        if let Some(rule) = language.indentation() {
            self.layout.take_read(rule, token);
        }
    }

    /// The parser does not get `token`, which has just been read.
    pub fn skip(&mut self, language: &impl Language, token: Lexeme) {
        if let Some(rule) = language.indentation() {
            self.layout.state.count(token);
            self.layout.skip(rule, language.tables().kinds(), token.kind);
        }
    }

    /// The parser gets a token that is not in the text, at the end of `before`.
    pub fn insert(&mut self, language: &impl Language, kind: KindId, before: &str) {
        if language.conditions().is_some() {
            self.previous = kind;
        }
        if let Some(rule) = language.indentation() {
            self.layout.insert(rule, kind, before.ends_with(['\n', '\r']));
        }
    }

    /// Forgets the brackets and blocks that have been opened since `earlier`.
    pub fn unwind(&mut self, language: &impl Language, earlier: Context) {
        let Some(rule) = language.indentation() else { return };
        self.layout.state.brackets = earlier.layout.brackets;
        for _ in self.layout.blocks(earlier.layout)..self.layout.blocks(self.layout.state) {
            self.layout.insert(rule, rule.dedent, false);
        }
    }
}
