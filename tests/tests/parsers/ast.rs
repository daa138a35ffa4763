//! `#![ast]`: the generated types, their visitor, and the limit on depth.

lrbuild_runtime::include_parser!(parser, "ast");

use lrbuild_runtime::{ErrorKind, Span, Spanned};
use parser::FileParser;
use parser::ast::{self, Builder, Call, Expr, Item, Type, Visitor};

const TEXT: &str = "let a: [int] = f(1, {2, 3}) + 4;";

#[test]
fn only_recursion_is_boxed() {
    let file = FileParser::new().parse(TEXT).unwrap();
    let [Item::Let { name, r#type: Some(ty), value, span }] = &file.items[..] else {
        panic!("{file:?}")
    };
    assert_eq!(
        (name, *span),
        (&Spanned { value: "a", span: Span::new(4, 5) }, Span::new(0, TEXT.len()))
    );
    assert_eq!(
        *ty,
        Type::List {
            span: Span::new(7, 12),
            element: Box::new(Type::Int { span: Span::new(8, 11) })
        }
    );
    let Expr::Add { left, .. } = value else { panic!("{value:?}") };
    // `Expr` holds a `Call` as it is, since the box in `Call` already breaks that cycle.
    let Expr::Call { call: Call { first, rest, .. }, .. } = &**left else { panic!("{left:?}") };
    let (first, rest): (&Expr<'_>, &Vec<Expr<'_>>) = (first.as_ref(), rest);
    assert_eq!((first.span().range(), rest[0].span().range()), (17..18, 20..26));
}

#[test]
fn the_visitor_reaches_every_node_in_order() {
    struct Numbers(Vec<u8>);
    impl<'a> Visitor<'a> for Numbers {
        fn visit_expr(&mut self, expr: &'a Expr<'a>) {
            self.0.extend(if let Expr::Number { value, .. } = expr { Some(*value) } else { None });
            ast::walk_expr(self, expr);
        }
    }
    let mut numbers = Numbers(Vec::new());
    numbers.visit_file(&FileParser::with(&mut Builder::default()).parse(TEXT).unwrap());
    assert_eq!(numbers.0, [1, 2, 3, 4]);
}

#[test]
fn further_derives_work() {
    let file = FileParser::new().parse(TEXT).unwrap();
    let json = serde_json::to_string(&file).unwrap();
    assert_eq!(serde_json::from_str::<ast::File<'_>>(&json).unwrap(), file);
}

#[test]
fn depth_is_limited_and_length_is_not() {
    let chain = |count| format!("let a = 1{};", "+1".repeat(count));
    // The chain, its first number, the item and the file.
    assert!(FileParser::new().parse(&chain(497)).is_ok());
    let error = FileParser::new().parse(&chain(498)).unwrap_err();
    assert_eq!(
        (error.kind(), error.message().as_str()),
        (ErrorKind::Limit, "the input nests more than 500 levels deep")
    );
    assert!(FileParser::with(&mut Builder::with_max_depth(501)).parse(&chain(498)).is_ok());

    let million = chain(1_000_000);
    assert_eq!(FileParser::new().parse(&million).unwrap_err().kind(), ErrorKind::Limit);
    let recovered = FileParser::new().recover(&million[..100_000]);
    assert!(recovered.value.is_none() && recovered.errors.len() == 2);
    assert_eq!(FileParser::new().parse(&chain(1).repeat(10_000)).unwrap().items.len(), 10_000);
}

lrbuild_runtime::include_parser!(shadows);

#[derive(Clone, Debug, PartialEq)]
pub struct Name;

#[test]
fn a_node_may_have_the_name_of_a_type_that_its_fields_use() {
    struct Words(String);
    impl<'a> shadows::ast::Visitor<'a> for Words {
        fn visit_str(&mut self, node: &'a shadows::ast::str<'a>) {
            self.0 += node.word;
        }
    }
    let tree = shadows::usizeParser::new().parse("a # four 'b 'c; d # e 'f").unwrap();
    assert_eq!((&tree.own, &tree.id, tree.length), (&"a".to_owned(), &Name, 4));
    let mut words = Words(String::new());
    shadows::ast::walk_usize(&mut words, &tree);
    assert_eq!(words.0, "bcf");
}
