//! Adds to a syntax error what only our own lexer knows: that a string or a comment does not end,
//! that a token is malformed, that a line is indented wrongly, or that a mode is still open.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::report::{ErrorKind, Related, Report};
use super::words::{QUOTES, TYPOGRAPHIC_QUOTES, quote};
use crate::format::{
    Indentation, KindId, Kinds, Language, Lexeme, LexerTable, TokenInfo, Vocabulary,
};
use crate::input::Scanned;
use crate::lexer::fault::{self, LexicalFault};
use crate::line_ends::line_end;
use crate::span::Span;

/// What a message starts with if a string lacks its end.
pub const MISSING_QUOTE: &str = "missing closing quote";

pub struct LexicalReporter<'a> {
    table: &'a LexerTable<'a>,
    kinds: Kinds,
    vocabulary: &'a Vocabulary<'a>,
    indentation: Option<&'a Indentation<'a>>,
    /// The kind that a comment is said to be.
    trivia: KindId,
    /// The bytes that have been read in search of an endless comment, to keep that linear.
    searched: usize,
}

impl<'a> LexicalReporter<'a> {
    pub fn new(language: &'a impl Language) -> Self {
        Self {
            table: language.lexer(),
            kinds: language.tables().kinds(),
            vocabulary: language.vocabulary(),
            indentation: language.indentation(),
            trivia: KindId(language.shapes().trivia),
            searched: 0,
        }
    }

    /// Improves the `report` on `token`, which follows `previous`. Returns the kind that its text
    /// was meant to be, if it is no token.
    pub fn add_to(
        &mut self,
        report: &mut Report,
        token: Lexeme,
        previous: Option<Lexeme>,
        scanned: &Scanned<'_>,
    ) -> Option<KindId> {
        let Scanned { text, lexer, context } = *scanned;
        let is_invalid = token.kind == self.kinds.invalid;
        if is_invalid && token.span().is_empty() && token.start < text.len() {
            report.set_message(match (self.indentation, lexer.depends_on_tabs(context)) {
                (None, _) => return None,
                (_, true) => "this line's indentation depends on the width of a tab".into(),
                (_, false) => "this line does not line up with any block around it".into(),
            });
            return None;
        }
        let (fault, span) = match self.endless_comment(token, previous, scanned) {
            Some(start) => (LexicalFault::Unterminated(self.trivia), Span::new(start, text.len())),
            None if is_invalid => {
                let mode = lexer.mode(context);
                (fault::diagnose(self.table, self.kinds, text, mode, token.span()), token.span())
            }
            None => (LexicalFault::Stray, token.span()),
        };
        let faulty = &text[span.range()];
        let (meant, adjective, related) = match fault {
            LexicalFault::Stray => {
                add_open_mode(report, scanned);
                return None;
            }
            LexicalFault::Unterminated(kind)
                if faulty.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                (kind, "incomplete", None)
            }
            LexicalFault::Unterminated(kind) => (kind, "unterminated", pasted_quote(text, span)),
            LexicalFault::Malformed(kind, at) => {
                (kind, "malformed", Some(Related::new(at, "this does not fit")))
            }
        };
        let noun = self.vocabulary.token(meant).map_or("comment".into(), TokenInfo::describe);
        let noun = noun.strip_prefix("a ").or(noun.strip_prefix("an ")).unwrap_or(&noun);
        let first_line = faulty.lines().next().unwrap_or_default();
        let lacks_quote = adjective == "unterminated" && first_line.starts_with(QUOTES);
        let cause = if lacks_quote { format!("{MISSING_QUOTE}: ") } else { String::new() };
        report.set_message(format!("{cause}{adjective} {noun} {}", quote(first_line)));
        (report.kind, report.span, report.slip) = (ErrorKind::InvalidToken, span, span);
        (report.found, report.related) = (None, related);
        Some(meant)
    }

    /// If `token` starts as a string does, each place on its first line where a closing quote would
    /// end it, with the kind of token that it would then be.
    pub fn closings(&self, scanned: &Scanned<'_>, token: Lexeme) -> Vec<(KindId, usize)> {
        let text = &scanned.text.as_bytes()[..token.end.min(line_end(scanned.text, token.start))];
        let mut state = self.table.start(scanned.lexer.mode(scanned.context));
        let (mut mark, mut closings) = (None, Vec::new());
        for (at, &byte) in text.iter().enumerate().skip(token.start) {
            state = self.table.step(state, byte);
            // A prefix, as in `b"…"`, is short.
            let is_mark = at < token.start + 4 && QUOTES.contains(&char::from(byte));
            mark = mark.or(is_mark.then_some(byte));
            let closed =
                mark.and_then(|mark| self.table.accepts(self.table.step(state, mark)).next());
            let kind = closed.map(|pattern| pattern.kind).filter(|&kind| self.kinds.is_token(kind));
            if let Some(kind) = kind {
                closings.push((kind, at + 1));
            }
        }
        closings
    }

    /// Where the comment starts that the input ends in, if that is what is wrong at `token`.
    fn endless_comment(
        &mut self,
        token: Lexeme,
        previous: Option<Lexeme>,
        scanned: &Scanned<'_>,
    ) -> Option<usize> {
        let Scanned { text, lexer, context } = *scanned;
        if token.kind == self.kinds.invalid
            && token.start == text.len()
            && let Some(opener) = lexer.comment_opener(context, self.kinds)
        {
            return Some(opener.start);
        }
        // With no `*/` to come, `/*` is read as the tokens `/` and `*`, and either may be refused.
        let adjacent = previous.filter(|previous| previous.end == token.start);
        for opener in [adjacent, Some(token)] {
            let Some(opener) = opener else { continue };
            if self.searched > 2 * text.len() {
                break;
            }
            let (mode, span) = (lexer.mode(context), opener.span());
            let (opens, read) =
                fault::opens_endless_trivia(self.table, self.kinds, text, mode, span);
            self.searched += read;
            if opens {
                return Some(opener.start);
            }
        }
        None
    }
}

/// Points at what entered the present mode, unless a bracket has been opened since.
fn add_open_mode(report: &mut Report, scanned: &Scanned<'_>) {
    if report.kind != ErrorKind::UnexpectedToken
        && let Some(opener) = scanned.lexer.mode_opener(scanned.context)
        && report.related.as_ref().is_none_or(|bracket| bracket.span.start < opener.start)
        && let Some(opening) = scanned.text.get(opener.span().range())
    {
        let remark = format!("this {} is still open", quote(opening));
        report.related = Some(Related::new(opener.span(), remark));
    }
}

/// The typographic quote that may have been meant to end the string at `span`.
fn pasted_quote(text: &str, span: Span) -> Option<Related> {
    let line = text[span.range()].lines().next().filter(|line| line.starts_with(['"', '\'']))?;
    let (at, closer) = line.rmatch_indices(TYPOGRAPHIC_QUOTES).next()?;
    let at = span.start + at;
    Some(Related::new(Span::new(at, at + closer.len()), "a typographic quote does not end it"))
}
