//! Finds the variables in an action that have the name of a binding.
//!
//! A variable that the action declares with the same name counts too. To rename all of them
//! together keeps the meaning, and it needs no sound Rust.

use std::ops::Range;

use super::model::{Mention, Namespace, Role};
use super::words::Words;
use crate::syntax::rust::{self, LexemeKind, LongStrings};

/// What is known of the inside of one pair of brackets.
#[derive(Clone, Copy, Default)]
struct Scope {
    /// Whether it holds the fields of a struct.
    has_fields: bool,
    is_in_macro: bool,
    /// Whether the next `{` starts a block, as after `if`, whatever name stands before it.
    awaits_block: bool,
    /// Whether a pattern is being read, in which a struct may stand even after `if`.
    is_in_pattern: bool,
}

pub fn uses(
    code: Words<'_>,
    bindings: &[(String, Range<usize>)],
    namespace: Namespace,
) -> Vec<Mention> {
    let is_bound = |name: &str| bindings.iter().any(|(bound, _)| bound == name);
    let (mut mentions, mut outer, mut scope) = (Vec::new(), Vec::new(), Scope::default());
    for at in 0..code.len() {
        let before = code.get(at.wrapping_sub(1));
        match code.get(at) {
            "if" | "while" | "match" | "impl" => scope.awaits_block = true,
            "for" => (scope.awaits_block, scope.is_in_pattern) = (true, true),
            "let" => scope.is_in_pattern = true,
            "-" if code.is_sign(at, "->") => scope.awaits_block = true,
            "=" if code.is_sign(at, "=>") => scope.awaits_block = false,
            "=" | "in" => scope.is_in_pattern = false,
            ";" | "," => (scope.awaits_block, scope.is_in_pattern) = (false, false),
            bracket if code.opens(at) => {
                let is_block = bracket == "{" && scope.awaits_block && !scope.is_in_pattern;
                let follows_type = before.starts_with(char::is_uppercase)
                    || before == ">" && !code.is_sign(at.wrapping_sub(2), "=>");
                scope.awaits_block &= !is_block;
                outer.push(scope);
                scope = Scope {
                    has_fields: bracket == "{" && !is_block && follows_type,
                    is_in_macro: scope.is_in_macro
                        || before == "!" && code.is_name(at.wrapping_sub(2)),
                    ..Scope::default()
                };
            }
            _ if code.closes(at) => scope = outer.pop().unwrap_or_default(),
            _ if code.is_name(at) && is_bound(code.name(at)) => {
                let mention = |role| Mention {
                    range: code.range(at),
                    name: code.name(at).to_owned(),
                    namespace,
                    role,
                };
                mentions.extend(role(code, at, scope).map(mention));
            }
            string if scope.is_in_macro && is_format_string(code, at) => {
                for range in placeholders(string).filter(|it| is_bound(&string[it.clone()])) {
                    let (start, name) = (code.range(at).start, string[range.clone()].to_owned());
                    let range = start + range.start..start + range.end;
                    mentions.push(Mention { range, name, namespace, role: Role::Formatted });
                }
            }
            _ => {}
        }
    }
    mentions
}

/// Whether Rust code may use `name` for a variable or a function, which a binding would hide.
pub fn may_use(code: &str, name: &str) -> bool {
    let (lexemes, _) = rust::split(code, LongStrings::Trust);
    lexemes.into_iter().any(|lexeme| {
        let (before, word) = (&code[..lexeme.range.start], &code[lexeme.range]);
        match lexeme.kind {
            LexemeKind::Name => word == rust::escaped(name) && !expects_member(before),
            LexemeKind::String | LexemeKind::RawString => {
                placeholders(word).any(|it| word[it] == *name)
            }
            _ => false,
        }
    })
}

/// Whether a name that follows `code` is a field, a method or a later part of a path.
pub fn expects_member(code: &str) -> bool {
    let code = code.trim_end();
    code.ends_with('.') && !code.ends_with("..") || code.ends_with("::")
}

/// How the name at `at` is used, or `None` if it is a field, a method, a macro or part of a path.
fn role(code: Words<'_>, at: usize, scope: Scope) -> Option<Role> {
    let (before, after) = (code.get(at.wrapping_sub(1)), code.get(at + 1));
    let is_member = before == "." && !code.is_sign(at.wrapping_sub(2), "..");
    let is_in_path = code.is_sign(at.wrapping_sub(2), "::") || code.is_sign(at + 1, "::");
    let is_macro = after == "!" && code.opens(at + 2);
    // A binding `r#type` is not the keyword `type`.
    let is_keyword = rust::is_keyword(code.get(at));
    if is_member || is_in_path || is_macro || is_keyword {
        return None;
    }
    match (scope.has_fields && matches!(before, "{" | ","), after) {
        (true, ":") => None,
        (true, "," | "}" | "") => Some(Role::Shorthand),
        _ => Some(Role::Refers),
    }
}

/// Whether the word is a string that is a whole argument, and is not one of `vec![…]`.
fn is_format_string(code: Words<'_>, at: usize) -> bool {
    let mut open = at;
    while open > 0 && at - open < 64 && !(code.opens(open) && code.get(open - 1) == "!") {
        open -= 1;
    }
    let earlier_string = (open..at).any(|it| is_string(code, it));
    is_string(code, at)
        && !earlier_string
        && matches!(code.get(at.wrapping_sub(1)), "(" | ",")
        && !matches!(code.get(open.wrapping_sub(2)), "vec" | "matches" | "concat")
}

fn is_string(code: Words<'_>, at: usize) -> bool {
    matches!(code.kind(at), Some(LexemeKind::String | LexemeKind::RawString))
}

/// The names in `{name}`, `{name:?}` and `{:name$}`.
fn placeholders(string: &str) -> impl Iterator<Item = Range<usize>> {
    let (mut names, mut at) = (Vec::new(), 0);
    while let Some(open) = string[at..].find('{').map(|found| at + found) {
        at = open + 1;
        if string[at..].starts_with('{') {
            at += 1;
        } else if let Some(length) = string[at..].find('}') {
            let inside = &string[at..at + length];
            if !string[..open].ends_with("\\u") {
                names.push(at..at + inside.find(':').unwrap_or(length));
            }
            for (end, _) in inside.match_indices('$') {
                let start = inside[..end].trim_end_matches(unicode_ident::is_xid_continue).len();
                names.push(at + start..at + end);
            }
            at += length;
        } else {
            break;
        }
    }
    names.into_iter()
}
