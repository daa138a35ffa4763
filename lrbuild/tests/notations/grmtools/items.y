%parse-param seen: &'a RefCell<Vec<String>>
%parse-generics 'a
%%
Items -> Vec<Item<'input>>:
      %empty { Vec::new() }
    | Items Item { let mut all = $1; all.extend($2); all }
    ;
Item -> Option<Item<'input>>:
      "NAME" "=" "INT" {
          let span = $1.as_ref().unwrap().span();
          seen.borrow_mut().push($lexer.span_str($span).to_owned());
          let value = text($lexer, $3).ok()?.parse().ok()?;
          Some(Item { name: $lexer.span_str(span), value, span: $span }.doubled())
      }
    | "," { Err::<Item, _>(Error).ok() }
    ;
%%
use std::cell::*;
use std::fmt::Error;
use cfgrammar::Span;
use lrlex::{DefaultLexeme, DefaultLexerTypes};
use lrpar::NonStreamingLexer;

#[derive(Debug, PartialEq)]
pub struct Item<'input> {
    name: &'input str,
    pub value: u8,
    pub span: Span,
}

impl Item<'_> {
    fn doubled(self) -> Self {
        Self { value: 2 * self.value, ..self }
    }
}

fn text<'input>(
    lexer: &dyn NonStreamingLexer<'input, DefaultLexerTypes<u32>>,
    lexeme: Result<DefaultLexeme<u32>, DefaultLexeme<u32>>,
) -> Result<&'input str, Error> {
    Ok(lexer.span_str(lexeme.map_err(|_| Error)?.span()))
}
