//! Seeded random grammars and lexers. The build script writes them out, and the tests make them
//! again for their references.

use std::fmt::Write;

pub mod conditions;
pub mod labelled;
#[path = "../../lrbuild/src/base/random.rs"]
mod random;

pub use random::Random;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(char),
    Rule(usize),
}

pub struct Grammar {
    /// The alternatives of each rule. The first rule is the entry point.
    pub rules: Vec<Vec<Vec<Symbol>>>,
    seed: u64,
    /// Whether all conflicts are to be forks.
    forks: bool,
}

impl Grammar {
    pub fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let count = 3 + random.below(3);
        let mut tokens = "abcdefg".chars().cycle();
        let mut rule = |rule: usize| {
            let mut alternative = |first: bool| {
                let length = *random.pick(&[0, 1, 1, 2, 3, 3]);
                let symbol = |_| match random.below(5) {
                    0 if !first => Symbol::Rule(random.below(count)),
                    0..=2 if rule + 1 < count => Symbol::Rule(rule + 1),
                    _ => Symbol::Token(tokens.next().unwrap()),
                };
                (0..length).map(symbol).collect()
            };
            vec![alternative(true), alternative(false), alternative(false)][..2 + rule % 2].to_vec()
        };
        Self { rules: (0..count).map(&mut rule).collect(), seed, forks: false }
    }

    /// As `new`, with `#![fork]` and so few different tokens that conflicts are likely.
    pub fn forking(seed: u64) -> Self {
        let mut grammar = Self { forks: true, ..Self::new(seed) };
        let mut random = Random::new(!seed);
        for symbol in grammar.rules.iter_mut().flatten().flatten() {
            if let Symbol::Token(token) = symbol {
                *token = *random.pick(&['a', 'b', 'c']);
            }
        }
        grammar
    }

    /// Each action spells its node out. An alternative that is one rule passes its value on.
    pub fn text(&self) -> String {
        let algorithm = ["ielr", "lr1", "lalr", "slr"][self.seed as usize % 4];
        let fork = if self.forks { "#![fork]" } else { "" };
        let mut text = format!("{fork}#![algorithm = \"{algorithm}\"]\nskip r\" +\";\npub ");
        for (rule, alternatives) in self.rules.iter().enumerate() {
            let inline = if rule > 0 && (self.seed as usize + rule).is_multiple_of(3) {
                "#[inline]"
            } else {
                ""
            };
            writeln!(text, "{inline} R{rule}: String {{").unwrap();
            for symbols in alternatives {
                if let [Symbol::Rule(only)] = symbols[..] {
                    writeln!(text, "R{only},").unwrap();
                    continue;
                }
                let mut children = String::new();
                for (at, symbol) in symbols.iter().enumerate() {
                    match symbol {
                        Symbol::Token(token) => write!(text, "x{at}:\"{token}\" ").unwrap(),
                        Symbol::Rule(rule) => write!(text, "x{at}:R{rule} ").unwrap(),
                    }
                    write!(children, "{{x{at}}}").unwrap();
                }
                writeln!(text, "() => format!(\"R{rule}@{{span:?}}({children})\"),").unwrap();
            }
            text.push_str("}\n");
        }
        // An entry point with 400 states and as many tokens makes the table too large to be dense.
        if self.forks && self.seed.is_multiple_of(5) {
            let tokens: Vec<String> = (0..400).map(|number| format!("T{number}")).collect();
            writeln!(
                text,
                "token {}; pub Long: () {{ {} => () }}",
                tokens.join(","),
                tokens.join(" ")
            )
            .unwrap();
        }
        text
    }
}

#[derive(Debug)]
pub struct Pattern {
    pub regex: String,
    pub is_literal: bool,
    pub is_skip: bool,
}

/// Earlier patterns win ties.
pub fn patterns(seed: u64) -> Vec<Pattern> {
    fn regex(random: &mut Random, depth: usize) -> String {
        let atoms = [
            "a",
            "b",
            "0",
            "é",
            "[ab]",
            "[^a]",
            r"[^\x22\\]",
            r"\\.",
            r"\x22",
            "[a-cé]",
            "[acegikm0]",
            r"[^acegikm0]",
        ];
        if depth == 0 {
            return (*random.pick(&atoms)).to_owned();
        }
        let (left, right) = (regex(random, depth - 1), regex(random, depth - 1));
        match random.below(6) {
            0 => format!("(?:{left}|{right})"),
            1 => format!("(?:{left})+"),
            2 => format!("{left}(?:{right})*"),
            3 => format!("{left}(?:{left}|{right})*{right}"),
            4 => left,
            _ => left + &right,
        }
    }
    let mut random = Random::new(seed);
    let token =
        |regex: &str, is_literal| Pattern { regex: regex.to_owned(), is_literal, is_skip: false };
    let mut patterns = vec![
        token("ab", true),
        token(random.pick::<&str>(&["c", "abc0", "aé", "a b", "cacacacacac"]), true),
    ];
    for _ in 0..2 {
        patterns.push(Pattern {
            is_skip: random.below(4) == 0,
            ..token(&regex(&mut random, 2), false)
        });
    }
    patterns.push(token(
        random.pick::<&str>(&["[a-c][a-c0]*", r"[a-cé][a-c0é]*", r"\x22([^\x22\\]|\\.)*\x22"]),
        false,
    ));
    patterns.push(Pattern {
        is_skip: true,
        ..token(random.pick::<&str>(&[" +", r"\s+", " ", "[ €]+"]), false)
    });
    patterns
}

/// Its parser gives the index and the text of each token.
pub fn lexer_text(patterns: &[Pattern]) -> String {
    let (mut text, mut alternatives) = (String::new(), String::new());
    for (index, Pattern { regex, is_literal, is_skip }) in patterns.iter().enumerate() {
        let (keyword, raw) =
            (if *is_skip { "skip" } else { "token" }, if *is_literal { "" } else { "r" });
        writeln!(text, "#[priority = -{index}] {keyword} T{index} = {raw}\"{regex}\";").unwrap();
        if !is_skip {
            write!(alternatives, "text:T{index} => ({index}, text),").unwrap();
        }
    }
    format!("{text} pub All: Vec<(usize, &str)> {{ One* }} One: (usize, &str) {{ {alternatives} }}")
}
