//! Parsing one token at a time.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::drivers::{Halt, Stepper};
use crate::engine::{Failure, Origin};
use crate::error::{ErrorKind, LexicalReporter, ParseError, Report, ambiguous, out_of_steps};
use crate::format::{Kind, KindId, Language, Lexeme};
use crate::input::{Cursor, Input, Text};
use crate::lexer::Lexer;
use crate::span::{Locator, Span, mark_len};
use crate::token::{IntoToken, Keep, Sealed, forget, kind_for_parser};
use crate::values::{Content, Supply, TolerantActions, Values, WithContext};

/// What a push parser has been given.
struct Fed<'input, T> {
    /// The token that `feed` is handing over, and before it those that a fork holds back.
    token: Option<T>,
    held: VecDeque<T>,
    /// The texts of `feed_text`, each with its offset in the whole input.
    texts: Vec<(usize, &'input str)>,
}

/// Where a token of `feed` is said to have been read.
const FED: usize = usize::MAX;

impl<'input, T> Supply<'input, T> for Fed<'input, T> {
    #[inline]
    fn content(&mut self, token: Lexeme, at: usize) -> Content<'input, T> {
        if at == FED {
            return self
                .held
                .pop_front()
                .or_else(|| self.token.take())
                .map_or(Content::Missing, Content::Token);
        }
        let earlier = &self.texts[..self.texts.partition_point(|(start, _)| *start <= token.start)];
        let text = earlier
            .last()
            .and_then(|(start, text)| text.get(token.start - start..token.end - start));
        Content::Text(text.unwrap_or_default())
    }
}

/// A parser that is handed its input piece by piece, and gives a `T`.
///
/// A parser's `push()` makes one, and the generated module has an alias for its type. A syntax
/// error leaves it as it was before the offending token, so another can be tried.
///
/// While a fork is open it holds tokens back, and their actions run once the fork is settled.
///
/// `L` is the grammar's `type Location`, and `K` the type of its tokens if it has `#![keep_tokens]`.
///
/// ```
/// # use doc_parsers::list::ListParser;
/// let mut parser = ListParser::new().push();
/// for line in ["[1,", "2]"] {
///     parser.feed_text(line).unwrap();
/// }
/// assert_eq!(parser.finish().unwrap(), [1, 2]);
/// ```
pub struct Push<'input, V: Values<'input>, T, L = usize, K = ()> {
    stepper: Stepper,
    sink: TolerantActions<'input, V, Fed<'input, V::Token>>,
    result: fn(&mut V) -> T,
    keep: Keep<V::Token, K>,
    /// How many items `feed` has been given.
    fed_count: usize,
    location: PhantomData<fn(L)>,
    lexer: Lexer,
    /// The end of all texts, with the lexer's state there.
    cursor: Cursor,
    /// The end of the last token of `feed`.
    last_end: usize,
    /// The first `joined_count` texts as one. They are joined only when an error needs that.
    joined: String,
    joined_count: usize,
    locators: [Locator; 2],
    /// The error after which nothing can go on.
    fatal: Option<Report>,
}

/// `result` takes the entry point's value from its stack.
pub fn push<'input, V: Values<'input>, T>(
    entry: usize,
    values: V,
    result: fn(&mut V) -> T,
) -> Push<'input, V, T> {
    push_keeping(entry, values, result, forget)
}

/// As `push`, for any type of locations, and for errors that may keep their tokens.
pub fn push_keeping<'input, V: Values<'input>, T, L, K>(
    entry: usize,
    values: V,
    result: fn(&mut V) -> T,
    keep: Keep<V::Token, K>,
) -> Push<'input, V, T, L, K> {
    Push {
        stepper: Stepper::new(V::LANGUAGE, entry, 0),
        sink: TolerantActions::new(
            values,
            Fed { token: None, held: VecDeque::new(), texts: Vec::new() },
        ),
        result,
        keep,
        fed_count: 0,
        location: PhantomData,
        lexer: Lexer::default(),
        cursor: Cursor::start(0),
        last_end: 0,
        joined: String::new(),
        joined_count: 0,
        locators: Default::default(),
        fatal: None,
    }
}

/// Feeds `parser` all of `tokens`.
///
/// # Errors
/// The first error of the tokens, of their lexer or of an action.
pub fn parse_tokens<'input, V: Values<'input>, T, Form, K>(
    mut parser: Push<'input, V, T, usize, K>,
    tokens: impl IntoIterator<Item: IntoToken<V::Token, V::Error, Form>>,
) -> Result<T, ParseError<V::Error, K>> {
    tokens.into_iter().try_for_each(|token| parser.feed(token))?;
    parser.finish()
}

impl<'input, V: Values<'input> + WithContext, T, L, K> Push<'input, V, T, L, K> {
    /// The context that the parser was lent, as the actions so far have left it.
    ///
    /// ```text
    /// // src/total.lr
    /// type Context = u32;
    ///
    /// token NUMBER = r"[0-9]+";
    /// skip " ";
    ///
    /// pub Numbers { Number* => () }
    /// Number { digits:NUMBER ";" => *ctx += digits.parse::<u32>()? }
    /// ```
    ///
    /// ```
    /// # use doc_parsers::total::NumbersParser;
    /// let mut total = 0;
    /// let mut parser = NumbersParser::with(&mut total).push();
    /// parser.feed_text("1; 2; 3").unwrap();
    /// assert_eq!(*parser.context(), 3);
    /// ```
    #[must_use]
    pub fn context(&self) -> &V::Context {
        self.sink.values.context()
    }

    /// As [`context`](Self::context). Later actions see what is changed through it.
    ///
    /// ```
    /// # use doc_parsers::total::NumbersParser;
    /// let mut total = 0;
    /// let mut parser = NumbersParser::with(&mut total).push();
    /// *parser.context_mut() = 100;
    /// parser.feed_text("1;").unwrap();
    /// parser.finish().unwrap();
    /// assert_eq!(total, 101);
    /// ```
    #[must_use]
    pub fn context_mut(&mut self) -> &mut V::Context {
        self.sink.values.context_mut()
    }
}

impl<'input, V: Values<'input>, T, L, K> Push<'input, V, T, L, K> {
    /// Hands over the next token. Trivia is ignored.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let mut parser = ListParser::new().push();
    /// for token in ListParser::new().tokens("[1, 2]") {
    ///     parser.feed(token).unwrap();
    /// }
    /// assert!(parser.is_complete());
    /// ```
    ///
    /// # Errors
    /// If the token cannot come next, or an action fails. Once an action has failed, every later
    /// call fails too.
    #[inline]
    pub fn feed<Form>(
        &mut self,
        token: impl IntoToken<V::Token, V::Error, Form, L>,
    ) -> Result<(), ParseError<V::Error, K>> {
        self.fed_count += 1;
        let (token, span) = match token.into_token(Sealed, self.fed_count - 1) {
            Ok(token_and_span) => token_and_span,
            Err((cause, span)) => return Err(self.lexer_error(cause, span)),
        };
        let (kind, text) = V::inspect(&token);
        let Some(kind) = kind_for_parser(V::LANGUAGE, kind) else { return Ok(()) };
        self.check_alive()?;
        self.sink.supply.token = Some(token);
        match self.give(Lexeme::spanning(kind, span)) {
            Halt::Paused if self.sink.failures.is_empty() => {
                if V::LANGUAGE.forks().is_some() {
                    self.sink.supply.held.extend(self.sink.supply.token.take());
                }
                self.last_end = span.end;
                Ok(())
            }
            Halt::Rejected(token) => {
                let (report, _) = self.stepper.syntax_error(V::LANGUAGE, token, text, None);
                let kept = self.sink.supply.token.take().and_then(self.keep);
                Err(ParseError::<_>::new(report).with_token(kept))
            }
            halt => self.check_actions(halt),
        }
    }

    /// Hands over the tokens of `text`, as the grammar's lexer finds them. Its end also ends a
    /// token. Spans count from the start of the first text, as if all were joined.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let mut parser = ListParser::new().push();
    /// parser.feed_text("[1").unwrap();
    /// // This is a second number, and not the rest of the first.
    /// assert_eq!(parser.feed_text("2").unwrap_err().span().range(), 2..3);
    /// parser.feed_text("]").unwrap();
    /// ```
    ///
    /// # Errors
    /// As for [`feed`](Self::feed). The tokens before the offending one have been taken.
    pub fn feed_text(&mut self, text: &'input str) -> Result<(), ParseError<V::Error, K>> {
        self.read(text, true)
    }

    /// Whether a token of this kind can come next.
    ///
    /// ```
    /// # use doc_parsers::list::{ListParser, SyntaxKind};
    /// let mut parser = ListParser::new().push();
    /// parser.feed_text("[1").unwrap();
    /// assert!(parser.accepts(SyntaxKind::COMMA) && !parser.accepts(SyntaxKind::NUMBER));
    /// ```
    #[must_use]
    pub fn accepts(&self, kind: V::Kind) -> bool {
        let kind = KindId(kind.to_raw());
        V::LANGUAGE.tables().kinds().is_token(kind)
            && Some(kind) != V::LANGUAGE.vocabulary().error_token()
            && self.takes_all(&[kind])
    }

    /// The kinds of all tokens that can come next. The end of the input is not among them.
    ///
    /// ```
    /// # use doc_parsers::list::{ListParser, SyntaxKind};
    /// let parser = ListParser::new().push();
    /// assert_eq!(parser.expected(), [SyntaxKind::L_BRACKET]);
    /// ```
    #[must_use]
    pub fn expected(&self) -> Vec<V::Kind> {
        let kinds = self.stepper.expected(V::LANGUAGE).into_iter().map(|token| token.kind);
        let kinds = kinds.filter(|&kind| kind != KindId::END && self.fatal.is_none());
        kinds.map(|kind| V::Kind::from_raw(kind.0)).collect()
    }

    /// Whether the input may end here.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let mut parser = ListParser::new().push();
    /// parser.feed_text("[1").unwrap();
    /// assert!(!parser.is_complete());
    /// parser.feed_text("]").unwrap();
    /// assert!(parser.is_complete());
    /// ```
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.takes_all(&self.lexer.closing_tokens(V::LANGUAGE, self.cursor.context))
    }

    /// Ends the input, and gives the value.
    ///
    /// ```
    /// # use doc_parsers::list::ListParser;
    /// let mut parser = ListParser::new().push();
    /// parser.feed_text("[1]").unwrap();
    /// assert_eq!(parser.finish().unwrap(), [1]);
    /// ```
    ///
    /// # Errors
    /// If the input is not complete or is ambiguous, or an action fails.
    pub fn finish(mut self) -> Result<T, ParseError<V::Error, K>> {
        if self.sink.supply.texts.is_empty() || self.last_end > self.cursor.at {
            self.check_alive()?;
            match self.give(self.end()) {
                Halt::Rejected(end) => {
                    return Err(ParseError::new(
                        self.stepper.syntax_error(V::LANGUAGE, end, "", None).0,
                    ));
                }
                halt => self.check_actions(halt)?,
            }
        } else {
            self.read("", false)?;
        }
        if V::LANGUAGE.forks().is_some()
            && let Some(ambiguity) = self.stepper.ambiguity.take()
        {
            self.join_texts();
            let text = Some(self.joined.as_str()).filter(|text| !text.is_empty());
            return Err(self.located(ParseError::new(ambiguous(&ambiguity, text))));
        }
        Ok((self.result)(&mut self.sink.values))
    }

    fn takes_all(&self, tokens: &[KindId]) -> bool {
        self.fatal.is_none() && self.stepper.with_trial(V::LANGUAGE, |it| it(tokens).is_some())
    }

    fn end(&self) -> Lexeme {
        Lexeme::empty(KindId::END, self.last_end.max(self.cursor.at))
    }

    #[inline]
    fn give(&mut self, token: Lexeme) -> Halt<core::convert::Infallible> {
        let places = (self.cursor, &mut { self.cursor });
        self.stepper.give(V::LANGUAGE, token, Origin::Read(FED), places, &mut self.sink)
    }

    /// Reads one text. Without `is_piece` the input ends with it.
    fn read(&mut self, text: &'input str, is_piece: bool) -> Result<(), ParseError<V::Error, K>> {
        let (language, offset) = (V::LANGUAGE, self.cursor.at);
        self.sink.supply.texts.push((offset, text));
        let mut cursor = self.cursor;
        cursor.at += if offset == 0 { mark_len(text) } else { 0 };
        self.cursor.at += text.len();
        self.check_alive().map_err(|error| self.located(error))?;
        if let Some(branches) = self.stepper.open_fork(language) {
            branches.resume_at(cursor.at);
        }
        let input = Text::<_, true>::new(language, text, &mut self.lexer);
        let input = &mut input.at_offset(offset, is_piece);
        // It goes token by token, so that no action runs after one has failed.
        let mut halt = Halt::Paused;
        while matches!(halt, Halt::Paused) && self.sink.failures.is_empty() {
            let is_last = cursor.at >= self.cursor.at;
            let until = if is_last { usize::MAX } else { cursor.at + 1 };
            halt = self.stepper.read(language, input, &mut cursor, until, &mut self.sink);
            if is_last {
                break;
            }
        }
        self.cursor.context = cursor.context;
        let outcome = match halt {
            Halt::Rejected(token) => Err(self.error_in_text(token, cursor)),
            halt => self.check_actions(halt),
        };
        outcome.map_err(|error| self.located(error))
    }

    #[inline]
    fn check_alive(&self) -> Result<(), ParseError<V::Error, K>> {
        self.fatal.as_ref().map_or(Ok(()), |report| Err(ParseError::new(report.clone())))
    }

    /// Gives the error of an action or of a limit, if there has been one, and stops for good.
    fn check_actions<E>(&mut self, halt: Halt<E>) -> Result<(), ParseError<V::Error, K>> {
        let failure = |span, failure| ParseError::failure(span, failure, V::source_of);
        let first = self.sink.failures.drain(..).next();
        let error = match (first, halt) {
            (Some((span, cause)), _) => failure(span, Failure::Action(cause)),
            (_, Halt::Failed(span, Failure::TooDeep(most))) => {
                failure(span, Failure::TooDeep(most))
            }
            (_, Halt::OutOfSteps(token)) if V::LANGUAGE.forks().is_some() => {
                self.fatal = Some(out_of_steps(token));
                return self.check_alive();
            }
            (_, Halt::Mistake) => {
                self.fatal = self.stepper.mistakes.drain(..).next();
                return self.check_alive();
            }
            _ => return Ok(()),
        };
        let message = String::from("the parser cannot go on after an action has failed");
        self.fatal = Some(Report::new(ErrorKind::Action, error.span(), message));
        Err(error)
    }

    /// The error of another lexer, which may have no `span`.
    #[cold]
    fn lexer_error(
        &mut self,
        cause: Option<V::Error>,
        span: Option<Span>,
    ) -> ParseError<V::Error, K> {
        let invalid = V::LANGUAGE.tables().kinds().invalid;
        let token = Lexeme::spanning(invalid, span.unwrap_or(self.end().span()));
        let (report, _) = self.stepper.syntax_error(V::LANGUAGE, token, "", None);
        ParseError::new(report).caused_by(cause, V::source_of)
    }

    fn join_texts(&mut self) {
        let texts = &self.sink.supply.texts;
        self.joined.extend(texts[self.joined_count..].iter().map(|(_, text)| *text));
        self.joined_count = texts.len();
    }

    /// The error at `token`, which follows `cursor` in the texts.
    #[cold]
    fn error_in_text(&mut self, token: Lexeme, cursor: Cursor) -> ParseError<V::Error, K> {
        self.join_texts();
        let input = Text::<_, false>::new(V::LANGUAGE, &self.joined, &mut self.lexer);
        let input = &mut input.at_offset(0, false);
        let (mut report, previous) = self.stepper.syntax_error(
            V::LANGUAGE,
            token,
            input.text(token, cursor),
            Some(&self.joined),
        );
        if let Some(scanned) = input.scanned(cursor, token) {
            // What was skipped before the token stays skipped, so its modes stay too.
            self.cursor.context = cursor.context.with_modes_of(scanned.context).before_line_again();
            LexicalReporter::new(V::LANGUAGE).add_to(&mut report, token, previous, &scanned);
        }
        ParseError::new(report)
    }

    /// Gives `error` its line and column, if the input came as texts.
    #[cold]
    fn located(&mut self, mut error: ParseError<V::Error, K>) -> ParseError<V::Error, K> {
        self.join_texts();
        if self.joined_count > 0 && error.span().end <= self.joined.len() {
            error.locate_with(&mut self.locators, &self.joined);
        }
        error
    }
}
