//! Seeded random grammars with labels, bindings and all of EBNF, and the Rust of their hooks.
//!
//! Each hook and action spells out what it receives, as `Label{field=[a1 b2]}`.

use std::fmt::Write;

use super::Random;

const LITERALS: [&str; 8] = [",", ";", "(", ")", "[", "]", "!", "?"];

/// Token `a` is `A`, and matches `a`, `a1`, `a2` and so on.
const TOKENS: &str = "abcdefghij";

#[derive(Clone)]
enum Expr {
    Token(char),
    Literal(&'static str),
    Rule(usize),
    /// `Wrap<X>`, or the inline `Pair<X, Y>`.
    Instance(Vec<Expr>),
    Optional(Box<Expr>),
    Spanned(Box<Expr>),
    /// The name is `*`, `+` or one of the `Sep` family, which has the separator.
    List(&'static str, Box<Expr>, Option<Box<Expr>>),
    Group(Vec<Vec<Expr>>),
}

/// Each symbol of an alternative says whether it has a binding.
type Alternative = Vec<(bool, Expr)>;

pub struct Labelled {
    rules: Vec<Vec<Alternative>>,
    seed: u64,
}

const RULES: usize = 3;

const PARAMETERISED: &str = r#"
Wrap<X>: String { "<" first:X ">" => spell("", &[("first", &first)]) }
#[inline]
Pair<X, Y>: String { first:X second:Y => spell("", &[("first", &first), ("second", &second)]) }
"#;

fn token(random: &mut Random) -> Expr {
    Expr::Token(char::from(*random.pick(TOKENS.as_bytes())))
}

fn literal(random: &mut Random) -> Expr {
    Expr::Literal(random.pick::<&str>(&LITERALS))
}

/// A symbol that has a value, within the rule with the index `rule`.
fn expr(random: &mut Random, rule: usize, depth: usize) -> Expr {
    let inner = |random: &mut Random| expr(random, rule, depth - 1);
    match if depth == 0 { random.below(2) } else { random.below(11) } {
        0 if rule + 1 < RULES => Expr::Rule(rule + 1 + random.below(RULES - rule - 1)),
        0 | 1 => token(random),
        2 | 3 => Expr::Optional(inner(random).into()),
        4 => Expr::Spanned(inner(random).into()),
        5 => Expr::List(random.pick::<&str>(&["*", "+"]), inner(random).into(), None),
        6 => {
            let item = inner(random);
            // A separator that is like the items cannot be told from them by its kind.
            let separator = [literal(random), token(random), item.clone()][random.below(3)].clone();
            let name = *random.pick(&["Sep", "Sep1", "SepEnd"]);
            Expr::List(name, item.into(), Some(separator.into()))
        }
        7 => Expr::Group(vec![vec![inner(random), literal(random), inner(random)]]),
        8 => Expr::Group(vec![vec![token(random)], vec![literal(random), token(random)]]),
        9 => Expr::Instance(vec![inner(random)]),
        _ => Expr::Instance(vec![inner(random), inner(random)]),
    }
}

fn joined(exprs: &[Expr], with: &str, spell: fn(&Expr) -> String) -> String {
    exprs.iter().map(spell).collect::<Vec<_>>().join(with)
}

impl Expr {
    fn text(&self) -> String {
        match self {
            Self::Token(token) => token.to_ascii_uppercase().to_string(),
            Self::Literal(text) => format!("\"{text}\""),
            Self::Rule(rule) => format!("R{rule}"),
            Self::Instance(arguments) => {
                let name = ["Wrap", "Pair"][arguments.len() - 1];
                format!("{name}<{}>", joined(arguments, ", ", Self::text))
            }
            Self::Optional(inner) => format!("({})?", inner.text()),
            Self::Spanned(inner) => format!("Spanned<{}>", inner.text()),
            Self::List(sign, item, None) => format!("({}){sign}", item.text()),
            Self::List(name, item, Some(it)) => format!("{name}<{}, {}>", item.text(), it.text()),
            Self::Group(choices) => {
                let choices: Vec<_> =
                    choices.iter().map(|it| joined(it, " ", Self::text)).collect();
                format!("({})", choices.join(" | "))
            }
        }
    }

    fn rust_type(&self) -> String {
        match self {
            Self::Token(_) | Self::Literal(_) => "&'input str".to_owned(),
            Self::Rule(_) | Self::Instance(_) => "String".to_owned(),
            Self::Optional(inner) => format!("Option<{}>", inner.rust_type()),
            Self::Spanned(inner) => format!("Spanned<{}>", inner.rust_type()),
            Self::List(_, item, _) => format!("Vec<{}>", item.rust_type()),
            Self::Group(choices) => match &choices[0][..] {
                [first, _, second] => format!("({}, {})", first.rust_type(), second.rust_type()),
                members => members[0].rust_type(),
            },
        }
    }
}

impl Labelled {
    pub fn new(seed: u64) -> Self {
        let random = &mut Random::new(seed);
        let mut rules = Vec::new();
        for rule in 0..RULES {
            let mut alternative = |index: usize| {
                let mut symbols = Vec::new();
                if index > 0 {
                    symbols.push((false, literal(random)));
                }
                for _ in 0..1 + random.below(3) {
                    symbols.push((random.below(5) > 0, expr(random, rule, 2)));
                    if random.below(2) == 0 {
                        symbols.push((false, literal(random)));
                    }
                }
                symbols
            };
            rules.push(vec![alternative(0), alternative(1)]);
        }
        // So many options are more than lowering writes out in one piece.
        if seed.is_multiple_of(4) {
            let options = TOKENS.chars().map(|it| (true, Expr::Optional(Expr::Token(it).into())));
            rules[0].push([(false, Expr::Literal("#"))].into_iter().chain(options).collect());
        }
        Self { rules, seed }
    }

    pub fn text(&self) -> String {
        let mut text = "#![nodes]\nuse crate::fields::spell;\nskip r\" +\";\n".to_owned();
        for token in TOKENS.chars() {
            writeln!(text, "token {} = r\"{token}[0-9]*\";", token.to_ascii_uppercase()).unwrap();
        }
        // This second entry point uses all that the random rules may leave unused.
        text += "pub All { \"@\" A B C D E F G H I J R1 \"@\" R2 \"@\" Wrap<A> Pair<A, A> }";
        for (rule, alternatives) in self.rules.iter().enumerate() {
            let is_inline = (self.seed as usize + rule).is_multiple_of(3);
            let head = if rule == 0 {
                "pub"
            } else if is_inline {
                "#[inline]"
            } else {
                ""
            };
            write!(text, "\n{head} R{rule}: String {{").unwrap();
            for (index, symbols) in alternatives.iter().enumerate() {
                text += "\n   ";
                for (at, (is_bound, expr)) in symbols.iter().enumerate() {
                    let binding = if *is_bound { format!("f{at}:") } else { String::new() };
                    write!(text, " {binding}{}", expr.text()).unwrap();
                }
                write!(text, " -> L{index},").unwrap();
            }
            text += "\n}";
        }
        text + PARAMETERISED
    }

    /// The methods of its `Hooks`.
    #[allow(dead_code, reason = "only the build script writes Rust")]
    pub fn hooks(&self) -> String {
        let mut code = String::new();
        for (rule, alternatives) in self.rules.iter().enumerate() {
            for (index, symbols) in alternatives.iter().enumerate() {
                let (mut parameters, mut fields) = (String::new(), String::new());
                for (at, (_, expr)) in symbols.iter().enumerate().filter(|(_, symbol)| symbol.0) {
                    write!(parameters, ", f{at}: {}", expr.rust_type()).unwrap();
                    write!(fields, "(\"f{at}\", &f{at}), ").unwrap();
                }
                let head = format!("fn r{rule}_l{index}(&mut self, _: Span{parameters})");
                let body = format!("Ok(spell(\"L{index}\", &[{fields}]))");
                writeln!(code, "{head} -> Result<String, BoxedError> {{ {body} }}").unwrap();
            }
        }
        code
    }

    /// The words of a sentence. Each named token has a number of its own.
    #[allow(dead_code, reason = "the build script makes no input")]
    pub fn sentence(&self, random: &mut Random) -> Vec<String> {
        let mut words = Vec::new();
        self.derive(&Expr::Rule(0), random, &mut words);
        words
    }

    fn derive(&self, expr: &Expr, random: &mut Random, words: &mut Vec<String>) {
        let mut parts = Vec::new();
        match expr {
            Expr::Token(token) => words.push(format!("{token}{}", words.len())),
            Expr::Literal(text) => words.push((*text).to_owned()),
            Expr::Rule(rule) => {
                parts.extend(random.pick(&self.rules[*rule]).iter().map(|it| &it.1))
            }
            Expr::Instance(arguments) if arguments.len() == 1 => {
                parts.extend([&Expr::Literal("<"), &arguments[0], &Expr::Literal(">")]);
            }
            Expr::Instance(arguments) => parts.extend(arguments),
            Expr::Optional(inner) => parts.extend((random.below(2) == 0).then_some(&**inner)),
            Expr::Spanned(inner) => parts.push(inner),
            Expr::List(name, item, separator) => {
                for _ in 0..random.below(3) + usize::from(matches!(*name, "+" | "Sep1")) {
                    parts.extend([&**item].into_iter().chain(separator.as_deref()));
                }
                if separator.is_some() && (*name != "SepEnd" || random.below(2) == 0) {
                    parts.pop();
                }
            }
            Expr::Group(choices) => parts.extend(random.pick(choices)),
        }
        parts.into_iter().for_each(|part| self.derive(part, random, words));
    }
}
