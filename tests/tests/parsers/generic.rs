//! Type parameters, and bare tokens that cannot be cloned.

lrbuild_runtime::include_parser!(generic);

use generic::SumParser;

enum Unique<N> {
    Plus,
    Number(N),
}

/// The runtime has a trait of this name too.
trait Kind {}

impl Kind for u8 {}

trait Algebra {
    type Value;
    type Error;

    fn number(&mut self, number: u32) -> Self::Value;
    fn add(&mut self, l: Self::Value, r: Self::Value) -> Result<Self::Value, Self::Error>;
}

struct UpTo(u32);

impl Algebra for UpTo {
    type Value = u32;
    type Error = &'static str;

    fn number(&mut self, number: u32) -> u32 {
        number
    }

    fn add(&mut self, l: u32, r: u32) -> Result<u32, &'static str> {
        if l + r > self.0 { Err("too large") } else { Ok(l + r) }
    }
}

#[test]
fn a_grammar_can_be_generic_and_take_bare_tokens() {
    use Unique::{Number, Plus};
    let algebra: &mut dyn Algebra<Value = u32, Error = &'static str> = &mut UpTo(9);
    let mut parser = SumParser::with(algebra);
    assert_eq!(parser.parse_tokens([Number(1u8), Plus, Number(2)]).unwrap(), 3);
    let error = parser.parse_tokens([Number(8), Plus, Number(2)]).unwrap_err();
    assert_eq!((error.span().range(), error.into_cause()), (0..3, Some("too large")));
    let error = parser.parse_tokens([Ok(Number(8)), Err("no token")]).unwrap_err();
    assert_eq!((error.span().range(), error.into_cause()), (1..2, Some("no token")));
    let error = parser.parse_tokens([Number(1), Number(2)]).unwrap_err();
    assert!(matches!((error.span().start, error.into_token()), (1, Some(Number(2)))));
}
