//! Recognises the usual ways of writing a list with separators, which `Sep1` and `SepEnd` replace.

use super::code::Code;
use super::tree::{Alternative, Selection, Symbol, SymbolKind};
use crate::syntax::tree::Repeat;

/// The words of actions, without braces, commas and semicolons. `V` is the list, and `E` the item
/// that stands by itself. `X` is any other variable.
const PUSHES_IF_THERE: [&str; 5] = [
    "match E None = > V Some ( X ) = > V . push ( X ) V",
    "match E Some ( X ) = > V . push ( X ) V None = > V",
    "if let Some ( X ) = E V . push ( X ) V",
    "V . extend ( E ) V",
    "V . into_iter ( ) . chain ( E ) . collect ( )",
];
const PUSHES: [&str; 1] = ["V . push ( E ) V"];
const INSERTS: [&str; 1] = ["V . insert ( 0 E ) V"];

/// The name of a built-in list, with its item and its separator.
pub struct List<'a> {
    pub name: &'static str,
    pub item: &'a Symbol,
    pub separator: &'a Symbol,
}

/// The built-in list that matches the same texts as `alternative` and gives the same `Vec`.
pub fn as_list(alternative: &Alternative) -> Option<List<'_>> {
    let action = alternative.action.as_ref().filter(|action| !action.is_fallible)?;
    let [first, second] = &alternative.symbols[..] else { return None };
    let (name, list, single, actions, [item, separator]): (_, _, _, &[&str], _) =
        match (repeated_pair(first), &second.kind, repeated_pair(second)) {
            (Some(pair), SymbolKind::Repeat(_, Repeat::Optional), _) => {
                ("SepEnd", first, second, &PUSHES_IF_THERE, pair)
            }
            (Some(pair), ..) => ("Sep1", first, second, &PUSHES, pair),
            (_, _, Some([separator, item])) => ("Sep1", second, first, &INSERTS, [item, separator]),
            _ => return None,
        };
    let alone = if name == "SepEnd" { &single.children()[0] } else { single };
    let is_plain = |it: &Symbol| matches!(it.kind, SymbolKind::Quoted(_) | SymbolKind::Name(..));
    let has_shape = item.selection == Selection::Chosen
        && separator.selection == Selection::None
        && is_plain(separator)
        && matches!((&item.kind, &alone.kind), (SymbolKind::Name(one, a), SymbolKind::Name(other, b))
            if one == other && a.is_empty() && b.is_empty());
    let (list, single) = (list.binding()?, single.binding()?);
    let code = &action.code.text;
    (has_shape && actions.iter().any(|it| is_like(code, it, list, single))).then_some(List {
        name,
        item,
        separator,
    })
}

/// The two symbols of `(A B)*`.
fn repeated_pair(symbol: &Symbol) -> Option<[&Symbol; 2]> {
    let SymbolKind::Repeat(group, Repeat::Any) = &symbol.kind else { return None };
    match (&group.kind, group.children()) {
        (SymbolKind::Group(_), [first, second]) => Some([first, second]),
        _ => None,
    }
}

/// Whether `text` has the words of `template`, and no comment that would be lost.
fn is_like(text: &str, template: &str, list: &str, single: &str) -> bool {
    let code = Code::new(text);
    let words = code
        .indices()
        .map(|at| code.get(at))
        .filter(|word| !matches!(*word, "{" | "}" | "," | ";"));
    let words = words.collect::<Vec<_>>().join(" ");
    let words = words.replace(&format!("let mut {list} = {list} "), "");
    let words = words.replace(&format!("( {single} . into_iter ( ) )"), &format!("( {single} )"));
    let inner =
        words.split_once("Some ( ").and_then(|(_, rest)| rest.split(' ').next()).unwrap_or("");
    let expected = template.split(' ').map(|word| match word {
        "V" => list,
        "E" => single,
        "X" => inner,
        _ => word,
    });
    inner != list && !text.contains('/') && words.split(' ').eq(expected)
}
