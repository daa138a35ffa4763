//! The Python grammar, against known verdicts and against `ast.parse`.

mod cases;
mod harness;

use std::path::PathBuf;
use std::process::Command;

use harness::{Comparison, Verdict};
use languages::python::Python;
use languages::python::parser::{ModuleParser, ast};
use languages::{Language, with_large_stack};

/// The table's cases, and texts at each of CPython's limits and just past it.
fn all_cases() -> (Vec<Vec<u8>>, Vec<Vec<u8>>) {
    let (mut valid, mut invalid) = cases::read(include_str!("cases/python.txt"));
    for (list, past) in [(&mut valid, 0), (&mut invalid, 1)] {
        let blocks = (0..99 + past).map(|depth| format!("if a:\n{}", " ".repeat(depth + 1)));
        list.push((blocks.collect::<String>() + "pass").into());
        list.push(("[".repeat(200 + past) + &"]".repeat(200 + past)).into());
        list.push("1".repeat(4300 + past).into());
    }
    (valid, invalid)
}

#[test]
fn verdicts_are_those_of_the_reference() {
    let (valid, invalid) = all_cases();
    with_large_stack(|| harness::assert_verdicts::<Python>(&valid, &invalid));
}

/// The expression, with every operation in parentheses.
fn grouped(expr: &ast::Expr<'_>, text: &str) -> String {
    let of = |expr| grouped(expr, text);
    match expr {
        ast::Expr::Binary { left, operator, right, .. } => {
            format!("({} {operator} {})", of(left), of(right))
        }
        ast::Expr::Unary { operator, operand, .. } => format!("({operator} {})", of(operand)),
        ast::Expr::Conditional { then, condition, otherwise, .. } => {
            format!("({} if {} else {})", of(then), of(condition), of(otherwise))
        }
        other => text[other.span().range()].to_owned(),
    }
}

#[test]
fn operators_group_as_in_the_reference() {
    let cases = [
        ("-a ** -b ** c * d", "((- (a ** (- (b ** c)))) * d)"),
        ("a | b ^ c & d << e - f - g @ h", "(a | (b ^ (c & (d << ((e - f) - (g @ h))))))"),
        ("not a < b or c and not d", "((not a < b) or (c and (not d)))"),
        ("a if b else c if d else e", "(a if b else (c if d else e))"),
    ];
    for (expr, expected) in cases {
        let text = format!("if {expr}: pass");
        let module = ModuleParser::new().parse(&text).unwrap();
        let ast::Statement::If { branches, .. } = &module.body[0] else { panic!("{text}") };
        assert_eq!(grouped(&branches[0].condition, &text), expected);
    }
}

#[test]
fn parentheses_after_with_hold_items_wherever_they_can() {
    for (items, count) in [("(a, b)", 2), ("(a, b) as c", 1), ("(a, *b)", 1), ("(a), (b, c)", 2)] {
        let text = format!("with {items}: pass");
        let module = ModuleParser::new().parse(&text).unwrap();
        let ast::Statement::With { items, .. } = &module.body[0] else { panic!("{text}") };
        assert_eq!(items.len(), count, "{text}");
    }
}

#[test]
fn an_error_in_a_nested_f_string_is_located_in_the_file() {
    let text = "x = 1\ny = f'é {f\"{a b}\"}'\n";
    assert_eq!(Python::check(text).unwrap_err().span().start, text.find('b').unwrap());
}

const JUDGE: &str = "
import ast, sys
for path in sys.argv[1:]:
    try:
        with open(path, 'rb') as file:
            ast.parse(file.read())
        print()
    except (SyntaxError, ValueError) as error:
        print(ascii(error))
";

/// What Python 3.11 prints when it runs `script`.
fn python(script: &str, arguments: &[PathBuf]) -> String {
    let mut command = Command::new("python3.11");
    let output = command.args(["-I", "-W", "ignore", "-c", script]).args(arguments).output();
    let output = output.expect("python3.11 is not installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn ast_parse(files: &[PathBuf]) -> Vec<Verdict> {
    python(JUDGE, files).lines().map(|line| (!line.is_empty()).then(|| line.to_owned())).collect()
}

#[test]
#[ignore = "needs the Debian package python3.11"]
fn real_files_and_damaged_ones_get_the_verdict_of_ast_parse() {
    let (valid, invalid) = all_cases();
    harness::assert_judge_agrees(ast_parse, "py", &valid, &invalid);
    let library = python("import sysconfig; print(sysconfig.get_path('stdlib'))", &[]);
    let mut files = harness::files(&[library.trim_end()], &["py"]);
    files.retain(|file| !file.iter().any(|folder| folder == "site-packages"));
    let is_excused = |_: &_, _: &_, _: &_| false;
    Comparison { files, sample: 100, copies: 3, judge: ast_parse, is_excused }.run::<Python>();
}
