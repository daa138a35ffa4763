//! Prints a line for each text of each case: the case, the text, and what the two parsers give.

#![allow(warnings, reason = "random grammars are full of needless things")]

mod support {
    /// The debug text of any value.
    pub struct V(String);

    impl std::fmt::Debug for V {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            write!(f, "<{}>", self.0)
        }
    }

    pub fn v(value: impl std::fmt::Debug) -> V {
        V(format!("{value:?}"))
    }

    #[derive(Clone, Debug)]
    pub enum Tok<'input> {
        Constant(&'input str),
        Pair(&'input str, String),
        Three(&'input str, bool, char),
        Fields { name: &'input str, flag: bool, letter: char },
    }

    /// The first letter of each word tells its variant.
    pub fn tokens(text: &str) -> impl Iterator<Item = (usize, Tok<'_>, usize)> {
        text.split_whitespace().map(|word| {
            let start = word.as_ptr() as usize - text.as_ptr() as usize;
            let (name, letter) = (&word[1..], word.chars().last().unwrap());
            let token = match &word[..1] {
                "c" => Tok::Constant(name),
                "w" => Tok::Pair(name, word.to_owned()),
                "o" => Tok::Three(name, true, letter),
                _ => Tok::Fields { name, flag: false, letter },
            };
            (start, token, start + word.len())
        })
    }

    pub fn text(text: &str) -> &str {
        text
    }
}

/// Where an error is. At the end of the input, the tools need not agree on a position.
fn place<T, E>(error: lalrpop_util::ParseError<usize, T, E>) -> Option<usize> {
    use lalrpop_util::ParseError::*;
    match error {
        InvalidToken { location } => Some(location),
        UnrecognizedToken { token, .. } | ExtraToken { token } => Some(token.0),
        _ => None,
    }
}

macro_rules! run {
    ($parser:expr, parse, text, $text:expr) => {
        $parser.parse($text)
    };
    ($parser:expr, parse, tokens, $text:expr) => {
        $parser.parse_tokens(support::tokens($text))
    };
    ($parser:expr, recover, text, $text:expr) => {
        run!($parser.recover($text))
    };
    ($parser:expr, recover, tokens, $text:expr) => {
        run!($parser.recover_tokens(support::tokens($text)))
    };
    ($recovered:expr) => {{
        let mut recovered = $recovered;
        recovered.value.ok_or_else(|| recovered.errors.pop().unwrap())
    }};
}

macro_rules! case {
    ($name:ident, $method:ident, $source:ident) => {{
        mod original {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_original.rs"));
        }
        mod port {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
        fn both(text: &str) -> String {
            let original = original::SParser::new().parse(support::$source(text)).map_err(place);
            let port = run!(port::SParser::new(), $method, $source, text).map_err(|error| {
                (error.kind() != lrbuild_runtime::ErrorKind::UnexpectedEnd)
                    .then_some(error.span().start)
            });
            format!("{original:?}\t{port:?}")
        }
        (stringify!($name), both as fn(&str) -> String)
    }};
}

fn main() {
    for (name, both) in include!(concat!(env!("OUT_DIR"), "/cases.rs")) {
        for text in std::fs::read_to_string(format!("cases/{name}/texts")).unwrap().lines() {
            println!("{name}\t{text}\t{}", both(text));
        }
    }
}
