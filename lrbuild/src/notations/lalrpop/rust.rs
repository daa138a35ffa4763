//! Rewrites the grammar's types and actions so that they mean the same in `.lr`.

use super::clashes::{Clashes, uncover_span};
use super::code::Code;
use super::exits::keep_exits;
use super::library::Library;
use super::output::Caveat;
use super::tree::{Action, Alternative, Grammar, SymbolKind};
use crate::notations::rust::checked;
use crate::notations::scanner::Result;
use crate::source::Loc;

/// Checks that each piece of Rust is sound and of bounded depth, on which the rewriting relies.
pub fn check(grammar: &mut Grammar) -> Result<()> {
    for item in grammar.uses() {
        checked(item.text.clone(), "…", item)?;
    }
    for ty in grammar.types() {
        checked(ty.text.clone(), "type Error = …;", ty)?;
    }
    let alternatives = grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    for Action { code, .. } in alternatives.filter_map(|alternative| alternative.action.as_mut()) {
        // LALRPOP makes it the body of a function. So it may go on after a block, as an expression
        // or as a second statement.
        let within = |open: &str, close: &str| {
            checked(format!("{open}{}{close}", code.text), "R { () => …, }", code)
        };
        let in_parentheses = within("(", ")");
        *code = match in_parentheses {
            Ok(_) if !code.text.contains('}') => continue,
            Ok(enclosed) => within("", "").unwrap_or(enclosed),
            Err(error) => within("{ ", " }").or(Err(error))?,
        };
    }
    Ok(())
}

pub struct Rust {
    pub clashes: Clashes,
    pub library: Library,
    /// The names of the grammar's parameters.
    pub parameters: Vec<String>,
    /// Whether an action uses the text, which LALRPOP's own lexer gives it as `input`.
    pub uses_input: bool,
}

impl Rust {
    pub fn new(grammar: &Grammar, recovers: bool) -> Self {
        let mut alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        Self {
            clashes: Clashes::new(grammar),
            library: Library::new(grammar, recovers),
            parameters: grammar.header.parameter_names(),
            uses_input: grammar.token_type().is_none() && alternatives.any(uses_input),
        }
    }

    /// `text` is a type or a pattern, which comes from `loc`.
    pub fn ty(&self, text: &str, loc: Loc, caveats: &mut Vec<Caveat>) -> String {
        self.rewrite(text, false, loc, caveats)
    }

    /// The `action` of `alternative`. `ty` is the rule's type, if an action can name that.
    pub fn action(
        &self,
        action: &Action,
        alternative: &Alternative,
        ty: Option<&str>,
        caveats: &mut Vec<Caveat>,
    ) -> String {
        let Action { code, is_fallible } = action;
        let mut text = self.rewrite(&code.text, *is_fallible, code.loc, caveats);
        if !alternative.binds("span") && !self.parameters.iter().any(|name| name == "span") {
            text = uncover_span(&text);
        }
        if alternative.symbols.iter().any(|symbol| matches!(symbol.kind, SymbolKind::Error)) {
            caveats.extend(looks_into_recovery(&Code::new(&text), action));
        }
        if *is_fallible { text } else { keep_exits(&text, ty) }
    }

    fn rewrite(
        &self,
        text: &str,
        is_fallible: bool,
        loc: Loc,
        caveats: &mut Vec<Caveat>,
    ) -> String {
        let rewritten = self.library.rewrite(text, is_fallible);
        caveats.extend(rewritten.unknown.map(|path| {
            let advice =
                "rewrite it for `lrbuild_runtime::ParseError`, which has methods and no variants";
            Caveat::new(&format!("this use of `{path}` has no counterpart"), loc, advice)
        }));
        self.clashes.rewrite(&rewritten.text)
    }
}

fn uses_input(alternative: &Alternative) -> bool {
    let Some(action) = &alternative.action else { return false };
    let code = Code::new(&action.code.text);
    // The first mention tells a field, a module, a macro and an inner variable from the text.
    let is_something_else = code.free("input").next().is_some_and(|at| {
        let is_inner =
            code.is_declaration(at) && (code.get(at + 1) != "=" || code.enclosing(at).count() > 1);
        is_inner || code.free("input").all(|at| matches!(code.get(at + 1), ":" | "!"))
    });
    code.uses("input") && !is_something_else && !alternative.binds("input")
}

/// The caveat about an action that takes the value of a `!` apart, whose parts have other types
/// here.
fn looks_into_recovery(code: &Code<'_>, action: &Action) -> Option<Caveat> {
    let is_counted = |at: usize| matches!(code.get(at + 3), "len" | "is_empty");
    let reads_tokens =
        code.indices().any(|at| code.after(at, ". dropped_tokens").is_some() && !is_counted(at));
    let returns_error = code
        .indices()
        .any(|at| code.follows(at, "Err (") && code.after(at + 1, ". error )").is_some());
    let (what, advice) = if reads_tokens {
        (
            "each of the `dropped_tokens` is now `(token, span)`",
            "rewrite what takes it as `(start, token, end)`",
        )
    } else if returns_error && action.is_fallible {
        (
            "an action can no longer fail with the error that `!` caught",
            "make a value of the grammar's `Error` from it",
        )
    } else {
        return None;
    };
    Some(Caveat::new(what, action.code.loc, advice))
}
