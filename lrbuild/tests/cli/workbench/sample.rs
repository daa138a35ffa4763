//! `lrbuild sample`

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{EXPRESSIONS, output, textbook};
use crate::support::Folder;

fn sentences(folder: &Folder, arguments: &str) -> Vec<Value> {
    let run = folder.run(&format!("sample {arguments} --format json"));
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.json()["sentences"].as_array().unwrap().clone()
}

/// Asserts that `lrbuild parse` reads the sentence as its tokens. Returns the productions used.
fn reparse(folder: &Folder, arguments: &str, sentence: &Value) -> BTreeSet<u64> {
    let text = sentence["text"].as_str().unwrap();
    let result = folder
        .run_with(&format!("parse {arguments} - --derivation leftmost --format json"), text)
        .json();
    assert_eq!(result["errors"], json!([]), "{text}");
    let steps = result["derivation"].as_array().unwrap();
    assert_eq!(steps[steps.len() - 1]["form"], sentence["tokens"], "{text}");
    steps.iter().map(|step| step["production"].as_u64().unwrap()).collect()
}

#[test]
fn the_seed_decides_the_sentences_and_their_length_is_bounded() {
    let folder = textbook(EXPRESSIONS);
    let sample = |seed| sentences(&folder, &format!("g.bnf -n 60 --max-tokens 15 --seed {seed}"));
    assert_eq!(sample(1), sample(1));
    assert_ne!(sample(1), sample(2));
    let lengths: BTreeSet<usize> =
        sample(1).iter().map(|s| s["tokens"].as_array().unwrap().len()).collect();
    assert!(lengths.len() > 5 && lengths.last() <= Some(&15), "{lengths:?}");
    assert_eq!(output(folder.run("sample g.bnf")).lines().count(), 10);
}

#[test]
fn text_lexes_back_to_the_tokens() {
    let keywords = r#"token NAME = r"[a-c]{1,2}"; token WORD = r"[x-z]+"; token GREEK = r"\p{Greek}+";
        skip r"\s+"; skip r"//[^\n]*";
        pub S { (NAME | "a" | "ab" | WORD | "x" | "y" | "/" | GREEK)+ }"#;
    let no_gaps = r#"token N = r"[0-9]+"; pub S { (N | "=" | "==" | ";")+ }"#;
    let modes = r#"token NAME = r"[a-z]+"; skip r"\s+";
        #[push(Text)] token OPEN = "<";
        #[pop] token END = "}";
        mode Text { token CHARS = r"[^>{]+"; #[push(main)] token HOLE = "{"; #[pop] token CLOSE = ">"; }
        pub S { NAME, S OPEN (CHARS | HOLE S END)* CLOSE }"#;
    let soft = r#"token NAME = r"[a-b]+"; #[soft] token AB = "ab"; #[soft] token SHIFT = ">>"; skip r" ";
        pub S { (AB NAME | NAME "<" "<" NAME ">" ">" | NAME SHIFT NAME)+ }"#;
    for grammar in [keywords, no_gaps, modes, soft] {
        let folder = Folder::with("g.lr", grammar);
        for sentence in sentences(&folder, "g.lr -n 12 --max-tokens 20") {
            reparse(&folder, "g.lr", &sentence);
        }
    }
}

#[test]
fn tokens_are_words_that_parse_reads() {
    let folder = Folder::with("g.lr", r#"token A, B; pub S { A "end if" S, B, error }"#);
    for sentence in sentences(&folder, "g.lr -n 5") {
        reparse(&folder, "g.lr --tokens", &sentence);
    }
}

#[test]
fn precedence_rules_sentences_out() {
    let folder = Folder::with("g.lr", r#"precedence { nonassoc "~"; } pub C { C "~" C, "n" }"#);
    let texts: BTreeSet<String> =
        output(folder.run("sample g.lr -n 50")).lines().map(Into::into).collect();
    assert_eq!(Vec::from_iter(texts), ["n", "n~n"]);
}

#[test]
fn a_grammar_with_conflicts_gives_all_that_it_derives() {
    let text =
        output(textbook("S → a A c; A → b A b | b").run("sample g.bnf --max-tokens 7 -n 30"));
    assert!(text.lines().any(|line| line == "a b b b b b c"), "{text}");
}

#[test]
fn cover_uses_every_production_or_says_which_it_missed() {
    let folder = textbook(EXPRESSIONS);
    let used =
        sentences(&folder, "g.bnf --cover").into_iter().flat_map(|s| reparse(&folder, "g.bnf", &s));
    assert_eq!(Vec::from_iter(used.collect::<BTreeSet<_>>()), [1, 2, 3, 4, 5, 6]);
    let run = textbook("S → A | B; A → a; B → a")
        .run("sample g.bnf --cover --allow-conflicts --format json");
    assert_eq!((run.status, &run.json()["uncovered"]), (0, &json!(["S → B", "B → a"])));
    assert!(run.stderr.contains("no sentence was found for 2 productions"), "{}", run.stderr);
}

#[test]
fn an_exponentially_long_sentence_is_refused() {
    let rules: Vec<String> = (0..70).map(|at| format!("A{at} → A{0} A{0}", at + 1)).collect();
    let run = textbook(&format!("{}; A70 → a", rules.join("; "))).run("sample g.bnf");
    assert!(run.status == 1 && run.stderr.contains("shortest sentence has more"), "{}", run.stderr);
}
