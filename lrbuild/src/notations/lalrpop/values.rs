//! Finds the symbols whose values matter.
//!
//! In LALRPOP every symbol has a value: a token with no payload gives itself, and a rule with no
//! type gives a tuple. To keep all of those would cost speed and make the grammar harder to read.
//!
//! Two uses of one list, or of one macro, must be written alike, or they would become two rules
//! that match the same text. So where one of them matters, all do.

use super::code::Code;
use super::instances::{InstanceId, InstanceKind, Instances};
use super::tree::{
    Alternative, Grammar, Rule, Selection, Symbol, SymbolId, SymbolKind, Terminal, selected,
};
use crate::base::{Map, Set};
use crate::syntax::tree::Repeat;

#[derive(Default)]
pub struct Values {
    pub symbols: Set<SymbolId>,
    /// Whether each rule needs its type.
    pub rules: Vec<bool>,
    /// The terminals with no payload that give themselves wherever they stand.
    pub terminals: Set<Terminal>,
    /// The uses of other such terminals that must give the token. An inline rule makes it anew.
    pub remade: Set<SymbolId>,
}

impl Values {
    pub fn of(grammar: &Grammar, instances: &Instances) -> Self {
        let conversions = grammar.conversions();
        let mut search = Search {
            grammar,
            instances,
            values: Self { rules: vec![false; grammar.rules.len()], ..Self::default() },
            bare: conversions
                .filter(|it| it.payloads.is_empty())
                .map(|it| (&it.terminal, it.is_constant))
                .collect(),
            shared: Set::default(),
            uses: Map::default(),
            wanted: Vec::new(),
            seen: vec![false; instances.all.len()],
        };
        search.run();
        search.values
    }
}

enum Wanted<'g> {
    Symbol(&'g Symbol),
    Instance(InstanceId),
    Rule(usize),
}

struct Search<'g> {
    grammar: &'g Grammar,
    instances: &'g Instances,
    values: Values,
    /// The terminals with no payload, and whether each is a constant.
    bare: Map<&'g Terminal, bool>,
    /// The lists, and the symbols within lists and arguments.
    shared: Set<SymbolId>,
    /// The symbols that stand for each instance. Those for `X*` are listed under `X+`.
    uses: Map<InstanceId, Vec<&'g Symbol>>,
    wanted: Vec<Wanted<'g>>,
    seen: Vec<bool>,
}

impl<'g> Search<'g> {
    fn run(&mut self) {
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            let symbols = rule.alternatives.iter().flat_map(|alternative| &alternative.symbols);
            symbols.for_each(|symbol| self.register(symbol, false));
            let has_action = rule.alternatives.iter().any(|it| it.action.is_some());
            if rule.ty.is_some() || rule.is_entry() || has_action {
                self.wanted.push(Wanted::Rule(index));
            }
        }
        while let Some(wanted) = self.wanted.pop() {
            match wanted {
                Wanted::Symbol(symbol) => self.symbol(symbol),
                Wanted::Instance(id) => self.instance(id),
                Wanted::Rule(index) => self.rule(index),
            }
        }
        // An inline rule is only worth having if the terminal also stands where it gives nothing.
        for (&id, uses) in &self.uses {
            let Some(terminal) = self.instances.terminal(id) else { continue };
            let Values { remade, terminals, .. } = &mut self.values;
            if terminals.contains(terminal) || uses.iter().all(|it| remade.contains(&it.id)) {
                terminals.insert(terminal.clone());
                uses.iter().for_each(|symbol| _ = remade.remove(&symbol.id));
            }
        }
    }

    fn register(&mut self, symbol: &'g Symbol, is_within_shared: bool) {
        let is_list = matches!(symbol.kind, SymbolKind::Repeat(_, Repeat::Any | Repeat::Some));
        if is_within_shared || is_list {
            self.shared.insert(symbol.id);
        }
        for &id in self.instances.of_symbol(symbol) {
            let id = self.as_some(id);
            self.uses.entry(id).or_default().push(symbol);
        }
        let is_shared = is_within_shared || is_list || matches!(symbol.kind, SymbolKind::Name(..));
        symbol.children().iter().for_each(|inner| self.register(inner, is_shared));
    }

    /// `X+` for `X*`, and any other instance itself.
    fn as_some(&self, id: InstanceId) -> InstanceId {
        let instance = &self.instances.all[id];
        match (&instance.kind, &instance.alternatives[..]) {
            (InstanceKind::Helper, [none, some]) if none.is_empty() => some[0],
            _ => id,
        }
    }

    fn rule(&mut self, index: usize) {
        if std::mem::replace(&mut self.values.rules[index], true) {
            return;
        }
        let rule = &self.grammar.rules[index];
        rule.alternatives.iter().for_each(|it| self.wanted.extend(given(it).map(Wanted::Symbol)));
        let in_type = parameters_in_type(rule);
        for &id in &self.instances.of_rule[index] {
            if let InstanceKind::Rule(_, arguments) = &self.instances.all[id].kind {
                self.wanted.extend(in_type.iter().map(|&at| Wanted::Instance(arguments[at])));
            }
        }
    }

    fn symbol(&mut self, symbol: &'g Symbol) {
        if !self.values.symbols.insert(symbol.id) {
            return;
        }
        for &id in self.instances.of_symbol(symbol) {
            let terminal = self.instances.terminal(id).filter(|it| symbol.is_terminal(it));
            if terminal.is_some_and(|it| self.bare.get(it) == Some(&true))
                && !self.shared.contains(&symbol.id)
            {
                self.values.remade.insert(symbol.id);
            } else {
                self.wanted.push(Wanted::Instance(self.as_some(id)));
            }
        }
        match &symbol.kind {
            SymbolKind::Repeat(item, _) => self.wanted.push(Wanted::Symbol(item)),
            SymbolKind::Group(inner) => {
                self.wanted
                    .extend(selected(inner).into_iter().map(|at| Wanted::Symbol(&inner[at])));
            }
            _ => {}
        }
    }

    fn instance(&mut self, id: InstanceId) {
        let id = self.as_some(id);
        if std::mem::replace(&mut self.seen[id], true) {
            return;
        }
        match &self.instances.all[id].kind {
            InstanceKind::Terminal(terminal) if self.bare.contains_key(terminal) => {
                self.values.terminals.insert(terminal.clone());
            }
            InstanceKind::Rule(index, _) => self.wanted.push(Wanted::Rule(*index)),
            InstanceKind::Helper => {
                let uses = self.uses.get(&id).into_iter().flatten();
                let shared = uses.filter(|it| self.shared.contains(&it.id) && !it.is_marker());
                self.wanted.extend(shared.map(|&symbol| Wanted::Symbol(symbol)));
            }
            _ => {}
        }
    }
}

/// The indices of the parameters that the rule's own type names.
fn parameters_in_type(rule: &Rule) -> Vec<usize> {
    let ty = Code::new(rule.ty.as_ref().map_or("", |ty| &ty.text));
    (0..rule.parameters.len()).filter(|&at| ty.mentions(&rule.parameters[at])).collect()
}

/// The symbols whose values `alternative` takes, and does more with than count.
fn given(alternative: &Alternative) -> impl Iterator<Item = &Symbol> {
    const COUNTS: [&str; 6] = [
        ". is_some (",
        ". is_none (",
        ". is_empty (",
        ". len (",
        ". map ( | _ |",
        ". map_or ( false , | _ |",
    ];
    let code = alternative.action.as_ref().map(|action| Code::new(&action.code.text));
    alternative.symbols.iter().filter(move |symbol| {
        match (&symbol.selection, &symbol.kind, &code) {
            (Selection::Named { name, .. }, SymbolKind::Repeat(..), Some(code)) => {
                let is_counted =
                    |at: usize| COUNTS.iter().any(|it| code.after(at + 1, it).is_some());
                code.captures(name) || !code.free(name).all(is_counted)
            }
            (selection, ..) => *selection != Selection::None,
        }
    })
}
