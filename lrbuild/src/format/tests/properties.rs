//! The promises, on generated grammars in any layout, whole and damaged.

use crate::base::Random;
use crate::format::promises;
use crate::pipeline::on_large_stack;
use crate::syntax::lr::tests::samples::{BLOCKS, EXPRESSIONS, PATTERNS, TYPES};
use crate::syntax::rust::{self, LexemeKind, LongStrings};

const ITEMS: [&str; 11] = [
    "//! The file.\n",
    "#![expect(shift_reduce = 1, reduce_reduce = 2)]",
    "use a::{Abcdefghijklmnopqrstuvwxyz, Bcdefghijklmnopqrstuvwxyz, Cdefghijklmnopqrstuvwxyz, D};",
    "import \"other.lr\";",
    "/** A\n      word. */ #[name = \"a word\"] token WORD = r\"(?x) a\n  | b\";",
    "token Abcdefghijklmnopqrstuvwxyz, Bcdefghijklmnopqrstuvwxyz, Cdefghijklmnopqrstuvwxyz, Defghijklmnopqrstuvwxyz;",
    "#[priority = -1] #[scan(a::b)] skip C = \"é\";",
    "mode M { /// Close.\n #[pop] token \">\"; skip r\".\"; }",
    "precedence { left \"+\" \"-\"; right UNARY }",
    "precedence { left X, }",
    "Empty {}",
];

const TRIVIA: [&str; 14] = [
    " ",
    "   ",
    "\t",
    "\n",
    "\n",
    "\n      ",
    "\n\n\n",
    "\u{A0}",
    " /* a */ ",
    " // b, }  \n",
    "\n// c\n",
    "\n\n  /* d\n   * e */\n",
    " /* f\n g */ ",
    "\n/* h */ /* i */ ",
];

fn samples(list: &'static str) -> Vec<&'static str> {
    list.lines().flat_map(|line| line.split(" § ")).filter(|it| !it.is_empty()).collect()
}

fn symbol(random: &mut Random, depth: usize) -> String {
    match random.below(if depth == 0 { 4 } else { 8 }) {
        0..4 => (*random.pick(&["A", "\"+\"", "()", "as", "SomethingWithALongName"])).to_owned(),
        4 => format!("Sep<{}, \",\">", symbol(random, depth - 1)),
        5 => format!("{}{}", symbol(random, depth - 1), random.pick(&["?", "*", "+"])),
        _ => {
            let [a, b, c] = [(); 3].map(|()| symbol(random, depth - 1));
            format!("({a} {b} | {c})")
        }
    }
}

fn rule(random: &mut Random) -> String {
    let (expressions, blocks) = (samples(EXPRESSIONS), samples(BLOCKS));
    let head = random.pick(&["pub R", "R<A, B>", "/// Docs.\n#[inline] R"]);
    let mut rule = format!("{head}: {} {{", random.pick(&samples(TYPES)));
    for _ in 0..1 + random.below(3) {
        rule.push_str(random.pick::<&str>(&[" ", " ", " #[prec(X)] ", " /// Docs.\n"]));
        for _ in 0..1 + random.below(5) {
            rule += &format!("{}{} ", random.pick(&["", "x:", "mut y:"]), symbol(random, 2));
        }
        let [a, b, c] = [(); 3].map(|()| *random.pick(&expressions));
        let block = random.pick(&blocks);
        rule += &match random.below(7) {
            0 => ",".to_owned(),
            1 => "-> Label,".to_owned(),
            2 => format!("=> {block},"),
            3 => format!("=> {{ let value = {a}; {b} }},"),
            4 => format!("=> some_function({a}, {b}).map(|x| Wrapped {{ x, y: {block} }}).f({c}),"),
            _ => format!("=> {a},"),
        };
    }
    rule + " }"
}

fn grammar(random: &mut Random) -> String {
    let mut items = vec![rule(random)];
    items.extend((0..2).map(|_| (*random.pick(&ITEMS)).to_owned()));
    let (ty, pattern) = (*random.pick(&samples(TYPES)), *random.pick(&samples(PATTERNS)));
    items.push(format!("extern Tok {{ A: {ty} = {pattern}; }}"));
    let at = random.below(items.len());
    items.swap(0, at);
    items.join("\n")
}

/// Puts random white space and comments in the place of one space in `rarity`.
fn scatter(text: &str, rarity: usize, random: &mut Random) -> String {
    let mut scattered = String::new();
    let mut is_after_doc = false;
    for lexeme in rust::split(text, LongStrings::Trust).0 {
        let spelling = &text[lexeme.range];
        let takes_trivia = lexeme.kind == LexemeKind::Space || matches!(spelling, "," | ";" | ")");
        let is_scattered = takes_trivia && !is_after_doc && random.below(rarity) == 0;
        if is_scattered {
            scattered.push_str(random.pick::<&str>(&TRIVIA));
        }
        if !is_scattered || lexeme.kind != LexemeKind::Space {
            scattered.push_str(spelling);
        }
        is_after_doc = spelling.starts_with("//");
    }
    scattered
}

/// How many of `count` texts could be formatted.
fn count_formatted(count: u64, text: impl Fn(&mut Random) -> String + Send + Sync) -> u64 {
    let is_formatted =
        |seed: &u64| promises::check(text(&mut Random::new(*seed)).as_bytes()).is_some();
    on_large_stack(|| (0..count).filter(is_formatted).count() as u64).unwrap()
}

#[test]
fn a_sound_grammar_keeps_its_comments_and_its_meaning() {
    let formatted = count_formatted(200, |random| {
        let rarity = *random.pick(&[2, 8, 40, 1000]);
        scatter(&grammar(random), rarity, random)
    });
    assert_eq!(formatted, 200);
}

#[test]
fn a_damaged_grammar_is_refused_or_else_formatted_as_promised() {
    let formatted = count_formatted(300, |random| {
        let mut chars: Vec<char> = scatter(&grammar(random), 20, random).chars().collect();
        let at = random.below(chars.len());
        match random.below(3) {
            0 => _ = chars.remove(at),
            1 => chars.truncate(at),
            _ => chars.insert(at, *random.pick(&['"', '{', '}', ',', ';', '/', '|', '\n', ' '])),
        }
        chars.into_iter().collect()
    });
    assert!((30..270).contains(&formatted), "{formatted}");
}

#[test]
fn rust_of_every_shape_keeps_its_lexemes() {
    let actions = samples(EXPRESSIONS).into_iter().chain(samples(BLOCKS));
    let rules = actions.map(|action| format!("R {{ A => {action}, B }}"));
    let types = samples(TYPES).into_iter().map(|ty| format!("R: {ty} {{ A }}"));
    let patterns = samples(PATTERNS).into_iter().map(|it| format!("extern T {{ A = {it}; }}"));
    for text in rules.chain(types).chain(patterns) {
        assert!(promises::check(text.as_bytes()).is_some(), "{text}");
    }
}
