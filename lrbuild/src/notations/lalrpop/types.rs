//! Infers the types that rules leave out, as LALRPOP does: from the first alternative that has no
//! action and does not need the rule's own type. In a macro, a parameter stands for its type.

use super::code::Code;
use super::instances::Instances;
use super::tree::{Grammar, Rule, Selection, Symbol, SymbolKind, Terminal, selected};
use crate::base::Map;
use crate::syntax::tree::Repeat;

/// The search gives up beyond these.
const DEEPEST: usize = 500;
const MOST_STEPS: usize = 1_000_000;
const LONGEST_TYPE: usize = 1 << 12;

/// The types are written in LALRPOP's terms, as if the grammar had declared them.
pub struct Types<'g> {
    grammar: &'g Grammar,
    instances: &'g Instances,
    payloads: Map<&'g Terminal, String>,
    known: Vec<Option<String>>,
    /// The rules whose types are being inferred.
    open: Vec<usize>,
    steps: usize,
}

/// The type or the value for several that are taken together.
pub fn tuple(members: Vec<String>) -> String {
    if members.len() == 1 { members.concat() } else { format!("({})", members.join(", ")) }
}

impl<'g> Types<'g> {
    pub fn new(grammar: &'g Grammar, instances: &'g Instances) -> Self {
        let conversions = grammar.conversions();
        let payloads = conversions.filter(|it| !it.payloads.is_empty()).map(|it| {
            (&it.terminal, tuple(it.payloads.iter().map(|ty| ty.text.clone()).collect()))
        });
        let known =
            grammar.rules.iter().map(|rule| rule.ty.as_ref().map(|ty| ty.text.clone())).collect();
        Self { grammar, instances, payloads: payloads.collect(), known, open: Vec::new(), steps: 0 }
    }

    pub fn of_rule(&mut self, index: usize) -> Option<String> {
        if self.known[index].is_none() && self.open.len() < DEEPEST && !self.open.contains(&index) {
            let rule = &self.grammar.rules[index];
            self.open.push(index);
            let mut plain = rule.alternatives.iter().filter(|it| it.action.is_none());
            self.known[index] = plain.find_map(|alternative| {
                let passed =
                    alternative.symbols.iter().filter(|it| it.selection != Selection::None);
                passed.map(|symbol| self.of_symbol(symbol, rule)).collect::<Option<_>>().map(tuple)
            });
            self.open.pop();
        }
        self.known[index].clone()
    }

    fn of_terminal(&self, terminal: &Terminal) -> String {
        let own = self.grammar.token_type().map_or("&'input str", |ty| &ty.text);
        self.payloads.get(terminal).map_or(own, String::as_str).to_owned()
    }

    fn of_symbol(&mut self, symbol: &Symbol, rule: &Rule) -> Option<String> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return None;
        }
        let ty = match &symbol.kind {
            SymbolKind::Name(name, _) if rule.parameter(name).is_some() => name.clone(),
            SymbolKind::Name(name, arguments) => match self.instances.rules.get(name) {
                Some(&index) => self.of_use(index, arguments, rule)?,
                None => self.of_terminal(&Terminal::Named(name.clone())),
            },
            SymbolKind::Quoted(terminal) => self.of_terminal(terminal),
            SymbolKind::Group(inner) => {
                let members =
                    selected(inner).into_iter().map(|at| self.of_symbol(&inner[at], rule));
                tuple(members.collect::<Option<_>>()?)
            }
            SymbolKind::Repeat(item, Repeat::Optional) => {
                format!("Option<{}>", self.of_symbol(item, rule)?)
            }
            SymbolKind::Repeat(item, _) => format!("Vec<{}>", self.of_symbol(item, rule)?),
            SymbolKind::Marker(_) => {
                let location = self.grammar.location_type();
                location.map_or("usize", |ty| &ty.text).to_owned()
            }
            SymbolKind::Error => "lalrpop_util::ErrorRecovery<_, _, _>".to_owned(),
        };
        (ty.len() <= LONGEST_TYPE).then_some(ty)
    }

    /// The type of the rule `index`, where `within` gives it `arguments`.
    fn of_use(&mut self, index: usize, arguments: &[Symbol], within: &Rule) -> Option<String> {
        let ty = self.of_rule(index)?;
        let (code, mut given) = (Code::new(&ty), Map::default());
        for (parameter, argument) in self.grammar.rules[index].parameters.iter().zip(arguments) {
            if code.mentions(parameter) {
                given.insert(parameter.as_str(), self.of_symbol(argument, within)?);
            }
        }
        Some(code.renamed(|name| given.get(name).cloned()))
    }
}
