//! The requests, on sound grammars and on faulty ones.

use serde_json::{Value, json};

use super::client::{Editor, labels, offset};
use crate::support::Folder;

const SOUND: &str = r#"use std::rc::Rc;
type Context = Vec<u8>;

/// Digits, 😀.
/// There is no sign.
token NUMBER = r"[0-9]+";
#[push(Quoted)]
token QUOTE = "'";
mode Quoted {
    #[pop]
    token TEXT = r"[^']*'";
}
precedence { left "→"; right SIGN; }

/// A sum.
pub Größe: i64 {
    l:Größe "→" r:Größe => l + r,
    #[prec(SIGN)]
    "-" e:Größe => -e,
    "😀" n:NUMBER rest:List<Name>? => n.len() as i64,
}
List<X>: Vec<X> { "[" Sep<X, ","> "]" }
Name { QUOTE text:TEXT -> Named }
"#;

/// The same grammar, in turn with CRLF and with each kind of fault.
fn variants() -> Vec<String> {
    let faults = [
        ("=> -e,", "=> -e.,"),
        ("=> -e,", "=> f(e,"),
        ("\"-\" e", "Unknown \"-\" e"),
        ("type Context", "?? ; type Context"),
        ("Named }", "Named } Twice { \"a\" } Twice { \"b\" }"),
    ];
    let faulty = faults.map(|(old, new)| SOUND.replace(old, new));
    [SOUND.to_owned(), SOUND.replace('\n', "\r\n")].into_iter().chain(faulty).collect()
}

#[test]
fn names_lead_to_their_declarations() {
    let unclosed = SOUND.replace("as i64,\n}", "as i64,\n");
    for text in variants().into_iter().chain([unclosed]) {
        let mut editor = Editor::with(&text);
        for (place, declaration) in [
            ("r:Grö§ße", "g.lr:16:Größe"),
            ("n:NUMBER§", "g.lr:6:NUMBER"),
            ("push(§Quoted", "g.lr:9:Quoted"),
            ("prec(§SIGN", "g.lr:13:SIGN"),
            ("text:§TEXT", "g.lr:11:TEXT"),
            ("Sep<§X", "g.lr:22:X"),
            ("Vec<§X", "g.lr:22:X"),
            ("§n.len", "g.lr:20:n"),
            ("Größe §\"→\"", "g.lr:13:\"→\""),
        ] {
            let found = editor.at("definition", place);
            assert_eq!(editor.places(&found), [declaration], "{place} in {text}");
        }
        let found = editor.ask(
            "references",
            "g.lr",
            "pub §Größe",
            json!({ "context": { "includeDeclaration": false } }),
        );
        assert_eq!(
            editor.places(&found),
            ["g.lr:17:Größe", "g.lr:17:Größe", "g.lr:19:Größe"],
            "{text}"
        );
        assert_eq!(editor.at("documentHighlight", "§l + r").as_array().unwrap().len(), 2);
    }
}

#[test]
fn hover_tells_what_a_name_is() {
    for text in variants() {
        let mut editor = Editor::with(&text);
        for (place, parts) in [
            (
                "§List<Name>",
                &["List<X>: Vec<X>", "(FIRST): `\"[\"`", "Shortest example: `\"[\" \"]\"`"][..],
            ),
            ("n:§NUMBER", &["token NUMBER = r\"[0-9]+\"", "Digits, 😀.\nThere is no sign."]),
            ("§Name {", &["Type: `Self::Name`", "Shortest example: `QUOTE TEXT`"]),
            ("#[§pop", &["Goes back"]),
            ("§Sep<", &["with `S` between"]),
            ("prec(§SIGN", &["Precedence: `right SIGN`"]),
            ("§rest:", &["rest: Option<Vec<Self::Name>>"]),
            (
                "r:§Größe",
                &["pub Größe: i64", "A sum.", "\"😀\"", "Shortest example: `\"😀\" NUMBER`"],
            ),
        ] {
            // A bracket with no partner costs the reader the whole rule, and so its types and sets.
            if text.contains("f(e,") && ["§List<Name>", "§rest:", "r:§Größe"].contains(&place)
            {
                continue;
            }
            let hover = editor.at("hover", place);
            let shown = hover["contents"]["value"].as_str().unwrap_or_default();
            assert!(parts.iter().all(|part| shown.contains(part)), "{place}: {shown}\n{text}");
        }
    }
}

#[test]
fn the_shortest_example_is_no_known_mistake() {
    let mut editor = Editor::with(r#"pub S { #[error = "no"] "x", "a" "b", #[error = "no"] "y" }"#);
    let shown = editor.at("hover", "pub §S")["contents"]["value"].take();
    assert!(shown.as_str().unwrap().ends_with(r#"Shortest example: `"a" "b"`"#), "{shown}");
}

#[test]
fn completion_offers_what_can_stand_at_the_cursor() {
    for (typed, wanted, unwanted) in [
        (
            "R<P> { NUMBER Gr§ }",
            &["Größe", "NUMBER", "P", "Sep1", "\"→\""][..],
            &["X", "token"][..],
        ),
        ("R { x:§", &["Größe", "error"], &["token"]),
        ("R { a:NUMBER type:Name => f(§) }", &["a", "r#type", "span", "ctx"], &["l", "Größe"]),
        ("parameters<T>(file: u8, log: &mut T); R { () =>? §}", &["file", "log"], &["T"]),
        ("R { l:@§ }", &["start", "error"], &["Größe"]),
        ("R { a:NUMBER => §\n}", &["a"], &["Größe"]),
        ("R { a:NUMBER => a.§ }", &[], &["a"]),
        ("R { \"§\" }", &["\"😀\""], &["Größe"]),
        ("R { #[§] NUMBER }", &["prec"], &["inline"]),
        ("R { #[prec(§)] NUMBER }", &["SIGN"], &["NUMBER"]),
        ("#[§\nR { NUMBER }", &["inline", "name"], &["soft"]),
        ("#[so§] token T = \"t\";", &["soft", "scan"], &["inline"]),
        ("#[push(§)] token T = \"t\";", &["Quoted", "main"], &["Größe"]),
        ("#![§]", &["algorithm", "ast"], &["inline"]),
        ("#![algorithm = \"§\"]", &["\"lalr\""], &[]),
        ("precedence { left NUMBER; §}", &["nonassoc"], &["NUMBER"]),
        ("precedence { left §; }", &["NUMBER"], &["Größe"]),
        ("to§", &["token", "pub"], &["Größe"]),
        ("R { // §\n}", &[], &["Größe"]),
    ] {
        let mut editor = Editor::with(&format!("{SOUND}//-\n{}", typed.replace('§', "")));
        let answer = editor.at("completion", &format!("//-\n{typed}"));
        let found = labels(&answer);
        assert!(wanted.iter().all(|it| found.contains(it)), "{typed}: {found:?}");
        assert!(!unwanted.iter().any(|it| found.contains(it)), "{typed}: {found:?}");
    }
}

fn renamed(text: &str, place: &str, name: &str) -> Result<String, String> {
    let mut editor = Editor::with(text);
    let answer = editor.ask("rename", "g.lr", place, json!({ "newName": name }));
    match answer["error"]["message"].as_str() {
        Some(refusal) => Err(refusal.to_owned()),
        None => Ok(editor.edited("g.lr", &answer)),
    }
}

#[test]
fn a_rename_changes_each_use_and_nothing_else() {
    for text in variants() {
        assert_eq!(renamed(&text, "r:§Größe", "Sum"), Ok(text.replace("Größe", "Sum")));
        assert_eq!(renamed(&text, "§SIGN", "NEG"), Ok(text.replace("SIGN", "NEG")));
    }
    let action = |code: &str| format!("pub S: T {{ x:\"x\" => {code}, x:\"y\" => x }}");
    for (old, new) in [
        ("x.x + m::x + x!(x) + (0..x)", "r#type.x + m::x + x!(r#type) + (0..r#type)"),
        ("P { x, y: x, z: P { x: 1 } }", "P { x: r#type, y: r#type, z: P { x: 1 } }"),
        ("if x == K::A { x } else { \"x\" }", "if r#type == K::A { r#type } else { \"x\" }"),
        ("if let P { x } = x { x }", "if let P { x: r#type } = r#type { r#type }"),
        ("{ let x: u8 = x; x }", "{ let r#type: u8 = r#type; r#type }"),
        (
            "format!(\"{x} {{x}} {x:>x$}\", \"{x}\")",
            "format!(\"{type} {{x}} {type:>type$}\", \"{x}\")",
        ),
    ] {
        assert_eq!(
            renamed(&action(old), "§x:", "type"),
            Ok(action(new).replacen("x:", "type:", 1))
        );
    }
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    for (place, name, why) in [
        ("§Name {", "NUMBER", "already means"),
        ("§Name {", "Sep", "already means"),
        ("§Name {", "two words", "cannot be a name"),
        ("§l:", "r", "already means"),
        ("§l:", "self", "cannot be a name"),
        ("List<§X", "Vec", "already means"),
        ("§Sep<", "Many", "not declared"),
        ("§\"-\"", "Minus", "literal"),
    ] {
        assert!(renamed(SOUND, place, name).unwrap_err().contains(why), "{place} {name}");
    }
    assert!(renamed("pub S: u8 { a:\"a\" => f(a) }", "§a:", "f").is_err());
    for string in ["{W}", "{W:?}", "{0:W$}", "{0:.W$}"] {
        let grammar = format!("pub S: String {{ a:\"a\" => format!({string:?}, a) }}");
        assert!(renamed(&grammar, "§a:", "W").is_err(), "{string}");
    }
    assert!(renamed("pub S { L<A> } A { \"a\" } L<X> { X A }", "§A {", "X").is_err());
}

#[test]
fn a_rename_reaches_every_grammar_that_shares_the_name() {
    let user = "import \"shared.lr\";\r\npub S { List }\r\nItem { \"é\" }\r\n";
    let folder =
        Folder::with("a.lr", user).and("b.lr", user).and("shared.lr", "\u{FEFF}\nList { Item+ }");
    let mut editor = Editor::start(folder.and("other.lr", "pub Item { \"o\" }"));
    editor.open_saved("a.lr");
    let edit = editor.ask("rename", "a.lr", "§Item {", json!({ "newName": "One" }));
    assert_eq!(edit["changes"].as_object().unwrap().len(), 3);
    assert_eq!(editor.edited("b.lr", &edit), user.replace("Item", "One"));
    assert_eq!(editor.edited("shared.lr", &edit), "\u{FEFF}\nList { One+ }");
    let found = editor.ask("definition", "a.lr", "sha§red", json!({}));
    assert_eq!(editor.places(&found), ["shared.lr:1:"]);
    let found = editor.request("workspace/symbol", json!({ "query": "lst" }));
    assert_eq!(editor.places(&json!([found["result"][0]["location"]])), ["shared.lr:2:List"]);
}

#[test]
fn the_outline_and_the_folds_follow_the_items() {
    fn names(symbols: &Value) -> String {
        let name = |it: &Value| match it.get("children") {
            Some(children) => format!("{}({})", it["name"].as_str().unwrap(), names(children)),
            None => it["name"].as_str().unwrap().to_owned(),
        };
        symbols.as_array().unwrap().iter().map(name).collect::<Vec<_>>().join(" ")
    }
    for text in variants() {
        let outline = names(&Editor::with(&text).at("documentSymbol", ""));
        assert!(
            outline.starts_with("NUMBER QUOTE Quoted(TEXT) precedence Größe List Name(Named)"),
            "{outline}"
        );
    }
    let folds = Editor::with(SOUND).at("foldingRange", "");
    let lines: Vec<Value> = folds
        .as_array()
        .unwrap()
        .iter()
        .map(|it| json!([it["startLine"], it["endLine"]]))
        .collect();
    assert_eq!(json!(lines), json!([[3, 4], [8, 10], [15, 19]]));
}

#[test]
fn semantic_tokens_tell_rules_from_tokens() {
    let text = "/* é\r\n😀 */ token T = r\"t\";\r\npub S: u8 { \"😀\" t:T S? No => if t { 1 } }";
    let mut editor = Editor::spawn(Folder::empty(), &[]);
    let capabilities = editor.request("initialize", json!({}))["result"]["capabilities"].take();
    let types = &capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    editor.open("g.lr", text);
    let data: Vec<usize> =
        serde_json::from_value(editor.at("semanticTokens/full", "")["data"].take()).unwrap();
    let (mut line, mut column, mut found) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let at = |character| offset(text, &json!({ "line": line, "character": character }));
        found.push(format!(
            "{}={}",
            &text[at(column)..at(column + token[2])],
            types[token[3]].as_str().unwrap()
        ));
    }
    assert_eq!(
        found.join(" "),
        "/* é=comment 😀 */=comment token=keyword T=enumMember r\"t\"=regexp pub=keyword S=function \
         \"😀\"=string t=parameter T=enumMember S=function if=keyword t=parameter"
    );
}

#[test]
fn formatting_is_that_of_the_command() {
    let text = "// é\r\npub S:u8{\"😀\"=>1,\r\n\"b\"=>2}";
    let mut editor = Editor::with(text);
    let edits = editor.at("formatting", "");
    assert_eq!(editor.edited("g.lr", &edits), editor.folder.run_with("fmt -", text).stdout);
    editor.edit("g.lr", "}", "");
    assert_eq!(editor.at("formatting", ""), Value::Null);
}
