//! `lrbuild sets` and `lrbuild table`.

use serde_json::json;

use super::{EXPRESSIONS, OPERATORS, PREDICTIVE, output, textbook, with_unary_minus};
use crate::support::Folder;

#[test]
fn follow_sets_are_the_dragon_books() {
    let sets = textbook(EXPRESSIONS).run("sets g.bnf --format json").json();
    let after_term = json!(["+", "*", ")", "$"]);
    assert_eq!(sets["follow"], json!({ "E": ["+", ")", "$"], "T": after_term, "F": after_term }));
    let sets = textbook(PREDICTIVE).run("sets g.bnf --format json").json();
    assert_eq!([&sets["nullable"]["E'"], &sets["nullable"]["E"]], [true, false]);
    assert_eq!([&sets["first"]["E'"], &sets["first"]["E"]], [&json!(["+"]), &json!(["(", "id"])]);
}

#[test]
fn sets_take_useless_and_cyclic_rules() {
    let folder =
        Folder::with("g.lr", r#"pub S { S, "a", Endless } Endless { "e" Endless } Lost { () }"#);
    assert_eq!(
        output(folder.run("sets g.lr")),
        r#"rule     nullable  FIRST        FOLLOW
S        no        { "a" "e" }  { $ }
Endless  no        { "e" }      { $ }
Lost     yes       { }          { }
"#
    );
}

#[test]
fn the_slr_table_is_the_dragon_books() {
    assert_eq!(
        output(textbook(EXPRESSIONS).run("table g.bnf --algorithm slr --format csv")),
        "state,'+,*,(,),id,$,E,T,F
0,,,s4,,s5,,1,2,3
1,s6,,,,,acc,,,
2,r2,s7,,r2,,r2,,,
3,r4,r4,,r4,,r4,,,
4,,,s4,,s5,,8,2,3
5,r6,r6,,r6,,r6,,,
6,,,s4,,s5,,,9,3
7,,,s4,,s5,,,,10
8,s6,,,s11,,,,,
9,r1,s7,,r1,,r1,,,
10,r3,r3,,r3,,r3,,,
11,r5,r5,,r5,,r5,,,
"
    );
}

#[test]
fn conflicts_are_marked_and_are_no_error() {
    let folder = textbook("S → if e then S | if e then S else S | o");
    let text = output(folder.run("table g.bnf --state 6 --format markdown"));
    assert!(
        text.starts_with("| state | else | \\$ |\n|---|---|---|\n| 6 | \\[s7 / r1\\] | r1 |\n"),
        "{text}"
    );
    let table = folder.run("table g.bnf --format json").json();
    assert_eq!(table["conflicts"], 1);
    assert_eq!(
        table["rows"][6],
        json!({ "row": "6", "cells": { "else": ["s7", "r1"], "$": ["r1"] } })
    );
}

#[test]
fn the_ll1_table_has_its_thirteen_cells() {
    let table = textbook(PREDICTIVE).run("table g.bnf --method ll1 --format json").json();
    let rows = table["rows"].as_array().unwrap();
    assert_eq!(rows.iter().map(|row| row["cells"].as_object().unwrap().len()).sum::<usize>(), 13);
    assert_eq!(rows[1]["cells"], json!({ "+": ["E' → + T E'"], ")": ["E' → ε"], "$": ["E' → ε"] }));
    let empty = json!(["T' → ε"]);
    assert_eq!(
        rows[3]["cells"],
        json!({ "+": empty, "*": ["T' → * F T'"], ")": empty, "$": empty })
    );
}

#[test]
fn the_relations_are_the_dragon_books() {
    let folder = Folder::with("g.lr", OPERATORS);
    assert_eq!(
        output(folder.run("table g.lr --method precedence")),
        r#"stack  │ "+"  "-"  "*"  "/"  "^"  "id"  "("  ")"  $
"+"    │ >    >    <    <    <    <     <    >    >
"-"    │ >    >    <    <    <    <     <    >    >
"*"    │ >    >    >    >    <    <     <    >    >
"/"    │ >    >    >    >    <    <     <    >    >
"^"    │ >    >    >    >    <    <     <    >    >
"id"   │ >    >    >    >    >               >    >
"("    │ <    <    <    <    <    <     <    =
")"    │ >    >    >    >    >               >    >
$      │ <    <    <    <    <    <     <
"#
    );
    assert!(output(folder.run("table g.lr --method precedence --format csv")).contains("<,'=,\n"));
}

#[test]
fn relations_need_an_operator_grammar_and_show_its_clashes() {
    assert_eq!(
        textbook("E → E A E | id; A → + | *").run("table g.bnf --method precedence").status,
        1
    );
    let run = Folder::with("g.lr", with_unary_minus()).run("table g.lr --method precedence");
    assert!(run.stderr.contains("has two uses"), "{}", run.stderr);
    assert!(output(run).contains("[< / >]"));
}

#[test]
fn output_goes_to_a_file_but_never_over_the_grammar() {
    let folder = textbook(EXPRESSIONS);
    assert_eq!(output(folder.run("table g.bnf -o table.txt")), "");
    let written = folder.read("table.txt");
    assert_eq!(written, output(folder.run("table g.bnf")));
    for call in
        ["table g.bnf -o g.bnf", "table g.bnf --state 12", "table g.bnf --method ll1 --state 1"]
    {
        assert_eq!(folder.run(call).status, 2, "{call}");
    }
}
