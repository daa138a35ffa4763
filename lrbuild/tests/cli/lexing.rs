//! Fragments, `#[after]`, `#![indentation]` and `#[classify]` in the commands, which run no Rust.

use crate::support::Folder;

const BLOCKS: &str = r#"
#![indentation(newline = NEWLINE, indent = INDENT, dedent = DEDENT, brackets("(" ")"))]
fragment LETTER = r"[a-z]";
token NEWLINE, INDENT, DEDENT;
token NAME = r"{LETTER}+";
#[soft]
token "match";
skip r"[ \t]+";
pub File { Line+ }
Line { Item+ NEWLINE, "match" NAME ":" NEWLINE INDENT Line+ DEDENT }
Item { NAME, "(" Item* ")" }
"#;

const LINES: &str = r#"
token NAME = r"[a-z]+";
#[after(NAME, ")")]
token END = "\n";
#[after(not(NAME, ")"))]
token SIGN = "-";
token "-";
skip r"[ \t\r]+|\n";
pub File { (Sum END)+ }
Sum { Sum "-" Term, Term }
Term { NAME, SIGN Term, "(" Sum ")" }
"#;

const TYPES: &str = r#"
type Context = Types;
#[classify(kind_of_name)]
token NAME = r"[a-z]+";
token TYPE_NAME;
skip " ";
pub Unit { (TYPE_NAME NAME ";" | NAME ";")+ }
"#;

/// The names of the tokens in a tree, as `sample` lists them.
fn tokens(tree: &serde_json::Value) -> Vec<serde_json::Value> {
    match tree["children"].as_array() {
        Some(children) => children.iter().flat_map(tokens).collect(),
        None => vec![tree["token"].clone()],
    }
}

#[test]
fn samples_are_text_that_parses_to_their_tokens() {
    for (grammar, special) in [(BLOCKS, "DEDENT"), (LINES, "SIGN")] {
        let folder = Folder::with("g.lr", grammar);
        for call in ["sample g.lr --format json -n 8", "sample g.lr --format json --cover"] {
            let run = folder.run(call);
            assert_eq!((run.status, run.stderr.as_str()), (0, ""));
            assert!(run.stdout.contains(special), "{}", run.stdout);
            for sentence in run.json()["sentences"].as_array().unwrap() {
                let text = sentence["text"].as_str().unwrap();
                let parsed = folder.run_with("parse g.lr - --format json", text).json();
                assert_eq!(&tokens(&parsed["tree"]), sentence["tokens"].as_array().unwrap());
            }
        }
    }
}

#[test]
fn a_trace_has_the_tokens_of_the_layout_and_ends_at_a_wrong_indent() {
    let folder = Folder::with("g.lr", BLOCKS);
    let valid = folder.run_with("parse g.lr - --trace", "match a:\r\n\tb match (\r\n)");
    assert_eq!((valid.status, valid.stderr.as_str()), (0, ""));
    let input = r#""match" NAME ":" NEWLINE INDENT NAME NAME "(" ")" NEWLINE DEDENT $"#;
    assert!(valid.stdout.contains(input) && valid.stdout.contains("accept"), "{}", valid.stdout);

    let wrong = folder.run_with("parse g.lr - --trace", "a\n  b\n");
    let last = wrong.stdout.trim_end().lines().last().unwrap();
    assert!(last.ends_with("INDENT NAME NEWLINE DEDENT $  error"), "{}", wrong.stdout);
}

#[test]
fn a_missing_block_is_an_error_of_the_input_and_no_fault_of_the_grammar() {
    let run = Folder::with("g.lr", BLOCKS).run_with("parse g.lr -", "match a:\nb\n");
    assert!(run.status == 1 && run.stderr.contains("an indented block"), "{}", run.stderr);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
}

#[test]
fn the_report_steps_through_blocks() {
    let folder = Folder::with("g.lr", BLOCKS).and("in", "match a:\n  b\n");
    let run = folder.run("report g.lr --input in -o report.html");
    assert!(run.status == 0 && !run.stderr.contains("warning"), "{}", run.stderr);
}

#[test]
fn a_transformed_grammar_lexes_as_the_first_does() {
    for (grammar, valid, invalid) in
        [(BLOCKS, "match a:\n  (b\n)\n", "match a:\nb\n"), (LINES, "-a -\n-b\n", "(a\n)\n")]
    {
        let folder = Folder::with("g.lr", grammar);
        assert_eq!(folder.run("transform g.lr chomsky -o new.lr").status, 0);
        let verdict = |text| folder.run_with("parse new.lr - --allow-conflicts", text).status;
        assert_eq!((verdict(valid), verdict(invalid)), (0, 1), "{grammar}");
    }
}

#[test]
fn a_token_that_only_an_attribute_names_is_not_useless() {
    let after = r#"token U = "u"; #[after(U, "a")] token B = "b"; pub S { "a" B }"#;
    let layout = r#"#![indentation(newline = N, indent = I, dedent = D, brackets(O C))]
        token N, I, D, O = "(", C = ")"; skip " "; pub S { "a" "b" N }"#;
    for grammar in [after, layout] {
        let folder = Folder::with("g.lr", grammar);
        assert_eq!(folder.run("transform g.lr remove-useless -o new.lr").status, 0);
        let run = folder.run_with("parse new.lr -", "ab");
        assert_eq!(run.status, 0, "{}", run.stderr);
    }
}

#[test]
fn the_commands_say_that_they_classify_nothing() {
    let folder = Folder::with("g.lr", TYPES).and("in", "a;");
    for call in ["parse g.lr in", "sample g.lr", "report g.lr --input in -o report.html"] {
        let run = folder.run(call);
        assert_eq!(run.status, 0, "{call}: {}", run.stderr);
        assert_eq!(run.stderr.matches("`#[classify]` functions do not run").count(), 1, "{call}");
    }
    let run = folder.run_with("parse g.lr - --tokens", "TYPE_NAME NAME ;");
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
}

#[test]
fn a_conflict_s_example_has_the_tokens_of_the_layout() {
    let grammar = BLOCKS.replace("Line+ DEDENT", "Line+ DEDENT, NAME NEWLINE INDENT DEDENT, Bare")
        + "Bare { NAME NEWLINE INDENT DEDENT }";
    let run = Folder::with("g.lr", grammar).run("check g.lr --format json");
    assert!(run.status == 1 && run.stdout.contains("NAME NEWLINE INDENT DEDENT"), "{}", run.stdout);
}

#[test]
fn fragments_cannot_grow_without_bound() {
    let chain = |count: usize, regex: &str| {
        let fragment = |n: usize| {
            format!("fragment F{} = r\"{}\";\n", n + 1, regex.replace('F', &format!("F{n}")))
        };
        let all: String = (0..count).map(fragment).collect();
        format!("fragment F0 = r\"a\";\n{all}token T = r\"{{F{count}}}\"; pub S {{ T }}")
    };
    let many: String = (0..200).map(|n| format!("token T{n} = r\"{n}{{F0}}\";")).collect();
    let wide = format!("fragment F0 = r\"{}\"; {many} pub S {{ T0 }}", "a".repeat(60_000));
    for (grammar, limit) in [
        (chain(100, "{F}{F}"), "longer than 65536 bytes"),
        (chain(5000, "{F}"), "nests more than 250 deep"),
        (wide, "fragments add more than"),
    ] {
        let run = Folder::with("g.lr", grammar).run("check g.lr");
        assert_eq!((run.status, run.stderr.matches(limit).count()), (1, 1), "{limit}");
    }
    assert_eq!(Folder::with("g.lr", chain(50, "{F}")).run("check g.lr").status, 0);
}
