//! `lrbuild parse` with `--method`, `--trace` and `--derivation`.

use serde_json::{Value, json};

use super::{EXPRESSIONS, OPERATORS, PREDICTIVE, output, textbook, with_unary_minus};
use crate::support::Folder;

fn parsed(folder: &Folder, flags: &str, input: &str) -> Value {
    folder.run_with(&format!("parse {flags} - --format json"), input).json()
}

/// Each step as `shift` or as `reduce 6`.
fn actions(result: &Value) -> Vec<String> {
    let action = |step: &Value| match step["production"].as_u64() {
        Some(production) => format!("{} {production}", step["action"].as_str().unwrap()),
        None => step["action"].as_str().unwrap().to_owned(),
    };
    result["trace"].as_array().unwrap().iter().map(action).collect()
}

#[test]
fn the_shift_reduce_trace_is_the_dragon_books() {
    assert_eq!(
        actions(&parsed(&textbook(EXPRESSIONS), "g.bnf --trace", "id * id + id")).join(", "),
        "shift, reduce 6, reduce 4, shift, shift, reduce 6, reduce 3, reduce 2, \
         shift, shift, reduce 6, reduce 4, reduce 1, accept"
    );
}

#[test]
fn top_down_parsers_take_eleven_expansions() {
    let folder = textbook(PREDICTIVE);
    let [predictive, descent] = ["ll1", "descent"]
        .map(|method| parsed(&folder, &format!("g.bnf --trace --method {method}"), "id + id * id"));
    assert_eq!(actions(&predictive).iter().filter(|a| a.starts_with("expand")).count(), 11);
    assert_eq!(actions(&predictive), actions(&descent));
    assert_eq!(predictive["trace"][2]["stack"], json!(["$", "E'", "T'", "F"]));
    assert_eq!(
        [&descent["trace"][2]["stack"], &descent["trace"][2]["depth"]],
        [&json!(["F()"]), &json!(2)]
    );
}

#[test]
fn derivations_go_from_either_end() {
    let forms = |order: &str| {
        let result = parsed(
            &textbook("S → A B; A → a; B → b | ε"),
            &format!("g.bnf --derivation {order}"),
            "a b",
        );
        result["derivation"]
            .as_array()
            .unwrap()
            .iter()
            .map(|step| step["form"].clone())
            .collect::<Value>()
    };
    assert_eq!(forms("leftmost"), json!([["A", "B"], ["a", "B"], ["a", "b"]]));
    assert_eq!(forms("rightmost"), json!([["A", "B"], ["A", "b"], ["a", "b"]]));
}

#[test]
fn all_methods_print_the_same_tree() {
    let grammar = r#"token N = r"[0-9]+"; skip r"\s+";
        pub List { "(" Rest }
        Rest { ")", Item Rest }
        #[inline] Item { N, "[" List "]" }"#;
    let empties = r#"skip r"\s+"; pub S { Gap "a" Tail Gap2 "b" Gap } Tail { "t" Gap } Gap { () } Gap2 { Gap Gap }"#;
    let operators = r#"skip r"\s+"; pub S { "(" A ")" } A { B } B { "x", "[" S "]" }"#;
    for (grammar, input, methods) in [
        (grammar, " ( 1 [ ( 2 ) ]  3 ) ", &["ll1", "descent"][..]),
        (empties, " a t  b ", &["ll1", "descent"]),
        (operators, "( [ ( x ) ] )", &["ll1", "descent", "precedence"]),
        (OPERATORS, "id - id - id ^ id ^ ( id + id ) * id", &["precedence"]),
        (r#"skip r"\s+"; pub L { "[" Sep<L, ","> "]" }"#, "[ [] , [[]], [] ]", &["precedence"]),
    ] {
        let folder = Folder::with("g.lr", grammar);
        let tree =
            |method| output(folder.run_with(&format!("parse g.lr - --method {method}"), input));
        methods
            .iter()
            .for_each(|method| assert_eq!(tree(method), tree(&"lr"), "{method} of {grammar}"));
    }
}

#[test]
fn the_precedence_method_finds_both_kinds_of_error() {
    let folder = Folder::with("g.lr", OPERATORS);
    let error = |input| {
        let error = &parsed(&folder, "g.lr --method precedence", input)["errors"][0];
        json!([error["message"], error["start"], error["end"]])
    };
    assert_eq!(error("id id"), json!([r#"no relation holds between "id" and "id""#, 3, 5]));
    assert_eq!(error("( id"), json!([r#"no relation holds between "(" and $"#, 4, 4]));
    assert_eq!(error("id + ( )"), json!([r#"no production has the handle `"(" ")"`"#, 5, 8]));
    assert_eq!(error("id * + id"), json!([r#"no production has the handle `E "*"`"#, 0, 4]));
    assert_eq!(error("")[1], 0);
    assert_eq!(folder.run_with("parse g.lr - --method precedence", "id id").status, 1);
}

#[test]
fn a_method_refuses_a_grammar_that_it_does_not_fit() {
    let refusal = |folder: Folder, arguments: &str| {
        let run = folder.run_with(&format!("parse {arguments} -"), "id");
        assert_eq!((run.status, &*run.stdout), (1, ""));
        run.stderr
    };
    let minus = refusal(Folder::with("g.lr", with_unary_minus()), "g.lr --method precedence");
    assert!(minus.contains(r#"in `E → E "-" E` and in `E → "-" E`"#), "{minus}");
    let adjacent = refusal(textbook("E → E A E | id; A → + | *"), "g.bnf --method precedence");
    assert!(adjacent.contains("adjacent rules"), "{adjacent}");
    let recursive = refusal(textbook(EXPRESSIONS), "g.bnf --method descent --allow-conflicts");
    assert!(recursive.contains("`E` is left-recursive"), "{recursive}");
}

#[test]
fn with_conflicts_allowed_else_joins_the_nearest_if() {
    let folder = textbook("S → if S Else | o; Else → ε | else S");
    let tree = |flags| folder.run_with(&format!("parse g.bnf - {flags}"), "if if o else o");
    assert_eq!(tree("--method ll1").status, 1);
    assert_eq!(output(tree("--method ll1 --allow-conflicts")), output(tree("--allow-conflicts")));
}

#[test]
fn text_that_is_no_token_is_an_error_for_every_method() {
    let folder = textbook("S → ( S ) | x");
    for method in ["lr", "ll1", "descent", "precedence"] {
        let result = parsed(&folder, &format!("g.bnf --trace --method {method}"), "( € )");
        assert_eq!(
            [&result["errors"][0]["start"], &result["tree"]],
            [&json!(2), &json!(null)],
            "{method}"
        );
        assert_eq!(actions(&result).last().unwrap(), "error");
    }
}

#[test]
fn no_method_recurses_over_the_input() {
    let depth = 20_000;
    let input = format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    for method in ["ll1", "descent", "precedence"] {
        let run = textbook("S → ( S ) | x")
            .run_with(&format!("parse g.bnf - --method {method}"), &*input);
        assert_eq!(output(run).lines().count(), 3 * depth + 2, "{method}");
    }
}

#[test]
fn the_tree_can_be_drawn() {
    let folder = Folder::with("g.lr", r#"token N = r"[0-9]+"; pub S { "-" N }"#);
    let dot = output(folder.run_with("parse g.lr - --format dot", "-12"));
    assert!(dot.contains(r#"2 [label="N\l\"12\"\l", peripheries=2];"#), "{dot}");
    assert!(dot.ends_with("  0 -> 1;\n  0 -> 2;\n}\n"), "{dot}");
}
