//! What to change around the grammar: in Cargo.toml, in build.rs and in the calling code.

use super::rust::Rust;
use super::tree::{Grammar, Item};

/// What the advice depends on.
pub struct Facts {
    /// The name of the first entry point.
    entry: String,
    /// The arguments of `with`, if the grammar has a `parameters` item.
    arguments: Option<Vec<String>>,
    uses_input: bool,
    has_own_lexer: bool,
    recovers: bool,
    can_fail: bool,
    keeps_library: bool,
    /// The type of locations, unless it is one that needs nothing of the user.
    location: Option<String>,
    has_module_attributes: bool,
}

impl Facts {
    /// `names` are those of the rules in the translation.
    pub fn of(grammar: &Grammar, rust: &Rust, names: &[String], recovers: bool) -> Self {
        const PLAIN: [&str; 7] = ["usize", "u64", "u32", "u16", "i64", "i32", "()"];
        let entry = grammar.rules.iter().position(|rule| rule.is_entry());
        let location = grammar.location_type();
        Self {
            entry: entry.map(|at| names[at].clone()).unwrap_or_default(),
            arguments: (grammar.header.needs_item() || rust.uses_input)
                .then(|| rust.parameters.clone()),
            uses_input: rust.uses_input,
            has_own_lexer: grammar.token_type().is_some(),
            recovers,
            can_fail: grammar.actions().any(|action| action.is_fallible),
            keeps_library: rust.library.is_kept,
            location: location.map(|ty| ty.text.clone()).filter(|ty| !PLAIN.contains(&ty.as_str())),
            has_module_attributes: grammar
                .items
                .iter()
                .any(|it| matches!(it.1, Item::ModuleAttribute(_))),
        }
    }

    /// The advice for a grammar that is saved as `module`.lr.
    pub fn advice(&self, module: &str) -> String {
        let runtime = if self.keeps_library {
            "Add `lrbuild-runtime` to [dependencies]. `lalrpop-util` stays, as the actions use its errors."
        } else {
            "Replace `lalrpop-util` with `lrbuild-runtime` in [dependencies]."
        };
        let manifest = [
            "Replace `lalrpop` with `lrbuild` in [build-dependencies].".to_owned(),
            runtime.to_owned(),
        ];
        let script = ["Replace the call of LALRPOP with `lrbuild::build().unwrap();`. It builds each .lr file in src/.".to_owned()];
        let mut text = "To finish the switch, change these.\n".to_owned();
        let sections: [(&str, &[String]); 3] = [
            ("Cargo.toml", &manifest),
            ("build.rs", &script),
            ("The calling code", &self.calling_code(module)),
        ];
        for (title, steps) in sections {
            text += &format!("\n{title}\n");
            text.extend(steps.iter().map(|step| format!("  - {}\n", step.replace('\n', "\n    "))));
        }
        text
    }

    fn calling_code(&self, module: &str) -> Vec<String> {
        let attributes = if self.has_module_attributes { "#[…] " } else { "" };
        let mut steps = vec![format!(
            "Replace `lalrpop_mod!({module})` with `lrbuild_runtime::include_parser!({attributes}{module})`."
        )];
        steps.extend(self.call());
        if self.recovers {
            steps.push(
                "That gives `Recovered { value, errors }`. If `value` is `None`, the last error ended the parse.\n\
                 `ErrorRecovery` is now `lrbuild_runtime::Caught`, also in your own types."
                    .to_owned(),
            );
        }
        let found = if self.has_own_lexer { "token" } else { "found" };
        steps.push(format!(
            "An error is a `lrbuild_runtime::ParseError`. In place of variants it has `kind()`, `span()`,\n\
             `{found}()` and `expected()`; `into_cause()` gives what `ParseError::User` held."
        ));
        if self.can_fail && !self.keeps_library {
            steps.push(
                "An action now fails with the grammar's `Error` itself. If a function or a `From` of yours gives\n\
                 an action LALRPOP's `ParseError`, let it give that `Error`."
                    .to_owned(),
            );
        }
        steps.extend(self.location.iter().map(|ty| {
            format!("`{ty}` must be `Copy` and `Default`, and have `TryFrom<usize>` and `TryInto<usize>`.")
        }));
        steps
    }

    /// The step for the call of the parser, unless that stays as it is.
    fn call(&self) -> Option<String> {
        let input = if self.has_own_lexer { "tokens" } else { "text" };
        let parameters = self.arguments.clone().unwrap_or_default();
        let old = format!(
            "new().parse({})",
            [parameters.as_slice(), &[input.to_owned()]].concat().join(", ")
        );
        let lent = parameters.into_iter().chain(self.uses_input.then(|| input.to_owned()));
        let parser = match self.arguments {
            Some(_) => format!("with({})", lent.collect::<Vec<_>>().join(", ")),
            None => "new()".to_owned(),
        };
        let method = if self.recovers { "recover" } else { "parse" };
        let new = format!(
            "{parser}.{method}{}({input})",
            if self.has_own_lexer { "_tokens" } else { "" }
        );
        let entry = &self.entry;
        (old != new)
            .then(|| format!("Replace `{entry}Parser::{old}`\nwith `{entry}Parser::{new}`."))
    }
}
