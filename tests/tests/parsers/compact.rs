//! `#![ast(compact)]`. The types here are API, so a grammar must always get just these.

lrbuild_runtime::include_parser!(parser, "compact");

use lrbuild_runtime::{ErrorKind, Spanned};
use parser::FileParser;
use parser::ast::{self, Access, Argument, Builder, Call, Expr, File, Item, Visitor};

const TEXT: &str = "pub let - a; for @f(*(b, c)) to (d) => { e } by [g h; i ! !]; print j;";

/// This compiles only if each field has the type that is written here.
fn assert_types<'a>(file: File<'a>) {
    let items: Box<[Item<'a>]> = file.items;
    for item in items {
        match item {
            Item::Print { value, .. } => assert_expr_types(*value),
            Item::For { from, to, step, .. } => {
                let boxes: [Option<Box<Expr<'a>>>; 3] = [Some(from), Some(to), step];
                boxes.into_iter().flatten().for_each(|expr| assert_expr_types(*expr));
            }
            Item::Let { access, sign, name, .. } => {
                let Access { public, shared, .. }: Access = access;
                assert_eq!((public, shared, sign, name), (true, false, Some("-"), Some("a")));
            }
            other => panic!("{other:?}"),
        }
    }
}

fn assert_expr_types<'a>(expr: Expr<'a>) {
    type Rows<'a> = Option<(Spanned<Box<[&'a str]>>, Box<[Vec<&'a str>]>)>;
    match expr {
        Expr::Call { call, .. } => {
            // One box breaks both cycles through the struct.
            let call: Box<Call<'a>> = call;
            let Call { callee, argument: Argument::Spread { value, .. }, .. } = *call else {
                panic!("the argument has a `*`")
            };
            [callee, value].into_iter().for_each(assert_expr_types);
        }
        Expr::Rows { rows, .. } => {
            let rows: Rows<'a> = rows;
            let (head, rest) = rows.unwrap();
            assert_eq!((&*head.value, &*rest), (&["g", "h"][..], &[vec!["i"], vec![]][..]));
        }
        Expr::Arrow { body, .. } => assert_expr_types(*body),
        Expr::Name { .. } | Expr::Tuple { .. } => {}
    }
}

#[test]
fn fields_are_flags_slices_and_only_the_boxes_that_pay() {
    assert_types(FileParser::new().parse(TEXT).unwrap());
    assert!(size_of::<Item<'_>>() < 2 * size_of::<Expr<'_>>());
}

#[test]
fn every_way_of_parsing_builds_the_same_tree() {
    let file = FileParser::new().parse(TEXT).unwrap();
    let tokens = || FileParser::new().tokens(TEXT);
    assert_eq!(FileParser::new().parse_tokens(tokens()).unwrap(), file);
    assert_eq!(FileParser::new().recover(&TEXT[..TEXT.len() - 1]).value.unwrap().items.len(), 3);
    let builder = &mut Builder::default();
    let mut push = FileParser::with(builder).push();
    tokens().for_each(|token| push.feed(token).unwrap());
    assert_eq!(push.finish().unwrap(), file);
    let json = serde_json::to_string(&file).unwrap();
    assert_eq!(serde_json::from_str::<File<'_>>(&json).unwrap(), file);
}

#[test]
fn the_visitor_reaches_every_node_in_order() {
    struct Names(String);
    impl<'a> Visitor<'a> for Names {
        fn visit_expr(&mut self, expr: &'a Expr<'a>) {
            self.0.extend(if let Expr::Name { name, .. } = expr { Some(*name) } else { None });
            ast::walk_expr(self, expr);
        }
    }
    let mut names = Names(String::new());
    names.visit_file(&FileParser::new().parse(TEXT).unwrap());
    assert_eq!(names.0, "fbcej");
}

#[test]
fn depth_is_limited() {
    let text = format!("print {}a{};", "@".repeat(300), "(=a)".repeat(300));
    assert_eq!(FileParser::new().parse(&text).unwrap_err().kind(), ErrorKind::Limit);
}
