//! A tree of a long text is set back at each repair, and plans only as far as it must. It has to come
//! out as if all repairs had been planned first, which is what `drive` does.

lrbuild_runtime::include_parser!(long_texts);

use std::ops::Range;

use long_texts::{FileParser, SyntaxKind};
use lrbuild_runtime::{ParseError, Span, Tree, TreeBuilder};

type Outline = Vec<(SyntaxKind, Span)>;

/// A stack of outlines, each of which has a node before its children.
#[derive(Default)]
struct Outlines(Vec<Outline>);

impl TreeBuilder<'_, SyntaxKind> for Outlines {
    fn token(&mut self, kind: SyntaxKind, _: &str, span: Span) {
        self.0.push(vec![(kind, span)]);
    }

    fn trivia(&mut self, kind: SyntaxKind, text: &str, span: Span) {
        self.token(kind, text, span);
    }

    fn node(&mut self, kind: SyntaxKind, children: Range<usize>, span: Span) {
        let below = self.0.drain(children.clone()).flatten();
        let outline = [(kind, span)].into_iter().chain(below).collect();
        self.0.insert(children.start, outline);
    }
}

fn assert_same(
    (tree, errors): (Tree<'_, SyntaxKind>, Vec<ParseError>),
    drive: impl FnOnce(&mut Outlines) -> Vec<ParseError>,
) {
    let mut outlines = Outlines::default();
    assert_eq!(format!("{errors:?}"), format!("{:?}", drive(&mut outlines)));
    let outline: Outline = tree.root().descendants().map(|it| (it.kind(), it.span())).collect();
    assert!(outlines.0 == [outline], "{errors:?}");
}

#[test]
fn a_tree_that_is_set_back_is_the_tree_of_the_whole_plan() {
    let block = "if !a {\n    f(!b, g(),); // c\n    if h() {\n        !d;\n    }\n    !e;\n}\n";
    let valid = format!("file\n{}", block.repeat(400));
    let parser = FileParser::new();
    for seed in 1..=14 {
        let mut text = valid.clone();
        for slip in 1..=1 + seed % 7 {
            let from = (seed * 7919 + slip * slip * 104_729) % (text.len() - block.len() * 2);
            let (old, new) =
                [(";", ""), ("}", ""), ("{", ""), ("(", ""), ("!e", "[ !e"), (";", "]")]
                    [(seed + slip) % 6];
            let at = from + text[from..].find(old).unwrap();
            text.replace_range(at..at + old.len(), new);
        }
        assert!(parser.parse(&text).is_err());
        assert_same(parser.tree(&text), |outlines| parser.drive(&text, outlines));
        assert_same(parser.tree_tokens(&text, parser.tokens(&text)), |outlines| {
            parser.drive_tokens(&text, parser.tokens(&text), outlines)
        });
    }
}
