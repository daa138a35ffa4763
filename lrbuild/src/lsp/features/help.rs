//! A line of help for each word that the language has built in. Which words there are is for the
//! reader's tables to say.

const ATTRIBUTES: &[(&str, &str)] = &[
    ("algorithm", "`#![algorithm = \"lalr\"]` chooses how the automaton is built."),
    ("expect", "`#![expect(shift_reduce = 1)]` accepts exactly so many conflicts."),
    ("ast", "`#![ast]` also generates the types of an AST, and hooks that build it."),
    ("ignore_case", "Matches capital and small letters alike."),
    ("inline", "Puts the rule's alternatives in the place of each use of it."),
    ("name", "`#[name = \"an expression\"]` says what syntax errors call it."),
    ("prec", "`#[prec(X)]` gives the alternative the precedence of `X`."),
    ("priority", "`#[priority = 1]` wins where something else fits the same text."),
    ("soft", "The word is a keyword only where the parser can take one."),
    ("push", "`#[push(Mode)]` enters a mode of the lexer after this token."),
    ("pop", "Goes back to the mode that the lexer was in before."),
    ("scan", "`#[scan(path)]` has a Rust function read the rest of the token."),
    ("after", "`#[after(A, \"b\")]` tries the token only if the last one was among these."),
    ("classify", "`#[classify(path)]` has a Rust function choose the token's kind."),
    (
        "indentation",
        "`#![indentation(newline = A, indent = B, dedent = C)]` makes tokens of layout.",
    ),
    ("fork", "At a conflict here, the parser reads on until one reading is left."),
    ("error", "`#[error = \"…\"]` matches a mistake that you foresee, and reports this message."),
    ("if", "`#[if(Goal == \"a\")]` keeps the alternative only where the argument is that literal."),
    ("keep_tokens", "`#![keep_tokens]` makes a syntax error hold the other lexer's token."),
    ("empty_at_next_token", "For actions, an empty rule lies at the start of the next token."),
    ("reduce_before_errors", "`@error` recovers after the reductions that LALRPOP would make."),
    ("nodes", "`#![nodes]` also generates typed views of the syntax tree."),
];

const BUILT_INS: &[(&str, &str)] = &[
    ("Sep", "`Sep<X, S>` is any number of `X`, with `S` between. Its value is a `Vec`."),
    ("Sep1", "`Sep1<X, S>` is at least one `X`, with `S` between. Its value is a `Vec`."),
    ("SepEnd", "`SepEnd<X, S>` is as `Sep<X, S>`, and `S` may follow the last `X`."),
    ("SepEnd1", "`SepEnd1<X, S>` is as `Sep1<X, S>`, and `S` may follow the last `X`."),
    ("Spanned", "`Spanned<X>` matches `X`. Its value is `Spanned { value, span }`."),
    ("error", "`error` matches what recovery has skipped. Its value is a `Span`."),
    ("@error", "`@error` catches a syntax error. Its value has the error and the dropped tokens."),
    ("@start", "`@start` matches nothing. Its value is where the next token starts."),
    ("@end", "`@end` matches nothing. Its value is where the last token ended."),
];

pub fn attribute(name: &str) -> Option<&'static str> {
    ATTRIBUTES.iter().find(|(word, _)| *word == name).map(|(_, help)| *help)
}

pub fn built_in(name: &str) -> Option<&'static str> {
    BUILT_INS.iter().find(|(word, _)| *word == name).map(|(_, help)| *help)
}

#[cfg(test)]
mod tests {
    use crate::syntax::lr::attributes::{ALTERNATIVE, FILE, RULE, TOKEN};

    #[test]
    fn every_attribute_and_built_in_has_help() {
        for name in [FILE.names(), RULE.names(), ALTERNATIVE.names(), TOKEN.names()].concat() {
            assert!(super::attribute(name).is_some(), "{name}");
        }
        for (name, ..) in crate::lower::BUILT_INS {
            assert!(super::built_in(name).is_some(), "{name}");
        }
    }
}
