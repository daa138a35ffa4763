//! Parsing as much of a text as is a sentence.

use crate::drivers::{Halt, Stepper};
use crate::engine::{Failure, Sink};
use crate::error::ParseError;
use crate::format::Language;
use crate::input::{Cursor, Text};
use crate::lexer::Lexer;
use crate::parse::{halt_report, parse};
use crate::span::mark_len;
use crate::values::{TolerantActions, Values};

/// Parses the longest start of `text` that is a sentence, and returns its value and the rest.
/// `result` takes the entry point's value from its stack.
///
/// # Errors
/// The first syntax error if no start of `text` is a sentence, or the error of an action.
pub fn parse_prefix<'input, V: Values<'input>, T>(
    entry: usize,
    text: &'input str,
    mut values: V,
    result: fn(&mut V) -> T,
) -> Result<(T, &'input str), ParseError<V::Error>> {
    if V::LANGUAGE.classes().is_some() {
        return parse_greedily(entry, text, values, result).map_err(|error| error.located(text));
    }
    // With no sentence there, `parse` tells what is wrong.
    let end = longest_sentence(V::LANGUAGE, entry, text).unwrap_or(text.len());
    parse(entry, &text[..end], &mut values)?;
    Ok((result(&mut values), &text[end..]))
}

/// A stepper on a text.
struct Reading<'a, L> {
    language: &'a L,
    text: &'a str,
    lexer: Lexer,
    stepper: Stepper,
    cursor: Cursor,
}

impl<'a, L: Language> Reading<'a, L> {
    fn new(language: &'a L, entry: usize, text: &'a str) -> Self {
        let cursor = Cursor::start(mark_len(text));
        let stepper = Stepper::new(language, entry, cursor.at);
        Self { language, text, lexer: Lexer::default(), stepper, cursor }
    }

    fn read<K: Sink>(&mut self, until: usize, sink: &mut K) -> Halt<K::Error> {
        let input = &mut Text::<_, true>::new(self.language, self.text, &mut self.lexer);
        self.stepper.read(self.language, input, &mut self.cursor, until, sink)
    }

    fn can_end(&self) -> bool {
        let tokens = self.lexer.closing_tokens(self.language, self.cursor.context);
        !self.cursor.context.is_after_indent()
            && self.stepper.with_trial(self.language, |trial| trial(&tokens).is_some())
    }
}

/// Where the last token of the longest sentence ends.
///
/// That sentence most often ends right at the first error. Asking at each token whether the input
/// may end can be slow, so this asks only near the error, and looks further back if it must.
fn longest_sentence(language: &impl Language, entry: usize, text: &str) -> Option<usize> {
    let mut reading = Reading::new(language, entry, text);
    let halt = reading.read(usize::MAX, &mut ());
    if let Halt::Accepted | Halt::OutOfSteps(_) = halt {
        return Some(text.len());
    }
    let (last, mut reach) = (reading.cursor.at, 64);
    if reading.can_end() {
        return Some(last);
    }
    loop {
        let mut reading = Reading::new(language, entry, text);
        let (from, mut found) = (last.saturating_sub(reach), None);
        let mut halt = reading.read(from, &mut ());
        while let Halt::Paused = halt {
            found = if reading.can_end() { Some(reading.cursor.at) } else { found };
            halt = reading.read(reading.cursor.at + 1, &mut ());
        }
        if found.is_some() || from == 0 {
            return found;
        }
        reach = reach.saturating_mul(8);
    }
}

/// With `#[classify]` the tokens are known only as the actions run, and those cannot be taken back.
/// So the sentence must end at the first token that cannot come.
fn parse_greedily<'input, V: Values<'input>, T>(
    entry: usize,
    text: &'input str,
    values: V,
    result: fn(&mut V) -> T,
) -> Result<(T, &'input str), ParseError<V::Error>> {
    let (language, mut sink) = (V::LANGUAGE, TolerantActions::new(values, text));
    let mut reading = Reading::new(language, entry, text);
    let mut halt = Halt::Paused;
    while matches!(halt, Halt::Paused) && sink.failures.is_empty() {
        halt = reading.read(reading.cursor.at + 1, &mut sink);
    }
    let mut end = text.len();
    if matches!(halt, Halt::Rejected(_)) && reading.can_end() {
        end = reading.cursor.at;
        reading.text = &text[..end];
        halt = reading.read(usize::MAX, &mut sink);
    }
    if let Some((span, cause)) = sink.failures.into_iter().next() {
        return Err(ParseError::failure(span, Failure::Action(cause), V::source_of));
    }
    if let Halt::Failed(span, Failure::TooDeep(most)) = halt {
        return Err(ParseError::failure(span, Failure::TooDeep(most), V::source_of));
    }
    let Reading { lexer, stepper, cursor, .. } = &mut reading;
    let input = &mut Text::<_, false>::new(language, text, lexer);
    match halt_report(language, stepper, halt, input, *cursor, text) {
        Some(report) => Err(ParseError::new(report)),
        None => Ok((result(&mut sink.values), &text[end..])),
    }
}
