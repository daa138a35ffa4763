//! Tokens, rules and productions, and the grammar that holds them.

use crate::base::{BitSet, Collect, Index, IndexVec, PushAll, index_type};

index_type!(TokenId);
index_type!(RuleId);
index_type!(ProductionId);

pub type TokenSet = BitSet<TokenId>;

impl TokenId {
    /// The end of the input, `$`.
    pub const END: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Rule(RuleId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    /// Two of one level in a row are a syntax error.
    Nonassoc,
    /// Only the level is declared: a tie stays a conflict.
    Level,
}

impl Associativity {
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Level];

    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Level => "level",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Precedence {
    /// Higher binds tighter. It is the index of the declaring line.
    pub level: u32,
    pub associativity: Associativity,
}

#[derive(Clone, Debug)]
pub struct Token {
    /// The token as the grammar spells it: `NUMBER`, or `"+"` with its quotes.
    pub name: String,
    /// Its text, if that is fixed.
    pub literal: Option<String>,
    pub precedence: Option<Precedence>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// The name is in the user's terms, also for a helper: `Stmt+`, `Sep1<Expr, ",">`.
    pub name: String,
    pub productions: Vec<ProductionId>,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub rule: RuleId,
    pub symbols: Vec<Symbol>,
    pub precedence: Option<Precedence>,
    /// Whether it is marked `#[fork]`.
    pub is_fork: bool,
    /// Its `#[priority]`, or 0.
    pub priority: i32,
    /// Whether reducing it needs the next token even where no decision does, as a last `@start` does.
    pub looks_ahead: bool,
}

/// An augmented grammar. For each entry point `S`, one of the first `entries` rules is `S'`, and
/// the production with the same number is `S' → S $`. The others follow in the order of the source.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub tokens: IndexVec<TokenId, Token>,
    pub rules: IndexVec<RuleId, Rule>,
    pub productions: IndexVec<ProductionId, Production>,
    pub entries: usize,
    /// Yacc's `error`, if it is used.
    pub error: Option<TokenId>,
}

impl Production {
    pub fn last_token(&self) -> Option<TokenId> {
        self.symbols.iter().rev().find_map(|symbol| match *symbol {
            Symbol::Token(token) => Some(token),
            Symbol::Rule(_) => None,
        })
    }

    /// The rules among its symbols.
    pub fn rules(&self) -> impl Iterator<Item = RuleId> {
        let rule =
            |symbol: &Symbol| if let Symbol::Rule(rule) = *symbol { Some(rule) } else { None };
        self.symbols.iter().filter_map(rule)
    }
}

impl Grammar {
    /// The productions `S' → S $`.
    pub fn start_productions(&self) -> impl Iterator<Item = ProductionId> + use<> {
        (0..self.entries).map(ProductionId::new)
    }

    pub fn is_start(&self, production: ProductionId) -> bool {
        production.index() < self.entries
    }

    /// The user's rule `S` of each entry point.
    pub fn entry_rules(&self) -> impl Iterator<Item = RuleId> {
        self.start_productions().filter_map(|start| match self.productions[start].symbols[0] {
            Symbol::Rule(rule) => Some(rule),
            Symbol::Token(_) => None,
        })
    }

    /// An empty set with room for all tokens.
    pub fn no_tokens(&self) -> TokenSet {
        TokenSet::new(self.tokens.len())
    }

    pub fn all_tokens(&self) -> TokenSet {
        let mut tokens = self.no_tokens();
        for token in self.tokens.ids() {
            tokens.insert(token);
        }
        tokens
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }

    /// Writes a production as `E → E "+" T`, or with a dot as `E → E • "+" T`.
    pub fn show(&self, production: ProductionId, dot: Option<usize>) -> String {
        let Production { rule, symbols, .. } = &self.productions[production];
        let mut words: Vec<&str> = symbols.iter().map(|&symbol| self.name(symbol)).collect_vec();
        match dot {
            Some(dot) => words.insert(dot, "•"),
            None if words.is_empty() => words.push("ε"),
            None => {}
        }
        format!("{} → {}", self.rules[*rule].name, words.join(" "))
    }

    /// The rules that the entry points reach through the productions that are `usable`.
    pub fn reached(&self, usable: &dyn Fn(&Production) -> bool) -> IndexVec<RuleId, bool> {
        let mut reached = IndexVec::filled(false, self.rules.len());
        let mut unvisited: Vec<RuleId> = self.rules.ids().take(self.entries).collect_vec();
        while let Some(rule) = unvisited.pop() {
            if !std::mem::replace(&mut reached[rule], true) {
                let productions =
                    self.rules[rule].productions.iter().map(|&id| &self.productions[id]);
                unvisited.push_all(productions.filter(|p| usable(p)).flat_map(Production::rules));
            }
        }
        reached
    }

    /// The rules that are `is_source`, and all that reach one of those through the productions that
    /// are `usable`.
    pub fn reaching(
        &self,
        is_source: &dyn Fn(RuleId) -> bool,
        usable: &dyn Fn(&Production) -> bool,
    ) -> IndexVec<RuleId, bool> {
        let mut users = IndexVec::filled(Vec::new(), self.rules.len());
        for production in self.productions.iter().filter(|production| usable(production)) {
            for used in production.rules() {
                users[used].push(production.rule);
            }
        }
        let mut reaches = IndexVec::filled(false, self.rules.len());
        let mut unvisited = self.rules.ids().filter(|&rule| is_source(rule)).collect_vec();
        while let Some(rule) = unvisited.pop() {
            if !std::mem::replace(&mut reaches[rule], true) {
                unvisited.append(&mut users[rule]);
            }
        }
        reaches
    }
}
