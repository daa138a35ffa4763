//! `#[classify]`, against programs whose writer knows what each name is.

lrbuild_runtime::include_parser!(g, "classify");
use g::{SyntaxKind, UnitParser};
use lrbuild_runtime::{ErrorKind, Span, Token};

use crate::agreement::{Leaves, agreed, assert_lossless, damaged, leaves};
use crate::generator::Random;

/// The declared names, each with whether it is a type's, and a log of the actions.
#[derive(Debug, Default, PartialEq)]
pub struct Scopes {
    names: Vec<(String, bool)>,
    starts: Vec<usize>,
    log: Vec<String>,
}

impl Scopes {
    fn declare(&mut self, name: &str, is_type: bool) -> Result<(), String> {
        self.log.push(format!("{} {name}", if is_type { "type" } else { "variable" }));
        if name == "bad" {
            return Err("a bad name".to_owned());
        }
        self.names.push((name.to_owned(), is_type));
        Ok(())
    }

    fn mention(&mut self, name: &str) {
        self.log.push(format!("use {name}"));
    }

    fn enter(&mut self) {
        self.log.push("enter".to_owned());
        self.starts.push(self.names.len());
    }

    fn leave(&mut self) {
        self.log.push("leave".to_owned());
        self.names.truncate(self.starts.pop().unwrap());
    }

    fn is_type(&self, name: &str) -> bool {
        self.names.iter().rfind(|known| known.0 == name).is_some_and(|known| known.1)
    }
}

fn kind_of_name(scopes: &Scopes, name: &str) -> Option<SyntaxKind> {
    scopes.is_type(name).then_some(SyntaxKind::TYPE_NAME)
}

/// Writes random valid programs, and does to its scopes what the actions must do.
struct Writer {
    random: Random,
    scopes: Scopes,
    text: String,
    /// Where each name stands that is a type's at that place.
    type_names: Vec<usize>,
}

impl Writer {
    fn program(seed: u64) -> Self {
        let (random, scopes) = (Random::new(seed), Scopes::default());
        let mut writer = Self { random, scopes, text: String::new(), type_names: Vec::new() };
        (0..6).for_each(|_| writer.item(0));
        writer
    }

    /// Writes a name. With `is_type`, it is of that sort, or else `int` or `v`.
    fn name(&mut self, is_type: Option<bool>) -> &'static str {
        let mut name = *self.random.pick(&["S", "T", "U"]);
        if let Some(is_type) = is_type.filter(|&wanted| wanted != self.scopes.is_type(name)) {
            name = if is_type { "int" } else { "v" };
        }
        self.type_names.extend(self.scopes.is_type(name).then_some(self.text.len()));
        self.text.extend([name, " "]);
        name
    }

    fn declaration(&mut self) {
        let is_type = self.random.below(2) == 0;
        self.text += if is_type { "typedef " } else { "" };
        self.name(Some(true));
        let name = self.name(None);
        self.scopes.declare(name, is_type).unwrap();
        self.text += "; ";
    }

    fn expression(&mut self, end: &str) {
        for after in ["* ", end].into_iter().skip(self.random.below(2)) {
            let name = self.name(Some(false));
            self.scopes.mention(name);
            self.text += after;
        }
    }

    fn item(&mut self, depth: usize) {
        if self.random.below(2) == 0 { self.declaration() } else { self.statement(depth) }
    }

    fn statement(&mut self, depth: usize) {
        match self.random.below(if depth < 3 { 5 } else { 1 }) {
            0 => self.expression("; "),
            1 => {
                self.text += "{ ";
                self.scopes.enter();
                (0..self.random.below(4)).for_each(|_| self.item(depth + 1));
                self.scopes.leave();
                self.text += "} ";
            }
            2 => {
                self.text += "if ( ";
                self.expression(") ");
                self.statement(depth + 1);
            }
            _ => {
                self.text += "for ( ";
                self.scopes.enter();
                self.declaration();
                self.expression(") ");
                self.statement(depth + 1);
                self.scopes.leave();
            }
        }
    }
}

/// The log of the actions that `work` runs.
fn log(work: impl FnOnce(UnitParser<&mut Scopes>)) -> Vec<String> {
    let mut scopes = Scopes::default();
    work(UnitParser::with(&mut scopes));
    scopes.log
}

fn type_names(leaves: &[(SyntaxKind, Span)]) -> Vec<usize> {
    leaves.iter().filter(|leaf| leaf.0 == SyntaxKind::TYPE_NAME).map(|leaf| leaf.1.start).collect()
}

#[test]
fn a_name_that_the_end_of_a_scope_frees_is_a_type_again() {
    let text = "typedef int T; for (int T; T) if (x); T y; { int T; T * a; } T z;";
    agreed!(UnitParser::with(&mut Scopes::default()), text).unwrap();
    let (tree, _) = UnitParser::with(&mut Scopes::default()).tree(text);
    assert_eq!(type_names(&leaves(&tree)), [24, 38, 49, 61]);
}

#[test]
fn every_method_takes_valid_programs_and_runs_each_action_once() {
    for Writer { text, scopes, type_names: expected, .. } in (0..300).map(Writer::program) {
        let (tokens, longer) = (|| UnitParser::new().tokens(&text), format!("{text}) T"));
        let logs = [
            log(|mut parser| parser.parse(&text).unwrap()),
            log(|mut parser| parser.recover(&text).into_result().unwrap()),
            log(|mut parser| parser.parse_tokens(tokens()).unwrap()),
            log(|mut parser| parser.recover_tokens(tokens()).into_result().unwrap()),
            log(|mut parser| assert_eq!(parser.parse_prefix(&longer).unwrap().1, " ) T")),
            log(|mut parser| {
                let (tree, errors) = parser.tree(&text);
                assert_eq!((type_names(&leaves(&tree)), errors.len()), (expected.clone(), 0));
            }),
            log(|mut parser| {
                let (tree, errors) = parser.tree_tokens(&text, tokens());
                assert_eq!((type_names(&leaves(&tree)), errors.len()), (expected.clone(), 0));
            }),
            log(|mut parser| {
                let mut leaves = Leaves::default();
                assert!(parser.drive_tokens(&text, tokens(), &mut leaves).is_empty());
                assert_eq!(type_names(&leaves.0), expected);
            }),
            log(|parser| {
                let mut parser = parser.push();
                text.split_inclusive(' ').for_each(|word| parser.feed_text(word).unwrap());
                parser.finish().unwrap();
            }),
        ];
        logs.iter().for_each(|log| assert_eq!(*log, scopes.log, "{text}"));
    }
}

#[test]
fn all_methods_agree_on_damaged_programs() {
    let snippets = [" T ", " S ", ";", "{", "}", "(", ")", "*", " else ", " typedef ", "?"];
    let mut invalid = 0;
    for seed in 0..400 {
        let text = damaged(&Writer::program(seed).text, &snippets, &mut Random::new(seed));
        let parsed = agreed!(UnitParser::with(&mut Scopes::default()), &text);
        invalid += usize::from(parsed.is_err());
        let recovered = log(|mut parser| drop(parser.recover(&text)));
        assert_eq!(log(|mut parser| drop(parser.tree(&text))), recovered, "{text}");
        // What ran before the error is not run again.
        assert!(
            recovered.starts_with(&log(|parser| drop(parser.push().feed_text(&text)))),
            "{text}"
        );

        let tokens = UnitParser::new().tokens(&text);
        let (tree, errors) = UnitParser::with(&mut Scopes::default()).tree_tokens(&text, tokens);
        assert_lossless(&tree, &text);
        assert_eq!(errors.is_empty(), parsed.is_ok(), "{text}");
    }
    assert!((200..400).contains(&invalid), "{invalid}");
}

#[test]
fn types_are_still_known_after_an_error() {
    let text = "typedef int T; T a T b; { T c; } typedef T U; U d;";
    let (tree, errors) = UnitParser::with(&mut Scopes::default()).tree(text);
    assert_eq!((errors.len(), type_names(&leaves(&tree)).len()), (1, 5), "{errors:?}");
}

#[test]
fn a_tree_comes_with_the_errors_of_actions() {
    let text = "typedef int T; T bad; T x;";
    let (tree, errors) = UnitParser::with(&mut Scopes::default()).tree(text);
    let kinds: Vec<ErrorKind> = errors.iter().map(|error| error.kind()).collect();
    assert_eq!((kinds, type_names(&leaves(&tree))), (vec![ErrorKind::Action], vec![15, 22]));
}

#[test]
fn tokens_with_no_places_are_classified_one_by_one() {
    let text = "typedef int T; T a; { int T; T * b; } T c;";
    let tokens = UnitParser::new().tokens(text).map(|it| Token::new(it.kind, it.text, 0..0));
    let (tree, errors) = UnitParser::with(&mut Scopes::default()).tree_tokens("", tokens);
    assert_eq!((type_names(&leaves(&tree)).len(), errors.len()), (3, 0), "{tree:?}");
    assert!(tree.root().descendants().all(|node| node.kind() != SyntaxKind::ERROR), "{tree:?}");
}

#[test]
fn a_push_parser_lends_its_context() {
    let mut scopes = Scopes::default();
    let mut parser = UnitParser::with(&mut scopes).push();
    parser.feed_text("typedef int T;").unwrap();
    assert!(parser.context().is_type("T") && !parser.context().is_type("U"));
    parser.context_mut().declare("U", true).unwrap();
    parser.feed_text("U x;").unwrap();
    parser.finish().unwrap();
}

#[test]
fn a_prefix_ends_only_at_the_first_token_that_cannot_come() {
    let prefix = |text| UnitParser::with(&mut Scopes::default()).parse_prefix(text);
    assert_eq!(prefix("typedef int T; T x; ? T").unwrap().1, " ? T");
    assert_eq!(prefix("typedef int T; T x; T ?").unwrap_err().span().start, 22);
    assert_eq!(prefix("int bad; ?").unwrap_err().kind(), ErrorKind::Action);
}
