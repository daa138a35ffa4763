//! The Lua grammar, against known verdicts and against `luac`.

mod harness;

use std::path::PathBuf;
use std::process::Command;

use ast::Visitor;
use harness::{Comparison, Verdict};
use languages::lua::Lua;
use languages::lua::parser::{ChunkParser, ast};
use lrbuild_runtime::ErrorKind;

const VALID: &[&str] = &[
    "",
    "#!/usr/bin/lua\nreturn #t, #'x';",
    "local a <const>, b <close> = 0x1p-2, .5e+3, 3., 0xA.8",
    "a.b[c]:d'e'{f}(g).h, i = 1, ...",
    "for i = 1, 2, 3 do goto done end ::done:: for k, v in next, t do break end",
    "function a.b.c:d(x, ...) repeat local function f() end until x end",
    "if a then elseif b then else end while not a do ; end do return end",
    "t = { 1; [2] = 3, x = y, f = function(...) end, }",
    "s = 'a\\z  \n b\\x41\\65\\u{1F600}\\\n\"' .. [==[ ]] ]=] ]==] --[=[ ]] \n ]=] --[ line\n--",
    "x = -2 ^ ~3 // 4 % 5 << 6 & 7 | 8 ~ 9 .. 'a' >= b ~= c and d or e",
    "(f)() ; (g).x = 1",
];

const INVALID: &[&str] = &[
    "x",
    "f() = 1",
    "(a) = 1",
    "a.b:c = 1",
    "return 1 x = 2",
    "x = 3y = 4",
    "x = 1..2",
    "x = 0x",
    "x = 1e+",
    "s = 'a\nb'",
    "s = '\\q'",
    "s = [=[ ]]",
    "--[[ open",
    "t = { , }",
    "function f(..., a) end",
    "function f(a,) end",
    "for i = 1 do end",
    "local a.b",
    "if a then",
    "x = a != b",
    "goto end",
    "x = 1 #!no",
];

#[test]
fn verdicts_are_those_of_the_manual() {
    harness::assert_verdicts::<Lua>(VALID, INVALID);
}

/// The expression, with every operation in parentheses.
fn grouped(expr: &ast::Expr<'_>, text: &str) -> String {
    match expr {
        ast::Expr::Binary { left, operator, right, .. } => {
            format!("({} {operator} {})", grouped(left, text), grouped(right, text))
        }
        ast::Expr::Unary { operator, operand, .. } => {
            format!("({operator} {})", grouped(operand, text))
        }
        other => text[other.span().range()].to_owned(),
    }
}

#[test]
fn operators_group_as_in_the_manual() {
    let cases = [
        ("-a ^ b ^ -c", "(- (a ^ (b ^ (- c))))"),
        ("a .. b .. c + d", "(a .. (b .. (c + d)))"),
        ("not a == b or c and d", "(((not a) == b) or (c and d))"),
        ("a | b ~ c & d << e", "(a | (b ~ (c & (d << e))))"),
        ("a - b - ~c * #d", "((a - b) - ((~ c) * (# d)))"),
    ];
    for (expr, expected) in cases {
        let text = format!("return {expr}");
        let chunk = ChunkParser::new().parse(&text).unwrap();
        assert_eq!(grouped(&chunk.body.result.unwrap().values[0], &text), expected);
    }
}

#[test]
fn a_parenthesis_goes_on_with_the_call_before_it() {
    assert_eq!(
        ChunkParser::new().parse("a = b\n(c)(d) f()\n(g)()").unwrap().body.statements.len(),
        2
    );
}

#[test]
fn the_deepest_tree_that_is_built_fits_in_a_thread_and_a_deeper_one_is_refused() {
    struct Count(usize);
    impl<'a> Visitor<'a> for Count {
        fn visit_expr(&mut self, expr: &'a ast::Expr<'a>) {
            self.0 += 1;
            ast::walk_expr(self, expr);
        }
    }
    let shapes = [
        ("", "+1", 1),
        ("{", "}", 2),
        ("function() return ", " end", 4),
        ("function() if x then y = ", " end end", 7),
    ];
    for (before, after, levels) in shapes {
        let text = |count: usize| format!("x = {}1{}", before.repeat(count), after.repeat(count));
        let deepest = text(495 / levels);
        let chunk = ChunkParser::new().parse(&deepest).unwrap();
        let mut count = Count(0);
        count.visit_chunk(&chunk);
        assert!(
            count.0 > 495 / levels
                && chunk.clone() == chunk
                && format!("{chunk:?}").len() > deepest.len()
        );

        let endless = text(if before.is_empty() { 1_000_000 } else { 10_000 });
        assert_eq!(ChunkParser::new().parse(&endless).unwrap_err().kind(), ErrorKind::Limit);
        let deeper = text(600 / levels);
        assert!(ChunkParser::with(&mut ast::Builder::with_max_depth(700)).parse(&deeper).is_ok());
    }
}

fn luac(files: &[PathBuf]) -> Vec<Verdict> {
    let judge = |file: &PathBuf| {
        let output = Command::new("luac5.4").arg("-p").arg(file).output();
        let output = output.expect("luac5.4 is not installed");
        (!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned())
    };
    files.iter().map(judge).collect()
}

/// `luac` also checks these, which are not syntax.
const SEMANTIC: &[&str] = &[
    "no visible label",
    "outside a loop",
    "outside a vararg",
    "attribute",
    "const variable",
    "escape too large",
    "already defined",
    "jumps into the scope",
];

#[test]
#[ignore = "needs the Debian packages lua5.4, lua-penlight and nmap-common"]
fn real_files_and_damaged_ones_get_the_verdict_of_luac() {
    harness::assert_judge_agrees(luac, "lua", VALID, INVALID);
    let comparison = Comparison {
        files: harness::files(&["/usr/share/lua", "/usr/share/nmap"], &["lua", "nse"]),
        sample: 200,
        copies: 2,
        judge: luac,
        is_excused: |_, _, theirs| {
            theirs.as_ref().is_some_and(|said| SEMANTIC.iter().any(|it| said.contains(it)))
        },
    };
    comparison.run::<Lua>();
}
