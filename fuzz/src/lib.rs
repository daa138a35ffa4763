//! What must hold of every parse, whatever the grammar and the text.

use std::fmt::{Debug, Display};
use std::ops::Range;

use lrbuild::fuzzing::Parsed;
use lrbuild_runtime::{ErrorKind, Kind, ParseError, Span, Tree, TreeBuilder};

/// `data` is a grammar, and after its last form feed a text to parse.
pub fn grammar(extension: &str, data: &[u8]) {
    let cut = data.iter().rposition(|&byte| byte == b'\x0C');
    let (grammar, text) = cut.map_or((data, &[][..]), |at| (&data[..at], &data[at + 1..]));
    let text = &*String::from_utf8_lossy(text);
    let parsed = match extension {
        "lalrpop" => lrbuild::fuzzing::run_lalrpop(grammar, text),
        _ => lrbuild::fuzzing::run(extension, grammar, text),
    };
    check_parsed(parsed, text);
}

/// Checks the tree and the errors of `text`, unless the grammar was refused.
pub fn check_parsed(parsed: Option<Parsed<'_>>, text: &str) {
    if let Some(parsed) = parsed {
        check_tree(&parsed.tree, text);
        check_errors(parsed.first.as_ref(), &parsed.errors, text);
    }
}

/// The leaves are the text, and children lie in order within their parent.
pub fn check_tree<K: Kind + Debug>(tree: &Tree<'_, K>, text: &str) {
    let mut leaves = String::new();
    for node in tree.root().descendants() {
        if node.is_token() || node.is_trivia() {
            leaves.push_str(node.text());
        }
        let mut end = node.span().start;
        for child in node.children() {
            assert!(end <= child.span().start && child.parent() == Some(node), "{tree:?}");
            end = child.span().end;
        }
        assert!(end <= node.span().end, "{tree:?}");
    }
    assert_eq!(leaves, text, "{tree:?}");
}

pub fn is_syntax_error<E>(error: &ParseError<E>) -> bool {
    !matches!(error.kind(), ErrorKind::Action | ErrorKind::Limit | ErrorKind::Ambiguous)
}

/// `first` was found with no recovery, and `all` with it.
pub fn check_errors<E: Debug + Display>(
    first: Option<&ParseError<E>>,
    all: &[ParseError<E>],
    text: &str,
) {
    for error in all.iter().chain(first) {
        let edits = error.repair().iter().map(|edit| edit.span);
        let mut spans = edits.chain(error.related().map(|(span, _)| span)).chain([error.span()]);
        assert!(spans.all(|span| text.get(span.range()).is_some()), "{error:?}");
        assert!(error.render(text, "input").starts_with("error") && !error.to_string().is_empty());
    }
    let facts = |error: &ParseError<E>| (error.kind(), error.span(), error.expected().to_vec());
    match first {
        None => assert!(all.is_empty(), "{all:?}"),
        Some(first) if is_syntax_error(first) => {
            assert_eq!(
                all.iter().find(|error| is_syntax_error(error)).map(facts),
                Some(facts(first))
            );
        }
        Some(first) => assert!(!all.is_empty(), "{first:?}"),
    }
}

/// Keeps the stack that `TreeBuilder` describes.
#[derive(Default)]
pub struct Events {
    pub text: String,
    pub stack: Vec<Span>,
    pub count: usize,
}

impl<K> TreeBuilder<'_, K> for Events {
    fn token(&mut self, _: K, text: &str, span: Span) {
        assert_eq!(span.range(), self.text.len()..self.text.len() + text.len());
        self.text.push_str(text);
        self.stack.push(span);
        self.count += 1;
    }

    fn trivia(&mut self, kind: K, text: &str, span: Span) {
        self.token(kind, text, span);
    }

    fn node(&mut self, _: K, children: Range<usize>, span: Span) {
        let mut children = self.stack.splice(children, [span]);
        assert!(children.all(|child| span.start <= child.start && child.end <= span.end));
        self.count += 1;
    }
}
