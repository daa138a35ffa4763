//! Finds the parameters that are *switches*: `#[if]` tests them, and no alternative matches them.
//!
//! In `Test<"all">`, the argument of a switch is only a word to compare. It must not become a token,
//! or `all` would be a keyword. A parameter that is only handed on to a switch is one too.

use super::model::lowered::WrittenId;
use crate::base::{Index, Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::tree::{Document, Expr, ExprKind, Rule};

/// A rule, and the index of one of its parameters.
type Parameter = (WrittenId, usize);

#[derive(Default)]
pub struct Switches(Set<Parameter>);

/// How the parameters of all rules are used.
#[derive(Default)]
struct Uses {
    /// Those that a condition tests, and those that stand as a symbol.
    tested: Vec<Parameter>,
    matched: Vec<Parameter>,
    /// For each parameter, those that are given to it as its whole argument.
    givers: Map<Parameter, Vec<Parameter>>,
}

impl Switches {
    /// `rules` has the id of each rule's name.
    pub fn find(
        document: &Document,
        rules: &Map<&str, WrittenId>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut uses = Uses::default();
        for (index, rule) in document.rules.iter().enumerate() {
            let id = WrittenId::new(index);
            for alternative in &rule.alternatives {
                if let Some(condition) = &alternative.condition {
                    let name = &condition.parameter;
                    match rule.parameter(&name.text) {
                        Some(at) => uses.tested.push((id, at)),
                        None => diagnostics.push(
                            Diagnostic::error(format!(
                                "this rule has no parameter `{}`",
                                name.text
                            ))
                            .at(name.loc, "")
                            .suggest(&name.text, rule.parameters.iter().map(|it| &*it.text)),
                        ),
                    }
                }
                if !rule.parameters.is_empty() {
                    alternative.parts.iter().for_each(|it| uses.add(&it.expr, (id, rule), rules));
                }
            }
        }
        let (mut switches, matched) =
            (uses.with_givers(&uses.tested), uses.with_givers(&uses.matched));
        switches.retain(|parameter| !matched.contains(parameter));
        Self(switches)
    }

    /// Whether the parameter of `rule` with the index `at` is a switch.
    pub fn has(&self, rule: WrittenId, at: usize) -> bool {
        self.0.contains(&(rule, at))
    }
}

impl Uses {
    fn add(&mut self, expr: &Expr, within: (WrittenId, &Rule), rules: &Map<&str, WrittenId>) {
        let own = |expr: &Expr| match &expr.kind {
            ExprKind::Name(name, _) => Some((within.0, within.1.parameter(name)?)),
            _ => None,
        };
        self.matched.extend(own(expr));
        match &expr.kind {
            ExprKind::Name(name, arguments) => {
                for (at, argument) in arguments.iter().enumerate() {
                    match (rules.get(name.as_str()), own(argument)) {
                        (Some(&rule), Some(giver)) => {
                            self.givers.entry((rule, at)).or_default().push(giver);
                        }
                        _ => self.add(argument, within, rules),
                    }
                }
            }
            ExprKind::Literal(_) => {}
            ExprKind::Group(choices) => {
                choices.iter().flatten().for_each(|inner| self.add(inner, within, rules));
            }
            ExprKind::Repeat(inner, _) => self.add(inner, within, rules),
        }
    }

    /// `parameters`, and all that are handed on to one of them.
    fn with_givers(&self, parameters: &[Parameter]) -> Set<Parameter> {
        let (mut all, mut unvisited) = (Set::default(), parameters.to_vec());
        while let Some(parameter) = unvisited.pop() {
            if all.insert(parameter) {
                unvisited.extend(self.givers.get(&parameter).into_iter().flatten());
            }
        }
        all
    }
}
