#![allow(nonstandard_style, dead_code, unused_imports)]

lrbuild_runtime::include_parser!(actions);
lrbuild_runtime::include_parser!(tree);
lrbuild_runtime::include_parser!(boxed);

/// Items with the names that generated code would like for itself.
mod model {
    pub struct Result;
    pub struct Option;
    pub struct Vec;
    pub struct Box;
    pub struct Span;
    pub struct Values;
    pub struct Default;
    pub struct Iterator;
    pub struct Sized;
    pub struct Error;
    pub struct Hooks;
    pub struct SyntaxKind;
    pub struct MyRuleParser;
    pub mod core {}

    pub use Taken::*;
    #[rustfmt::skip]
    pub enum Taken {
        Ok, Err, Some, None, text, tokens, values, value, builder, hooks, index, raw, token, rhs,
        stack, production, column, v0, s0, at, bytes, byte, start, single, mode, node, visitor,
        item, field_0, max_depth, word, span, ctx,
    }
}

fn main() {
    let mut count = 0;
    println!("{:?}", actions::my_ruleParser::with(&mut count).parse("ab c").unwrap());
    let tree = tree::ListParser::new().parse("ab c").unwrap();
    println!("{:?}", tree.next.map(|next| next.word));
    println!("{}", boxed::CauseParser::new().parse("x").unwrap());
}
