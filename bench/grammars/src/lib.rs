//! The grammars of lrbuild's contenders, put together from parts so that each variant differs
//! from the plain grammar in one respect.

use std::collections::BTreeSet;

use languages::words::Words;

/// The name and text of every grammar.
pub fn all() -> [(&'static str, String); 11] {
    let json = |rules: &str| [include_str!("../json/lexicon.lr"), rules].join("\n");
    [
        ("json_inline", json(JSON)),
        ("json_hooks", json(include_str!("../json/hooks.lr"))),
        ("json_recogniser", json(include_str!("../json/recogniser.lr"))),
        ("json_logos", [include_str!("../json/logos.lr"), JSON].join("\n")),
        ("minijava_inline", minijava()),
        ("minijava_logos", edit(&minijava(), LEXICON, include_str!("../minijava/logos.lr"))),
        ("minijava_hooks", with_precedence(include_str!("../minijava/hooks.lr"))),
        ("minijava_recogniser", with_precedence(include_str!("../minijava/recogniser.lr"))),
        ("minijava_tiers", [LEXICON, STATEMENTS, include_str!("../minijava/tiers.lr")].join("\n")),
        ("minijava_unicode", unicode()),
        ("minijava_keywords", keywords()),
    ]
}

const JSON: &str = include_str!("../json/inline.lr");
const LEXICON: &str = include_str!("../minijava/lexicon.lr");
const STATEMENTS: &str = include_str!("../minijava/statements.lr");
const KEYWORDS: usize = 500;

/// MiniJava with inline actions and precedence.
pub fn minijava() -> String {
    with_precedence(&[STATEMENTS, include_str!("../minijava/expressions.lr")].join("\n"))
}

/// MiniJava with identifiers in any script.
pub fn unicode() -> String {
    edit(&minijava(), "[A-Za-z][A-Za-z0-9_]*", r"\p{XID_Start}\p{XID_Continue}*")
}

/// MiniJava with 500 more keywords, in any letter case, each of them a statement.
pub fn keywords() -> String {
    let (mut tokens, mut rule) = (String::new(), String::new());
    for (index, keyword) in made_up_words().iter().enumerate() {
        tokens += &format!("#[ignore_case] token K{index} = \"{keyword}\";\n");
        rule += &format!("    K{index},\n");
    }
    let head = "Stmt: Stmt<'input> {\n";
    let statement = format!("{head}    Keyword \";\" => Stmt::Block(Vec::new()),\n");
    format!("{}\n{tokens}\nKeyword {{\n{rule}}}\n", edit(&minijava(), head, &statement))
}

/// Replaces a piece that stands in the grammar exactly once.
pub fn edit(grammar: &str, old: &str, new: &str) -> String {
    assert_eq!(grammar.matches(old).count(), 1, "the grammar should hold `{old}` once");
    grammar.replace(old, new)
}

fn with_precedence(rules: &str) -> String {
    [LEXICON, include_str!("../minijava/precedence.lr"), rules].join("\n")
}

/// Words that start as the programs' names do, so that a lexer cannot tell them apart at once.
fn made_up_words() -> BTreeSet<String> {
    let mut words = Words::new(0);
    let mut made_up = BTreeSet::new();
    while made_up.len() < KEYWORDS {
        let stem = words.word();
        let stem = &stem[..words.random.usize(2..=stem.len())];
        let ending = words.one_of(&["ing", "ly", "ish", "ful", "ous", "ward", "q", "_of"]);
        made_up.insert(format!("{stem}{ending}"));
    }
    made_up
}
