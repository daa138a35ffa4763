//! The rewritten grammar as a surface tree, which `notations::print` can write.

use super::rewriter::{Body, Rewriter};
use crate::base::{IndexVec, Map, Set};
use crate::grammar::{Precedence, RuleId, Symbol};
use crate::source::Loc;
use crate::syntax::tree::{Alternative, Arrow, Document, Expr, ExprKind, Marks, Part, Rule, Text};
use crate::workbench::is_rule;

impl Rewriter<'_> {
    /// `source` with these rules in place of its own. Precedence and `expect` speak of particular
    /// productions, so they stay only if none is new.
    pub fn document(&self, source: &Document) -> Document {
        let grammar = &self.lowered.grammar;
        let old: Map<(RuleId, &Body), Option<Precedence>> =
            grammar.productions.iter().map(|p| ((p.rule, &p.symbols), p.precedence)).collect();
        let is_old =
            |rule: RuleId| self.rules[rule].bodies.iter().all(|b| old.contains_key(&(rule, b)));
        let mut document = Document { rules: Vec::new(), ..source.clone() };
        if !self.rules.ids().all(is_old) {
            document.precedence.clear();
            document.options.expect = None;
        }
        // The alternatives that had marks may be gone, so the whole grammar takes them over.
        let marks = self.lowered.productions.iter().flat_map(|origin| &origin.marks.forks);
        document.options.fork = marks.copied().next();
        let priorities: Map<(RuleId, &Body), _> = (grammar.productions.entries())
            .filter_map(|(id, p)| {
                Some(((p.rule, &p.symbols), self.lowered.productions[id].marks.priority?))
            })
            .collect();
        if !self.keeps_unused_tokens {
            self.drop_unused_tokens(&mut document);
        }
        let names = self.names(source);
        for id in self.printing_order() {
            let origin = self.lowered.rules[self.rules[id].parent];
            let loc = origin.loc;
            let alternative = |body: &Body| {
                let part = |&symbol| Part { binding: None, expr: self.expr(symbol, &names, loc) };
                let precedence =
                    if document.precedence.is_empty() { None } else { old.get(&(id, body)) };
                let prec = precedence.filter(|&&own| own != self.inherited(body)).map(|own| {
                    let level =
                        own.and_then(|own| source.precedence[own.level as usize].members.first());
                    level.cloned().unwrap_or_else(|| Expr::empty(loc))
                });
                let parts = body.iter().map(part).collect();
                Alternative {
                    loc,
                    rank: 0,
                    docs: Vec::new(),
                    prec,
                    marks: Marks { fork: None, priority: priorities.get(&(id, body)).copied() },
                    parts,
                    condition: None,
                    arrow: Arrow::None,
                }
            };
            let written = if self.rules[id].parent == id { origin.written } else { None };
            let written = written.map(|written| &source.rules[written.0 as usize]);
            let rule = Rule {
                docs: written.map(|rule| rule.docs.clone()).unwrap_or_default(),
                title: written.and_then(|rule| rule.title.clone()),
                is_entry: self.entries.contains(&id),
                alternatives: self.rules[id].bodies.iter().map(alternative).collect(),
                ..Rule::new(Text { text: names[id].clone(), loc })
            };
            document.rules.push(rule);
        }
        document
    }

    /// New rules follow the one that they came from; a new entry point goes before it.
    fn printing_order(&self) -> Vec<RuleId> {
        let mut order: Vec<RuleId> =
            self.rules.ids().filter(|&id| !self.rules[id].bodies.is_empty()).collect();
        order.sort_by_key(|id| (self.rules[*id].parent, !self.entries.contains(id)));
        order
    }

    /// A distinct name for each rule. The rules of the source get theirs first.
    fn names(&self, source: &Document) -> IndexVec<RuleId, String> {
        let tokens = source.tokens.iter().filter_map(|token| token.name.as_ref());
        let mut taken: Set<String> = tokens.map(|name| name.text.clone()).collect();
        taken
            .extend(source.precedence.iter().flat_map(|level| &level.members).map(Expr::to_string));
        let mut numbers: Map<&str, usize> = Map::default();
        let mut names = IndexVec::default();
        for rule in self.rules.iter() {
            let mut name = rule.name.clone();
            while !rule.bodies.is_empty() && !taken.insert(name.clone()) {
                let number = numbers.entry(&rule.name).or_insert(1);
                *number += 1;
                name = format!("{}{number}", rule.name);
            }
            names.push(name);
        }
        names
    }

    fn expr(&self, symbol: Symbol, names: &IndexVec<RuleId, String>, loc: Loc) -> Expr {
        let kind = match symbol {
            Symbol::Rule(rule) => ExprKind::Name(names[rule].clone(), Vec::new()),
            Symbol::Token(id) => {
                let token = &self.lowered.grammar.tokens[id];
                match (&token.literal, &self.lowered.lexicon.tokens[id].name) {
                    (Some(text), None) => ExprKind::Literal(text.clone()),
                    _ => ExprKind::Name(token.name.clone(), Vec::new()),
                }
            }
        };
        Expr { kind, loc }
    }

    /// The precedence that `body` has from its last token.
    fn inherited(&self, body: &Body) -> Option<Precedence> {
        let last = body.iter().rev().find_map(|&symbol| match symbol {
            Symbol::Token(token) => Some(token),
            Symbol::Rule(_) => None,
        });
        self.lowered.grammar.tokens[last?].precedence
    }

    fn drop_unused_tokens(&self, document: &mut Document) {
        let grammar = &self.lowered.grammar;
        let tokens = self.bodies().flatten().filter(|symbol| !is_rule(symbol));
        let used: Set<&str> = tokens.map(|&token| grammar.name(token)).collect();
        let named = named_by_attributes(document);
        let is_needed = |name: &Text| used.contains(&*name.text) || named.contains(&name.text);
        document.tokens.retain(|token| token.is_skip || token.name.as_ref().is_none_or(is_needed));
    }
}

/// The tokens that `#[after]` and `#![indentation]` name. They must stay declared.
fn named_by_attributes(document: &Document) -> Set<String> {
    let afters = document.tokens.iter().filter_map(|token| token.attributes.after.as_ref());
    let mut named: Set<String> =
        afters.flat_map(|after| &after.tokens).map(Expr::to_string).collect();
    if let Some(layout) = &document.options.indentation {
        named.extend([&layout.newline, &layout.indent, &layout.dedent].map(|it| it.text.clone()));
        named.extend(layout.brackets.iter().flatten().map(Expr::to_string));
    }
    named
}
