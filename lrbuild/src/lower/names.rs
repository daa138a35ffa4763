//! Checks every name in every rule, and finds the rules that the entry points reach.
//!
//! After this pass, and no error, each name has a `Meaning` and the right number of arguments, and
//! each literal of a rule in scope has a token.

use super::model::lowered::WrittenId;
use super::model::semantics::Side;
use super::switches::Switches;
use super::tokens::Tokens;
use crate::base::text::count;
use crate::base::{Collect, Index, IndexVec, Map, PushAll};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::TokenId;
use crate::source::{FileId, Loc};
use crate::syntax::rust;
use crate::syntax::tree::{Arrow, Document, Expr, ExprKind, Rule, Text};

/// Which rules to lower.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// The rules that an entry point reaches. The others reserve no literal.
    Reachable,
    /// The unreachable rules too.
    #[cfg(feature = "cli")]
    Everything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BuiltIn {
    Sep,
    Sep1,
    SepEnd,
    SepEnd1,
    Spanned,
    Error,
    Caught,
    Position(Side),
}

/// Each entry point gets a parser type, which is some kilobytes of code.
const MOST_ENTRIES: usize = 1000;

/// The built-in names, each with its number of arguments. A grammar's own names hide them.
pub const BUILT_INS: [(&str, BuiltIn, usize); 9] = [
    ("Sep", BuiltIn::Sep, 2),
    ("Sep1", BuiltIn::Sep1, 2),
    ("SepEnd", BuiltIn::SepEnd, 2),
    ("SepEnd1", BuiltIn::SepEnd1, 2),
    ("Spanned", BuiltIn::Spanned, 1),
    ("error", BuiltIn::Error, 0),
    ("@error", BuiltIn::Caught, 0),
    ("@start", BuiltIn::Position(Side::Start), 0),
    ("@end", BuiltIn::Position(Side::End), 0),
];

impl BuiltIn {
    pub fn named(name: &str) -> Option<Self> {
        BUILT_INS.iter().find(|built_in| built_in.0 == name).map(|built_in| built_in.1)
    }

    /// Whether it is a list with separators, whose first argument is the item.
    pub fn is_list(self) -> bool {
        matches!(self, Self::Sep | Self::Sep1 | Self::SepEnd | Self::SepEnd1)
    }
}

/// What a name in an alternative refers to.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// The parameter of the enclosing rule with this index.
    Parameter(usize),
    Token(TokenId),
    Rule(WrittenId),
    BuiltIn(BuiltIn),
}

pub struct Names<'a> {
    pub document: &'a Document,
    pub rules: Map<&'a str, WrittenId>,
    /// Which rules are to be lowered.
    pub in_scope: IndexVec<WrittenId, bool>,
    pub switches: Switches,
}

/// Whether an unused `name`, declared at `loc`, is worth a warning.
///
/// An imported file may serve other grammars, and a name with `$` was made up by a reader.
pub fn should_be_used(name: &str, loc: Loc) -> bool {
    !loc.is_imported() && !name.starts_with(['_', '$'])
}

/// Whether the type of `rule` is an associated type of `Hooks`. That is so if it has no type of its
/// own, and either has a label or is a *record*: one alternative with bindings and no arrow.
pub fn is_hooked(rule: &Rule) -> bool {
    let is_record = matches!(rule.alternatives.as_slice(), [only]
        if matches!(only.arrow, Arrow::None) && only.parts.iter().any(|part| part.binding.is_some()));
    rule.ty.is_none()
        && (is_record || rule.alternatives.iter().any(|a| matches!(a.arrow, Arrow::Hook(_))))
}

impl<'a> Names<'a> {
    /// Runs the pass. It adds the literals of the rules in scope to `tokens`.
    pub fn resolve(
        document: &'a Document,
        tokens: &mut Tokens,
        scope: Scope,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let in_scope = IndexVec::filled(scope != Scope::Reachable, document.rules.len());
        let switches = Switches::default();
        let mut names = Self { document, rules: Map::default(), in_scope, switches };
        for (index, rule) in document.rules.iter().enumerate() {
            diagnostics.keep(names.declare(WrittenId::new(index), rule, tokens));
            check_local_names(rule, diagnostics);
        }
        for rule in &document.rules {
            rule.walk(|expr| {
                if !diagnostics.is_full() {
                    let may_suggest =
                        diagnostics.may_suggest(names.rules.len() + tokens.by_name.len());
                    diagnostics.keep(names.check(expr, rule, tokens, may_suggest));
                }
            });
        }
        names.switches = Switches::find(document, &names.rules, diagnostics);
        names.reach(tokens, diagnostics);
        let is_quiet = diagnostics.has_errors();
        for (rule, &in_scope) in document.rules.iter().zip(names.in_scope.iter()) {
            let Text { text: name, loc } = &rule.name;
            if in_scope {
                for part in rule.alternatives.iter().flat_map(|alternative| &alternative.parts) {
                    names.require_tokens(&part.expr, rule, tokens, diagnostics);
                }
            } else if !is_quiet && should_be_used(name, *loc) {
                let warning = Diagnostic::warning(format!("the rule `{name}` is never used"));
                diagnostics.push(warning.at(*loc, "no entry point reaches it"));
            }
        }
        names
    }

    pub fn rule(&self, id: WrittenId) -> &'a Rule {
        &self.document.rules[id.index()]
    }

    /// What `name` means within `rule`.
    pub fn meaning(&self, name: &str, rule: &Rule, tokens: &Tokens) -> Option<Meaning> {
        rule.parameter(name)
            .map(Meaning::Parameter)
            .or_else(|| self.rules.get(name).copied().map(Meaning::Rule))
            .or_else(|| tokens.by_name.get(name).copied().map(Meaning::Token))
            .or_else(|| BuiltIn::named(name).map(Meaning::BuiltIn))
    }

    fn declare(
        &mut self,
        id: WrittenId,
        rule: &'a Rule,
        tokens: &Tokens,
    ) -> Result<(), Diagnostic> {
        let Text { text: name, loc } = &rule.name;
        let as_token = tokens.by_name.get(name).and_then(|&token| tokens.lexicon.tokens[token].loc);
        let first = *self.rules.entry(name).or_insert(id);
        match as_token.or((first != id).then(|| self.rule(first).name.loc)) {
            Some(first) => Err(Diagnostic::duplicate(&format!("`{name}`"), *loc, first)),
            None => Ok(()),
        }
    }

    /// Checks that `expr`, if it is a name, is declared and has the right number of arguments.
    fn check(
        &self,
        expr: &Expr,
        rule: &Rule,
        tokens: &Tokens,
        may_suggest: bool,
    ) -> Result<(), Diagnostic> {
        let ExprKind::Name(name, arguments) = &expr.kind else { return Ok(()) };
        let wanted = match self.meaning(name, rule, tokens) {
            Some(Meaning::Rule(other)) => self.rule(other).parameters.len(),
            // Text that could not be read may declare the name, and so hide a built-in too.
            None | Some(Meaning::BuiltIn(_)) if self.document.damage.may_declare(name) => {
                return Ok(());
            }
            Some(Meaning::BuiltIn(which)) => {
                BUILT_INS.iter().find(|b| b.1 == which).map_or(0, |b| b.2)
            }
            Some(_) => 0,
            None => return Err(self.unknown(name, expr.loc, rule, tokens, may_suggest)),
        };
        if wanted == arguments.len() {
            return Ok(());
        }
        let message =
            format!("`{name}` takes {}, not {}", count(wanted, "argument"), arguments.len());
        Err(Diagnostic::error(message).at(expr.loc, ""))
    }

    fn unknown(
        &self,
        name: &str,
        loc: Loc,
        rule: &Rule,
        tokens: &Tokens,
        may_suggest: bool,
    ) -> Diagnostic {
        let error = Diagnostic::error(format!("there is no rule or token `{name}`"))
            .at(loc, "not declared");
        if tokens.lexicon.trivia.iter().any(|trivia| trivia.name.as_deref() == Some(name)) {
            return error.note("that is a skip, which the parser never sees");
        }
        if let Some(help) = help_for_habit(name) {
            return error.help(help);
        }
        if !may_suggest {
            return error;
        }
        let mut known = self.rules.keys().copied().collect_vec();
        known.push_all(tokens.by_name.keys().map(String::as_str));
        known.push_all(rule.parameters.iter().map(|parameter| parameter.text.as_str()));
        known.push_all(BUILT_INS.iter().map(|built_in| built_in.0));
        error.suggest(name, known)
    }

    /// Brings into scope the rules that the entry points reach.
    fn reach(&mut self, tokens: &Tokens, diagnostics: &mut Diagnostics) {
        let mut unvisited: Vec<WrittenId> =
            self.in_scope.ids().filter(|&id| self.rule(id).is_entry).collect_vec();
        if let Some(&extra) = unvisited.get(MOST_ENTRIES) {
            let message = format!("a grammar cannot have more than {MOST_ENTRIES} entry points");
            diagnostics.push(Diagnostic::error(message).at(self.rule(extra).name.loc, ""));
        }
        if unvisited.is_empty() && !self.document.damage.is_any() {
            let error = Diagnostic::error("this grammar has no entry point");
            diagnostics.push(match self.document.rules.first() {
                Some(rule) => error.at(rule.name.loc, "write `pub` before a rule to make it one"),
                None => error.at(Loc::new(FileId::ROOT, 0, 0), "it has no rule"),
            });
        }
        while let Some(id) = unvisited.pop() {
            if !std::mem::replace(&mut self.in_scope[id], true) {
                let rule = self.rule(id);
                rule.walk(|expr| {
                    if let ExprKind::Name(name, _) = &expr.kind
                        && let Some(Meaning::Rule(used)) = self.meaning(name, rule, tokens)
                    {
                        unvisited.push(used);
                    }
                });
            }
        }
    }

    /// Makes sure that there is a token for each literal and each `error` in `expr`.
    fn require_tokens(
        &self,
        expr: &Expr,
        rule: &Rule,
        tokens: &mut Tokens,
        diagnostics: &mut Diagnostics,
    ) {
        match &expr.kind {
            ExprKind::Literal(_)
                if diagnostics.is_full() || self.document.damage.may_declare_literals() => {}
            ExprKind::Literal(text) => _ = diagnostics.keep(tokens.require_literal(text, expr.loc)),
            ExprKind::Name(name, arguments) => {
                let meaning = self.meaning(name, rule, tokens);
                if let Some(Meaning::BuiltIn(which @ (BuiltIn::Error | BuiltIn::Caught))) = meaning
                {
                    tokens.require_error();
                    tokens.catches_errors |= which == BuiltIn::Caught;
                }
                for (at, argument) in arguments.iter().enumerate() {
                    if !matches!(meaning, Some(Meaning::Rule(it)) if self.switches.has(it, at)) {
                        self.require_tokens(argument, rule, tokens, diagnostics);
                    }
                }
            }
            ExprKind::Group(choices) => {
                for inner in choices.iter().flatten() {
                    self.require_tokens(inner, rule, tokens, diagnostics);
                }
            }
            ExprKind::Repeat(inner, _) => self.require_tokens(inner, rule, tokens, diagnostics),
        }
    }
}

/// What to write for a name that other generators have built in.
fn help_for_habit(name: &str) -> Option<&'static str> {
    match name.to_ascii_lowercase().as_str() {
        "eof" | "eoi" | "yyeof" | "endmarker" | "end_of_file" | "end_of_input" => {
            Some("leave it out: an entry point always reads up to the end of the input")
        }
        "soi" | "bof" => Some("leave it out: an entry point always starts where the input does"),
        "epsilon" | "eps" | "ε" => Some("the empty alternative is written `()`"),
        _ => None,
    }
}

/// Checks the names that a rule declares itself: its parameters and its bindings.
fn check_local_names(rule: &Rule, diagnostics: &mut Diagnostics) {
    if rule.is_entry && !rule.parameters.is_empty() {
        let error =
            Diagnostic::error("an entry point cannot have parameters").at(rule.name.loc, "");
        diagnostics.push(error.help("add a `pub` rule that gives it its arguments"));
    }
    check_distinct(rule.parameters.iter(), diagnostics);
    for alternative in &rule.alternatives {
        let bound =
            || alternative.parts.iter().filter_map(|part| Some(&part.binding.as_ref()?.name));
        check_distinct(bound(), diagnostics);
        if let Some(name) = bound().next()
            && matches!(alternative.arrow, Arrow::None)
            && rule.ty.is_none()
            && !rule.is_damaged
            && !is_hooked(rule)
        {
            let warning = Diagnostic::warning(format!("the value of `{}` is dropped", name.text));
            let warning = warning.at(name.loc, "this rule has no type and no hook");
            diagnostics.push(warning.help("give each alternative a label, `-> Label`"));
        }
        for name in bound().filter(|name| rust::is_reserved(&name.text)) {
            let message = format!("Rust does not allow `{}` as the name of a value", name.text);
            diagnostics.push(Diagnostic::error(message).at(name.loc, ""));
        }
    }
}

fn check_distinct<'t>(names: impl Iterator<Item = &'t Text>, diagnostics: &mut Diagnostics) {
    let mut seen: Map<&str, Loc> = Map::default();
    for Text { text, loc } in names {
        if let Some(first) = seen.insert(text, *loc) {
            diagnostics.push(Diagnostic::duplicate(&format!("`{text}`"), *loc, first));
        }
    }
}
