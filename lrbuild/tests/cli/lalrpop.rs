//! LALRPOP grammars. The crate `lrbuild-tests` compiles and runs what is imported here.

use crate::support::{Folder, Run, fixture, replay};

fn run(command: &str, grammar: &str) -> Run {
    Folder::with("g.lalrpop", grammar).run(&format!("{command} g.lalrpop"))
}

/// The translation of `grammar`, on one line.
fn imported(grammar: &str) -> String {
    let run = run("import", grammar);
    assert_eq!(run.status, 0, "{grammar}\n{}", run.stderr);
    run.stdout.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_compiled_grammars_are_current_and_formatted_and_get_no_warning() {
    for name in ["formulas", "orders"] {
        let original = fixture(&format!("tests/notations/lalrpop/{name}.lalrpop"));
        let folder = Folder::with("g.lalrpop", &original);
        let run = folder.run("import g.lalrpop -o g.lr");
        let written = folder.read("g.lr");
        assert_eq!(written, fixture(&format!("../tests/grammars/imported/{name}.lr")));
        insta::assert_snapshot!(format!("lalrpop_{name}"), run.stderr);
        assert_eq!(folder.run("fmt --check g.lr").status, 0);
        let [check, of_original] = ["check g.lr", "check g.lalrpop"].map(|call| folder.run(call));
        assert_eq!((check.stderr.as_str(), check.stdout), ("", of_original.stdout));
    }
}

#[test]
fn the_guide_shows_what_the_command_writes() {
    let page = fixture("../docs/from-lalrpop.md");
    assert_eq!(replay(&page), 3);
    let block =
        |start: &str, end: &str| page.split_once(start).unwrap().1.split_once(end).unwrap().0;
    let written = run("import", block("$ cat src/calc.lalrpop\n", "\n$ ")).stdout;
    assert_eq!(written, block("// src/calc.lr\n", "```"));
}

#[test]
fn no_comment_is_lost() {
    let grammar = "/* a */ use x::{Y, /* b */ Z}; // c
        grammar /* d */ (p: /* e */ u8); // f
        // g
        extern { /* h */ type Location = u8; enum T { // i
            \"a\" /* j */ => T::A, // k
            // l
        } /* m */ }
        /// n
        ///     code
        pub /* o */ S: u8 = { // p
            \"a\" /* q */ R => /* r */ 1 /* s */ + 1 // t
            , R R => 2, /* u */
            // v
        }; // w
        R = /* x */ \"a\" \"a\" /* y */; /** z */";
    let text = imported(grammar);
    for letter in 'a'..='z' {
        let forms = [format!("// {letter} "), format!("/* {letter} */")];
        assert_eq!(
            forms.iter().map(|it| text.matches(it).count()).sum::<usize>(),
            1,
            "{letter}: {text}"
        );
    }
    assert!(!text.contains("///"), "rustdoc would run the indented line: {text}");
}

#[test]
fn features_choose_what_is_on() {
    let grammar = r#"grammar; pub S = { "a", #[cfg(all(feature = "x-y", not(feature = "z")))] "b" };
        #[cfg(feature = "z")] pub T = "c";"#;
    let productions = |flags: &str| {
        run(&format!("check --format json{flags}"), grammar).json()["productions"].clone()
    };
    assert_eq!(["", " --features x-y", " --features x_y,z"].map(productions), [1, 2, 2]);
    assert!(
        imported(grammar)
            .contains(r#"// IMPORT: this was turned off. // #[cfg(feature = "z")] pub T = "c";"#)
    );
    assert_eq!(Folder::with("g.lr", "pub S { () }").run("check g.lr --features a").status, 2);
}

#[test]
fn what_cannot_be_kept_is_marked_and_warned_of() {
    for (grammar, words) in [
        (r#"grammar; pub S = "a" Sp<"b"?> "c"; Sp<T> = T @R;"#, "the position of `@R` may move"),
        (r#"grammar; pub S = r"a*" "b";"#, "this regex also matched the empty text"),
        (r#"grammar; pub S = { A, "a" }; match { r"a+" => A } else { _ }"#, r#""a" is left out"#),
        ("#![allow(unused)] grammar; pub S = ();", "`#![allow(unused)]` is left out"),
        (
            "use a::*; use errors::*; grammar; pub S: Error = => f();",
            "`Error` is taken to come from `errors`",
        ),
        (
            "grammar; pub S: u8 = <!> => <>.dropped_tokens[0].0;",
            "each of the `dropped_tokens` is now",
        ),
        (
            "grammar; pub S: () = ! => f(lalrpop_util::ParseError::InvalidToken { location: 0 });",
            "this use of `lalrpop_util::ParseError::InvalidToken` has no counterpart",
        ),
        (
            "use lalrpop_util::*; grammar; pub S: () = =>? Err(ParseError::InvalidToken { location: 0 });",
            "an action fails with one of LALRPOP's own errors",
        ),
    ] {
        let run = run("import", grammar);
        assert!(
            run.stdout.contains(&format!("// IMPORT: {words}")),
            "{}{}",
            run.stdout,
            run.stderr
        );
        assert!(run.stderr.contains(&format!("warning: {words}")), "{}", run.stderr);
        assert!(run.stderr.contains("--> g.lalrpop:1:"), "{}", run.stderr);
    }
}

#[test]
fn rust_is_rewritten_only_where_it_must_be() {
    for (action, wanted) in [
        ("=> f(<>) + g(<>) + h(<>)", "=> f(a, b) + g(a, b) + h(a, b)"),
        ("=> a(<>)", r#"a2:"a" b:"b" => a(a2, b)"#),
        ("=> if c { return f::<A, B>(1) } else { 2 }", "return Ok(f::<A, B>(1))"),
        ("=> vec![return 1][0]", "(|| -> u8 { vec![return 1][0] })()"),
        ("=> { let span = || 1; span() }", "span() }"),
        ("=>? f().map_err(|error| ParseError::User { error })", "=>? f() }"),
        ("=>? f().map_err(::lalrpop_util::ParseError::from)", "f().map_err(<&'static str>::from)"),
        ("=>? { use lalrpop_util::ParseError as E; Err(E::User { error: 1, }) }", "=>? { Err(1) }"),
        ("=> { let input = f(input); input }", "parameters(input: &'input str);"),
        ("=> { 1 } + 2", "=> { 1 } + 2"),
    ] {
        let text = imported(&format!(r#"grammar; pub S: u8 = "a" "b" {action};"#));
        assert!(text.contains(wanted) && !text.contains("self::"), "{action}: {text}");
    }
}

#[test]
fn a_built_in_list_is_used_only_if_it_is_the_same() {
    let list = |action: &str, other: &str| {
        let rules = format!(
            r#"pub S: () = {{ L<"a"> ";", {other} }}; L<T>: Vec<T> = <mut v:(<T> ",")*> <e:T> => {action};"#
        );
        imported(&format!("grammar; {rules}")).contains(r#"Sep1<T, ",">"#)
    };
    assert!(list("{ v.push(e); v }", ""));
    assert!(!list("{ v.insert(0, e); v }", ""));
    // With `Sep1`, the parser would have to reduce the first item before it saw the `"b"`.
    assert!(!list("{ v.push(e); v }", r#""a" "," "b""#));
}

#[test]
fn other_commands_read_it_and_point_into_it() {
    let folder =
        Folder::with("g.lalrpop", "grammar;\n\npub E: () = {\n    \"n\",\n    E \"+\" E,\n};\n");
    let check = folder.run("check g.lalrpop");
    assert_eq!(check.status, 1);
    assert!(
        check.stderr.contains("--> g.lalrpop:5:5") && !check.stderr.contains("as .lr"),
        "{}",
        check.stderr
    );
    assert_eq!(folder.run_with("parse g.lalrpop --allow-conflicts -", "n + n").status, 0);
    let accepted = folder.run("import g.lalrpop --allow-conflicts --algorithm lalr").stdout;
    assert!(accepted.contains("#![algorithm = \"lalr\"]"), "{accepted}");
    assert_eq!(folder.run_with("check -", accepted).status, 0);
    assert_eq!(folder.run_with("check -", "use a::b;\ngrammar;\npub S = \"a\";").status, 0);
    assert_eq!(folder.run("fmt g.lalrpop").status, 2);
}

#[test]
fn a_faulty_file_gets_an_error_with_a_place() {
    let (deep, many) = ("(".repeat(50) + &")".repeat(50), "\"a\" ".repeat(501));
    for (rules, message) in [
        ("pub S = T;", "there is no rule or terminal `T`"),
        ("pub S = \"a\"", "expected `;`"),
        ("pub S = \"a;", "this string never ends"),
        ("pub S = { \"a\";", "this bracket is never closed"),
        ("pub S = \"a\" => 1;", "the type of `S` cannot be inferred"),
        ("pub S: u8 = \"a\" => 1 +;", "this is not a Rust expression"),
        ("pub S = r\"(\";", "regex"),
        ("pub S = M<\"a\", \"b\">; M<T> = T;", "`M` takes 1 argument, not 2"),
        ("pub S = M<\"a\">; M<T>: () = M<(T T)>;", "too large once its macros are written out"),
        ("pub S = M<S>; M<T> = T if T == \"a\";", "this condition needs a string"),
        ("pub S = A; #[inline] A: () = \"a\" A;", "inline rules nest in a circle"),
        ("pub S = (<a:\"a\">);", "cannot have a name"),
        ("pub S = \"b\"; match { \"a\" }", "\"b\" is not in the `match`"),
        ("pub S = \"b\"; extern { enum T {} }", "\"b\" is not in the `extern` block"),
        (
            "pub S: () = #[precedence(level=\"0\")] #[assoc(side=\"left\")] S S;",
            "the tightest level",
        ),
        (&format!("pub S = {deep};"), "symbols nest more than 40 deep"),
        (&format!("pub S = {many};"), "more than 500 symbols"),
    ] {
        let run = run("import", &format!("grammar;\n{rules}"));
        assert_eq!((run.status, run.stdout.as_str()), (1, ""), "{rules}");
        assert!(
            run.stderr.contains(message) && run.stderr.contains("--> g.lalrpop:2:"),
            "{}",
            run.stderr
        );
    }
}
