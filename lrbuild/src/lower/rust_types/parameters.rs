//! Reads the item `parameters`.

use crate::base::{Collect, Map, PushAll};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lower::model::semantics::{Given, GrammarParameters, Passing};
use crate::lower::model::types::{Piece, Type};
use crate::syntax::rust;
use crate::syntax::tree::{Parameters, Text};

/// The lifetimes that `item` declares, other than `'input`; and its type parameters and bounds.
pub fn generics(
    item: &Parameters,
    diagnostics: &mut Diagnostics,
) -> (Vec<String>, GrammarParameters) {
    let (mut lifetimes, mut parameters) = (Vec::new(), GrammarParameters::default());
    let mut names: Vec<Text> = item.values.iter().map(|(name, _)| name.clone()).collect_vec();
    for generic in &item.generics {
        let words = rust::scan(&generic.text, false).unwrap_or_default();
        let name = words.first().map_or("", |first| &generic.text[first.range.clone()]).to_owned();
        names.push(Text { text: name.clone(), loc: generic.loc });
        // The second word is the colon.
        if words.len() > 2 {
            parameters.predicates.push(on_one_line(&generic.text));
        }
        if !name.starts_with('\'') {
            parameters.types.push(name);
        } else if name != "'input" {
            lifetimes.push(name);
        }
    }
    parameters.predicates.push_all(item.predicates.iter().map(|it| on_one_line(&it.text)));

    let mut seen = Map::default();
    for Text { text: name, loc } in &names {
        if let Some(first) = seen.insert(name, *loc) {
            diagnostics.push(Diagnostic::duplicate(&format!("`{name}`"), *loc, first));
        } else if rust::is_reserved(name) || matches!(name.as_str(), "'static" | "'_") {
            let message = format!("Rust does not allow `{name}` as the name of a parameter");
            diagnostics.push(Diagnostic::error(message).at(*loc, ""));
        } else if name.trim_start_matches('\'').starts_with("__") {
            let message = "names that start with `__` are kept for generated code";
            diagnostics.push(Diagnostic::error(message).at(*loc, ""));
        }
    }
    (lifetimes, parameters)
}

/// `code` with one space for each run of white space and comments.
fn on_one_line(code: &str) -> String {
    let (mut line, mut end) = (String::new(), 0);
    for word in rust::scan(code, false).unwrap_or_default() {
        if word.range.start > end {
            line.push(' ');
        }
        end = word.range.end;
        line.push_str(&code[word.range]);
    }
    line
}

/// The value `name`, whose type is `written` and means `ty`.
pub fn given(name: &Text, written: &Text, ty: Type) -> Given {
    let (name, mut passing) = (name.text.clone(), Passing::Cloned);
    let is = |piece: &Piece, text: &str| matches!(piece, Piece::Code(code) if code == text);
    let Type::Rust(pieces) = &ty else { return Given { name, passing, ty } };
    if !pieces.first().is_some_and(|first| is(first, "&")) {
        return Given { name, passing, ty };
    }
    // Every reference has been given a lifetime, which is `'input` where it had none.
    let is_prefix = |it: &&Piece| matches!(it, Piece::Lifetime(_)) || is(it, " ") || is(it, "mut");
    let (prefix, referent) = pieces[1..].split_at(pieces[1..].iter().take_while(is_prefix).count());
    if prefix.iter().any(|piece| is(piece, "mut")) {
        passing = Passing::LentMutably;
    } else if !written.text[1..].trim_start().starts_with('\'') {
        passing = Passing::Lent;
    }
    let ty = if passing == Passing::Cloned { ty } else { Type::Rust(referent.to_vec()) };
    Given { name, passing, ty }
}
