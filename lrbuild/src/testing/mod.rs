//! What the unit tests of several stages share.

pub mod earley;
pub mod reference;

use std::fmt::Write;
use std::path::Path;

use crate::automaton::Automaton;
use crate::base::Random;
use crate::diagnostic::Diagnostics;
use crate::lower::{self, Lowered, Scope};
use crate::settings::Limits;
use crate::syntax::load::{Loaded, Root, load};

pub fn load_text(text: &str, diagnostics: &mut Diagnostics) -> Loaded {
    let (path, base) = (Path::new("test.lr"), Path::new(""));
    let root = Root { path, bytes: Some(text.as_bytes()), base };
    load(&root, &Limits::default(), diagnostics)
}

/// `None` if the grammar has a fault other than a conflict.
pub fn try_lower(text: &str) -> Option<Lowered> {
    let mut diagnostics = Diagnostics::default();
    let document = load_text(text, &mut diagnostics).document;
    assert!(!diagnostics.has_errors(), "{text}\n{diagnostics:?}");
    let lowered = lower::lower(&document, Scope::Reachable, &Limits::default(), &mut diagnostics)?;
    lower::faults::check(&document, &lowered, &mut diagnostics);
    (!diagnostics.has_errors()).then_some(lowered)
}

/// The numbers of states, of shift/reduce conflicts and of reduce/reduce conflicts.
pub fn sizes(automaton: &Automaton) -> (usize, usize, usize) {
    let counts = automaton.conflict_counts();
    (automaton.states.len(), counts.shift_reduce, counts.reduce_reduce)
}

/// `S → a S b | ε; A → c` as `.lr`. Upper case is a rule, and the first is the entry point.
pub fn textbook(rules: &str) -> String {
    let symbol = |word: &str| match word {
        "|" => ",".to_owned(),
        "ε" => "()".to_owned(),
        _ if word.starts_with(|c: char| c.is_ascii_uppercase()) => word.to_owned(),
        _ => format!("{word:?}"),
    };
    let mut text = String::from("skip r\"\\s+\";\npub ");
    for rule in rules.split("; ") {
        let (name, body) = rule.split_once(" → ").unwrap();
        let body = body.split(' ').map(symbol).collect::<Vec<_>>().join(" ").replace(" ,", ",");
        writeln!(text, "{name} {{ {body} }}").unwrap();
    }
    text
}

/// A small grammar over the literals `a` to `d`, which half the time has precedence.
pub fn random_grammar(random: &mut Random) -> String {
    let rules = &["S", "A", "B", "C", "D"][..2 + random.below(4)];
    let tokens = &["\"a\"", "\"b\"", "\"c\"", "\"d\""][..2 + random.below(3)];
    let mut text = String::from("skip r\"\\s+\";\n");
    let mut ranked = Vec::new();
    if random.below(2) == 0 {
        for &token in tokens {
            if random.below(4) > 0 {
                ranked.push(token);
            }
        }
        for token in &ranked {
            let kind = random.pick(&["left", "left", "right", "nonassoc", "level"]);
            writeln!(text, "precedence {{ {kind} {token}; }}").unwrap();
        }
    }
    text.push_str("pub ");
    for rule in rules {
        write!(text, "{rule} {{").unwrap();
        for _ in 0..=random.below(3) {
            if !ranked.is_empty() && random.below(5) == 0 {
                write!(text, " #[prec({})]", random.pick(&ranked)).unwrap();
            }
            text.push_str(" ()");
            for _ in 0..*random.pick(&[0, 1, 1, 2, 2, 3, 3, 4]) {
                let from = if random.below(5) < 2 { rules } else { tokens };
                write!(text, " {}", random.pick(from)).unwrap();
            }
            text.push(',');
        }
        text.push_str(" }\n");
    }
    text.replace("() \"", "\"").replace("() S", "S")
}

/// `count` random grammars with no fault but conflicts, each with its text.
pub fn random_grammars(seed: u64, count: usize) -> impl Iterator<Item = (String, Lowered)> {
    let mut random = Random::new(seed);
    let texts = std::iter::repeat_with(move || random_grammar(&mut random));
    texts.filter_map(|text| try_lower(&text).map(|lowered| (text, lowered))).take(count)
}

/// A grammar that has been through every stage up to the tables, with its conflicts resolved.
pub struct Built {
    pub analysis: crate::pipeline::Analysis,
    pub tables: crate::tables::Tables<'static>,
}

impl Built {
    /// `None` if the grammar has an error.
    pub fn new(text: &str, algorithm: crate::Algorithm) -> Option<Self> {
        let mut diagnostics = Diagnostics::default();
        let Loaded { document, sources, .. } = load_text(text, &mut diagnostics);
        let options = crate::pipeline::Options {
            algorithm,
            allow_conflicts: true,
            explain: false,
            ..Default::default()
        };
        let analysis = crate::pipeline::analyse(&document, &sources, &options, &mut diagnostics)?;
        if diagnostics.has_errors() {
            return None;
        }
        // A test is short, and its tables are easier to pass around if they are never freed.
        let tables = analysis.tables(&document, Box::leak(Box::default()));
        assert_eq!(lrbuild_runtime::__private::validate(&tables), Ok(()), "{text}");
        Some(Self { analysis, tables })
    }

    pub fn run<T>(&self, work: impl FnOnce(&crate::tables::Tables<'_>) -> T) -> T {
        work(&self.tables)
    }
}
