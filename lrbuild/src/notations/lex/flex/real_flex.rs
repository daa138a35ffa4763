//! Compares tokens with those of flex itself, on the lexers that flex and Bison come with.
//!
//! The actions of such a lexer need the rest of its program. So each is replaced by one that only
//! changes the start condition and returns a token, and the patterns stay as they are written.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::action::Actions;
use super::sections;
use crate::notations::lex::model::Change;
use crate::notations::lex::tests::build;
use crate::notations::lex::vocabulary::Vocabulary;
use crate::notations::scanner::Scanner;
use crate::source::Sources;
use crate::syntax::tree::Document;

/// With fewer tokens than rules, rules must be joined.
const TOKENS: usize = 20;

const MAIN: &str =
    r#"int main(void) { int t; while ((t = yylex())) printf("T%d:%s\1", t - 1, yytext); }"#;

/// The lexer `original` with plain actions, and with no rule that has a context, if it is sound.
fn with_plain_actions(original: &[u8]) -> Option<String> {
    let mut sources = Sources::default();
    let id = sources.add("l", original).unwrap();
    let (text, mut scanner) = (&sources.files[id].text, Scanner::new(&sources, id));
    let file = sections::read(&mut scanner).ok()?;
    let name = |condition: usize| file.lexer.conditions[condition].name.text.as_str();
    let mut plain =
        format!("%option noyywrap {}\n", if file.ignores_case { "caseless" } else { "" });
    plain.extend((0..TOKENS).map(|at| format!(" enum {{ T{at} = {} }};\n", at + 1)));
    plain.extend((1..file.lexer.conditions.len()).map(|at| format!("%x {}\n", name(at))));
    for (name, bytes) in file.definitions.written.values() {
        plain += &format!("{} {}\n", name.text, &text[bytes.clone()]);
    }
    plain += "%%\n";
    let vocabulary = Vocabulary::new(&Document::default(), "");
    let mut actions = Actions::new(&file.program, &vocabulary);
    let rules =
        file.rules.iter().filter(|it| it.pattern.as_ref().is_some_and(|it| it.context.is_none()));
    for (at, rule) in rules.enumerate() {
        let begin = match actions.effect(rule.action.unwrap_or_default(), &file.lexer).change {
            Change::Begin(target) | Change::Push(target) => format!("BEGIN({});", name(target)),
            Change::Pop => "BEGIN(INITIAL);".to_owned(),
            Change::None => String::new(),
        };
        let conditions: Vec<&str> = rule.conditions.iter().map(|&it| name(it)).collect();
        let pattern = &text[rule.loc.range()];
        plain += &format!(
            "<{}>{pattern} {{ {begin} return T{}; }}\n",
            conditions.join(","),
            at % TOKENS
        );
    }
    Some(plain + &format!("<*>.|\\n return T0;\n%%\n{MAIN}\n"))
}

fn tokens_of_flex(lexer: &str, text: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lexer.l"), lexer).unwrap();
    std::fs::write(folder.path().join("input"), text).unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", "flex -w lexer.l && cc -w lex.yy.c -o lexer && ./lexer < input"]);
    let output = shell.current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{lexer}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().split_terminator('\u{1}').map(str::to_owned).collect()
}

fn add_lexers(path: &Path, lexers: &mut Vec<PathBuf>) {
    if let Ok(entries) = path.read_dir() {
        entries.for_each(|entry| add_lexers(&entry.unwrap().path(), lexers));
    } else if path.extension().is_some_and(|it| it == "l" || it == "ll" || it == "lex") {
        lexers.push(path.to_owned());
    }
}

#[test]
#[ignore = "needs flex, a C compiler, and the examples of flex and Bison"]
fn the_tokens_are_those_of_flex() {
    let mut lexers = Vec::new();
    let more = std::env::var("LRBUILD_LEXERS").unwrap_or_default();
    for folder in ["/usr/share/doc/flex/examples", "/usr/share/doc/bison/examples", &more] {
        add_lexers(Path::new(folder), &mut lexers);
    }
    assert!(lexers.len() >= 25);
    let names: Vec<String> = (0..TOKENS).map(|at| format!("T{at}")).collect();
    let mut compared = 0;
    for path in &lexers {
        let original = std::fs::read(path).unwrap();
        let Some(lexer) = with_plain_actions(&original) else {
            let flex = Command::new("flex").arg("--stdout").arg(path).output().unwrap();
            assert!(!flex.status.success(), "only flex reads {}", path.display());
            continue;
        };
        // A lexer's own file has the words and the signs that it looks for.
        let text: String =
            original.iter().filter(|it| (9..127).contains(*it)).map(|&it| char::from(it)).collect();
        let text = format!("{}\n{text}", text.replace(['"', '\\'], " "));
        let (ours, theirs) = (
            build(&names.join(" "), &lexer).lex(&[&text]).remove(0),
            tokens_of_flex(&lexer, &text),
        );
        let difference = ours.iter().zip(&theirs).find(|(ours, theirs)| ours != theirs);
        assert!(ours == theirs, "{}: {difference:?}\n{lexer}", path.display());
        compared += ours.len();
    }
    println!("{compared} tokens of {} lexers", lexers.len());
}
