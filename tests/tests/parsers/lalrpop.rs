//! Grammars that `lrbuild import` has written from LALRPOP. A test of the command keeps them current.
//! The expected values are those of LALRPOP's parsers.

use lrbuild_runtime::include_parser;
use model::{Error, Fault, Setting, Tok};

mod model {
    #[derive(Debug, PartialEq)]
    pub(crate) enum Error {
        TooLarge,
        Quiet,
    }

    #[derive(Debug, PartialEq)]
    pub(crate) struct Setting<'a> {
        pub(crate) name: &'a str,
        pub(crate) value: i64,
    }

    pub(crate) fn span(start: usize, end: usize) -> (usize, usize) {
        (start, end)
    }

    #[derive(Debug, PartialEq)]
    pub(crate) struct Fault(pub(crate) &'static str);

    #[derive(Clone, Debug, PartialEq)]
    pub(crate) enum Tok<'a> {
        Sign(char),
        Amount(u32, String, char),
        Mark { is_loud: bool, sign: char },
        Name(&'a str),
    }

    pub(crate) trait Sink {
        fn take(&mut self, count: u32);
    }

    impl Sink for Vec<u32> {
        fn take(&mut self, count: u32) {
            self.push(count);
        }
    }
}

include_parser!(
    #[allow(private_interfaces, clippy::needless_return)]
    formulas,
    "imported/formulas"
);
include_parser!(
    #[allow(private_interfaces, private_bounds)]
    orders,
    "imported/orders"
);

/// The value of a rule for a text. The grammar's actions use the text, so it is also a parameter.
macro_rules! parse {
    ($parser:ident, $text:expr) => {
        formulas::$parser::with($text).parse($text).map_err(|error| error.into_cause())
    };
}

#[test]
fn levels_of_precedence_bind_as_they_did() {
    assert_eq!(parse!(FormulaParser, "10 - 3 - -2 ^ 2 ^ 3 # a comment"), Ok(263));
    assert_eq!(parse!(FormulaParser, "2 ^ -1"), Err(None));
    assert_eq!(parse!(FormulaParser, "1 << 2"), Err(None));
}

#[test]
fn actions_leave_as_they_did() {
    assert_eq!(parse!(FormulaParser, "max() + max(1, Pi, 2,)"), Ok(3));
    assert_eq!(parse!(FormulaParser, "99999999999999999999"), Err(Some(Error::TooLarge)));
    assert_eq!([parse!(HalfParser, "8 /"), parse!(HalfParser, "/")], [Ok(Some(4)), Ok(None)]);
}

#[test]
fn every_form_of_selection_gives_its_values() {
    assert_eq!(parse!(SettingParser, "'a b' = 1"), Ok(Setting { name: "'a b'", value: 1 }));
    let pairs = (vec![("a", 1), ("b", 2)], Some((";", "!")));
    assert_eq!(parse!(PairsParser, "a: 1 b -> -> 2;!"), Ok(pairs));
    assert_eq!(parse!(SumParser, "1 + 2").as_deref(), Ok("1+3"));
    assert_eq!(parse!(GreetingParser, "hello you").as_deref(), Ok("Hello, you!"));
}

#[test]
fn conditions_and_the_lexer_choose_as_they_did() {
    assert_eq!(parse!(WordsParser, "<pie pi 007>"), Ok(("pie", "pi", "007")));
    for text in ["<pi a 1>", "<a 1 1>", "<a a a>", "<reserved a 1>"] {
        assert_eq!(parse!(WordsParser, text), Err(None), "{text}");
    }
}

#[test]
fn positions_beside_empty_symbols_are_kept() {
    assert_eq!(parse!(PlacesParser, "[ 1 ]"), Ok(vec![(2, 3)]));
    assert_eq!(parse!(PlacesParser, "[   ]"), Ok(vec![(1, 4)]));
    assert_eq!(parse!(PlacesParser, "{ a }"), Ok(vec![(1, 3), (2, 3)]));
    assert_eq!(parse!(PlacesParser, "{   }"), Ok(vec![(1, 4), (4, 4)]));
    assert_eq!(parse!(PlacesParser, " | | "), Ok(vec![(1, 3), (3, 4)]));
}

#[test]
fn another_lexer_parameters_and_recovery_work() {
    let [plus, comma, end] = ['+', ',', ';'].map(Tok::Sign);
    let mark = |is_loud| Tok::Mark { is_loud, sign: '!' };
    let orders = [
        vec![plus.clone(), Tok::Amount(2, String::new(), 'g'), comma.clone(), Tok::Name("a")],
        vec![Tok::Name("b"), mark(false), plus.clone()],
        vec![plus, mark(false)],
        vec![comma],
    ];
    let tokens = orders.into_iter().flat_map(|order| order.into_iter().chain([end.clone()]));
    let triples = tokens.zip(0u32..).map(|(token, at)| (2 * at, token, 2 * at + 1));
    let (mut taken, mut errors) = (Vec::new(), Vec::new());
    let recovered = orders::OrdersParser::with(&mut taken, 10, &mut errors).recover_tokens(triples);
    assert_eq!(
        recovered.value.unwrap(),
        [r#"Sign('+') 2g [(Sign(','), "a")]"#, "Quiet", "?18..21", ""]
    );
    assert_eq!(taken, [20]);
    assert_eq!(errors[0].error.token(), Some(&mark(false)));
    assert_eq!(errors[1].error.cause(), Some(&Fault("comma")));

    let loud = [(0, Tok::Name("c"), 1), (1, mark(true), 2), (2, end, 3)];
    let error =
        orders::OrdersParser::with(&mut taken, 1, &mut errors).parse_tokens(loud).unwrap_err();
    assert_eq!(error.into_cause(), Some(Fault("loud")));
}
