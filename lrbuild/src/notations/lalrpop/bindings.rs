//! Settles which symbols of each alternative give values, and writes out each `<>`.
//!
//! After `settle`, an alternative with an action has no `<>` and no tuple pattern, and just the
//! symbols that the action uses are `Named`. An alternative with no action passes on the values of
//! those symbols that have any selection.

use super::code::Code;
use super::names::identifier;
use super::tree::{
    Action, Alternative, Grammar, Marker, Selection, Symbol, SymbolKind, Terminal, selected,
};
use crate::base::text::snake_case;
use crate::diagnostic::Diagnostic;
use crate::notations::rust::is_rust_word;
use crate::notations::scanner::Result;
use crate::syntax::rust;
use crate::syntax::tree::{Repeat, Text};

/// Each binding is looked for in the whole action, so both are bounded.
const MOST_SYMBOLS: usize = 500;
const LONGEST_ACTION: usize = 1 << 18;

pub fn settle(grammar: &mut Grammar) -> Result<()> {
    let parameters = grammar.header.parameter_names();
    for rule in &mut grammar.rules {
        let is_unit = rule.is_unit();
        for alternative in &mut rule.alternatives {
            if alternative.symbols.len() > MOST_SYMBOLS {
                let message = format!("this alternative has more than {MOST_SYMBOLS} symbols");
                return Err(Diagnostic::error(message).at(alternative.loc, ""));
            }
            settle_alternative(alternative, is_unit, &parameters)?;
        }
    }
    Ok(())
}

fn settle_alternative(
    alternative: &mut Alternative,
    is_unit: bool,
    parameters: &[String],
) -> Result<()> {
    let Alternative { symbols, action, loc, .. } = alternative;
    let mut selected = selected(symbols);
    let has_tuple = symbols.iter().any(|it| matches!(it.selection, Selection::Tuple(_)));
    if has_tuple && !is_unit && action.is_none() {
        let text = if selected.len() == 1 { "<>" } else { "(<>)" }.to_owned();
        *action = Some(Action { code: Text { text, loc: *loc }, is_fallible: false });
    }
    action.take_if(|action| !has_tuple && only_passes_on(action, symbols, &selected, is_unit));
    if is_unit && action.is_none() {
        selected.clear();
    }
    for (at, symbol) in symbols.iter_mut().enumerate() {
        match (selected.contains(&at), &symbol.selection) {
            (false, _) => symbol.selection = Selection::None,
            (true, Selection::None) => symbol.selection = Selection::Chosen,
            _ => {}
        }
    }
    action.as_mut().map_or(Ok(()), |action| write_out(&mut action.code, symbols, parameters))
}

/// Whether `action` does what LALRPOP does with no action.
fn only_passes_on(action: &Action, symbols: &[Symbol], selected: &[usize], is_unit: bool) -> bool {
    let is_its_name = |at: usize| symbols[at].binding() == Some(&action.code.text);
    let passes = match (action.code.text.as_str(), selected) {
        ("()" | "{}", _) => is_unit,
        ("<>", [_]) | ("(<>)", [_, ..]) => true,
        (_, [only]) => is_its_name(*only),
        _ => false,
    };
    passes && !action.is_fallible
}

/// Names the selected `symbols`, and puts their names in the place of each `<>` in `code`.
fn write_out(code: &mut Text, symbols: &mut [Symbol], parameters: &[String]) -> Result<()> {
    let too_long = |loc| {
        let message = format!("this action is longer than {LONGEST_ACTION} bytes");
        Err(Diagnostic::error(message).at(loc, ""))
    };
    if code.text.len() > LONGEST_ACTION {
        return too_long(code.loc);
    }
    let is_anonymous = !symbols.iter().any(Symbol::is_bound);
    let (mut values, mut statements) = (Vec::new(), Vec::new());
    let written = Code::new(&code.text);
    for at in 0..symbols.len() {
        match symbols[at].selection.clone() {
            Selection::None => {}
            Selection::Chosen | Selection::Named { .. } => {
                values.push(bind(symbols, at, &written, parameters));
            }
            Selection::Tuple(pattern) => {
                let name =
                    bind(symbols, at, &Code::new(&format!("{pattern}{}", code.text)), parameters);
                statements.push(format!("let {pattern} = {name};"));
                values.push(pattern.replace("mut ", ""));
            }
        }
    }
    // LALRPOP replaces the two signs wherever they stand, also in strings.
    let pieces: Vec<&str> = code.text.split("<>").collect();
    let takes_one_each = is_anonymous && values.len() == pieces.len() - 1;
    let (all, mut text) = (values.join(", "), pieces[0].to_owned());
    for (at, piece) in pieces[1..].iter().enumerate() {
        text.extend([if takes_one_each { &values[at] } else { &all }, *piece]);
        if text.len() > LONGEST_ACTION {
            return too_long(code.loc);
        }
    }
    code.text = Code::new(&text).after_statements(&statements);
    let code = Code::new(&code.text);
    for symbol in symbols {
        if symbol.binding().is_some_and(|name| !code.uses(name)) {
            symbol.selection = Selection::None;
        }
    }
    Ok(())
}

/// The variable for the symbol at `at`, which gets a name if it has none.
pub fn bind(symbols: &mut [Symbol], at: usize, code: &Code<'_>, parameters: &[String]) -> String {
    if let Some(name) = symbols[at].binding() {
        return rust::escaped(name);
    }
    let name = unused_name(&describe(&symbols[at]), symbols, code, parameters);
    symbols[at].selection = Selection::Named { name: name.clone(), is_mut: false };
    name
}

/// `base`, with a number if that is needed to hide nothing from `code`.
pub fn unused_name(
    base: &str,
    symbols: &[Symbol],
    code: &Code<'_>,
    parameters: &[String],
) -> String {
    let is_bound = |name: &str| symbols.iter().any(|symbol| symbol.binding() == Some(name));
    let is_unused = |name: &String| {
        !(is_bound(name) || name == "input" || parameters.contains(name) || code.mentions(name))
    };
    let numbered = (2..).map(|number| format!("{base}{number}"));
    [base.to_owned()].into_iter().chain(numbered).find(is_unused).unwrap_or_default()
}

/// A word for the value of `symbol`.
fn describe(symbol: &Symbol) -> String {
    let word = match &symbol.kind {
        SymbolKind::Name(name, _) | SymbolKind::Quoted(Terminal::Literal(name)) => {
            snake_case(&identifier(name, "token"))
        }
        SymbolKind::Quoted(_) => "text".to_owned(),
        SymbolKind::Group(inner) => match selected(inner)[..] {
            [only] => describe(&inner[only]),
            _ => "parts".to_owned(),
        },
        SymbolKind::Repeat(item, Repeat::Optional) => describe(item),
        SymbolKind::Repeat(item, _) => {
            let one = describe(item).trim_end_matches('_').to_owned();
            if one.ends_with(['s', 'x', 'y', 'h']) { one + "_list" } else { one + "s" }
        }
        SymbolKind::Marker(Marker::Left) => "start".to_owned(),
        SymbolKind::Marker(Marker::Right) => "end".to_owned(),
        SymbolKind::Error => "error".to_owned(),
    };
    if word.len() > 40 {
        "token".to_owned()
    } else if is_rust_word(&word) {
        word + "_"
    } else {
        word
    }
}
