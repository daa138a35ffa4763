//! Semantic tokens. They cover comments, strings and keywords too, since most editors have no other
//! grammar for `.lr` files.

use std::ops::Range;

use gen_lsp_types as lsp;

use super::view::View;
use crate::base::Map;
use crate::lower::BuiltIn;
use crate::lsp::index::{ItemKind, Mention, Namespace, Role, Zone};
use crate::syntax::rust::{self, Lexeme, LexemeKind};

/// The legend. Each is one of the protocol's own types, and `TokenType` is its index.
pub const TYPES: [&str; 12] = [
    "function",
    "enumMember",
    "typeParameter",
    "parameter",
    "namespace",
    "macro",
    "method",
    "type",
    "keyword",
    "comment",
    "string",
    "regexp",
];
pub const MODIFIERS: [&str; 3] = ["declaration", "defaultLibrary", "documentation"];
const DECLARATION: u32 = 1;
const BUILT_IN: u32 = 2;
const DOCUMENTATION: u32 = 4;

#[derive(Clone, Copy)]
enum TokenType {
    Rule,
    Token,
    Parameter,
    Binding,
    Mode,
    /// A fragment, or the name of an attribute.
    Macro,
    Label,
    RustType,
    Keyword,
    Comment,
    String,
    Regex,
}

type Piece = (Range<usize>, TokenType, u32);

/// The tokens that start within `bytes`.
pub fn tokens(view: &View<'_>, bytes: &Range<usize>) -> lsp::SemanticTokens {
    let (text, encoding) = (&view.file.text, view.client.encoding);
    let (mut data, mut last, mut last_offset) = (Vec::new(), text.position(0, encoding), 0);
    let mut previous = lsp::Position::default();
    for (range, ty, modifiers) in pieces(view) {
        // Not every client takes a token of several lines.
        let mut start = range.start;
        for part in view.file.slice(&range).split('\n') {
            if !part.is_empty() && start < bytes.end && start + part.len() > bytes.start {
                // Counting on from the last token keeps a long line from being measured again.
                last = if text.line_of(start) as u32 == last.line {
                    let width = encoding.width(view.file.slice(&(last_offset..start)));
                    lsp::Position { character: last.character + width as u32, ..last }
                } else {
                    text.position(start, encoding)
                };
                last_offset = start;
                let delta_line = last.line - previous.line;
                data.push(lsp::SemanticToken {
                    delta_line,
                    delta_start: last.character
                        - if delta_line == 0 { previous.character } else { 0 },
                    length: encoding.width(part) as u32,
                    token_type: ty as u32,
                    token_modifiers_bitset: modifiers,
                });
                previous = last;
            }
            start += part.len() + 1;
        }
    }
    lsp::SemanticTokens { result_id: None, data }
}

/// The parts of the file that have a type, in order. None overlaps another.
fn pieces(view: &View<'_>) -> Vec<Piece> {
    let index = view.file.index();
    let kinds: Map<&str, ItemKind> =
        view.items(Namespace::Symbol).map(|(_, it)| (it.name.as_str(), it.kind)).collect();
    let zones_of = |is_wanted: fn(Zone) -> bool| {
        let zones = index.zones.iter().filter(|(_, zone)| is_wanted(*zone));
        zones.map(|(range, _)| range.clone()).collect::<Vec<_>>()
    };
    let is_in = |ranges: &[Range<usize>], lexeme: &Lexeme| {
        let before = &ranges[..ranges.partition_point(|it| it.start <= lexeme.range.start)];
        before.last().is_some_and(|it| it.contains(&lexeme.range.start))
    };
    let mut rust = zones_of(Zone::is_rust);
    let mut keywords = index.keywords.clone();
    rust.sort_by_key(|range| range.start);
    keywords.sort_by_key(|range| range.start);

    let (mut pieces, mut mentions) = (Vec::new(), index.mentions.iter().peekable());
    for lexeme in &index.lexemes {
        let word = view.file.slice(&lexeme.range);
        let before = &view.file.text.as_str()[..lexeme.range.start];
        let is_rust = is_in(&rust, lexeme);
        let ty = match lexeme.kind {
            LexemeKind::Comment => Some((TokenType::Comment, 0)),
            LexemeKind::OuterDoc | LexemeKind::InnerDoc => {
                Some((TokenType::Comment, DOCUMENTATION))
            }
            LexemeKind::RawString if !is_rust => Some((TokenType::Regex, 0)),
            LexemeKind::String | LexemeKind::RawString => Some((TokenType::String, 0)),
            LexemeKind::Literal if word.ends_with(['\'', '"']) => Some((TokenType::String, 0)),
            LexemeKind::Name if is_in(&keywords, lexeme) => Some((TokenType::Keyword, 0)),
            LexemeKind::Name if before.ends_with("#[") || before.ends_with("#![") => {
                Some((TokenType::Macro, BUILT_IN))
            }
            LexemeKind::Name
                if is_rust
                    && (rust::is_keyword(word) || rust::is_reserved(word) && word != "_") =>
            {
                Some((TokenType::Keyword, 0))
            }
            LexemeKind::Name if is_rust && word.starts_with(char::is_uppercase) => {
                Some((TokenType::RustType, 0))
            }
            _ => None,
        };
        // A name may lie inside a regex or a format string, and cuts that in two.
        let mut start = lexeme.range.start;
        while let Some(mention) = mentions.next_if(|it| it.range.start < lexeme.range.end) {
            if mention.range.start >= start
                && let Some((own, modifiers)) = type_of(mention, &kinds)
            {
                pieces.extend(ty.map(|(ty, bits)| (start..mention.range.start, ty, bits)));
                pieces.push((mention.range.clone(), own, modifiers));
                start = mention.range.end;
            }
        }
        pieces.extend(ty.map(|(ty, bits)| (start..lexeme.range.end, ty, bits)));
    }
    pieces
}

/// A name that nothing declares gets no token.
fn type_of(mention: &Mention, kinds: &Map<&str, ItemKind>) -> Option<(TokenType, u32)> {
    let ty = match mention.namespace {
        Namespace::Symbol => match kinds.get(mention.name.as_str()) {
            Some(ItemKind::Rule) => TokenType::Rule,
            Some(_) => TokenType::Token,
            None if mention.role == Role::Ranks => TokenType::Token,
            None => return BuiltIn::named(&mention.name).map(|_| (TokenType::Rule, BUILT_IN)),
        },
        Namespace::Literal => return None,
        Namespace::Mode => TokenType::Mode,
        Namespace::Fragment => TokenType::Macro,
        Namespace::Parameter(_) => TokenType::Parameter,
        Namespace::Label(_) => TokenType::Label,
        Namespace::Binding(_) => TokenType::Binding,
    };
    Some((ty, if mention.role == Role::Declares { DECLARATION } else { 0 }))
}
