//! Writes symbols in `.lr`, so that each whose value matters has the value that it had.

use super::code::Code;
use super::external::variant;
use super::instances::Instances;
use super::names::{Names, identifier};
use super::output::Caveat;
use super::positions::{Decision, Positions};
use super::tokens::{Spelling, Tokens};
use super::tree::{Grammar, Marker, Rule, Symbol, SymbolKind, Terminal, selected};
use super::types::tuple;
use super::values::Values;
use crate::base::Map;
use crate::source::Loc;

/// A rule that the translation adds.
pub struct Helper {
    pub text: String,
    /// Its first use.
    pub loc: Loc,
}

/// What a helper is for.
#[derive(PartialEq, Eq, Hash)]
enum Purpose {
    /// To take the values at these indices from so many symbols.
    Pick(Vec<usize>, usize),
    Token(Terminal),
}

/// The rule whose symbols are written.
#[derive(Clone, Copy)]
pub struct Within<'a> {
    pub rule: &'a Rule,
    /// Its type in the translation.
    pub ty: Option<&'a str>,
}

pub struct Speller<'g> {
    pub grammar: &'g Grammar,
    pub instances: &'g Instances,
    pub values: Values,
    pub tokens: Tokens,
    pub names: Names,
    /// The name of each rule in the translation.
    pub rules: Vec<String>,
    pub helpers: Vec<Helper>,
    /// What is not exact in the symbols since this was last emptied.
    pub caveats: Vec<Caveat>,
    /// Whether some `@end` needs `#![empty_at_next_token]`.
    pub follows_empty: bool,
    positions: Positions<'g>,
    helper_names: Map<Purpose, String>,
}

impl<'g> Speller<'g> {
    pub fn new(
        grammar: &'g Grammar,
        instances: &'g Instances,
        values: Values,
        tokens: Tokens,
        mut names: Names,
    ) -> Self {
        let rules = grammar.rules.iter().enumerate();
        let rules = rules
            .map(|(at, rule)| names.keep(&rule.name.text, instances.reaches_rule(at)))
            .collect();
        Self {
            grammar,
            instances,
            values,
            tokens,
            names,
            rules,
            helpers: Vec::new(),
            caveats: Vec::new(),
            follows_empty: false,
            positions: Positions::new(instances),
            helper_names: Map::default(),
        }
    }

    pub fn spell(&mut self, symbol: &Symbol, within: Within<'_>) -> Spelling {
        match &symbol.kind {
            SymbolKind::Name(name, _) if within.rule.parameter(name).is_some() => {
                self.parameter(symbol, name, within)
            }
            SymbolKind::Name(name, arguments) => match self.instances.rules.get(name) {
                Some(&rule) => {
                    let arguments: Vec<String> =
                        arguments.iter().map(|it| self.spell(it, within).text).collect();
                    Spelling::new(applied(&self.rules[rule], &arguments), false)
                }
                None => self.terminal(symbol, &Terminal::Named(name.clone())),
            },
            SymbolKind::Quoted(terminal) => self.terminal(symbol, terminal),
            SymbolKind::Group(inner) => self.group(symbol, inner, within),
            SymbolKind::Repeat(item, repeat) => {
                let item = self.spell(item, within).text;
                let item = if item.ends_with(['?', '*', '+']) { format!("({item})") } else { item };
                Spelling::new(format!("{item}{}", repeat.sign()), false)
            }
            SymbolKind::Marker(marker) => {
                Spelling::new(self.decide(symbol, *marker, |_| false).usual.spelling(), false)
            }
            SymbolKind::Error => Spelling::new("@error", false),
        }
    }

    /// Decides on a marker, and notes what follows from that.
    pub fn decide(
        &mut self,
        symbol: &Symbol,
        marker: Marker,
        can_test: impl Fn(usize) -> bool,
    ) -> Decision {
        let decision = self.positions.decide(symbol, marker, can_test);
        self.follows_empty |= decision.follows_empty;
        if !decision.is_exact {
            let (ours, other) = (decision.usual.spelling(), decision.usual.other().spelling());
            let what = format!("the position of `{}` may move", marker.spelling());
            let advice = format!(
                "it is now `{ours}`, but LALRPOP can give `{other}` where a symbol beside it matches nothing"
            );
            self.caveats.push(Caveat::new(&what, symbol.loc, &advice));
        }
        decision
    }

    fn parameter(&self, symbol: &Symbol, name: &str, within: Within<'_>) -> Spelling {
        let is_in_type = within.ty.is_some_and(|ty| Code::new(ty).mentions(name));
        let kinds: Vec<Option<bool>> = (self.instances.of_symbol(symbol).iter())
            .map(|&id| self.argument_is_literal(id).map(|is_literal| is_literal && !is_in_type))
            .collect();
        let first = kinds.first().copied().flatten();
        let is_literal = if kinds.iter().all(|it| *it == first) { first } else { None };
        Spelling { text: name.to_owned(), is_literal }
    }

    fn argument_is_literal(&self, id: usize) -> Option<bool> {
        let instance = &self.instances.all[id];
        match self.instances.terminal(id) {
            Some(terminal) => self.tokens.spellings.get(terminal)?.is_literal,
            // A group may have become just the literal in it.
            None => (!instance.name.ends_with(')')).then_some(false),
        }
    }

    fn terminal(&mut self, symbol: &Symbol, terminal: &Terminal) -> Spelling {
        let Some(spelling) = self.tokens.spellings.get(terminal).cloned() else {
            // It is an argument that only conditions test, or that nothing uses.
            let is_literal = matches!(terminal, Terminal::Literal(_));
            return Spelling::new(
                if is_literal { terminal.spelling() } else { "()".to_owned() },
                is_literal,
            );
        };
        let mut conversions = self.grammar.conversions();
        let is_remade = self.values.remade.contains(&symbol.id);
        let conversion =
            is_remade.then(|| conversions.find(|it| it.terminal == *terminal)).flatten();
        let (Some(conversion), Some(ty)) = (conversion, self.grammar.token_type()) else {
            return spelling;
        };
        let (ty, value) = (&ty.text, &conversion.pattern.text);
        let base = format!("{}Token", identifier(variant(value), "Plain"));
        let rest = format!(": {ty} {{ {} => {value} }}", spelling.text);
        Spelling::new(
            self.helper(Purpose::Token(terminal.clone()), &base, &rest, symbol.loc),
            false,
        )
    }

    fn group(&mut self, group: &Symbol, inner: &[Symbol], within: Within<'_>) -> Spelling {
        let is_valued = self.values.symbols.contains(&group.id);
        let selected = if is_valued { selected(inner) } else { Vec::new() };
        let (mut members, mut picked) = (Vec::new(), Vec::new());
        for (at, symbol) in inner.iter().enumerate() {
            if selected.contains(&at) {
                picked.push(members.len());
            } else if symbol.is_marker() {
                continue;
            }
            members.push(self.spell(symbol, within));
        }
        if let [only] = &members[..] {
            return only.clone();
        }
        let is_passed_over = |(at, member): (usize, &Spelling)| {
            picked.contains(&at) || member.is_literal == Some(true)
        };
        if is_valued && !members.iter().enumerate().all(is_passed_over) {
            let arguments: Vec<String> = members.into_iter().map(|member| member.text).collect();
            return Spelling::new(
                applied(&self.picker(picked, arguments.len(), group.loc), &arguments),
                false,
            );
        }
        // In parentheses of its own, a literal counts as a value.
        let texts = members.into_iter().enumerate().map(|(at, member)| {
            if picked.contains(&at) && member.is_literal != Some(false) {
                format!("({})", member.text)
            } else {
                member.text
            }
        });
        Spelling::new(format!("({})", texts.collect::<Vec<_>>().join(" ")), false)
    }

    /// The helper that matches its `count` arguments, and gives the values of those at `picked`.
    fn picker(&mut self, picked: Vec<usize>, count: usize, loc: Loc) -> String {
        let base = match (&picked[..], count) {
            ([0], 2) => "First".to_owned(),
            ([1], 2) => "Second".to_owned(),
            ([1], 3) => "Middle".to_owned(),
            _ => {
                let numbers: Vec<String> =
                    picked.iter().take(8).map(|at| (at + 1).to_string()).collect();
                format!("Pick{}Of{count}", numbers.join("And"))
            }
        };
        let parameter = |at: usize| {
            if count <= 26 { char::from(b'A' + at as u8).to_string() } else { format!("T{at}") }
        };
        let parameters: Vec<String> = (0..count).map(parameter).collect();
        let ty = tuple(picked.iter().map(|&at| parameter(at)).collect());
        let symbols = parameters.iter().enumerate().map(|(at, name)| {
            if picked.contains(&at) {
                format!("{}:{name}", name.to_lowercase())
            } else {
                name.clone()
            }
        });
        let symbols = symbols.collect::<Vec<_>>().join(" ");
        let rest =
            format!("<{}>: {ty} {{ {symbols} => {} }}", parameters.join(", "), ty.to_lowercase());
        self.helper(Purpose::Pick(picked, count), &base, &rest, loc)
    }

    /// The name of the helper for `purpose`. A new one is declared with `rest` after its name.
    fn helper(&mut self, purpose: Purpose, base: &str, rest: &str, loc: Loc) -> String {
        let Self { helper_names, helpers, names, .. } = self;
        let name = helper_names.entry(purpose).or_insert_with(|| {
            let name = names.fresh(base);
            helpers.push(Helper { text: format!("#[inline]\n{name}{rest}"), loc });
            name
        });
        name.clone()
    }
}

/// `name<a, b>`, or just the name if there are no arguments.
pub fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}<{}>", arguments.join(", ")) }
}
