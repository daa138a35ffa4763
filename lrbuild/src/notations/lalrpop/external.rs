//! The conversions of an `extern` block → the lines of ours.

use super::code::Code;
use super::names::Names;
use super::rust::Rust;
use super::tokens::{Declaration, Spelling, Tokens, Used};
use super::tree::{Conversion, Terminal};
use super::types::tuple;
use super::values::Values;
use crate::base::Set;
use crate::base::text::quoted;
use crate::diagnostic::Diagnostic;
use crate::notations::scanner::Result;

/// `token_type` is the type after `enum`.
pub fn tokens(
    conversions: &[Conversion],
    token_type: &str,
    used: &Used<'_>,
    values: &Values,
    rust: &Rust,
    names: &mut Names,
) -> Result<Tokens> {
    let mut tokens = Tokens::default();
    let mut seen = Set::default();
    for Conversion { comments, terminal, pattern, payloads, .. } in conversions {
        let (is_used, loc) = (used.reached.contains(terminal), pattern.loc);
        if !seen.insert(terminal) {
            return Err(Diagnostic::error("this terminal has a pattern already").at(loc, ""));
        }
        let name = match terminal {
            Terminal::Literal(text) if !text.is_empty() => quoted(text),
            Terminal::Named(name) => names.keep(name, is_used),
            _ => names.token(variant(&pattern.text), is_used),
        };
        let mut caveats = Vec::new();
        let mut rewrite = |text: &str| rust.ty(text, loc, &mut caveats);
        let gives_itself = values.terminals.contains(terminal);
        let pattern = rewrite(&pattern.text);
        let text = if gives_itself {
            format!("{name}: {} = token @ {};", rewrite(token_type), without_wildcards(&pattern))
        } else if payloads.is_empty() {
            format!("{name} = {pattern};")
        } else {
            format!(
                "{name}: {} = {pattern};",
                tuple(payloads.iter().map(|ty| rewrite(&ty.text)).collect())
            )
        };
        tokens
            .spellings
            .insert(terminal.clone(), Spelling::new(name, payloads.is_empty() && !gives_itself));
        tokens.declarations.push(Declaration { comments: comments.clone(), caveats, text, loc });
    }
    match used.all.iter().find(|(terminal, _)| !seen.contains(terminal)) {
        Some((terminal, loc)) => {
            let message = format!("{} is not in the `extern` block", terminal.spelling());
            Err(Diagnostic::error(message).at(*loc, ""))
        }
        None => Ok(tokens),
    }
}

/// The last name in `pattern`, which tells the token best.
pub fn variant(pattern: &str) -> &str {
    let code = Code::new(pattern);
    let last = code.indices().rev().find(|&at| code.is_name(at) && !code.get(at).starts_with('_'));
    last.map_or("", |at| code.get(at))
}

/// `pattern` with `..` for its `_`s, which would mark the value. Where one `..` cannot stand for
/// them all, they become unused variables.
fn without_wildcards(pattern: &str) -> String {
    let code = Code::new(pattern);
    if code.indices().any(|at| code.get(at) == "_") {
        element(&code, 0, code.indices().end)
    } else {
        pattern.to_owned()
    }
}

/// The words from `start` up to `end`, which are one pattern or one field.
fn element(code: &Code<'_>, start: usize, end: usize) -> String {
    let Some((open, close)) = (start..end).find_map(|at| Some((at, code.closer(at)?))) else {
        return if start < end {
            code.text[code.bytes(start..end)].to_owned()
        } else {
            String::new()
        };
    };
    let (mut parts, mut first, mut at) = (Vec::new(), open + 1, open + 1);
    while at <= close {
        if at == close || code.get(at) == "," {
            parts.extend((first < at).then(|| element(code, first, at)));
            first = at + 1;
        }
        at = code.closer(at).unwrap_or(at) + 1;
    }
    let is_any =
        |part: &String| part == "_" || part == ".." || part.ends_with(" _") || part.ends_with(":_");
    if let (Some(first), Some(last)) =
        (parts.iter().position(is_any), parts.iter().rposition(is_any))
    {
        if code.get(open) == "{" {
            parts.retain(|part| !is_any(part));
            parts.push("..".to_owned());
        } else if parts[first..=last].iter().all(is_any) {
            parts.splice(first..=last, ["..".to_owned()]);
        } else {
            let wild = parts.iter_mut().enumerate().filter(|(_, part)| *part == "_");
            wild.for_each(|(number, part)| *part = format!("_{open}_{number}"));
        }
    }
    format!("{}{}{}", &code.text[code.bytes(start..open + 1)], parts.join(", "), code.get(close))
}
