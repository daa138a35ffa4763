//! The standard forms of EBNF, judged by the texts that each grammar accepts.

use crate::support::Folder;

/// Checks the grammar and its import on texts that they must accept and refuse. The grammar must
/// get just one warning for each of `warnings`, which has those words.
#[track_caller]
fn assert_reads(grammar: &str, accepted: &[&str], refused: &[&str], warnings: &[&str]) {
    let folder = Folder::with("g.ebnf", grammar);
    let check = folder.run("check g.ebnf --format json");
    let said = check.json()["diagnostics"].take();
    let said = said.as_array().unwrap();
    assert_eq!((check.status, said.len()), (0, warnings.len()), "{grammar}\n{said:#?}");
    for (said, words) in said.iter().zip(warnings) {
        assert!(said["line"].is_u64(), "{said}");
        assert!(said["rendered"].as_str().unwrap().contains(words), "{grammar}\n{said}");
    }
    assert_eq!(folder.run("import g.ebnf -o g.lr").status, 0, "{grammar}");
    for (texts, status) in [(accepted, 0), (refused, 1)] {
        for text in texts {
            for file in ["g.ebnf", "g.lr"] {
                let run = folder.run_with(&format!("parse {file} -"), *text);
                assert_eq!(run.status, status, "{grammar}\n{file} on {text:?}\n{}", run.stderr);
            }
        }
    }
}

#[track_caller]
fn assert_refused(grammar: &str, words: &str) {
    let run = Folder::with("g.ebnf", grammar).run("check g.ebnf");
    assert_eq!(run.status, 1, "{grammar}");
    assert!(run.stderr.contains(words) && run.stderr.contains("g.ebnf:"), "{}", run.stderr);
}

#[test]
fn a_quote_after_a_name_opens_a_terminal_unless_it_is_a_prime() {
    assert_reads("<sum> ::= <num>'+'<num>\n<num> ::= '1'", &["1+1"], &["1"], &[]);
    assert_reads("sum ::= num'+'num'.'\nnum ::= '1'", &["1+1."], &["1+1"], &[]);
    assert_reads("<E> ::= x <E>'\n<E>' ::= + x <E>'|ε", &["x+x"], &["x+"], &[]);
    assert_reads("S → a'|b'", &["a'", "b'"], &["a"], &[]);
    assert_reads("<s> ::= <a/b, c> y\n<a/b, c> ::= x", &["x y"], &["y"], &[]);
}

#[test]
fn character_classes_may_overlap_each_other_and_terminals() {
    assert_reads(r#"hex ::= "0" [xX] [0-9a-f]+"#, &["0x10", "0Xf0"], &["0xX1", "01", "0xg"], &[]);
    assert_reads(r#"hex ::= "0" [xX] "1""#, &["0x1", "0X1"], &["01", "0xX1"], &[]);
    assert_reads("n ::= [0-9]+", &["42"], &["a"], &[]);
    assert_reads("n ::= [+-]? [1-9] [abc]", &["-1a", "2c"], &["1", "1abc"], &[]);
    assert_reads("s ::= 'if' '(' [a-z]+ ')'", &["if(iffy)", "if (x)"], &["fi(x)"], &[]);
    assert_reads(r#"s ::= '"' [^"\]* '"'"#, &["\"a é\n\""], &[r#""\""#, " \"\""], &[]);
    assert_reads("s ::= [#x41-#x43#x5D] #x44 [^#x0-#xFFFF]", &["BD😀", "]D😀"], &["BDa"], &[]);
    assert_reads(r#"s ::= [-'()+,./:] ["'] [0-9]"#, &["-\"1", "''2"], &["a'1"], &[]);
    assert_reads("s ::= [#xD7FF-#xE000] | [a-b#xD800-#xDFFF]", &["\u{E000}", "b"], &["c"], &[]);
    assert_reads("s ::= [a-z] ( ',' [a-z] ) *", &["a,b"], &["a,b*"], &[]);
    assert_refused("s ::= [0-9z-a]", "runs backwards");
    assert_refused("s ::= 'a' #xD800", "no character");
    assert_refused(r"s ::= [\w]+", "list the characters");
}

#[test]
fn square_brackets_stay_an_option_where_they_are_one() {
    assert_reads("n ::= [sign] [0-9]\nsign ::= '-'", &["-1", "1"], &["s1"], &[]);
    assert_reads(r#"n ::= ["-"] ["]"] ['a'|'b'] "1""#, &["-]a1", "1"], &["|1"], &[]);
    assert_reads("s ::= 'x' [else-part]\nelse-part ::= 'y'", &["x", "xy"], &["xe"], &[]);
    assert_reads("s ::= 'x' [id]", &["x", "x id"], &["x i"], &["an optional terminal"]);
    assert_reads("s ::= 'x'? [id]", &["x i"], &["x id"], &["a character class"]);
}

#[test]
fn w3c_numbers_and_constraints_are_passed_over() {
    let grammar =
        "[1] doc ::= a b [ WFC: No Twins ]\n| b\n[4a] a ::= [a-c] [VC: x]\n[10] b ::= 'z'";
    assert_reads(grammar, &["az", "z"], &["a"], &["cannot hold a constraint"]);
}

#[test]
fn iso_names_have_spaces() {
    let grammar = "number = [ minus sign ], \"1\" ;\nminus sign = \"-\" ;";
    assert_reads(grammar, &["-1", "1"], &["minus sign 1"], &[]);
    assert_reads("a b = c\n d, 'x'; cd = 'y';", &["yx"], &["x"], &[]);
    assert_reads("s = a b, 'z'; a = 'x'; b = 'y';", &["xyz"], &["z"], &[]);
    assert_reads("s = white space, 'z';", &["white space z"], &["z"], &["has no rule"]);
    assert_reads("s = 'a',\n'b'\n, 'c'\n;", &["abc"], &["ab"], &[]);
}

#[test]
fn iso_has_other_brackets_bars_and_terminators() {
    assert_reads("s = (/ 'a' /), (: 'b' / 'c' ! 'd' :).", &["", "abcd"], &["aa", "/"], &[]);
    assert_reads("s = 'a' / 'b';", &["a", "b"], &["a/b"], &[]);
    assert_reads("s = 'a' (* x (* y *) '*)' z *), 'b';", &["ab"], &["a"], &[]);
    assert_reads("; Semicolons.\n<s> ::= 'a' ; one\n<s> ::= ';'", &["a", ";"], &["a;one"], &[]);
    assert_reads("s = 'a', , ('b' | ) ;", &["a", "ab"], &["b"], &[]);
}

#[test]
fn a_backslash_escapes_only_outside_the_standards() {
    assert_reads(r#"escape = '\', "n" ;"#, &[r"\n"], &["n"], &[]);
    assert_reads(r#"s ::= '\'|'/'"#, &[r"\", "/"], &["|"], &[]);
    assert_reads(r#"s = "a\n", "b";"#, &[r"a\nb"], &["a\nb"], &["no escapes"]);
    assert_reads(r#"s = "\"", "a", "\"";"#, &[r#""a""#], &["a"], &[]);
    assert_reads(r#"s ::= 'a' '\n' '\'' "\x41" "\" '\\'"#, &["a\n'A\\\\"], &[r"a\n'A\\"], &[]);
    assert_reads(r#"s ::= "\neg""#, &["\neg"], &[r"\neg"], &["C's escapes"]);
}

#[test]
fn repetition_factors_and_counts() {
    assert_reads("s = 3 * 'a', 2*['b'], 0 * 'c', 'd';", &["aaad", "aaabbd"], &["aad"], &[]);
    assert_reads("s = {'a'}-, 'b';", &["ab", "aab"], &["b"], &[]);
    assert_reads("s ::= 'a'{2} 'b'{1,2} 'c'{1,}", &["aabc", "aabbccc"], &["abc", "aab"], &[]);
    assert_refused("s = 99999999999999999999 * 'a', 'b';", "more than 500000");
    assert_refused("s = 900 * (900 * (900 * 'a')), 'b';", "more than 500000");
}

#[test]
fn exceptions_are_worked_out_or_reported() {
    let grammar = "s = letter - ('b' | 'do'), letter; letter = 'a' | 'b' | 'do' | 'if';";
    assert_reads(grammar, &["ab", "if do"], &["ba", "do a", "a-b"], &[]);
    assert_reads("s ::= (c - '-')+ ';' c\nc ::= [!-/]", &["!+;-"], &["-;!"], &[]);
    assert_reads("s ::= [a-z]+ - 'if'", &["a", "if"], &["a-if"], &["exception is not supported"]);
    assert_reads("E ::= E - T | T\nT ::= 'n'", &["n-n"], &["nn"], &["`-` is read as a terminal"]);
    assert_reads("s = c - 'a', c; c = 'a' | 'b' | tab; tab = ? tab ?;", &["ba"], &["aa"], &[]);
    assert_reads("s = 'b', [? any ? - 'a'];", &["b"], &["a"], &["exception is not supported"]);
    assert_refused("s = 'a' - 'a', 'b';", "matches no character");
}

#[test]
fn prose_makes_a_token_with_no_pattern() {
    for grammar in ["s = name, 'x'; name = ? any name ? ;", "s = name 'x' .\nname = /* a name */ ."]
    {
        let folder = Folder::with("g.ebnf", grammar);
        assert_eq!(folder.run_with("parse g.ebnf - --tokens", "name x").status, 0, "{grammar}");
        assert_eq!(folder.run_with("parse g.ebnf - --tokens", "x").status, 1, "{grammar}");
        assert!(folder.run("import g.ebnf").stdout.contains("token name;"), "{grammar}");
    }
    for grammar in ["name = ? any name ? ;", "name=?any name?;"] {
        let import = Folder::with("g.ebnf", grammar).run("import g.ebnf");
        assert!(import.stdout.contains("token any_name;"), "{}", import.stderr);
    }
    let import = Folder::with("g.ebnf", r#"s ::= "a" <any letter but "a">"#).run("import g.ebnf");
    assert!(import.stdout.contains("token any_letter_but_a;"), "{}", import.stderr);
    assert_reads("s = e 'x' .\ne = /* empty */ .", &["x"], &[""], &[]);
}

#[test]
fn wirth_has_doubled_quotes_backquotes_and_ranges() {
    assert_reads(r#"s = """" "a""b" ."#, &[r#""a"b"#], &["ab"], &[]);
    assert_reads(r#"s = `\` ( "a" … "f" | `"` ) "0".."9" ."#, &[r"\c5", r#"\"0"#], &[r"\g1"], &[]);
    assert_reads(r#"d = "0" | "1" | ... | "9"."#, &["0", "5"], &["..."], &[]);
    assert_reads("<d> ::= a | b | … | z", &["a", "q"], &["…"], &[]);
    assert_reads("d ::= 'a'-'f'", &["c"], &["a-f"], &["a range"]);
    assert_refused(r#"s = "aa" … "z" ."#, "one character");
}

#[test]
fn a_likelier_entry_point_is_suggested_in_each_notation() {
    let grammar = "<bit> ::= '0' | '1'\n<list> ::= '[' <bit> ']'";
    assert_reads(grammar, &["0"], &["[0]"], &["`%start <list>`", "never used"]);
    assert_reads(&format!("%start <list>\n{grammar}"), &["[0]"], &["0"], &[]);
    assert_reads("%start <a b>\nc = 'x'; a b = c, c;", &["xx"], &["x"], &[]);
    let folder = Folder::with("g.y", "%%\nbit: '0';\nlist: bit bit;")
        .and("g.cup", "terminal A; non terminal a, b; a ::= A; b ::= a a;");
    assert!(folder.run("check g.y").stderr.contains("`%start list`"));
    assert!(folder.run("check g.cup").stderr.contains("`start with b;`"));
}
