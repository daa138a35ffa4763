//! Lays Rust out with `prettyplease`, where that can lose nothing.
//!
//! `prettyplease` prints a syntax tree, so it drops comments and blank lines, respaces the tokens
//! of macros, and panics at syntax that `syn` only passes through. Code that has any of those is
//! refused or masked here, and what comes back is checked against the lexemes that went in.

use syn::visit::{self, Visit};

use super::comparison::is_optional;
use crate::syntax::rust::{self, CodeKind, Lexeme, LexemeKind, LongStrings};

/// The macros whose arguments are expressions. Those of any other macro stay as they are written.
const PLAIN_MACROS: [&str; 12] = [
    "vec",
    "format",
    "print",
    "println",
    "eprint",
    "eprintln",
    "write",
    "writeln",
    "panic",
    "todo",
    "unimplemented",
    "unreachable",
];

pub struct Pretty {
    /// The code with its first line at the left margin.
    pub text: String,
    /// The same on one line, unless it has statements or `match` arms.
    pub one_line: Option<String>,
}

/// Lays `code` out such that either form of the result gives the same result again.
pub fn lay_out(code: &str, kind: CodeKind) -> Option<Pretty> {
    let text = print(code, kind)?;
    let is_stable = |form: &str| form == code || print(form, kind).as_ref() == Some(&text);
    if !is_stable(&text) {
        return None;
    }
    let one_line = join_lines(&text, kind).filter(|line| *line == text || is_stable(line));
    Some(Pretty { text, one_line })
}

fn print(code: &str, kind: CodeKind) -> Option<String> {
    let pieces = pieces(code)?;
    let masked: String = pieces.iter().map(|piece| piece.masked.as_str()).collect();
    let (before, after) = match kind {
        CodeKind::Expression => ("fn f() {\n", "\n}\n"),
        CodeKind::Pattern => ("fn f() {\n    match x {\n", " => {}\n    }\n}\n"),
        CodeKind::Use => ("", "\n"),
        _ => ("type T = ", ";\n"),
    };
    let file = syn::parse_file(&format!("{before}{masked}{after}")).ok()?;
    let mut check = Printability { is_printable: true };
    file.items.iter().for_each(|item| visit::visit_item(&mut check, item));
    if !check.is_printable {
        return None;
    }
    let printed = prettyplease::unparse(&file);
    let mut printed = printed.strip_prefix(before)?.strip_suffix(after)?;
    if kind == CodeKind::Expression {
        // As the last thing in a function, a `return` or an assignment has been given a `;`.
        printed = printed.strip_suffix(';').unwrap_or(printed);
    }
    let margin = printed.len() - printed.trim_start_matches(' ').len();
    let printed = printed[margin..].replace(&format!("\n{:margin$}", ""), "\n");
    let text = unmask(&printed, &pieces)?;
    rust::check(&text, kind).is_ok().then_some(text)
}

/// A lexeme, or the whole call of a macro.
struct Piece<'a> {
    written: &'a str,
    /// What `prettyplease` sees. For the call of a macro, that is a name of the same length.
    masked: String,
}

/// Cuts `code` into pieces, unless it holds something that printing would lose.
fn pieces(code: &str) -> Option<Vec<Piece<'_>>> {
    let (mut lexemes, _) = rust::split(code, LongStrings::Trust);
    rust::pair(code, &mut lexemes);
    let mut pieces = Vec::new();
    let mut at = 0;
    while let Some(lexeme) = lexemes.get(at) {
        let last = end_of_macro(code, &lexemes, at).unwrap_or(at);
        let written = &code[lexeme.range.start..lexemes[last].range.end];
        let is_lost = match lexeme.kind {
            LexemeKind::Comment
            | LexemeKind::OuterDoc
            | LexemeKind::InnerDoc
            | LexemeKind::Punct(b'#') => true,
            LexemeKind::Space => written.matches('\n').count() > 1,
            _ => written.contains('\n'),
        };
        if is_lost {
            return None;
        }
        if last == at {
            pieces.push(Piece { written, masked: written.to_owned() });
        } else {
            pieces.push(Piece { written, masked: "m".repeat(written.len()) });
            // The space keeps the mask apart from a word that touches the macro's bracket.
            pieces.push(Piece { written: " ", masked: " ".to_owned() });
        }
        at = last + 1;
    }
    Some(pieces)
}

/// The index of the closing bracket, if a call of a macro that is not plain starts at `at`.
fn end_of_macro(code: &str, lexemes: &[Lexeme], at: usize) -> Option<usize> {
    let name = &code[lexemes[at].range.clone()];
    if lexemes[at].kind != LexemeKind::Name
        || rust::is_keyword(name)
        || PLAIN_MACROS.contains(&name)
    {
        return None;
    }
    let mut kinds =
        lexemes[at + 1..].iter().map(|it| it.kind).filter(|kind| *kind != LexemeKind::Space);
    match (kinds.next()?, kinds.next()?) {
        (LexemeKind::Punct(b'!'), LexemeKind::Open(_, close)) => Some(close),
        _ => None,
    }
}

/// Puts the macros back, and fails unless `printed` has all the pieces in their order.
fn unmask(printed: &str, pieces: &[Piece<'_>]) -> Option<String> {
    let is_space = |text: &str| text.starts_with(char::is_whitespace);
    let is_free = |text: &str| is_space(text) || is_optional(text);
    let mut pieces = pieces.iter().filter(|piece| !is_free(piece.written));
    let mut text = String::new();
    for lexeme in rust::split(printed, LongStrings::Trust).0 {
        let spelling = &printed[lexeme.range];
        if is_free(spelling) {
            text.push_str(spelling);
        } else {
            text.push_str(pieces.next().filter(|piece| piece.masked == spelling)?.written);
        }
    }
    pieces.next().is_none().then_some(text)
}

/// Undoes the breaks of lines, which `prettyplease` makes at a narrower margin than ours.
fn join_lines(text: &str, kind: CodeKind) -> Option<String> {
    let mut lines = text.lines().map(str::trim_start);
    let mut joined = lines.next()?.to_owned();
    for line in lines {
        if joined.ends_with(';') || joined.ends_with("| {") || line.contains("=>") {
            return None;
        }
        let closes = line.starts_with([')', ']', '}', '>']);
        if closes && joined.ends_with(',') {
            joined.pop();
        }
        let is_tight = match kind {
            CodeKind::Expression | CodeKind::Pattern => {
                let is_call = line.starts_with('.') && !line.starts_with("..");
                joined.ends_with(['(', '[']) || line.starts_with([')', ']']) || is_call
            }
            _ => closes || joined.ends_with(['(', '[', '{', '<']),
        };
        joined.extend([if is_tight { "" } else { " " }, line]);
    }
    Some(joined)
}

/// Looks for syntax that `prettyplease` cannot print.
struct Printability {
    is_printable: bool,
}

impl Visit<'_> for Printability {
    /// All that `syn` does not understand, it keeps as a stream of tokens.
    fn visit_token_stream(&mut self, _: &proc_macro2::TokenStream) {
        self.is_printable = false;
    }

    fn visit_item(&mut self, item: &syn::Item) {
        match item {
            syn::Item::Fn(function) => self.visit_item_fn(function),
            _ => self.is_printable = false,
        }
    }

    fn visit_lit(&mut self, literal: &syn::Lit) {
        self.is_printable &= !matches!(literal, syn::Lit::Verbatim(_));
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let brackets = proc_macro2::Delimiter::Bracket;
        let array =
            proc_macro2::TokenTree::from(proc_macro2::Group::new(brackets, call.tokens.clone()));
        match syn::parse2::<syn::Expr>(array.into()) {
            Ok(arguments) if call.path.get_ident().is_some() => self.visit_expr(&arguments),
            _ => self.is_printable = false,
        }
    }
}
