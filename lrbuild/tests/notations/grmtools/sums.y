%grmtools { yacckind: Grmtools }
%start Sums
%avoid_insert "INT"
%epp INT "a number"
%expect-unused Unmatched "UNMATCHED"
%left '+' '-'
%%
Sums -> Vec<Result<i64, String>>:
      Sum { vec![$1] }
    | Sums ',' Sum { $1.push($3); $1 }
    ;

// An error is a value here, and does not end the parse.
Sum -> Result<i64, String>:
      Sum '+' Sum { Ok($1? + $3?) }
    | Sum '-' Sum
      {
          let (l, r) = ($1?, $3?);
          if r > l {
              return Err(format!("negative at {}", $span.start())); // not a syntax error
          }
          Ok(l - r)
      }
    | Atom { $1 }
    ;

Atom -> Result<i64, String>
    : 'INT' {
          let lexeme = $1.map_err(|_| String::new())?;
          number($lexer.span_str(lexeme.span()))
      }
    | 'STRING' { Ok($lexer.span_str($span).len() as i64 - 2) }
    | 'LET' 'NAME' { match $2 { Ok(name) | Err(name) => Ok(name.span().end() as i64) } }
    | '=' "NAME" { end_of($2) }
    | '(' Sum ')' { $2 }
    | '(' ')' { Ok(i64::from_str("0").unwrap()) }
    ;

Unmatched -> (): "UNMATCHED" { };
%%
use std::str::FromStr;
use lrlex::DefaultLexeme;

fn number(digits: &str) -> Result<i64, String> {
    digits.parse().map_err(|_| format!("{digits} is too large"))
}

fn end_of(lexeme: Result<DefaultLexeme<u32>, DefaultLexeme<u32>>) -> Result<i64, String> {
    lexeme.map(|it| it.span().end() as i64).map_err(|_| String::new())
}
