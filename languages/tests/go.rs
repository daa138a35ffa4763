//! The Go grammar, against known verdicts and against `gofmt -e`.

mod cases;
mod harness;

use std::path::PathBuf;
use std::process::{Command, Stdio};

use harness::{Comparison, Verdict};
use languages::go::Go;
use languages::go::parser::{FileParser, ast};

const CASES: &str = include_str!("cases/go.txt");

#[test]
fn verdicts_are_those_of_the_specification() {
    let (valid, invalid) = cases::read(CASES);
    harness::assert_verdicts::<Go>(&valid, &invalid);
}

fn declaration(text: &str) -> ast::Declaration<'_> {
    match FileParser::new().parse(text).unwrap().declarations.remove(0) {
        ast::TopLevel::Declaration { declaration, .. } => declaration,
        other => panic!("{other:?}"),
    }
}

/// The expression, with every operation in parentheses.
fn grouped(expr: &ast::Expr<'_>, text: &str) -> String {
    let of = |expr| grouped(expr, text);
    match expr {
        ast::Expr::Binary { left, operator, right, .. } => {
            format!("({} {operator} {})", of(left), of(right))
        }
        ast::Expr::Unary { operator, operand, .. } => format!("({operator} {})", of(operand)),
        ast::Expr::Star { operand, .. } => format!("(* {})", of(operand)),
        other => text[other.span().range()].to_owned(),
    }
}

#[test]
fn operators_group_as_in_the_specification() {
    let cases = [
        ("a || b && c == d | e << f", "(a || (b && (c == (d | (e << f)))))"),
        ("a - b ^ -c * *d.e &^ f", "((a - b) ^ (((- c) * (* d.e)) &^ f))"),
        ("<-chan int(c) + *[]int(d)", "((<- chan int(c)) + (* []int(d)))"),
    ];
    for (expr, expected) in cases {
        let text = format!("package p; var _ = {expr}");
        let ast::Declaration::Variables { specs, .. } = declaration(&text) else { panic!() };
        let ast::Variables::Given { values, .. } = &specs[0] else { panic!("{text}") };
        assert_eq!(grouped(&values[0], &text), expected);
    }
}

#[test]
fn brackets_after_the_name_of_a_type_hold_a_length_wherever_they_can() {
    let arrays = ["N", "P *C", "P (C)", "P *C | Q"];
    let generics = ["P C", "P *C,", "P *[]C", "P []C", "P *C | ~Q", "P ~C", "P ([]C)", "P [N]C"];
    for inside in arrays.into_iter().chain(generics) {
        let text = format!("package p; type T[{inside}] int");
        let ast::Declaration::Types { specs, .. } = declaration(&text) else { panic!() };
        let is_generic = matches!(specs[0], ast::TypeSpec::Generic { .. });
        assert_eq!(is_generic, generics.contains(&inside), "{text}");
    }
}

fn gofmt(files: &[PathBuf]) -> Vec<Verdict> {
    let mut command = Command::new("/usr/lib/go-1.19/bin/gofmt");
    let output = command.arg("-e").args(files).stdout(Stdio::null()).output();
    let output = output.expect("golang-1.19-go is not installed");
    let said = String::from_utf8_lossy(&output.stderr);
    let error_of = |file: &PathBuf| {
        let start = format!("{}:", file.display());
        said.lines().find(|line| line.starts_with(&start)).map(str::to_owned)
    };
    let verdicts: Vec<Verdict> = files.iter().map(error_of).collect();
    // A `//line` comment makes an error name another file, so those files are judged one by one.
    match files {
        [_] => vec![(!output.status.success()).then(|| said.into_owned())],
        _ => (files.iter().zip(verdicts))
            .map(|(file, verdict)| match verdict {
                None if has_line_comment(file) => gofmt(std::slice::from_ref(file)).remove(0),
                verdict => verdict,
            })
            .collect(),
    }
}

fn has_line_comment(file: &PathBuf) -> bool {
    let text = String::from_utf8_lossy(&std::fs::read(file).unwrap()).into_owned();
    text.contains("//line ") || text.contains("/*line ")
}

#[test]
#[ignore = "needs the Debian packages golang-1.19-go and golang-1.19-src"]
fn real_files_and_damaged_ones_get_the_verdict_of_gofmt() {
    let (valid, invalid) = cases::read(CASES);
    harness::assert_judge_agrees(gofmt, "go", &valid, &invalid);
    let files = harness::files(&["/usr/share/go-1.19"], &["go"]);
    let is_excused = |_: &_, _: &_, _: &_| false;
    Comparison { files, sample: 150, copies: 2, judge: gofmt, is_excused }.run::<Go>();
}
