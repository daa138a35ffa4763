//! Turns the name of a token or a rule into words.

use alloc::string::String;
use alloc::vec::Vec;

/// What grammars put before all their tokens' names.
const PREFIXES: [&str; 5] = ["t", "tk", "tok", "token", "y"];

const ABBREVIATIONS: [(&str, &str); 22] = [
    ("arg", "argument"),
    ("bool", "boolean"),
    ("char", "character"),
    ("const", "constant"),
    ("decl", "declaration"),
    ("def", "definition"),
    ("exp", "expression"),
    ("expr", "expression"),
    ("func", "function"),
    ("id", "identifier"),
    ("ident", "identifier"),
    ("int", "integer"),
    ("lit", "literal"),
    ("num", "number"),
    ("op", "operator"),
    ("param", "parameter"),
    ("pat", "pattern"),
    ("stat", "statement"),
    ("stmt", "statement"),
    ("str", "string"),
    ("ty", "type"),
    ("var", "variable"),
];

/// The words of a name in any of the usual styles, in lower case.
fn words(name: &str) -> Vec<String> {
    let mut words = Vec::from([String::new()]);
    let mut follows_lower = false;
    for c in name.chars() {
        if matches!(c, '_' | '-' | ' ') || (c.is_ascii_uppercase() && follows_lower) {
            words.push(String::new());
        }
        if !matches!(c, '_' | '-' | ' ')
            && let Some(word) = words.last_mut()
        {
            word.push(c.to_ascii_lowercase());
        }
        follows_lower = c.is_ascii_lowercase();
    }
    words.retain(|word| !word.is_empty());
    words
}

/// "a string literal" for `STRING_LITERAL`, and "an expression" for `Expr`. `None` for a name that
/// is no English word, such as `W`.
pub fn in_words(name: &str) -> Option<String> {
    if !name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | ' ')) {
        return None;
    }
    let mut words = words(name);
    if words.len() > 1 && PREFIXES.contains(&words[0].as_str()) {
        words.remove(0);
    }
    for word in &mut words {
        if let Some((_, long)) = ABBREVIATIONS.iter().find(|(short, _)| short == word) {
            *word = (*long).into();
        }
    }
    let noun = words.join(" ");
    let is_plural = noun.ends_with('s') && !noun.ends_with("ss") && !noun.ends_with("us");
    let starts_with_vowel = noun.starts_with(['a', 'e', 'i', 'o', 'u'])
        && !["un", "us"].iter().any(|start| noun.starts_with(start) && !noun.starts_with("uns"));
    let article = match (is_plural, starts_with_vowel) {
        (true, _) => "",
        (false, true) => "an ",
        (false, false) => "a ",
    };
    (noun.len() > 2).then(|| String::from(article) + &noun)
}

#[test]
fn names_become_words() {
    for (name, words) in [
        ("STRING_LITERAL", Some("a string literal")),
        ("T_INT", Some("an integer")),
        ("ID", Some("an identifier")),
        ("ClassBodyDecl", Some("a class body declaration")),
        ("unary_expr", Some("a unary expression")),
        ("Arguments", Some("arguments")),
        ("Class", Some("a class")),
        ("W", None),
        ("ИМЯ", None),
        ("$@1", None),
    ] {
        assert_eq!(in_words(name).as_deref(), words);
    }
}
