//! The runtime on real tables, against the textbook's driver on the reference automaton.

mod chains;
mod forks;
mod recovery;

use lrbuild_runtime::__private as runtime;
use lrbuild_runtime::{Node, ParseError, Tree};

use super::layout::Packing;
use super::rows::{Rows, Shortcuts};
use crate::Algorithm;
use crate::base::Random;
use crate::grammar::{Grammar, Symbol, TokenId};
use crate::testing::reference::{self, Move, Row};
use crate::testing::{Built, random_grammars};

/// The reference's stack: states, each with the tree of its symbol.
#[derive(Clone)]
struct Driver<'a> {
    grammar: &'a Grammar,
    table: &'a [Row],
    stack: Vec<(usize, String)>,
}

impl Driver<'_> {
    /// Whether `token` is shifted or accepted.
    fn feed(&mut self, token: TokenId) -> bool {
        loop {
            match self.table[self.stack.last().unwrap().0].moves.get(&token) {
                None | Some(Move::Forbidden) => return false,
                Some(Move::Accept) => return true,
                Some(&Move::Shift(state)) => {
                    self.stack.push((state, self.grammar.tokens[token].literal.clone().unwrap()));
                    return true;
                }
                Some(&Move::Reduce(production)) => {
                    let production = &self.grammar.productions[production];
                    let children: String = self
                        .stack
                        .drain(self.stack.len() - production.symbols.len()..)
                        .map(|slot| slot.1)
                        .collect();
                    let state = self.table[self.stack.last().unwrap().0].gotos[&production.rule];
                    self.stack.push((
                        state,
                        format!("{}({children})", self.grammar.name(Symbol::Rule(production.rule))),
                    ));
                }
            }
        }
    }

    fn expected(&self) -> Vec<TokenId> {
        self.grammar.tokens.ids().filter(|&token| self.clone().feed(token)).collect()
    }
}

fn show(node: Node<'_, '_, u32>, built: &Built) -> String {
    let inside = || node.children().map(|child| show(child, built)).collect::<String>();
    match built.tables.kinds.all[node.kind() as usize] {
        super::Meaning::Rule(rule) => {
            format!("{}({})", ["S", "A", "B", "C", "D"][rule.0 as usize], inside())
        }
        super::Meaning::Token(_) => node.text().to_owned(),
        _ => inside(),
    }
}

/// The leaves are the text, and each node is its children, with no trivia at its edges.
fn assert_well_formed(tree: &Tree<'_, u32>, text: &str) {
    let leaves: String = tree
        .root()
        .descendants()
        .filter(|node| node.is_token() || node.is_trivia())
        .map(Node::text)
        .collect();
    assert_eq!(leaves, text);
    for node in tree.root().descendants().filter(|node| node.children().len() > 0) {
        let mut at = node.span().start;
        for child in node.children() {
            assert_eq!((child.span().start, child.parent()), (at, Some(node)), "{tree:?}");
            at = child.span().end;
        }
        assert_eq!(at, node.span().end, "{tree:?}");
        // An empty rule is passed over, but what recovery made up counts as a token.
        let is_solid = |child: &Node<'_, '_, u32>| {
            child.descendants().any(|below| below.kind() < tree.root().kind())
        };
        let mut solid = node.children().filter(is_solid);
        assert!(
            node == tree.root()
                || !solid.next().into_iter().chain(solid.next_back()).any(Node::is_trivia),
            "{tree:?}"
        );
    }
}

/// Mostly tokens that can come, so that the input gets deep into the grammar.
fn random_input(mut driver: Driver<'_>, random: &mut Random) -> Vec<TokenId> {
    let all: Vec<TokenId> = driver.grammar.tokens.ids().collect();
    let mut tokens = Vec::new();
    while tokens.len() < 12 {
        let expected = driver.expected();
        let choices = if expected.is_empty() || random.below(10) == 0 { &all } else { &expected };
        let token = *random.pick(choices);
        if token == TokenId::END {
            break;
        }
        tokens.push(token);
        let mut next = driver.clone();
        if next.feed(token) {
            driver = next;
        }
    }
    tokens
}

fn spell(grammar: &Grammar, tokens: &[TokenId]) -> String {
    tokens
        .iter()
        .map(|&token| format!(" {}", grammar.tokens[token].literal.as_deref().unwrap()))
        .collect::<String>()
        + " "
}

#[test]
fn verdicts_trees_places_and_expected_sets_are_the_reference_s() {
    let mut random = Random::new(3);
    let (mut accepted, mut rejected, mut bypassing) = (0, 0, 0);
    for (round, (text, _)) in random_grammars(4, 700).enumerate() {
        let algorithm = Algorithm::ALL[round % 5];
        let Some(mut built) = Built::new(&text, algorithm) else { continue };
        bypassing += usize::from(built.tables.full.is_some());
        if round % 3 == 0 {
            let (lowered, automaton) = (&built.analysis.lowered, &built.analysis.automaton);
            let rows = Rows::new(&lowered.grammar, automaton, Shortcuts::Fused);
            let (productions, arena) = (built.tables.parse.productions, Box::leak(Box::default()));
            built.tables.parse =
                Packing::Displaced.lay_out(&lowered.grammar, &rows, productions, arena);
            (built.tables.full, built.tables.chains) = (None, None);
        }
        let grammar = &built.analysis.lowered.grammar;
        let table = reference::table(grammar, algorithm);
        let start = Driver { grammar, table: &table, stack: vec![(0, String::new())] };
        for _ in 0..12 {
            let tokens = random_input(start.clone(), &mut random);
            let input = spell(grammar, &tokens);
            let mut driver = start.clone();
            let failure = tokens.iter().chain([&TokenId::END]).position(|&token| {
                let mut next = driver.clone();
                !next.feed(token) || {
                    driver = next;
                    false
                }
            });
            let context = format!("{input:?} under {algorithm} with\n{text}");
            let error = built.run(|language| runtime::check(language, 0, &input));
            assert_eq!(
                error.as_ref().map(|error| error.span().start),
                failure.map(|at| 2 * at + 1),
                "{context}"
            );
            if let Some(error) = error {
                let mut expected: Vec<&str> =
                    driver.expected().iter().map(|&token| &*grammar.tokens[token].name).collect();
                expected.sort_by_key(|name| *name == "$");
                assert_eq!(error.expected(), expected, "{context}");
                rejected += 1;
            } else {
                let (tree, errors): (_, Vec<ParseError>) =
                    built.run(|language| runtime::tree(language, 0, &input));
                assert_eq!(
                    (errors.len(), &show(tree.root(), &built)),
                    (0, &driver.stack[1].1),
                    "{context}"
                );
                assert_well_formed(&tree, &input);
                accepted += 1;
            }
        }
    }
    assert!(
        accepted > 2000 && rejected > 1500 && bypassing > 50,
        "{accepted} {rejected} {bypassing}"
    );
}
