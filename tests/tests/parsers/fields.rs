//! The labels and fields of trees, against the values that hooks receive on random grammars.

use lrbuild_runtime::{BoxedError, Kind, Node, Span, Spanned};

use crate::generator::Random;
use crate::generator::labelled::Labelled;

/// A value that a hook can receive.
pub trait Value {
    /// Adds the tokens and the rules' values that it holds.
    fn flatten(&self, to: &mut Vec<String>);
}

impl Value for &str {
    fn flatten(&self, to: &mut Vec<String>) {
        // A token that recovery has made up is a letter with no number.
        to.push(if self.len() == 1 { "missing" } else { self }.to_owned());
    }
}

impl Value for String {
    fn flatten(&self, to: &mut Vec<String>) {
        to.push(self.clone());
    }
}

impl<T: Value> Value for Option<T> {
    fn flatten(&self, to: &mut Vec<String>) {
        self.iter().for_each(|value| value.flatten(to));
    }
}

impl<T: Value> Value for Vec<T> {
    fn flatten(&self, to: &mut Vec<String>) {
        self.iter().for_each(|value| value.flatten(to));
    }
}

impl<T: Value> Value for Spanned<T> {
    fn flatten(&self, to: &mut Vec<String>) {
        self.value.flatten(to);
    }
}

impl<A: Value, B: Value> Value for (A, B) {
    fn flatten(&self, to: &mut Vec<String>) {
        self.0.flatten(to);
        self.1.flatten(to);
    }
}

/// What each hook and action returns. A field with nothing in it is left out.
pub fn spell(label: &str, fields: &[(&str, &dyn Value)]) -> String {
    let mut text = format!("{label}{{");
    for (name, value) in fields {
        let mut items = Vec::new();
        value.flatten(&mut items);
        if !items.is_empty() {
            text += &format!("{name}=[{}]", items.join(" "));
        }
    }
    text + "}"
}

/// The same text, made from the tree alone.
fn spell_node<K: Kind>(node: Node<'_, '_, K>) -> String {
    if node.is_error() {
        return "missing".to_owned();
    } else if node.is_token() {
        return node.text().to_owned();
    }
    let names = (0..12).map(|at| format!("f{at}")).chain(["first", "second"].map(String::from));
    let values: Vec<(String, Vec<String>)> =
        names.map(|name| (name.clone(), node.fields(&name).map(spell_node).collect())).collect();
    for (name, _) in &values {
        assert!(node.field(name) == node.fields(name).next());
    }
    let fields: Vec<_> = values.iter().map(|(name, it)| (&name[..], it as &dyn Value)).collect();
    spell(node.label().unwrap_or_default(), &fields)
}

/// Sentences, and as many again with a word dropped, doubled or swapped.
fn inputs(seed: u64) -> Vec<String> {
    let (grammar, random) = (Labelled::new(seed), &mut Random::new(seed));
    let mut input = |round: usize| {
        let mut words = grammar.sentence(random);
        if round % 2 == 1 && !words.is_empty() {
            let [at, other] = [(); 2].map(|()| random.below(words.len()));
            match random.below(3) {
                0 => _ = words.remove(at),
                1 => words.insert(at, words[other].clone()),
                _ => words.swap(at, other),
            }
        }
        words.join(" ")
    };
    (0..80).map(&mut input).collect()
}

struct Speller;

macro_rules! labelled {
    ($($name:ident = $seed:literal { $($hooks:tt)* })*) => {
        $(lrbuild_runtime::include_parser!($name);

        #[allow(clippy::all, reason = "the generator writes these")]
        impl<'input> $name::Hooks<'input> for Speller { $($hooks)* })*

        #[test]
        fn fields_are_what_hooks_receive() {
            let mut counts = [0, 0];
            $(for text in inputs($seed) {
                let (tree, errors) = $name::R0Parser::new().tree(&text);
                let Some(value) = $name::R0Parser::with(&mut Speller).recover(&text).value else {
                    assert!(!errors.is_empty());
                    continue;
                };
                let view = tree.root().children().find_map($name::nodes::R0::cast).unwrap();
                let grammar = Labelled::new($seed).text();
                assert_eq!(spell_node(view.node()), value, "{text:?} with\n{grammar}\n{tree:?}");
                counts[usize::from(!errors.is_empty())] += 1;
            })*
            assert!(counts[0] > 400 && counts[1] > 200, "{counts:?}");
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/labelled.rs"));
