//! Help for those who write what LALRPOP, yacc, pest or EBNF would take: what to write here instead.
//!
//! These only word the errors of text that cannot be read. They never change what a file means.

use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::syntax::rust::{CodeKind, LexemeKind};

pub const RULE_FORM: &str = "a rule is written `Name: Type { alternative, alternative }`";
pub const EMPTY_FORM: &str = "write the empty alternative as `()`";
pub const DOUBLE_QUOTES: &str = "the text of a token goes in double quotes";
pub const NO_PLACEHOLDER: &str =
    "there is no `<>`; name each value and use the name, as in `n:NUMBER => Expr::Number(n)`";
const BINDING_FORM: &str = "bind a value as `name:Symbol`, with no angle brackets";
const POSITIONS: &str = "bind a position as a symbol: `l:@start` is where the next token starts, and `r:@end` where the last one ended";

/// Adds help to an error about what stands at `cursor`, where a symbol was expected.
pub fn for_symbol(error: Diagnostic, cursor: Cursor<'_>) -> Diagnostic {
    let after = cursor.next();
    let help = match cursor.kind() {
        Some(LexemeKind::Literal) => return for_literal(error, cursor),
        Some(LexemeKind::RawString) => "give a regex a name first: `token NAME = r\"…\";`",
        Some(LexemeKind::Lifetime) => DOUBLE_QUOTES,
        Some(LexemeKind::InnerDoc) => "`//!` documents the file; `///` documents what follows it",
        Some(LexemeKind::Open(b'{', _)) if inside(cursor).kind() == Some(LexemeKind::Literal) => {
            "there is no counted repetition; write `X X X?`, or count in the regex of a token"
        }
        Some(LexemeKind::Open(b'{', _)) => "an action follows `=>`",
        Some(LexemeKind::Open(b'[', _)) => {
            "an optional part is `(A B)?`; a class of characters goes in a token: `token NAME = r\"[a-z]\";`"
        }
        Some(LexemeKind::Punct(sign)) => match sign {
            b'|' | b';' | b'/' => {
                "alternatives are separated by `,`; a choice within one is `(A | B)`"
            }
            b'@' => POSITIONS,
            b'<' if after.is("@") || after.next().next().is("@") => POSITIONS,
            b'<' if after.is(">") => NO_PLACEHOLDER,
            b'<' if after.next().is(">") => {
                "write the symbol with no angle brackets; with no arrow, literals give no value"
            }
            b'<' | b':' => BINDING_FORM,
            b'>' => NO_PLACEHOLDER,
            b'=' => "bind a value as `name:Symbol`; an action follows `=>`",
            b'!' if after.is_name() || after.is_string() || after.is("(") => {
                "an LR grammar has no negative lookahead; to recover from an error, write `error`"
            }
            b'!' => "the symbol that recovers from an error is written `error`",
            b'&' => "an LR grammar needs no lookahead operator; write only what is matched",
            b'~' => "symbols follow each other with only a space between them: `A B`",
            b'^' => "to ignore case, declare the literal: `#[ignore_case] token \"select\";`",
            b'.' => "single characters are matched by the regex of a token: `token ANY = r\".\";`",
            b'$' => "the end of the input is not written; every `pub` rule ends with it",
            b'%' if after.is("prec") => "write `#[prec(X)]` before the alternative",
            b'%' if after.is("empty") => EMPTY_FORM,
            b'%' | b'*' | b'+' | b'?' => {
                "`?`, `*` and `+` follow a symbol; a list with separators is `Sep<X, \",\">`"
            }
            _ => return error,
        },
        _ => return error,
    };
    error.help(help)
}

/// Adds help to an error about what stands at `cursor`, where the text of a token was expected.
pub fn for_literal(error: Diagnostic, cursor: Cursor<'_>) -> Diagnostic {
    let spelling = cursor.spelling();
    let replace =
        |message: &str, text: String| Fix::new(message, [TextEdit::replace(cursor.loc(), text)]);
    if cursor.is("/") || cursor.is("[") {
        return error.help("a regex is a raw string, as in r\"[a-z]+\"");
    }
    if cursor.kind() != Some(LexemeKind::Literal) {
        return error;
    }
    if spelling.starts_with(['b', 'c']) {
        let help = "a parser reads `&str`, so write a plain string with no prefix, as in \"PNG\"";
        if spelling.contains("\\x") {
            return error.help(help).help(
                "for bytes that are not UTF-8, bring your own lexer and declare its tokens in `extern`",
            );
        }
        if spelling[1..].starts_with('\'') {
            return error.help(help);
        }
        return error.fix_with_help(replace("remove the prefix", spelling[1..].to_owned()), help);
    }
    if cursor.next().is("..") {
        return error.help("a range of characters goes in a token: `token NAME = r\"[a-z]\";`");
    }
    let text =
        spelling.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(spelling);
    let text = if text == "\"" { "\\\"" } else { text };
    error.fix(replace(DOUBLE_QUOTES, format!("\"{text}\"")))
}

/// Help for the item at `cursor`, which could not be read, if it is one of another tool.
pub fn for_item(mut cursor: Cursor<'_>) -> Option<&'static str> {
    if cursor.is("%") {
        return Some("this is yacc's notation; `lrbuild import` translates a `.y` file");
    }
    cursor.eat("pub");
    let after = cursor.next();
    if after.is("=") && after.next().is_any(&["@", "$"]) {
        return Some("text with nothing skipped inside it is a token: `token NAME = r\"[a-z]+\";`");
    }
    Some(match cursor.spelling() {
        "grammar" if after.is(";") => "a file needs no `grammar` line; remove it",
        "grammar" => "a grammar's parameters are written `parameters(name: Type);`",
        "WHITESPACE" | "COMMENT" => "declare what lies between tokens with `skip r\"\\s+\";`",
        "match" => "declare tokens with `token NAME = r\"…\";` and `skip r\"…\";`, in any order",
        "extern" if after.is("{") => {
            "write `extern Tok { \"+\" = Tok::Plus; NUMBER: i64 = Tok::Number(_); }`"
        }
        "left" | "right" | "nonassoc" if after.is_string() || after.is_name() => {
            "levels go in a block: `precedence { left \"+\" \"-\"; }`"
        }
        "fn" | "struct" | "enum" | "impl" | "const" | "static" | "trait" | "mod"
            if after.is_name() =>
        {
            "write Rust items in a `.rs` file, and bring them in with `use`"
        }
        _ => return None,
    })
}

/// Whether the rule at `start` is really LALRPOP's `extern { type … = …; enum … { … } }` or its
/// `match { r"…" => … }`. No alternative can start as their `body` does.
pub fn is_lalrpop_block(start: Cursor<'_>, mut body: Cursor<'_>) -> bool {
    if start.is("match") {
        return body.kind() == Some(LexemeKind::RawString);
    }
    if !start.is("extern") || !body.is_any(&["type", "enum"]) {
        return false;
    }
    body.skip_until(|at| at.is_any(&["=>", ",", ";", "{"]));
    body.is_any(&[";", "{"])
}

/// Help for an attribute that another tool has.
pub fn for_attribute(name: &str) -> Option<&'static str> {
    Some(match name {
        "precedence" | "assoc" | "left" | "right" | "nonassoc" => {
            "list the operators, loosest first: `precedence { left \"+\" \"-\"; left \"*\"; }`"
        }
        "derive" => "for the nodes of an AST, write `#![ast(derive(…))]` at the top level",
        "LALR" | "lalr" => "write `#![algorithm = \"lalr\"]` at the top level",
        "doc" => "write a doc comment, `/// …`",
        "token" | "regex" => "the pattern follows the name: `token NAME = r\"…\";`",
        _ => return None,
    })
}

/// Adds help to an error in the Rust code that `code` runs over.
pub fn for_code(error: Diagnostic, code: Cursor<'_>, kind: CodeKind) -> Diagnostic {
    let outside_brackets = |text| {
        let mut found = code;
        found.skip_until(|at| at.is(text));
        !found.is_done()
    };
    let help = match kind {
        CodeKind::Expression if code.is("?") => "write `=>?` with no space in it",
        CodeKind::Expression if code.is("@") => POSITIONS,
        CodeKind::Expression if find(code, &is_placeholder).is_some() => NO_PLACEHOLDER,
        CodeKind::Expression if find(code, &|at| at.is("$")).is_some() => {
            "there is no `$1` or `$$`; name each value, as in `l:Expr \"+\" r:Expr => l + r`"
        }
        CodeKind::Expression if outside_brackets(";") => {
            "alternatives are separated by `,`; an action of several statements goes in `{ … }`"
        }
        CodeKind::Pattern if outside_brackets("if") => {
            "a token's pattern has no guard; let the lexer tell such tokens apart"
        }
        CodeKind::Pattern if find(code, &|at| at.is("<")).is_some() => {
            "mark the value with `_`, and give its type after the name: `NUMBER: i64 = Tok::Number(_);`"
        }
        _ => return error,
    };
    error.help(help)
}

/// Whether LALRPOP's `<>` stands here. Rust has it too, but only after a name or `::`, as in `T<>`.
fn is_placeholder(cursor: Cursor<'_>) -> bool {
    let before = || &cursor.file.text[..cursor.loc().start as usize];
    cursor.is("<>") && !before().ends_with(char::is_alphanumeric) && !before().ends_with("::")
}

/// Warns of a `<>` in one of Rust's own macros. `syn` does not look into those, but rustc will.
pub fn placeholder_in_macro<'a>(action: Cursor<'a>) -> Option<Diagnostic> {
    const MACROS: [&str; 8] =
        ["vec", "format", "print", "println", "eprintln", "write", "panic", "matches"];
    let placeholder_in = |call: Cursor<'a>| find(inside(call.next().next()), &is_placeholder);
    let is_culprit =
        |at: Cursor<'a>| at.is_any(&MACROS) && at.next().is("!") && placeholder_in(at).is_some();
    let placeholder = placeholder_in(find(action, &is_culprit)?)?;
    let warning = Diagnostic::advisory("rustc will not know what `<>` means");
    Some(warning.at(placeholder.loc().to(placeholder.next().loc()), "").help(NO_PLACEHOLDER))
}

/// A cursor over what the brackets at `cursor` hold, or over nothing if there are none.
fn inside(cursor: Cursor<'_>) -> Cursor<'_> {
    match cursor.kind() {
        Some(LexemeKind::Open(_, close)) => Cursor::new(cursor.file, cursor.index() + 1..close),
        _ => cursor.over_read(cursor),
    }
}

/// The first place that `wanted` takes, inside brackets too.
fn find<'a>(mut cursor: Cursor<'a>, wanted: &impl Fn(Cursor<'a>) -> bool) -> Option<Cursor<'a>> {
    while !cursor.is_done() {
        if wanted(cursor) {
            return Some(cursor);
        }
        if let Some(found) = find(inside(cursor), wanted) {
            return Some(found);
        }
        cursor.bump();
    }
    None
}
