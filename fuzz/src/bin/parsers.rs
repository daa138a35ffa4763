//! The generated parsers of the examples and the demos. The first byte chooses one.
#![no_main]

#[path = "../../../demo-calculator/src/scope.rs"]
mod scope;

use std::collections::HashMap;
use std::fmt::Debug;

use languages::{Language, go::Go, lua, python::Python};
use logos::Logos;
use lrbuild_examples::{
    arena, error_nodes, indentation, interpolation, logos_lexer, semicolons, soft, sql, two_hooks,
    typedefs,
};
use lrbuild_fuzz::{Events, check_errors, check_tree, is_syntax_error};
use lrbuild_runtime::Suggestions;

lrbuild_runtime::include_parser!(calc);
lrbuild_runtime::include_parser!(catching);

/// `$parser` is made afresh for each use. `$pusher` is the same parser, where `push` needs hooks.
macro_rules! check {
    ($text:expr, $parser:expr) => {
        check!($text, $parser, $parser)
    };
    ($text:expr, $parser:expr, $pusher:expr) => {{
        let text: &str = $text;
        let (parsed, recovered) = ($parser.parse(text), $parser.recover(text));
        let first = parsed.as_ref().err();
        check_errors(first, &recovered.errors, text);
        if let Ok(value) = &parsed {
            assert_eq!(format!("{:?}", Some(value)), format!("{:?}", recovered.value));
        }

        let rest = $parser.parse_prefix(text).ok().map(|(_, rest)| rest);
        assert_eq!(rest == Some(""), parsed.is_ok());
        if let Some(rest) = rest {
            assert!($parser.parse(text.strip_suffix(rest).unwrap()).is_ok());
        }

        let (tree, errors) = $parser.tree(text);
        check_tree(&tree, text);
        if first.is_none_or(is_syntax_error) {
            check_errors(first, &errors, text);
        }

        let mut events = Events::default();
        assert_eq!($parser.drive(text, &mut events).len(), errors.len());
        assert_eq!((events.text.as_str(), events.stack.len()), (text, 1));
        assert_eq!(events.count, tree.root().descendants().count());

        let lexed: String = $parser.tokens(text).map(|token| token.text).collect();
        assert!(lexed == text || Some(lexed.as_str()) == text.strip_prefix('\u{FEFF}'));

        for offset in [text.len() / 3, text.len() / 2, text.len(), usize::MAX] {
            check_suggestions(&$parser.complete(text, offset), text, offset);
        }

        // A `match` keeps the temporaries that the parser borrows.
        match $pusher.push() {
            mut push => {
                let fed = push.feed_text(text);
                assert!(push.expected().into_iter().all(|kind| push.accepts(kind)));
                let pushed = fed.and_then(|()| push.finish());
                assert_eq!(pushed.is_ok(), parsed.is_ok(), "{pushed:?} {parsed:?}");
                pushed.err().map(|error| error.render(text, "input"));
            }
        }
        match $pusher.push() {
            mut push => {
                let lines = text.split_inclusive('\n');
                let errors: Vec<_> = lines.filter_map(|line| push.feed_text(line).err()).collect();
                for error in errors.iter().chain(&push.finish().err()) {
                    drop(error.render(text, "input"));
                }
            }
        }
    }};
}

/// The word lies in the text and at the offset, and each kind is offered once, in order.
fn check_suggestions<K: Ord + Debug>(found: &Suggestions<K>, text: &str, offset: usize) {
    let mark = if text.starts_with('\u{FEFF}') { 3 } else { 0 };
    let offset = (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap();
    assert!(text.get(found.span.range()).is_some(), "{found:?}");
    assert!((found.span.start..=found.span.end).contains(&offset.max(mark)), "{found:?}");
    for kinds in [&found.tokens, &found.rules] {
        assert!(kinds.is_sorted_by(|a, b| a < b), "{found:?}");
    }
    assert!(found.rules.is_empty() || !found.tokens.is_empty(), "{found:?}");
}

/// Reads all but the first byte of `data` as a file, with the checks that surround the parser.
fn check_language<L: Language>(data: &[u8]) {
    let Ok(text) = L::decode(&data[1..]) else { return };
    let verdict = L::check(&text).map_err(|error| error.render(&text, "input"));
    let (tree, errors) = L::tree(&text);
    let leaves = tree.root().descendants().filter(|node| node.is_token() || node.is_trivia());
    assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), text);
    assert!(verdict.is_err() || errors.is_empty());
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((choice, text)) = data.split_first() else { return };
    let text = &*String::from_utf8_lossy(text);
    let bump = bumpalo::Bump::new();
    match choice {
        b'a' => check!(text, arena::parser::SexpParser::with(&mut &bump)),
        b'c' => check!(text, calc::InputParser::with(&mut scope::Scope::new())),
        b'e' => check!(text, error_nodes::parser::ScriptParser::new()),
        b'f' => check!(text, soft::parser::StatementParser::new()),
        b'g' => check_language::<Go>(data),
        b'h' => check!(text, two_hooks::parser::ExprParser::with(&mut two_hooks::Evaluate)),
        b'i' => check!(
            text,
            interpolation::parser::ExprParser::with(&mut HashMap::from([("a".into(), "b".into())]))
        ),
        b'j' => check!(
            text,
            demo_minijava::parser::ProgramParser::with(&mut demo_minijava::Builder::default())
        ),
        b'l' => check!(
            text,
            lua::parser::ChunkParser::new(),
            lua::parser::ChunkParser::with(&mut lua::parser::ast::Builder::default())
        ),
        b'p' => check_language::<Python>(data),
        b's' => check!(
            text,
            sql::parser::SelectParser::new(),
            sql::parser::SelectParser::with(&mut sql::parser::ast::Builder::default())
        ),
        b'n' => check!(text, indentation::parser::BlockParser::new()),
        b'r' => check!(text, semicolons::parser::StatementsParser::new()),
        b't' => check!(text, typedefs::parser::UnitParser::with(&mut typedefs::Scopes::default())),
        b'k' => {
            let parser = catching::BlockParser::new();
            let (parsed, recovered) = (parser.parse(text), parser.recover(text));
            check_errors(parsed.as_ref().err(), &recovered.errors, text);
            let tokens = || parser.tokens(text);
            check_errors(
                parser.parse_tokens(tokens()).as_ref().err(),
                &parser.recover_tokens(tokens()).errors,
                text,
            );
            // A caught error is lost if a later one pops its symbol.
            assert!(recovered.value.is_none_or(|caught| caught <= recovered.errors.len()));
        }
        b'o' => {
            let parser = logos_lexer::parser::SettingsParser::new();
            let tokens = || logos_lexer::Tok::lexer(text).spanned();
            let (parsed, recovered) =
                (parser.parse_tokens(tokens()), parser.recover_tokens(tokens()));
            check_errors(parsed.as_ref().err(), &recovered.errors, text);
        }
        _ => {}
    }
});
