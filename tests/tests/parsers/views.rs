//! The typed views of `#![nodes]`, and fields by their names.

use lrbuild_runtime::{Node, Tree};

lrbuild_runtime::include_parser!(pub views);

use views::nodes::{self, Expr, File, Import, Stmt};
use views::{FileParser, SyntaxKind};

pub fn tree(text: &str) -> Tree<'_, SyntaxKind> {
    FileParser::new().tree(text).0
}

fn first<'tree, 'input>(tree: &'tree Tree<'input, SyntaxKind>) -> Stmt<'tree, 'input> {
    tree.root().children().find_map(File::cast).unwrap().body().next().unwrap()
}

fn spelled(expr: Option<Expr<'_, '_>>) -> String {
    match expr {
        Some(Expr::Sum(it)) => {
            let operator = it.operator().unwrap().node().text();
            format!("({}{operator}{})", spelled(it.left()), spelled(it.right()))
        }
        Some(Expr::Call(it)) => {
            let arguments: Vec<_> = it.arguments().map(Some).map(spelled).collect();
            format!("{}{arguments:?}", it.callee().unwrap().text())
        }
        Some(Expr::Name(it)) => it.name().map_or("?", Node::text).to_owned(),
        None => "none".to_owned(),
    }
}

#[test]
fn fields_tell_which_option_is_there() {
    for (text, init, test) in
        [("for (; a;) b;", None, Some("a")), ("for (a;;) b;", Some("a"), None)]
    {
        let tree = tree(text);
        let Stmt::For(view) = first(&tree) else { panic!("{tree:?}") };
        let node = view.node();
        assert_eq!(node.label(), Some("For"));
        assert_eq!(
            ["init", "test", "other"].map(|it| node.field(it).map(Node::text)),
            [init, test, None]
        );
        assert_eq!(
            [view.init(), view.test()].map(|it| it.map(|it| it.node().text())),
            [init, test]
        );
        assert_eq!((tree.root().label(), node.first_token().unwrap().label()), (None, None));
        assert_eq!((File::cast(node), Expr::cast(node)), (None, None));
    }
}

#[test]
fn a_view_passes_through_tiers_and_brackets() {
    let tree = tree("((a)) - f(b + c, (d),);");
    let Stmt::Eval(view) = first(&tree) else { panic!("{tree:?}") };
    assert_eq!(spelled(view.value()), r#"(a-f["(b+c)", "d"])"#);
    let term: Option<nodes::Term<'_, '_>> = Expr::cast(tree.covering((0..5).into()));
    assert_eq!(term.unwrap().node().span(), (2..3).into());
}

#[test]
fn a_rule_that_only_chooses_is_an_enum() {
    let tree = tree("use [?a, .]");
    let Stmt::Use(view) = first(&tree) else { panic!("{tree:?}") };
    let items: Vec<_> = view.items().unwrap().items().collect();
    let [Import::Option(option), Import::self_(_)] = items[..] else { panic!("{items:?}") };
    assert_eq!(option.name().unwrap().text(), "a");
}

#[test]
fn what_recovery_made_up_is_a_field_but_no_part_of_a_view() {
    let tree = tree("let = a + b; let x: t = a;");
    let Stmt::Let(view) = first(&tree) else { panic!("{tree:?}") };
    assert!(view.node().field("node").unwrap().is_missing());
    assert_eq!((view.node_2(), view.r#type()), (None, None));
    assert_eq!(spelled(view.value()), "(a+b)");

    let tree = self::tree("try a b;");
    let Stmt::Try(view) = first(&tree) else { panic!("{tree:?}") };
    assert_eq!(view.skipped().unwrap().text(), "a b");
}

#[test]
fn literals_have_their_text() {
    let kinds = [SyntaxKind::FOR_KW, SyntaxKind::LT_EQ, SyntaxKind::NAME, SyntaxKind::Stmt];
    assert_eq!(kinds.map(SyntaxKind::literal), [Some("for"), Some("<="), None, None]);
    assert_eq!([SyntaxKind::END_OF_INPUT, SyntaxKind::error].map(SyntaxKind::literal), [None; 2]);
}
