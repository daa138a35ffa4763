//! The input of `lrbuild parse`, as it was saved.

use std::path::Path;

use anyhow::{Context, anyhow};
use lrbuild_runtime::__private::{self as runtime, Language};
use lrbuild_runtime::{Decoded, Location, Span, Token};
use serde_json::{Value, json};

use crate::base::Map;
use crate::base::text::quoted;
use crate::cli::files::{cannot_read, is_stdin, name_of, read};
use crate::cli::grammar_args::GrammarArgs;
use crate::cli::{Outcome, Stop, output};
use crate::grammar::{Grammar, TokenId};
use crate::lower::lexicon::Lexicon;
use crate::tables::Tables;

/// A tree can hold a text of this many bytes.
const LONGEST: usize = 1 << 30;

pub struct InputText {
    pub name: String,
    decoded: Decoded,
}

/// All tokens of `text`, whatever its errors.
pub fn lex<'t>(
    language: &Tables<'_>,
    lexicon: &Lexicon,
    entry: usize,
    text: &'t str,
) -> Vec<Token<'t, u32>> {
    let invalid = language.tables().invalid;
    let lexed = || runtime::tokens::<u32>(language, text).filter(|token| token.kind <= invalid);
    if !lexicon.patterns.iter().any(|pattern| pattern.soft) {
        return lexed().collect();
    }
    // Only the LR parser can tell where a soft token is one.
    let (tree, errors) = runtime::tree::<u32, ()>(language, entry, text);
    let leaves = tree.root().descendants().filter(|node| node.is_token());
    let mut tokens: Vec<_> = leaves
        .map(|node| Token::new(node.kind(), &text[node.span().range()], node.span()))
        .collect();
    if !errors.is_empty() {
        // The tree has the tokens that repairs put in, and lacks those of the layout that they
        // drop.
        let is_layout = |token: &Token<'_, u32>| {
            token.span.is_empty() || lexicon.is_layout(TokenId(token.kind))
        };
        tokens.retain(|token| !is_layout(token));
        tokens.extend(lexed().filter(is_layout));
        tokens.sort_by_key(|token| (token.span.start, token.span.end));
    }
    tokens
}

/// A token's name as one word for `--tokens`: `"end if"` is `"end\u{20}if"`.
pub fn word(name: &str) -> String {
    let escape =
        |c: char| if c.is_whitespace() { c.escape_unicode().collect() } else { c.to_string() };
    name.chars().map(escape).collect()
}

pub fn kinds(tokens: &[Token<'_, u32>]) -> Vec<TokenId> {
    tokens.iter().map(|token| TokenId(token.kind)).collect()
}

impl InputText {
    pub fn read(path: &Path, grammar: &GrammarArgs) -> Outcome<Self> {
        if is_stdin(&grammar.path) && is_stdin(path) {
            return Err(anyhow!("the grammar and the input cannot both be standard input").into());
        }
        let bytes = read(path, LONGEST)?;
        Self::decode(path, &bytes).map_err(|error| {
            output::say(&format!("error: {error:#}"));
            Stop::Faulty
        })
    }

    pub fn of_file(path: &Path) -> anyhow::Result<Self> {
        Self::decode(path, &read(path, LONGEST)?)
    }

    fn decode(path: &Path, bytes: &[u8]) -> anyhow::Result<Self> {
        let name = name_of(path).display().to_string();
        let decoded = lrbuild_runtime::decode(bytes).with_context(|| cannot_read(name_of(path)))?;
        Ok(Self { name, decoded })
    }

    pub fn text(&self) -> &str {
        &self.decoded.text
    }

    /// Stops if the text cannot be lexed at all, and warns if not as a generated parser would.
    pub fn check_lexer(&self, lexicon: &Lexicon) -> Outcome {
        if self.text().trim().is_empty() { Ok(()) } else { Self::check_any_text(lexicon) }
    }

    /// As `check_lexer`, for any text that is not blank.
    pub fn check_any_text(lexicon: &Lexicon) -> Outcome {
        if lexicon.patterns.is_empty() {
            let advice =
                "no token of this grammar has a pattern; pass --tokens, and give their names";
            return Err(anyhow!(advice).into());
        }
        if lexicon.has_classes() {
            output::say(
                "warning: `#[classify]` functions do not run here, so each token keeps the kind of \
                 its pattern, and valid input may be refused; with --tokens you give the kinds",
            );
        }
        if lexicon.patterns.iter().any(|pattern| pattern.scan.is_some()) {
            output::say(
                "warning: `#[scan]` functions do not run here, so those tokens end where their patterns do",
            );
        }
        Ok(())
    }

    /// The tokens for `--tokens`, one for each word. A name beats a literal's text, and a word that
    /// is neither is no token.
    pub fn words(&self, grammar: &Grammar) -> Vec<Token<'_, u32>> {
        let tokens =
            || grammar.tokens.entries().skip(1).filter(|(id, _)| Some(*id) != grammar.error);
        let mut kinds: Map<String, u32> = Map::default();
        for (id, literal) in tokens().filter_map(|(id, token)| Some((id, token.literal.as_ref()?)))
        {
            kinds
                .extend([quoted(literal), format!("'{literal}'")].map(|spelling| (spelling, id.0)));
        }
        kinds.extend(tokens().filter_map(|(id, token)| Some((token.literal.clone()?, id.0))));
        kinds.extend(tokens().map(|(id, token)| (word(&token.name), id.0)));
        let text = self.text();
        let mut end = 0;
        let token = |word| {
            let start = end + text[end..].find(word).unwrap_or(0);
            end = start + str::len(word);
            Token::new(
                kinds.get(word).copied().unwrap_or(grammar.tokens.len() as u32),
                word,
                start..end,
            )
        };
        text.trim_start_matches('\u{FEFF}').split_whitespace().map(token).collect()
    }

    /// The first byte that is not UTF-8 and is not in trivia, where its code page would matter.
    pub fn legacy_byte_in_token(&self, language: &Tables<'_>, is_words: bool) -> Option<Span> {
        let mut legacy_bytes = self.decoded.guessed.iter().copied().peekable();
        if legacy_bytes.peek().is_none() || is_words {
            return legacy_bytes.next();
        }
        let mut tokens = runtime::tokens::<u32>(language, self.text())
            .filter(|token| token.kind <= language.tables().invalid);
        tokens.find_map(|token| {
            while legacy_bytes.next_if(|byte| byte.end <= token.span.start).is_some() {}
            legacy_bytes.next_if(|byte| byte.start < token.span.end)
        })
    }

    fn describe_legacy_byte(&self, legacy_byte: Span) -> String {
        let byte = self.text()[legacy_byte.range()].chars().next().map_or(0, u32::from);
        format!(
            "the byte 0x{byte:02X} is not UTF-8, and its code page is not known; save the file as UTF-8"
        )
    }

    /// The message, with the place on a line of its own.
    pub fn legacy_byte_message(&self, legacy_byte: Span) -> String {
        format!(
            "{}\n --> {}:{}",
            self.describe_legacy_byte(legacy_byte),
            self.name,
            Location::of(self.text(), legacy_byte.start)
        )
    }

    pub fn legacy_byte_json(&self, legacy_byte: Span) -> Value {
        let Location { line, column } = Location::of(self.text(), legacy_byte.start);
        json!({ "start": legacy_byte.start, "end": legacy_byte.end, "line": line, "column": column, "message": self.describe_legacy_byte(legacy_byte), "expected": [] })
    }
}
