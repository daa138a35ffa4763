//! The public types of version 0.1.0 keep their fields, signatures and traits. What a parser does
//! with them is tested in `modules/`.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use lrbuild::{Algorithm, Config};
use lrbuild_released::regenerated::displaced::{SumParser, SumPush, SyntaxKind};
use lrbuild_runtime::{
    BoxedError, DecodeError, Decoded, Edit, ErrorKind, IntoToken, Kind, Location, Node, ParseError,
    Push, Recovered, Scan, Span, Spanned, Token, Tree, decode,
};

/// Fails to compile unless each type has all the traits.
macro_rules! implements {
    ([$($traits:tt)*] $($types:ty),*) => {
        const _: () = {
            const fn check<T: $($traits)*>() {}
            $(check::<$types>();)*
        };
    };
}

implements!([Copy + Debug + Default + Ord + Hash] Span, Spanned<u8>);
implements!([Copy + Debug + Display + Ord + Hash] Location);
implements!([Copy + Debug + Display + Default + Eq + Hash] Algorithm);
implements!([Copy + Debug + Eq + Hash] ErrorKind, Token<'static, SyntaxKind>, SyntaxKind);
implements!([Copy + Debug + Eq] Scan, Node<'static, 'static, SyntaxKind>);
implements!([Copy + Debug + Default] SumParser);
implements!([Clone + Debug + Default] Config);
implements!([Clone + Debug + Eq] Edit, Decoded, DecodeError, ParseError<String>);
implements!([Clone + Debug + Display + Eq] Tree<'static, SyntaxKind>);
implements!([Clone + Debug] Recovered<u8, String>);
implements!([Kind] SyntaxKind, u32);
// The grammar's error type needs only `Debug` and `Display` for this.
implements!([Error + 'static] ParseError, ParseError<String>, DecodeError, lrbuild::Error);
implements!([Send + Sync + Unpin] ParseError, Recovered<u8>, SumParser, lrbuild::Error);
implements!(
    [Send + Sync + Unpin + UnwindSafe + RefUnwindSafe]
    Config, Decoded, Edit, ParseError<String>, Tree<'static, SyntaxKind>,
    Node<'static, 'static, SyntaxKind>
);
implements!([Send] SumPush<'static>);

/// An error type that borrows is no `dyn Error`, but its `ParseError` is an `Error`.
const _: for<'a> fn(&'a ParseError<&'a str>) -> &'a (dyn Error + 'a) = |error| error;

// The macro in each of its forms.
lrbuild_runtime::include_parser!(ast);
lrbuild_runtime::include_parser!(#[allow(dead_code)] pub(crate) renamed, "ast",);

#[test]
fn the_macro_declares_modules() {
    assert_eq!(ast::DefinitionParser::new().parse("a = b").unwrap().name.value, "a");
    assert_eq!(renamed::DefinitionParser::new().parse("c = d").unwrap().name.value, "c");
}

#[test]
fn spans_and_locations_are_plain_data() {
    const SPAN: Span = Span::new(1, 4);
    const PARTS: (Range<usize>, usize, bool) = (SPAN.range(), SPAN.len(), SPAN.is_empty());
    assert_eq!(PARTS, (1..4, 3, false));
    assert_eq!([Span { start: 1, end: 4 }, Span::from(1..4)], [SPAN; 2]);
    assert_eq!((Range::from(SPAN), format!("{SPAN:?}").as_str()), (1..4, "1..4"));

    let spanned = Spanned { value: 7_u8, span: SPAN };
    let json = r#"{"value":7,"span":{"start":1,"end":4}}"#;
    assert_eq!(serde_json::to_string(&spanned).unwrap(), json);
    assert_eq!(serde_json::from_str::<Spanned<u8>>(json).unwrap(), spanned);

    let location = Location::of("a\r\néb", 5);
    assert_eq!((location, location.to_string().as_str()), (Location { line: 2, column: 2 }, "2:2"));
}

#[test]
fn files_are_decoded() {
    let Decoded { text, guessed, .. } = decode(b"caf\xE9").unwrap();
    assert_eq!((text, guessed), (String::from("café"), vec![Span::new(3, 5)]));
    assert_eq!(decode(b"a\0b\0").unwrap().text, "ab");
    let damaged: DecodeError = decode(b"\xFF\xFEa").unwrap_err();
    assert!(damaged.to_string().contains("UTF-16"));
}

#[test]
fn an_error_s_parts_keep_their_types() {
    let Recovered { value, mut errors, .. }: Recovered<u32> = SumParser::new().recover("(1");
    let error: ParseError<BoxedError> = errors.remove(0);
    let _: (ErrorKind, Span, Option<Location>) = (error.kind(), error.span(), error.location());
    let _: (Option<&str>, Option<&str>, &[String]) =
        (error.found(), error.help(), error.expected());
    let _: (Option<(Span, &str)>, Option<&BoxedError>) = (error.related(), error.cause());
    let _: [String; 2] = [error.message(), error.render("(1", "file")];
    let [Edit { span, text, token, .. }] = error.repair() else { panic!("{error:?}") };
    assert_eq!((*span, text, token), (Span::new(2, 2), &")".to_owned(), &Some("\")\"".to_owned())));
    assert!(error.to_string().starts_with("1:3: "));
    let cause: Option<Box<dyn Error + Send + Sync>> = error.into_cause();
    assert_eq!((value, cause.is_none()), (Some(1), true));
}

#[test]
fn code_can_be_generic_over_tokens_and_trees() {
    fn sum<'a, Form>(item: impl IntoToken<Token<'a, SyntaxKind>, BoxedError, Form>) -> u32 {
        let mut parser: Push<'a, _, u32> = SumParser::new().push();
        parser.feed(item).unwrap();
        parser.finish().unwrap()
    }

    fn last_child<'a, K: Kind>(tree: &Tree<'a, K>) -> (usize, &'a str) {
        let children = tree.root().children();
        (children.len(), children.clone().next_back().unwrap().text())
    }

    let token = Token::new(SyntaxKind::NUMBER, "12", Span::new(0, 2));
    let Token { kind, text, span, .. } = token;
    assert_eq!((sum(token), sum((Token::new(kind, text, 0..2), span))), (12, 12));
    assert_eq!(last_child(&SumParser::new().tree(" 1 + 2").0), (2, "1 + 2"));
    assert_eq!([Some(3), None].map(Scan::from), [Scan::Length(3), Scan::Refuse]);
}

#[test]
fn algorithms_print_their_names() {
    let all = [Algorithm::Lr0, Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1];
    assert_eq!(all.map(|algorithm| algorithm.to_string()), ["lr0", "slr", "lalr", "ielr", "lr1"]);
    assert_eq!(Algorithm::default(), Algorithm::Ielr);
}
