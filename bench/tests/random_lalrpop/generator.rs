//! Random LALRPOP grammars, each with texts to parse.
//!
//! Each terminal stands in one place only, and no repeated symbol can be empty, so hardly any grammar
//! has a conflict. Terminals and values have no digits: every number in a result is a position.

use fastrand::Rng;

const TEXTS: usize = 60;

pub struct Case {
    pub grammar: String,
    pub texts: Vec<String>,
}

/// The sentences of a symbol.
#[derive(Clone)]
enum Shape {
    Word(String),
    Sequence(Vec<Shape>),
    Choice(Vec<Shape>),
    /// At least, and at most, so many.
    Repeat(Box<Shape>, usize, usize),
}

impl Shape {
    const EMPTY: Self = Self::Sequence(Vec::new());

    fn repeated(self, least: usize, most: usize) -> Self {
        Self::Repeat(Box::new(self), least, most)
    }

    fn may_be_empty(&self) -> bool {
        match self {
            Self::Word(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::may_be_empty),
            Self::Choice(choices) => choices.iter().any(Self::may_be_empty),
            Self::Repeat(item, least, _) => *least == 0 || item.may_be_empty(),
        }
    }

    fn sample(&self, random: &mut Rng, words: &mut Vec<String>) {
        match self {
            Self::Word(word) => words.push(word.clone()),
            Self::Sequence(parts) => parts.iter().for_each(|part| part.sample(random, words)),
            Self::Choice(choices) => choices[random.usize(..choices.len())].sample(random, words),
            Self::Repeat(item, least, most) => {
                (0..random.usize(least..=most)).for_each(|_| item.sample(random, words))
            }
        }
    }
}

/// A symbol as it is written, and its sentences.
type Symbol = (String, Shape);

const MACROS: [&str; 5] = [
    "Sp<T>: V = <l:@L> <t:T> <r:@R> => v((<>));",
    "List<T, S>: Vec<T> = <mut v:(<T> S)*> <e:T?> => match e { None => v, Some(e) => { v.push(e); v } };",
    "Both<A, B> = A B;",
    "Last<A, B> = A <B> ();",
    "If<T, K>: V = { T if K == \"one\" => v((\"one\", <>)), <t:T> <r:@R> if K ~~ \"^tw\" => v((<>)), \
     <@L> T if K !~ \"o\" => v(<>) };",
];

struct Generator {
    random: Rng,
    has_extern: bool,
    recovers: bool,
    rules: Vec<String>,
    conversions: Vec<String>,
    words: Vec<String>,
    names: usize,
}

pub fn case(seed: u64) -> Case {
    let mut random = Rng::with_seed(seed);
    if seed % 8 == 7 {
        return lexer_case(&mut random);
    }
    let (has_extern, recovers) = (seed.is_multiple_of(2), seed % 8 >= 5);
    let [rules, conversions, words] = [(); 3].map(|()| Vec::new());
    let mut generator =
        Generator { random, has_extern, recovers, rules, conversions, words, names: 0 };
    let (first, second) = (generator.rule(3), generator.rule(2));
    let mut grammar = format!(
        "use crate::support::*;\ngrammar{};\npub S = {} {};\n{}\n",
        if has_extern { "<'input>" } else { "" },
        first.0,
        second.0,
        generator.rules.join("\n"),
    );
    for text in MACROS {
        grammar += &format!("{}{text}\n", generator.attribute());
    }
    if has_extern {
        // LALRPOP's code does not compile unless some value has the lifetime.
        generator.conversions.push("\"never\" => Tok::Constant(\"never\")".to_owned());
        let conversions = generator.conversions.join(",\n");
        grammar += &format!(
            "extern {{ type Location = usize; enum Tok<'input> {{\n{conversions}\n}} }}\n"
        );
    }
    let shape = Shape::Sequence(vec![first.1, second.1]);
    Case { grammar, texts: (0..TEXTS).map(|at| generator.text(&shape, at % 3 == 0)).collect() }
}

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    fn attribute(&mut self) -> &'static str {
        self.pick(&["", "#[inline] "])
    }

    fn text(&mut self, shape: &Shape, is_broken: bool) -> String {
        let mut words = Vec::new();
        shape.sample(&mut self.random, &mut words);
        if is_broken && !self.words.is_empty() {
            let at = self.random.usize(..=words.len());
            let end = (at + self.random.usize(..2)).min(words.len());
            let stray = self.random.choice(&self.words).cloned().filter(|_| self.random.bool());
            words.splice(at..end, stray);
        }
        words.iter().map(|word| format!("{}{word}", self.pick(&[" ", "  "]))).collect::<String>()
            + " "
    }

    /// Three letters that nothing else has. The first is random, since LALRPOP inlines by name.
    fn name(&mut self) -> String {
        self.names += 1;
        [self.random.usize(..26), self.names / 26 % 26, self.names % 26]
            .map(|it| char::from(b'a' + it as u8))
            .iter()
            .collect()
    }

    fn terminal(&mut self) -> Symbol {
        let (name, kind) = (self.name(), self.pick(&["c", "c", "w", "o", "t"]));
        let word = format!("{kind}{name}");
        let written = match self.random.bool() {
            true => format!("\"{word}\""),
            false if self.has_extern => word.to_uppercase(),
            false => format!("r\"{word}_*\""),
        };
        let pattern = match kind {
            "c" => format!("Tok::Constant(\"{name}\")"),
            "w" => format!("Tok::Pair(\"{name}\", _)"),
            "o" => format!("Tok::Three(\"{name}\", _, <char>)"),
            _ => format!("Tok::Fields {{ name: \"{name}\", flag: <bool>, letter: <char> }}"),
        };
        self.conversions.push(format!("{written} => {pattern}"));
        self.words.push(word.clone());
        (written, Shape::Word(word))
    }

    fn never_empty(&mut self, depth: usize) -> Symbol {
        let symbol = self.symbol(depth);
        if !symbol.1.may_be_empty() {
            return symbol;
        }
        let mut both = [symbol, self.terminal()];
        self.random.shuffle(&mut both);
        self.group(both.into())
    }

    fn symbol(&mut self, depth: usize) -> Symbol {
        let Some(inner) = depth.checked_sub(1) else { return self.terminal() };
        match self.random.usize(..12) {
            0..=1 => self.terminal(),
            2..=5 => {
                let (item, shape) = self.never_empty(inner);
                let (sign, least, most) =
                    [("?", 0, 1), ("?", 0, 1), ("*", 0, 2), ("+", 1, 2)][self.random.usize(..4)];
                (format!("{item}{sign}"), shape.repeated(least, most))
            }
            6 => {
                let members = self.sequence(inner, 1);
                self.group(members)
            }
            7..=8 => self.rule(inner),
            9 if self.random.bool() => self.operators(),
            _ => self.macro_use(inner),
        }
    }

    /// Symbols with markers among them.
    fn sequence(&mut self, depth: usize, least: usize) -> Vec<Symbol> {
        let mut symbols: Vec<Symbol> =
            (0..self.random.usize(least..=3)).map(|_| self.symbol(depth)).collect();
        for _ in 0..self.random.usize(..=3) {
            let marker = (self.pick(&["@L", "@R"]).to_owned(), Shape::EMPTY);
            symbols.insert(self.random.usize(..=symbols.len()), marker);
        }
        symbols
    }

    /// The symbols, of which none or some are in angle brackets.
    fn selection(&mut self, symbols: Vec<Symbol>, is_named: bool) -> Symbol {
        let selects = is_named || self.random.bool();
        let (texts, shapes): (Vec<String>, _) = symbols.into_iter().unzip();
        let written = texts.into_iter().enumerate().map(|(at, text)| {
            match selects && self.random.usize(..4) > 0 {
                true if is_named => format!(
                    "<{}:{text}>",
                    ["span", "mut b", "ctx", "r#type", "error", "f", "g"][at]
                ),
                true => format!("<{text}>"),
                false => text,
            }
        });
        (written.collect::<Vec<_>>().join(" "), Shape::Sequence(shapes))
    }

    fn group(&mut self, members: Vec<Symbol>) -> Symbol {
        let (text, shape) = self.selection(members, false);
        (format!("({text})"), shape)
    }

    fn macro_use(&mut self, depth: usize) -> Symbol {
        match self.pick(&["Sp", "List", "Both", "Last", "If"]) {
            "Sp" => {
                let (text, shape) = self.symbol(depth);
                (format!("Sp<{text}>"), shape)
            }
            "If" => {
                let (text, shape) = self.symbol(depth);
                (format!("If<{text}, \"{}\">", self.pick(&["one", "two", "three"])), shape)
            }
            "List" => {
                let (item, separator) = (self.never_empty(depth), self.terminal());
                let pairs = Shape::Sequence(vec![item.1.clone(), separator.1]).repeated(0, 2);
                (
                    format!("List<{}, {}>", item.0, separator.0),
                    Shape::Sequence(vec![pairs, item.1.repeated(0, 1)]),
                )
            }
            name => {
                let (first, second) = (self.symbol(depth), self.symbol(0));
                (
                    format!("{name}<{}, {}>", first.0, second.0),
                    Shape::Sequence(vec![first.1, second.1]),
                )
            }
        }
    }

    fn rule(&mut self, depth: usize) -> Symbol {
        let name = format!("R{}", self.name());
        let attribute = if depth < 2 { self.attribute() } else { "" };
        if self.random.usize(..5) == 0 {
            let symbols = self.sequence(depth, 1);
            let (text, shape) = self.selection(symbols, false);
            self.rules.push(format!("{attribute}{name} = {text};"));
            return (name, shape);
        }
        let (mut alternatives, mut shapes) = (Vec::new(), Vec::<Shape>::new());
        for _ in 0..self.random.usize(1..=2) {
            let mut symbols = self.sequence(depth, 0);
            if shapes.iter().any(Shape::may_be_empty) {
                symbols.push(self.terminal());
            }
            let is_named = self.random.bool();
            let (text, shape) = self.selection(symbols, is_named);
            let action =
                ["=> v((<>))", "=>? Ok(v((<>)))", "=> { if true { return v((<>)); } v(()) }"];
            alternatives.push(format!("{text} {}", self.pick(&action)));
            shapes.push(shape);
        }
        if self.recovers && self.random.bool() {
            let (before, after) = (self.terminal(), self.terminal());
            let action = "v((l, r, \"!\".repeat(e.dropped_tokens.len())))";
            alternatives.push(format!("{} <l:@L> <e:!> <r:@R> {} => {action}", before.0, after.0));
            shapes.push(Shape::Sequence(vec![before.1, after.1]));
        }
        self.rules.push(format!("{attribute}{name}: V = {{ {} }};", alternatives.join(", ")));
        (name, Shape::Choice(shapes))
    }

    /// A rule with levels of precedence. Some of its sample sentences are not valid.
    fn operators(&mut self) -> Symbol {
        let (name, atom) = (format!("E{}", self.name()), self.terminal());
        let mut alternatives = vec![format!("#[precedence(level=\"0\")] {} => v(<>)", atom.0)];
        let (mut prefixes, mut infixes) = (vec![Shape::EMPTY], Vec::new());
        for at in 0..3 {
            let (sign, shape) = self.terminal();
            let level = format!("#[precedence(level=\"{}\")]", [2, 10, 5][at]);
            if at > 0 && self.random.usize(..3) == 0 {
                alternatives.push(format!("{level} {sign} {name} @R => v((<>))"));
                prefixes.push(shape);
            } else {
                let side = self.pick(&["left", "right", "none"]);
                alternatives.push(format!(
                    "{level} #[assoc(side=\"{side}\")] @L {name} {sign} {name} => v((<>))"
                ));
                infixes.push(shape);
            }
        }
        self.rules.push(format!("{name}: V = {{ {} }};", alternatives.join(", ")));
        let operand = Shape::Sequence(vec![Shape::Choice(prefixes), atom.1]);
        let more = Shape::Sequence(vec![Shape::Choice(infixes), operand.clone()]);
        (name, Shape::Sequence(vec![operand, more.repeated(0, 3)]))
    }
}

/// A `match` whose patterns overlap, and a rule that tells which of them each token was.
fn lexer_case(random: &mut Rng) -> Case {
    let mut literals = ["\"a\"", "\"ab\"", "\"b\"", "\"c\"", "\"bc\"", "\" \"", "\"cc\""];
    let mut regexes = ["r\"[ab]+\"", "r\"b[a-c]?\"", "r\"[a-c]\"", "r\"(?i)c+\"", "r\"a ?b\""];
    random.shuffle(&mut literals);
    random.shuffle(&mut regexes);
    let (mut blocks, mut terminals) = (Vec::new(), Vec::new());
    let rest = random.usize(..3);
    for block in 0..3 {
        // The regexes of one block must not tie, so each block has one.
        let mut entries = Vec::new();
        for pattern in [literals[2 * block], literals[2 * block + 1], regexes[block]] {
            let unused = ["ONE", "\"two\"", "THREE"].into_iter().find(|it| !terminals.contains(it));
            let names = [pattern, pattern, pattern, unused.unwrap_or(pattern), "{ }"];
            let name = names[random.usize(..names.len())];
            if name != pattern {
                entries.push(format!("{pattern} => {name}"));
            } else if block != rest {
                entries.push(pattern.to_owned());
            }
            terminals.extend((name != "{ }").then_some(name));
        }
        entries.extend((block == rest).then(|| "_".to_owned()));
        blocks.push(format!("{{ {} }}", entries.join(", ")));
    }
    let alternatives =
        terminals.iter().zip('a'..).map(|(it, tag)| format!("@L {it} => v(('{tag}', <>))"));
    let grammar = format!(
        "use crate::support::*;\ngrammar;\nmatch {}\npub S = T*;\nT: V = {{ {} }};\n",
        blocks.join(" else "),
        alternatives.collect::<Vec<_>>().join(", ")
    );
    let text = |_| {
        (0..random.usize(..7)).filter_map(|_| random.choice(['a', 'b', 'c', 'b', ' '])).collect()
    };
    Case { grammar, texts: (0..3 * TEXTS).map(text).collect() }
}
