use std::collections::HashSet;

use lrbuild_runtime::{ErrorKind, Span, Spanned};

use super::parsers::ast::DefinitionParser;
use super::parsers::ast::ast::{Builder, Definition, Term, Visitor, walk_term};

#[test]
fn the_types_have_spans_and_boxes() {
    let operand = Box::new(Term::Name { span: Span::new(7, 8), name: "x" });
    let arguments = vec![Term::Negate { span: Span::new(6, 8), operand }];
    let definition = Definition {
        span: Span::new(0, 9),
        name: Spanned { value: "a", span: Span::new(0, 1) },
        body: Term::Call { span: Span::new(4, 9), function: "f", arguments },
    };
    let parsed = DefinitionParser::new().parse("a = f(-x)").unwrap();
    assert_eq!(parsed, definition);
    assert_eq!(parsed.body.span().range(), 4..9);
    assert_eq!(HashSet::from([parsed.clone(), parsed]).len(), 1);

    let mut builder = Builder::default();
    let mut parser = DefinitionParser::with(&mut builder).push();
    parser.feed_text("a = f(-x)").unwrap();
    assert_eq!(parser.finish().unwrap(), definition);
}

#[test]
fn a_visitor_meets_every_node() {
    struct Starts(Vec<usize>);

    impl<'input> Visitor<'input> for Starts {
        fn visit_term(&mut self, term: &Term<'input>) {
            self.0.push(term.span().start);
            walk_term(self, term);
        }
    }

    let mut starts = Starts(Vec::new());
    starts.visit_definition(&DefinitionParser::new().recover("a = f(-x, y").value.unwrap());
    assert_eq!(starts.0, [4, 6, 7, 10]);
}

#[test]
fn depth_is_limited() {
    let deep = format!("a = {}x", "-".repeat(600));
    assert_eq!(DefinitionParser::new().parse(&deep).unwrap_err().kind(), ErrorKind::Limit);
    assert!(DefinitionParser::with(&mut Builder::with_max_depth(700)).parse(&deep).is_ok());
}
