//! Lists the tokens and rules that can stand at an offset.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::prefix::{Prefix, Reached};
use super::rules;
use super::site::{Site, is_word_char, locate};
use crate::collect::Collect;
use crate::error::floor_char_boundary;
use crate::format::{Kind, KindId, Language, TokenInfo, Vocabulary};
use crate::lexer::Lexer;
use crate::span::{Span, mark_len};

/// Under `#![indentation]` a line is measured only once it has a token. This one stands for the
/// word, and the parser never gets it.
const PLACEHOLDER: &str = "\u{FFFF}";

/// What can stand at one place of a text. `K` is the grammar's `SyntaxKind`.
///
/// ```
/// # use doc_parsers::term::{SyntaxKind, TermParser};
/// let found = TermParser::new().complete("f(a, b", 6);
/// assert_eq!(found.span.range(), 5..6);
/// assert_eq!((found.tokens, found.rules), (vec![SyntaxKind::NAME], vec![SyntaxKind::Term]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestions<K> {
    /// The word that is being typed, with its part after the offset. Where there is none, it is
    /// empty and lies at the offset.
    pub span: Span,
    /// The tokens that can stand there, whatever the word starts with, in the order of their kinds.
    /// They are those that can be typed, and so not the end of the input or an indentation.
    pub tokens: Vec<K>,
    /// The rules that can start there with one of those tokens, in the order of their kinds.
    pub rules: Vec<K>,
}

/// The only text that `kind` can have, if there is one. `SyntaxKind::literal` calls this.
pub fn literal<'a>(vocabulary: &Vocabulary<'a>, kind: impl Kind) -> Option<&'a str> {
    vocabulary.token(KindId(kind.to_raw()))?.literal()
}

/// What can stand at `offset` of `text`. An offset that is past the text or inside a character
/// counts as the last place before it.
pub fn complete<K: Kind>(
    language: &impl Language,
    entry: usize,
    text: &str,
    offset: usize,
) -> Suggestions<K> {
    let offset = floor_char_boundary(text, offset).max(mark_len(text));
    let whole = Prefix { language, entry, text, cut: offset.saturating_sub(1) };
    let Site::Code(mut span) = find_site(&whole, offset) else {
        let span = Span::new(offset, offset);
        return Suggestions { span, tokens: Vec::new(), rules: Vec::new() };
    };
    let mut offer = Offer::at(&whole, span.start);
    // `System.o` is two names and a dot. Where those cannot stand, a longer literal may be meant.
    if let Some((kind, start)) = longer_literal(language, &text[..offset], span.start)
        && offer.last_error.is_some_and(|error| error >= start)
        && let earlier = Offer::at(&whole, start)
        && earlier.tokens.contains(&kind)
    {
        (span.start, offer) = (start, earlier);
    }
    let typed =
        |kinds: Vec<KindId>| kinds.into_iter().map(|kind| K::from_raw(kind.0)).collect_vec();
    Suggestions { span, tokens: typed(offer.tokens), rules: typed(offer.rules) }
}

/// The site at `offset`. The parser is needed for it only to tell which soft tokens count.
fn find_site(whole: &Prefix<'_, impl Language>, offset: usize) -> Site {
    let Prefix { language, text, .. } = *whole;
    let lexer = &mut Lexer::default();
    lexer.keep_contexts(true);
    let site_after = |lexer: &mut Lexer, Reached { stepper, cursor, .. }: &Reached| {
        stepper.with_trial(language, |trial| {
            locate(language, lexer, text, (*cursor, &mut |kind| trial(&[kind]).is_some()), offset)
        })
    };
    if !language.lexer().has_soft {
        return site_after(lexer, &whole.start());
    }
    let reached = whole.read(lexer, &[]);
    let site = site_after(lexer, &reached);
    if reached.rejected.is_none() {
        return site;
    }
    let repaired = whole.read_repaired(lexer, site.start());
    site_after(lexer, &repaired)
}

/// A literal whose start `before` ends with, and where that lies, if it is before `word_start`.
fn longer_literal(
    language: &impl Language,
    before: &str,
    word_start: usize,
) -> Option<(KindId, usize)> {
    let begun = |(kind, token): (u32, &TokenInfo<'_>)| {
        let literal = token.literal().filter(|literal| literal.contains(is_word_char))?;
        let mut starts = literal.char_indices().rev().map(|(end, _)| &literal[..end]);
        let rest = starts.find_map(|start| before.strip_suffix(start))?;
        (rest.len() < word_start && !rest.ends_with(is_word_char))
            .then_some((KindId(kind), rest.len()))
    };
    (0..).zip(language.vocabulary().tokens).filter_map(begun).min_by_key(|&(_, start)| start)
}

/// What can stand at one offset.
struct Offer {
    tokens: Vec<KindId>,
    rules: Vec<KindId>,
    /// The start of the last token before that offset that called for a repair.
    last_error: Option<usize>,
}

impl Offer {
    /// What can stand at the offset `cut`, which lies in no token.
    fn at(whole: &Prefix<'_, impl Language>, cut: usize) -> Self {
        let Prefix { language, entry, .. } = *whole;
        let text = match language.indentation() {
            Some(_) => Cow::Owned([&whole.text[..cut], PLACEHOLDER].concat()),
            None => Cow::Borrowed(whole.text),
        };
        let prefix = Prefix { language, entry, text: &text, cut };
        let reached = prefix.read_repaired(&mut Lexer::default(), cut);
        let Reached { mut stepper, cursor, rejected, last_error } = reached;
        let typable = language.tables().kinds().tokens().filter(|&kind| {
            let is_layout = language.indentation().is_some_and(|rule| {
                let is_blank_line = kind == rule.newline && cursor.context.is_before_line();
                kind == rule.indent || kind == rule.dedent || is_blank_line
            });
            let condition = language.conditions().and_then(|all| all.of(kind));
            !is_layout
                && !language.vocabulary().is_reserved(kind)
                && language.starts().mistaken.binary_search(&kind.0).is_err()
                && condition.is_none_or(|after| after.allows(cursor.context.previous()))
        });
        // An error that is left is in the line's indentation, or is one that recovery gave up on.
        let tokens: Vec<KindId> = match rejected {
            Some(_) => Vec::new(),
            None => stepper.with_trial(language, |trial| {
                typable.filter(|&it| trial(&[it]).is_some()).collect_vec()
            }),
        };
        let states = rules::states_before(language, &mut stepper, &tokens);
        Self { rules: rules::starting(language.starts(), &states, &tokens), tokens, last_error }
    }
}
