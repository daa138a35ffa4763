//! Finds the names in a grammar that would keep its module from compiling.
//!
//! rustc would complain of generated code there, or of a type that the user never meant.

use super::ast;
use super::imports::{Imports, is_prelude_variant};
use super::names::{entry_rules, identifier, mentions, occurrences, rename_after};
use crate::base::{Map, Pair, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lower::Lowered;
use crate::lower::types::Type;
use crate::source::Loc;
use crate::syntax::rust::marks;
use crate::syntax::tree::{Document, Rule, Text};

pub fn check(document: &Document, lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let mut checker = Checker { document, lowered, imports: Imports::new(document), diagnostics };
    checker.declared_names();
    checker.error_type();
    checker.names_hidden_from_globs();
    checker.bindings();
    checker.token_values();
    if document.options.ast.is_some() {
        ast::check(document, lowered, diagnostics);
    }
}

struct Checker<'a> {
    document: &'a Document,
    lowered: &'a Lowered,
    imports: Imports,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Checker<'a> {
    /// The grammar's `type Error`, if that is made from an `Error` which the grammar imports.
    fn alias_of_import(&self) -> Option<&'a Text> {
        self.document.error_type.as_ref().filter(|ty| mentions(&ty.text, "Error"))
    }

    /// No two items of the module may have one name, whether they are declared or imported.
    fn declared_names(&mut self) {
        // A name maps to the rule that it comes from, if it comes from one.
        let mut declared: Map<String, Option<Loc>> = Map::default();
        for (name, is_declared) in [
            ("SyntaxKind", true),
            ("Hooks", !self.lowered.semantics.hooks.is_empty()),
            ("ast", self.document.options.ast.is_some()),
            ("nodes", self.document.options.nodes),
            ("Error", self.alias_of_import().is_none()),
        ] {
            if is_declared {
                declared.insert(name.to_owned(), None);
            }
        }
        for Rule { name, .. } in entry_rules(self.document, self.lowered) {
            for item in ["Parser", "Push"].map_both(|suffix| identifier(&name.text) + suffix) {
                if let Some(Some(first)) = declared.insert(item.clone(), Some(name.loc)) {
                    self.diagnostics.push(Diagnostic::duplicate(
                        &format!("`{item}`"),
                        name.loc,
                        first,
                    ));
                }
            }
        }
        for (item, imports) in self.document.uses.iter().zip(self.imports.by_item()) {
            for import in imports.iter().filter(|import| declared.contains_key(&import.name)) {
                let error = Diagnostic::error(has_its_own(&import.name)).at(item.loc, "");
                self.diagnostics.push(error.help("import it under another name, with `as`"));
            }
        }
    }

    /// With `use a::Error; type Error = Box<Error>;`, the name means the import in actions, and the
    /// alias in types. An action cannot make the one where the other is wanted.
    fn error_type(&mut self) {
        let Some(alias) = self.alias_of_import() else { return };
        if !self.imports.has("Error") {
            let error = Diagnostic::error("the error type is defined by itself")
                .at(alias.loc, "here, `Error` is this alias");
            return self.diagnostics.push(error.help("write its whole path, as in `crate::Error`"));
        }
        if alias.text == "Error" {
            return;
        }
        for action in self.lowered.semantics.actions.iter() {
            let Some(code) = &action.code else { continue };
            let ty = rename_after(&action.ty.to_string(), "dyn", "Error", "_");
            if mentions(&ty, "Error") && mentions(&code.text, "Error") {
                let error = Diagnostic::error("`Error` names two types")
                    .at(code.loc, "here it is the one that the grammar imports")
                    .at(alias.loc, format!("in the type of `{}` it is this one", action.rule));
                return self
                    .diagnostics
                    .push(error.help("import it under another name, with `as`"));
            }
        }
    }

    /// An item of the module silently hides one of the same name that a `use a::*` offers.
    fn names_hidden_from_globs(&mut self) {
        let mut items = self.document.uses.iter().zip(self.imports.by_item());
        let Some((glob, _)) = items.find(|(_, all)| all.iter().any(|import| import.name == "*"))
        else {
            return;
        };
        let mut names = vec!["SyntaxKind"];
        // A grammar that declares `type Error` knows what that name means.
        if self.document.error_type.is_none() {
            names.push("Error");
        }
        if !self.lowered.semantics.hooks.is_empty() {
            names.push("Hooks");
            names.extend(self.document.options.ast.as_ref().map(|_| "ast"));
        }
        for name in names {
            let diagnostic = if let Some((loc, member)) = self.missing_member(name) {
                Diagnostic::error(has_its_own(name))
                    .at(loc, format!("this means that one, which has no `{member}`"))
            } else if let Some(loc) = self.type_that_names(name) {
                Diagnostic::advisory(has_its_own(name)).at(loc, "this means that one")
            } else {
                continue;
            };
            let help = format!(
                "write the whole path of yours, or `self::{name}` for that of the generated module"
            );
            let hides = format!("it hides any `{name}` that this imports");
            self.diagnostics.push(diagnostic.at(glob.loc, hides).help(help));
        }
    }

    /// The first `name::Member` in the user's Rust that the module's own `name` surely lacks.
    fn missing_member(&self, name: &str) -> Option<(Loc, &'a str)> {
        let semantics = &self.lowered.semantics;
        let mut members: Set<&str> = Set::default();
        match name {
            "SyntaxKind" => {
                members.extend(self.document.rules.iter().map(|rule| rule.name.text.as_str()));
                let tokens = self.document.tokens.iter().filter_map(|token| token.name.as_ref());
                members.extend(tokens.map(|name| name.text.as_str()));
            }
            "ast" => {
                members.extend(["Builder", "Visitor"]);
                for hook in semantics.hooks.iter() {
                    if let Type::Hook(node) = &hook.ty {
                        members.insert(node);
                    }
                }
            }
            "Hooks" => return None,
            _ => {}
        }
        let actions = semantics.actions.iter().filter_map(|action| action.code.as_ref());
        let externals = self.lowered.lexicon.tokens.iter().filter_map(|t| t.external.as_ref());
        for code in actions.chain(externals.map(|external| &external.pattern)) {
            // An action may declare or import an item of that name itself.
            if ["use", "enum", "struct", "type", "mod"].iter().any(|w| mentions(&code.text, w)) {
                continue;
            }
            for range in occurrences(&code.text, name) {
                let Some(rest) = code.text[range.end..].strip_prefix("::") else { continue };
                let member = rest.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or("");
                let is_whole = !rest[member.len()..].starts_with(unicode_ident::is_xid_continue);
                // A function or a constant may come from the user's own trait or `impl`.
                let is_variant_or_type = member.starts_with(|c: char| c.is_ascii_uppercase())
                    && member.contains(|c: char| c.is_ascii_lowercase());
                if is_whole && is_variant_or_type && !members.contains(member) {
                    return Some((part_of(code, range.start, range.end), member));
                }
            }
        }
        None
    }

    /// The first place where a type that the grammar writes has `name` in it.
    fn type_that_names(&self, name: &str) -> Option<Loc> {
        let document = self.document;
        let of_rules = document.rules.iter().filter_map(|rule| rule.ty.as_ref());
        let of_tokens =
            document.tokens.iter().filter_map(|token| token.external.as_ref()?.payload.as_ref());
        let mut types =
            of_rules.chain(of_tokens).chain(&document.context_type).chain(&document.extern_type);
        types.find_map(|ty| {
            let range = occurrences(&ty.text, name).into_iter().next()?;
            Some(part_of(ty, range.start, range.end))
        })
    }

    /// An action's bindings are the parameters of a function, where `None` would be a pattern.
    fn bindings(&mut self) {
        let mut reported = Set::default();
        for action in self.lowered.semantics.actions.iter() {
            for name in action.parameters.iter().map(|parameter| &parameter.name) {
                if is_prelude_variant(name)
                    && !self.imports.has(name)
                    && reported.insert(action.loc)
                {
                    let error = Diagnostic::error(format!("an action cannot bind `{name}`"))
                        .at(action.loc, "in Rust, that name is a variant");
                    self.diagnostics.push(error.help("bind another name"));
                }
            }
        }
    }

    /// The value of an extern token is what its pattern marks.
    fn token_values(&mut self) {
        let tokens = self.lowered.lexicon.tokens.iter();
        for external in tokens.filter_map(|token| token.external.as_ref()) {
            if external.payload.is_some() && marks(&external.pattern.text).variables.is_empty() {
                let error =
                    Diagnostic::error("this token has a type, but its pattern has no value");
                self.diagnostics.push(error.at(
                    external.pattern.loc,
                    "mark the value with `_`, or bind it with `name @ …`",
                ));
            }
        }
    }
}

fn has_its_own(name: &str) -> String {
    format!("the generated module has its own `{name}`")
}

/// The place of the bytes `start..end` of `code`, or of all of it if it was not copied as written.
fn part_of(code: &Text, start: usize, end: usize) -> Loc {
    let whole = code.loc.range();
    if whole.len() == code.text.len() {
        Loc::new(code.loc.file, whole.start + start, whole.start + end)
    } else {
        code.loc
    }
}
