//! The plain grammar that LALRPOP makes of a file: each use of a macro, each group, each repetition
//! and each marker is a rule of its own, called an *instance* here.
//!
//! The translation keeps macros and groups, but must know what they stand for. An instance has the
//! name that LALRPOP gives it, since names decide the order of inlining, and that moves positions.

use super::regexes;
use super::tree::{Condition, Grammar, Rule, Selection, Symbol, SymbolId, SymbolKind, Terminal};
use crate::base::text::count;
use crate::base::{Map, Set};
use crate::diagnostic::Diagnostic;
use crate::notations::reach::reachable;
use crate::notations::scanner::Result;
use crate::source::Loc;
use crate::syntax::tree::Repeat;

/// These end a macro that expands without end.
const MOST_INSTANCES: usize = 20_000;
const MOST_SYMBOLS: usize = 200_000;
const LONGEST_NAME: usize = 1 << 16;
const MOST_NAME_BYTES: usize = 1 << 26;

/// How deep inline rules may stand within each other.
const DEEPEST_INLINING: usize = 200;

pub type InstanceId = usize;

pub struct Instance {
    pub name: String,
    pub kind: InstanceKind,
    pub is_inline: bool,
    pub alternatives: Vec<Vec<InstanceId>>,
    /// Where it is declared, or else first used.
    pub loc: Loc,
}

pub enum InstanceKind {
    Terminal(Terminal),
    Error,
    /// The rule with this index, and its arguments.
    Rule(usize, Vec<InstanceId>),
    /// A group, a repetition or a marker.
    Helper,
}

/// A place in an alternative of an instance.
#[derive(Clone, Copy)]
pub struct Site {
    pub instance: InstanceId,
    pub alternative: usize,
    pub at: usize,
}

#[derive(Default)]
pub struct Instances {
    pub all: Vec<Instance>,
    /// What each symbol of the file stands for. In a macro, that can be several things or none.
    of_symbol: Map<SymbolId, Vec<InstanceId>>,
    /// Where each marker of the file stands, if it stands in a sequence.
    pub sites: Map<SymbolId, Vec<Site>>,
    /// The instances of each rule.
    pub of_rule: Vec<Vec<InstanceId>>,
    /// The index of each rule, by its name.
    pub rules: Map<String, usize>,
    /// The arguments for which a condition holds, by the indices of its rule and its alternative.
    pub admitted: Map<(usize, usize), Vec<String>>,
    /// Whether an entry point reaches each instance.
    pub is_reached: Vec<bool>,
    /// The inline instances, in the order in which LALRPOP inlines them.
    pub inlining: Vec<InstanceId>,
}

impl Instances {
    pub fn of(grammar: &Grammar) -> Result<Self> {
        let of_rule = vec![Vec::new(); grammar.rules.len()];
        let mut expander = Expander {
            grammar,
            instances: Self { of_rule, ..Self::default() },
            terminals: grammar.named_terminals().collect(),
            by_name: Map::default(),
            symbols: 0,
            name_bytes: 0,
        };
        expander.run()?;
        let mut instances = expander.instances;
        let entries = grammar.rules.iter().zip(&instances.of_rule).filter(|it| it.0.is_entry());
        let entries = entries.flat_map(|(_, instances)| instances.iter().copied()).collect();
        let uses: Vec<_> = instances.all.iter().map(|it| it.alternatives.concat()).collect();
        instances.is_reached = reachable(entries, &uses);
        instances.inlining = instances.inlining_order()?;
        Ok(instances)
    }

    pub fn of_symbol(&self, symbol: &Symbol) -> &[InstanceId] {
        self.of_symbol.get(&symbol.id).map_or(&[], Vec::as_slice)
    }

    pub fn terminal(&self, id: InstanceId) -> Option<&Terminal> {
        match &self.all[id].kind {
            InstanceKind::Terminal(terminal) => Some(terminal),
            _ => None,
        }
    }

    pub fn reaches_rule(&self, rule: usize) -> bool {
        self.of_rule[rule].iter().any(|&id| self.is_reached[id])
    }

    /// Whether some instance of the rule with the index `rule` has the alternative `at`.
    pub fn has_alternative(&self, grammar: &Grammar, rule: usize, at: usize) -> bool {
        let is_conditional = grammar.rules[rule].alternatives[at].condition.is_some();
        !self.of_rule[rule].is_empty()
            && (!is_conditional || self.admitted.contains_key(&(rule, at)))
    }

    /// LALRPOP takes the inline rules in the order of their names. Before each it inlines those
    /// that it uses, from its last symbol to its first.
    fn inlining_order(&self) -> Result<Vec<InstanceId>> {
        let mut roots: Vec<InstanceId> = (0..self.all.len()).collect();
        roots.sort_by_key(|&id| &self.all[id].name);
        let (mut order, mut heights) = (Vec::new(), vec![None; self.all.len()]);
        for root in roots {
            self.visit(root, 0, &mut heights, &mut order)?;
        }
        Ok(order)
    }

    /// Gives how deep inline rules nest in `id`, and notes that in `heights`.
    fn visit(
        &self,
        id: InstanceId,
        depth: usize,
        heights: &mut [Option<usize>],
        order: &mut Vec<InstanceId>,
    ) -> Result<usize> {
        let instance = &self.all[id];
        if !instance.is_inline {
            return Ok(0);
        }
        if depth + heights[id].unwrap_or(0) > DEEPEST_INLINING {
            let message =
                format!("inline rules nest in a circle, or more than {DEEPEST_INLINING} deep");
            return Err(Diagnostic::error(message).at(instance.loc, ""));
        }
        if let Some(height) = heights[id] {
            return Ok(height);
        }
        let mut height = 1;
        for &inner in instance.alternatives.iter().flatten().rev() {
            height = height.max(1 + self.visit(inner, depth + 1, heights, order)?);
        }
        heights[id] = Some(height);
        order.push(id);
        Ok(height)
    }
}

struct Expander<'g> {
    grammar: &'g Grammar,
    instances: Instances,
    terminals: Set<&'g str>,
    by_name: Map<String, InstanceId>,
    /// The work so far.
    symbols: usize,
    name_bytes: usize,
}

/// The rule whose symbols are being expanded, and its arguments.
#[derive(Clone, Copy)]
struct Scope<'a> {
    rule: &'a Rule,
    arguments: &'a [InstanceId],
}

impl Expander<'_> {
    fn run(&mut self) -> Result<()> {
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            let name = &rule.name;
            if let Some(first) = self.instances.rules.insert(name.text.clone(), index) {
                let first = self.grammar.rules[first].name.loc;
                return Err(Diagnostic::duplicate(&format!("`{}`", name.text), name.loc, first));
            }
            if self.terminals.contains(name.text.as_str()) {
                let message = format!("`{}` is both a terminal and a rule", name.text);
                return Err(Diagnostic::error(message).at(name.loc, ""));
            }
            if rule.parameters.is_empty() {
                self.rule(index, name.text.clone(), Vec::new(), name.loc)?;
            }
        }
        let mut next = 0;
        while let Some(instance) = self.instances.all.get(next) {
            if let InstanceKind::Rule(index, arguments) = &instance.kind {
                self.expand_rule(next, *index, &arguments.clone())?;
            }
            next += 1;
        }
        for list in self.instances.of_symbol.values_mut() {
            list.sort_unstable();
            list.dedup();
        }
        Ok(())
    }

    fn expand_rule(
        &mut self,
        id: InstanceId,
        index: usize,
        arguments: &[InstanceId],
    ) -> Result<()> {
        let scope = Scope { rule: &self.grammar.rules[index], arguments };
        for (at, alternative) in scope.rule.alternatives.iter().enumerate() {
            self.spend(0, alternative.loc)?;
            if let Some(condition) = &alternative.condition {
                let Some(argument) = self.admitted(condition, scope)? else { continue };
                let admitted = self.instances.admitted.entry((index, at)).or_default();
                if !admitted.contains(&argument) {
                    admitted.push(argument);
                }
            }
            let members = self.sequence(&alternative.symbols, scope)?;
            self.note_sites(&alternative.symbols, id, self.instances.all[id].alternatives.len());
            self.instances.all[id].alternatives.push(members);
        }
        Ok(())
    }

    /// The argument that `condition` tests, if the condition holds.
    fn admitted(&self, condition: &Condition, scope: Scope<'_>) -> Result<Option<String>> {
        let error = |message: &str| Diagnostic::error(message).at(condition.loc, "");
        let at = scope.rule.parameter(&condition.parameter);
        let argument = scope.arguments[at.ok_or_else(|| error("a condition tests a parameter"))?];
        let Some(Terminal::Literal(text)) = self.instances.terminal(argument) else {
            let error = error("this condition needs a string as its argument");
            return Err(error.at(self.instances.all[argument].loc, "it is given this"));
        };
        let holds = if condition.is_regex {
            regexes::is_match(&condition.text, text).map_err(error)?
        } else {
            *text == condition.text
        };
        Ok((holds != condition.is_negated).then(|| text.clone()))
    }

    fn note_sites(&mut self, symbols: &[Symbol], instance: InstanceId, alternative: usize) {
        for (at, marker) in symbols.iter().enumerate().filter(|(_, symbol)| symbol.is_marker()) {
            self.instances.sites.entry(marker.id).or_default().push(Site {
                instance,
                alternative,
                at,
            });
        }
    }

    fn spend(&mut self, name_bytes: usize, loc: Loc) -> Result<()> {
        self.symbols += 1;
        self.name_bytes += name_bytes;
        if self.symbols <= MOST_SYMBOLS
            && self.instances.all.len() <= MOST_INSTANCES
            && name_bytes <= LONGEST_NAME
            && self.name_bytes <= MOST_NAME_BYTES
        {
            return Ok(());
        }
        let note = format!(
            "it may have {MOST_INSTANCES} rules and {MOST_SYMBOLS} symbols; \
             a macro that gives itself ever longer arguments has no end"
        );
        Err(Diagnostic::error("the grammar is too large once its macros are written out")
            .at(loc, "the limit was reached here")
            .note(note))
    }

    fn sequence(&mut self, symbols: &[Symbol], scope: Scope<'_>) -> Result<Vec<InstanceId>> {
        symbols.iter().map(|symbol| self.symbol(symbol, scope)).collect()
    }

    /// The names of `members`, which `symbols` stand for. It stops once they are too long to be
    /// used.
    fn names(&self, symbols: &[Symbol], members: &[InstanceId], separator: &str) -> String {
        let mut names = String::new();
        for (at, (symbol, &member)) in symbols.iter().zip(members).enumerate() {
            let (open, close) =
                if symbol.selection == Selection::Chosen { ("<", ">") } else { ("", "") };
            if names.len() <= LONGEST_NAME {
                let separator = if at > 0 { separator } else { "" };
                names.extend([separator, open, &self.instances.all[member].name, close]);
            }
        }
        names
    }

    fn symbol(&mut self, symbol: &Symbol, scope: Scope<'_>) -> Result<InstanceId> {
        let (loc, members) = (symbol.loc, self.sequence(symbol.children(), scope)?);
        let id = match &symbol.kind {
            SymbolKind::Name(name, _) => self.named(symbol, name, members, scope)?,
            SymbolKind::Quoted(terminal) => self.terminal(terminal.clone(), loc)?,
            SymbolKind::Error => self.intern("!".to_owned(), InstanceKind::Error, false, loc)?,
            SymbolKind::Marker(marker) => {
                self.helper(marker.spelling().to_owned(), vec![vec![]], loc)?
            }
            SymbolKind::Group(inner) => {
                let name = format!("({})", self.names(inner, &members, " "));
                let id = self.helper(name, vec![members], loc)?;
                self.note_sites(inner, id, 0);
                id
            }
            SymbolKind::Repeat(_, repeat) => self.repetition(members[0], *repeat, loc)?,
        };
        self.instances.of_symbol.entry(symbol.id).or_default().push(id);
        Ok(id)
    }

    fn named(
        &mut self,
        symbol: &Symbol,
        name: &str,
        arguments: Vec<InstanceId>,
        scope: Scope<'_>,
    ) -> Result<InstanceId> {
        let (parameter, rule) =
            (scope.rule.parameter(name), self.instances.rules.get(name).copied());
        let wanted = match (parameter, rule) {
            (None, Some(rule)) => self.grammar.rules[rule].parameters.len(),
            (None, None) if !self.terminals.contains(name) => {
                let known = self.grammar.rules.iter().map(|rule| rule.name.text.as_str());
                let error = Diagnostic::error(format!("there is no rule or terminal `{name}`"));
                return Err(error.at(symbol.loc, "not declared").suggest(name, known));
            }
            _ => 0,
        };
        if wanted != arguments.len() {
            let message =
                format!("`{name}` takes {}, not {}", count(wanted, "argument"), arguments.len());
            return Err(Diagnostic::error(message).at(symbol.loc, ""));
        }
        match (parameter, rule) {
            (Some(at), _) => self.spend(0, symbol.loc).map(|()| scope.arguments[at]),
            (None, Some(rule)) if wanted == 0 => {
                self.rule(rule, name.to_owned(), arguments, symbol.loc)
            }
            (None, Some(rule)) => {
                let name = format!("{name}<{}>", self.names(symbol.children(), &arguments, ", "));
                self.rule(rule, name, arguments, symbol.loc)
            }
            (None, None) => self.terminal(Terminal::Named(name.to_owned()), symbol.loc),
        }
    }

    /// `X+` is a rule with left recursion, and `X*` is an inline rule for nothing or that.
    fn repetition(&mut self, item: InstanceId, repeat: Repeat, loc: Loc) -> Result<InstanceId> {
        let name = format!("{}{}", self.instances.all[item].name, repeat.sign());
        match repeat {
            Repeat::Optional => self.helper(name, vec![vec![item], vec![]], loc),
            Repeat::Any => {
                let some = self.repetition(item, Repeat::Some, loc)?;
                self.helper(name, vec![vec![], vec![some]], loc)
            }
            Repeat::Some => {
                let id = self.intern(name, InstanceKind::Helper, false, loc)?;
                self.instances.all[id].alternatives = vec![vec![item], vec![id, item]];
                Ok(id)
            }
        }
    }

    fn helper(
        &mut self,
        name: String,
        alternatives: Vec<Vec<InstanceId>>,
        loc: Loc,
    ) -> Result<InstanceId> {
        let id = self.intern(name, InstanceKind::Helper, true, loc)?;
        self.instances.all[id].alternatives = alternatives;
        Ok(id)
    }

    fn terminal(&mut self, terminal: Terminal, loc: Loc) -> Result<InstanceId> {
        let name = match &terminal {
            Terminal::Literal(text) => format!("{text:?}"),
            Terminal::Regex(regex) => format!("r#{regex:?}#"),
            Terminal::Named(name) => name.clone(),
        };
        self.intern(name, InstanceKind::Terminal(terminal), false, loc)
    }

    fn rule(
        &mut self,
        index: usize,
        name: String,
        arguments: Vec<InstanceId>,
        loc: Loc,
    ) -> Result<InstanceId> {
        let (known, is_inline) = (self.instances.all.len(), self.grammar.rules[index].is_inline);
        let id = self.intern(name, InstanceKind::Rule(index, arguments), is_inline, loc)?;
        if id == known {
            self.instances.of_rule[index].push(id);
        }
        Ok(id)
    }

    fn intern(
        &mut self,
        name: String,
        kind: InstanceKind,
        is_inline: bool,
        loc: Loc,
    ) -> Result<InstanceId> {
        self.spend(name.len(), loc)?;
        let all = &mut self.instances.all;
        // A name in backquotes may look like that of another kind of instance.
        let key = format!("{:?}{name}", std::mem::discriminant(&kind));
        Ok(*self.by_name.entry(key).or_insert_with(|| {
            all.push(Instance { name, kind, is_inline, alternatives: Vec::new(), loc });
            all.len() - 1
        }))
    }
}
