use std::num::IntErrorKind;
use std::ops::Range;

use lrbuild_runtime::{ErrorKind, ParseError, Recovered, Span, TreeBuilder};

use super::parsers::actions::{
    Error, ExprParser, ExprPush, PairListParser, ProgramParser, SyntaxKind, pair_listParser,
};
use super::{edits, expected, outline, place};

fn value(text: &str) -> Result<i32, ParseError<Error>> {
    ExprParser::with(&mut Vec::new()).parse(text)
}

fn recover(text: &str) -> Recovered<Vec<String>, Error> {
    ProgramParser::with(&mut Vec::new()).recover(text)
}

#[test]
fn statements_give_values_and_fill_the_context() {
    let text = "let a = 1 + 2; # é\n print \"é x\", 3; where ab c; count x letter !; flip + -;";
    let mut spans = Vec::new();
    assert_eq!(
        ProgramParser::with(&mut spans).parse(text).unwrap(),
        [
            "a = 3",
            "print \"é x\" 3",
            "ab@44..46c@47..48",
            "[\"x\", \"letter\"] Some(\"!\")",
            "[1, -1]"
        ]
    );
    assert_eq!(spans, [Span::new(0, 14)]);
    assert_eq!(ProgramParser::with(&mut spans).parse("\u{feff}").unwrap(), [""; 0]);
}

#[test]
fn precedence_decides() {
    let values = ["9 - 3 - 2", "2 ^ 3 ^ 2", "-2 ^ 2", "1 + 1 < 3", "9 - (3 - 2)"].map(value);
    assert_eq!(values.map(Result::unwrap), [4, 512, 4, 1, 8]);
    assert_eq!(place(&value("1 < 2 < 3").unwrap_err()), (ErrorKind::UnexpectedToken, 6..7));
}

#[test]
fn a_rule_in_snake_case_has_both_parsers() {
    let pairs = pair_listParser::with(&mut Vec::new()).parse("[a = 1, b,]").unwrap();
    assert_eq!(pairs, [("a", Some(1)), ("b", None)]);
    let long = format!("[{}]", "a,".repeat(1000));
    assert_eq!(PairListParser::with(&mut Vec::new()).parse(&long).unwrap(), [("a", None); 1000]);
}

#[test]
fn a_syntax_error_has_its_parts() {
    let error = value("#\n(1 + )").unwrap_err();
    assert_eq!(place(&error), (ErrorKind::UnexpectedToken, 7..8));
    assert_eq!(error.location().map(|at| (at.line, at.column)), Some((2, 6)));
    assert_eq!(error.found(), Some("\")\""));
    assert_eq!(expected(&error), r#""(" "-" NUMBER"#);
    assert!(error.message().contains("an expression"), "{error}");
    assert!(error.render("#\n(1 + )", "sum.txt").contains("sum.txt:2:6"));

    let error = value("(1").unwrap_err();
    assert_eq!(place(&error), (ErrorKind::UnexpectedEnd, 2..2));
    assert_eq!(error.found(), Some("$"));
    assert_eq!(error.related().map(|(span, _)| span.range()), Some(0..1));

    assert_eq!(place(&value("1 + ?").unwrap_err()), (ErrorKind::InvalidToken, 4..5));
    let error = ProgramParser::with(&mut Vec::new()).parse("flip ;").unwrap_err();
    assert!(error.message().contains("a sign"), "{error}");
}

#[test]
fn a_failed_action_is_the_cause() {
    let error = value("1 + 99999999999").unwrap_err();
    assert_eq!(place(&error), (ErrorKind::Action, 4..15));
    assert_eq!(error.cause().map(Error::kind), Some(&IntErrorKind::PosOverflow));
    assert!(error.into_cause().is_some());

    let recovered = recover("let a = 99999999999; print \"a\", 88888888888;");
    assert_eq!(recovered.value, None);
    let places: Vec<_> = recovered.errors.iter().map(place).collect();
    assert_eq!(places, [(ErrorKind::Action, 8..19), (ErrorKind::Action, 32..43)]);
}

#[test]
fn recovery_mends_slips() {
    let recovered = recover("let a = 1 let b = 2; prnt 3; let c = 4;");
    assert_eq!(recovered.value.unwrap(), ["a = 1", "b = 2", "print 3", "c = 4"]);
    let repairs: Vec<_> = recovered.errors.iter().map(edits).collect();
    assert_eq!(repairs, [[(9..9, ";")], [(21..25, "print")]]);
    assert_eq!(recovered.errors[0].repair()[0].token.as_deref(), Some("\";\""));
    assert!(recovered.errors[0].help().is_some());
    assert_eq!(recover("print;").into_result().unwrap(), ["print "]);
}

#[test]
fn recovery_closes_all_that_is_open() {
    let recovered = ExprParser::with(&mut Vec::new()).recover("((((((((((((7");
    assert_eq!(recovered.value, Some(7));
    assert_eq!(
        recovered.errors.iter().flat_map(edits).collect::<Vec<_>>(),
        vec![(13..13, ")"); 12]
    );
}

#[test]
fn the_error_token_stands_for_what_is_skipped() {
    let recovered = recover("print 1; let = = = = = =; print 2;");
    assert_eq!(recovered.value.unwrap(), ["print 1", "skipped 9..24", "print 2"]);
    let places: Vec<_> = recovered.errors.iter().map(place).collect();
    assert_eq!(places, [(ErrorKind::UnexpectedToken, 13..14)]);
}

#[test]
fn a_tree_has_unit_and_inline_rules_and_all_the_text() {
    let text = " print 1 + 2; #c\nflip -;";
    let (tree, errors) = ProgramParser::new().tree(text);
    assert_eq!((errors.len(), tree.to_string().as_str(), tree.text()), (0, text, text));
    assert_eq!(
        outline(tree.root()),
        "ROOT(Program(Statement(print Item(Expr(Expr(Atom(1)) Sign(+) Expr(Atom(2)))) ;) \
         Statement(flip Sign(-) ;)))"
    );
    let find = |kind| tree.root().descendants().find(|node| node.kind() == kind).unwrap();
    let sign = find(SyntaxKind::Sign);
    assert_eq!(sign.span().range(), 9..10);
    assert_eq!(sign.parent().unwrap().text(), "1 + 2");
    assert_eq!(sign.next_sibling().unwrap().kind(), SyntaxKind::TRIVIA);
    assert_eq!(sign.previous_sibling().unwrap().span().range(), 8..9);
    assert_eq!(find(SyntaxKind::COMMENT).text(), "#c\n");
    assert_eq!(tree.root().walk().map(|(depth, _)| depth).max(), Some(7));

    let (tree, errors) = ExprParser::new().tree("(1");
    assert_eq!(outline(tree.root()), "ROOT(Expr(Atom(( Expr(Atom(1)) ERROR())))");
    assert_eq!(errors.len(), 1);
}

#[test]
fn a_builder_gets_the_events() {
    struct Events(Vec<String>);

    impl<'input> TreeBuilder<'input, SyntaxKind> for Events {
        fn token(&mut self, kind: SyntaxKind, text: &'input str, _: Span) {
            self.0.push(format!("{kind:?} {text}"));
        }

        fn trivia(&mut self, kind: SyntaxKind, _: &'input str, span: Span) {
            self.0.push(format!("{kind:?} {:?}", span.range()));
        }

        fn node(&mut self, kind: SyntaxKind, children: Range<usize>, span: Span) {
            self.0.push(format!("{kind:?} {children:?} {:?}", span.range()));
        }
    }

    let mut events = Events(Vec::new());
    assert!(ExprParser::new().drive("- 1", &mut events).is_empty());
    assert_eq!(
        events.0.join(", "),
        "MINUS -, TRIVIA 1..2, NUMBER 1, Atom 2..3 2..3, Expr 2..3 2..3, Expr 0..3 0..3, \
         ROOT 0..1 0..3"
    );
}

#[test]
fn tokens_can_be_listed_and_parsed() {
    let kinds: Vec<_> = ExprParser::new().tokens("let lets?").map(|token| token.kind).collect();
    assert_eq!(
        kinds,
        [SyntaxKind::LET_KW, SyntaxKind::TRIVIA, SyntaxKind::NAME, SyntaxKind::ERROR]
    );
    let tokens = ExprParser::new().tokens("2 ^ 5");
    assert_eq!(ExprParser::with(&mut Vec::new()).parse_tokens(tokens).unwrap(), 32);
}

#[test]
fn kinds_keep_their_numbers() {
    let kinds = (0..).map_while(SyntaxKind::from_index);
    let names: Vec<String> = kinds.clone().map(|kind| format!("{kind:?}")).collect();
    assert_eq!(
        names.join(" "),
        "END_OF_INPUT NAME NUMBER STRING LET_KW EQ SEMICOLON PRINT_KW COMMA WHERE_KW \
         COUNT_KW BANG FLIP_KW error LT CARET MINUS PLUS L_PAREN R_PAREN L_BRACKET R_BRACKET \
         ERROR TRIVIA COMMENT ROOT Program Statement Item Expr Sign Atom pair_list"
    );
    assert!(kinds.enumerate().all(|(index, kind)| usize::from(kind as u16) == index));
}

#[test]
fn a_push_parser_survives_a_syntax_error() {
    let mut spans = Vec::new();
    let mut parser: ExprPush<'_, '_> = ExprParser::with(&mut spans).push();
    parser.feed_text("(1 +").unwrap();
    assert_eq!(parser.expected(), [SyntaxKind::NUMBER, SyntaxKind::MINUS, SyntaxKind::L_PAREN]);
    assert!(parser.accepts(SyntaxKind::NUMBER) && !parser.accepts(SyntaxKind::R_PAREN));
    assert_eq!(parser.feed_text(")").unwrap_err().kind(), ErrorKind::UnexpectedToken);
    assert!(!parser.is_complete());
    parser.feed_text("2)").unwrap();
    assert!(parser.is_complete());
    assert_eq!(parser.finish().unwrap(), 3);
}
