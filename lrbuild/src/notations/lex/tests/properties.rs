//! Random lexers, against a slow and obvious one that uses the crate `regex`.

use regex::Regex;

use super::{UNCLOSED, build};
use crate::base::Random;

const CONDITIONS: [&str; 3] = ["INITIAL", "SHARED", "APART"];

/// A pattern in the syntax of flex, and in that of `regex`.
fn pattern(random: &mut Random, depth: usize) -> (String, String) {
    const ATOMS: [(&str, &str); 9] = [
        ("a", "a"),
        ("b", "b"),
        ("\"c\"", "c"),
        ("\"ab\"", "ab"),
        ("[ab]", "[ab]"),
        ("[^a]", "[^a]"),
        (".", "."),
        ("{D-1}", "b|cc"),
        ("[a-c]{-}[b]", "[ac]"),
    ];
    if depth == 0 || random.below(3) == 0 {
        let (flex, regex) = random.pick(&ATOMS);
        return ((*flex).to_owned(), format!("(?:{regex})"));
    }
    let [(a, x), (b, y)] = [(); 2].map(|()| pattern(random, depth - 1));
    match *random.pick(&["", "", "|", "*", "+", "?", "{2}", "{0,2}"]) {
        "" => (format!("{a}{b}"), format!("{x}{y}")),
        "|" => (format!("({a}|{b})"), format!("(?:{x}|{y})")),
        sign => (format!("({a}){sign}"), format!("(?:{x}){sign}")),
    }
}

struct Rule {
    conditions: Vec<usize>,
    whole: Regex,
    token: &'static str,
    change: &'static str,
    target: usize,
}

/// The longest match wins, and then the first rule.
fn reference(rules: &[Rule], mut text: &str) -> Vec<String> {
    let (mut tokens, mut present, mut below) = (Vec::new(), 0, Vec::new());
    while !text.is_empty() {
        let matches = |end: usize| {
            let mut active = rules.iter().filter(|rule| rule.conditions.contains(&present));
            Some((end, active.find(|rule| rule.whole.is_match(&text[..end]))?))
        };
        let found = (1..=text.len()).rev().find_map(matches);
        let Some((end, rule)) = found.filter(|(_, rule)| rule.token != "YYerror") else {
            tokens.push("!".to_owned());
            break;
        };
        tokens.extend((!rule.token.is_empty()).then(|| format!("{}:{}", rule.token, &text[..end])));
        text = &text[end..];
        match rule.change {
            "BEGIN" => present = rule.target,
            "yy_push_state" => below.push(std::mem::replace(&mut present, rule.target)),
            // Flex dies if there is nothing to pop, so no tokens after that are compared.
            "yy_pop_state" if below.is_empty() => return [tokens, vec!["…".to_owned()]].concat(),
            "yy_pop_state" => present = below.pop().unwrap(),
            _ => {}
        }
    }
    tokens
}

fn text(random: &mut Random, alphabet: &[char]) -> String {
    (0..random.below(10)).map(|_| *random.pick(alphabet)).collect()
}

#[test]
fn a_flex_file_gives_the_tokens_of_its_first_longest_match() {
    let (mut compared, mut split) = (0, 0);
    for seed in 0..120 {
        let random = &mut Random::new(seed);
        let mut file = "%option nodefault\n%s SHARED\n%x APART\nD-1 b|cc\n%%\n".to_owned();
        let mut rules = Vec::new();
        let changes = ["", "", "", "BEGIN", "yy_push_state", "yy_pop_state"];
        let changes = &changes[..3 + random.below(4)];
        for _ in 0..3 + random.below(8) {
            let (flex, regex) = pattern(random, 2);
            let scopes: [(&str, &[usize]); 5] = [
                ("", &[0, 1]),
                ("", &[0, 1]),
                ("<*>", &[0, 1, 2]),
                ("<APART>", &[2]),
                ("<INITIAL,APART>", &[0, 2]),
            ];
            let (scope, conditions) = *random.pick(&scopes);
            let (token, change) = (
                *random.pick(&["A", "A", "B", "B", "C", "", "", "YYerror"]),
                *random.pick(changes),
            );
            let target = random.below(3);
            file += &format!("{scope}{flex} {{ {change}({}); ", CONDITIONS[target]);
            file +=
                &if token.is_empty() { "}\n".to_owned() } else { format!("return {token}; }}\n") };
            let whole = Regex::new(&format!("^(?:{regex})$")).unwrap();
            rules.push(Rule { conditions: conditions.to_vec(), whole, token, change, target });
        }
        let built = build("A B C", &file);
        split += usize::from(built.imported.contains("A_2"));
        let texts: Vec<String> = (0..30).map(|_| text(random, &['a', 'b', 'c'])).collect();
        let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
        for (text, mut tokens) in texts.iter().zip(built.lex(&texts)) {
            tokens.pop_if(|last| last == UNCLOSED);
            let mut expected = reference(&rules, text);
            if expected.pop_if(|last| last == "…").is_some() {
                tokens.truncate(expected.len());
            }
            assert_eq!(tokens, expected, "{text}\n{file}\n{}", built.imported);
            compared += tokens.len();
        }
    }
    assert!(compared > 3000 && split > 5, "{compared} {split}");
}

#[test]
fn a_lazy_repetition_of_lrlex_ends_where_it_does_for_the_crate_regex() {
    let lazy = [
        ("a.*?b", "abc"),
        ("a.+?b", "abc"),
        ("a[ac]*?b", "abc"),
        ("a(.*?)ab", "abc"),
        ("b.*?aab", "aabc"),
        ("b.*?aaa", "aaabc"),
        ("c[ab]*?ab", "abc"),
        ("a.*?$", "ab\n"),
        ("a(.|\\n)*?bc|cc", "abc\n"),
        (r"q(\\.|.)*?q", r"qa\"),
        (r"q(?:\\q|.)*?q", r"qa\"),
    ];
    for (pattern, alphabet) in lazy {
        let built = build("A", &format!("%%\n{pattern} 'A'\n"));
        let regex = Regex::new(&format!(r"\A(?sm:{pattern})")).unwrap();
        let (random, alphabet) = (&mut Random::new(1), alphabet.chars().collect::<Vec<_>>());
        // With no closing quote, `regex` backs up and takes an escaped one. We refuse such text.
        let end = if pattern.starts_with('q') { "aq" } else { "" };
        let texts: Vec<String> = (0..300)
            .map(|_| format!("{}{}{end}", &pattern[..1], text(random, &alphabet)))
            .collect();
        let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
        for (text, tokens) in texts.iter().zip(built.lex(&texts)) {
            let expected =
                regex.find(text).map_or("!".to_owned(), |it| format!("A:{}", it.as_str()));
            assert_eq!(tokens[0], expected, "{pattern} on {text}\n{}", built.imported);
        }
    }
}
