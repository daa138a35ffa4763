//! LALRPOP's parsers, with its own lexer and with logos.

use logos::Logos;

/// Declares a language's three generated modules, and a function that parses with each.
macro_rules! parsers {
    ($parser:ident -> $ast:ident, $own:ident, $table:ident, $ascent:ident) => {
        lalrpop_util::lalrpop_mod!($own);
        lalrpop_util::lalrpop_mod!($table);
        lalrpop_util::lalrpop_mod!($ascent);

        /// Making this parser compiles its lexer, so it is made once.
        pub fn own_lexer(text: &str) -> Option<$ast<'_>> {
            static PARSER: std::sync::OnceLock<$own::$parser> = std::sync::OnceLock::new();
            PARSER.get_or_init($own::$parser::new).parse(text).ok()
        }

        /// The items of logos, for another generator's parser.
        #[inline]
        pub fn lexer(text: &str) -> logos::SpannedIter<'_, Token<'_>> {
            Token::lexer(text).spanned()
        }

        pub fn logos_table(text: &str) -> Option<$ast<'_>> {
            $table::$parser::new().parse(crate::tokens::<Token>(text)).ok()
        }

        pub fn logos_ascent(text: &str) -> Option<$ast<'_>> {
            $ascent::$parser::new().parse(crate::tokens::<Token>(text)).ok()
        }
    };
}

pub mod json;
pub mod lua;
pub mod minijava;

fn tokens<'a, T>(text: &'a str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: Logos<'a, Source = str, Error = (), Extras = ()>,
{
    T::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
