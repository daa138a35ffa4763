//! Rewrites an action of grmtools so that it gives the same value in `.lr`.
//!
//! | grmtools | Here |
//! |---|---|
//! | `$1` for a rule | A binding |
//! | `$1` for a token, a `Result` whose `Err` is a token that recovery made up | `Ok` of a `Spanned<&str>` |
//! | `$lexer.span_str(…)` | The token's own text, or else a slice of the input, which `ctx` then holds |
//! | `?` and `return`, which give the rule its value | The same within a closure |

use super::code::{Code, slice};
use crate::base::Set;
use crate::base::text::snake_case;
use crate::diagnostic::Diagnostic;
use crate::notations::rust::is_rust_word;
use crate::notations::scanner::Result;
use crate::syntax::rust;
use crate::syntax::tree::Text;

/// The word that stands for the input until it is known how `ctx` holds that.
const INPUT: &str = "$lexer";

/// A symbol with a longer name is bound to the last word of it.
const LONGEST_BINDING: usize = 10;

/// The ways to get at the lexeme in the `Result` of a token.
const UNWRAPPINGS: [&str; 7] = [
    ". unwrap ( )",
    ". expect (…)",
    ". unwrap_or_else (…)",
    ". map_err (…) ?",
    ". or (…) ?",
    ". ok ( ) ?",
    "?",
];

/// The methods of the standard library that need `mut`, but for those whose names end with that.
const MUTATORS: &str =
    "append drain extend insert next pop pop_back pop_front push remove replace split_off take";

pub struct Action {
    /// It includes its braces.
    pub code: Code,
    /// The binding of each symbol that the action uses.
    pub bindings: Vec<Option<Bound>>,
}

#[derive(Clone)]
pub struct Bound {
    pub name: String,
    pub is_mut: bool,
    /// Whether the symbol is a token whose span the action needs.
    pub is_spanned: bool,
}

/// The symbol that `$1` or the like stands for.
pub struct Symbol<'a> {
    pub name: &'a str,
    pub is_token: bool,
}

pub fn rewrite(written: &Text, symbols: &[Symbol<'_>]) -> Result<Action> {
    let mut code = Code::new(&written.text);
    code.check_size(written)?;
    code.use_our_span();
    code.rename("'lexer", "'input");
    if let [Symbol { is_token: true, .. }] = symbols {
        code.replace_all(|code, at| {
            let end = code.after(at, "$lexer . span_str ( $span )")?;
            Some((end, "$lexer.span_str($1.unwrap().span())".to_owned()))
        });
    }
    let mut action = Action { code, bindings: vec![None; symbols.len()] };
    let lexemes = action.bind(written, symbols)?;
    action.use_lexemes(lexemes);
    action.use_texts();
    Ok(action)
}

impl Action {
    /// Puts names in the place of `$1` and its kin, and gives the names that stand for lexemes.
    fn bind(&mut self, written: &Text, symbols: &[Symbol<'_>]) -> Result<Set<String>> {
        let words = self.code.words.iter().map(|word| word.text.clone());
        let mut taken: Set<String> = words.chain(["span", "ctx"].map(String::from)).collect();
        let (mut lexemes, mut has_result, mut stray) = (Set::default(), false, None);
        self.code.replace_all(|code, at| {
            let word = code
                .get(at)
                .strip_prefix('$')
                .filter(|it| !matches!(*it, "" | "span" | "lexer"))?;
            let Some(index) =
                word.parse::<usize>().ok().filter(|it| (1..=symbols.len()).contains(it))
            else {
                stray = Some(code.get(at).to_owned());
                return None;
            };
            let symbol = &symbols[index - 1];
            let bound = self.bindings[index - 1].get_or_insert_with(|| Bound {
                name: binding_name(symbols, index, &mut taken),
                is_mut: false,
                is_spanned: symbol.is_token,
            });
            if !symbol.is_token {
                bound.is_mut |= is_changed(code, at);
                return Some((at + 1, bound.name.clone()));
            }
            lexemes.insert(bound.name.clone());
            let next = code.after(at + 1, ". as_ref ( )").unwrap_or(at + 1);
            let Some(end) = UNWRAPPINGS.iter().find_map(|it| code.after(next, it)) else {
                has_result = true;
                return Some((at + 1, format!("Ok::<_, Spanned<&str>>({})", bound.name)));
            };
            if at >= 3
                && code.get(at - 3) == "let"
                && code.get(at - 1) == "="
                && code.get(end) == ";"
            {
                lexemes.insert(code.get(at - 2).to_owned());
            }
            Some((end, bound.name.clone()))
        });
        if let Some(stray) = stray {
            let error =
                Diagnostic::error(format!("`{stray}` stands for no symbol of this alternative"));
            return Err(error.at(written.loc, ""));
        }
        // A `Result` is taken apart by a pattern, or by a closure.
        let code = &self.code;
        let searched = if has_result { code.words.len() } else { 0 };
        for at in 2..searched {
            let is_pattern = matches!(code.get(at - 2), "Ok" | "Err") && code.get(at + 1) == ")";
            if is_pattern || code.get(at - 1) == "|" && code.get(at + 1) == "|" {
                lexemes.insert(code.get(at).to_owned());
            }
        }
        Ok(lexemes)
    }

    fn use_lexemes(&mut self, lexemes: Set<String>) {
        self.code.replace_all(|code, at| {
            let end = code.after(at + 1, ". span ( )")?;
            lexemes.contains(code.get(at)).then(|| (end, format!("{}.span", code.get(at))))
        });
        self.code.replace_all(|code, at| {
            let open = code.after(at, "$lexer . span_str (")? - 1;
            match code.after(open + 2, ". span )") {
                Some(end) if lexemes.contains(code.get(open + 1)) => {
                    Some((end, format!("{}.value", code.get(open + 1))))
                }
                _ => slice(code, open, INPUT),
            }
        });
    }

    /// Binds the plain token wherever only its text is needed.
    fn use_texts(&mut self) {
        for bound in self.bindings.iter_mut().flatten().filter(|bound| bound.is_spanned) {
            let text = format!("{} . value", bound.name);
            let mut uses = (0..self.code.words.len()).filter(|&at| self.code.get(at) == bound.name);
            if uses.all(|at| self.code.after(at, &text).is_some()) {
                self.code
                    .replace_all(|code, at| Some((code.after(at, &text)?, bound.name.clone())));
                bound.is_spanned = false;
            }
        }
    }

    /// Whether `$lexer` is used for more than `span_str`.
    pub fn needs_lexer(&self) -> bool {
        (0..self.code.words.len())
            .any(|at| self.code.get(at) == INPUT && self.code.get(at + 1) != "[")
    }

    pub fn needs_input(&self) -> bool {
        self.code.has(INPUT)
    }

    /// The expression for a rule of the type `ty`. `input` is the expression for the whole input,
    /// `preamble` holds statements that the action needs, and `items` the functions that it calls.
    pub fn finish(mut self, ty: &str, input: &str, mut preamble: String, items: &str) -> String {
        let code = &mut self.code;
        let is_own =
            |at: usize| code.get(at) == "span" && code.before(at) != "." && code.get(at + 1) != ":";
        let mut span = "span";
        if code.has("$span") && (0..code.words.len()).any(is_own) {
            span = "rule_span";
            preamble += "    let rule_span = span;\n";
        }
        code.replace_all(|code, at| match code.get(at) {
            "$span" => Some((at + 1, span.to_owned())),
            INPUT if code.get(at + 1) == "[" => {
                Some((at + 1, input.trim_start_matches('*').to_owned()))
            }
            INPUT if code.get(at + 1) == "." => Some((at + 1, format!("({input})"))),
            INPUT => Some((at + 1, input.to_owned())),
            _ => None,
        });
        let has_exit = code.has("?") || code.has("return");
        let is_expression = !code.has(";") && !code.has_comment() && code.words.len() > 2;
        let is_alone = preamble.is_empty() && items.is_empty();
        let block = code.indented_block(if is_alone || !has_exit { 0 } else { 4 });
        let inside = block.get(1..block.len().max(1) - 1).unwrap_or_default().trim();
        let value = match (has_exit, is_expression) {
            (true, _) => format!("(|| -> {ty} {block})()"),
            (false, false) if is_alone => block,
            (false, _) => inside.to_owned(),
        };
        if is_alone { value } else { format!("{{\n{items}{preamble}    {value}\n}}") }
    }
}

/// The symbol's name in lower case, with its number if that is needed to tell it from others.
fn binding_name(symbols: &[Symbol<'_>], number: usize, taken: &mut Set<String>) -> String {
    let symbol = symbols[number - 1].name;
    let is_word =
        symbol.is_ascii() && symbol.starts_with(char::is_alphabetic) && rust::is_identifier(symbol);
    let has_lower_case = symbol.contains(char::is_lowercase);
    let mut name = match (is_word, has_lower_case) {
        (true, true) => snake_case(symbol),
        (true, false) => symbol.to_lowercase(),
        (false, _) => "token".to_owned(),
    };
    if name.len() > LONGEST_BINDING {
        let last_word = name.rsplit('_').find(|word| word.starts_with(char::is_alphabetic));
        name = last_word.unwrap_or(&name).to_owned();
    }
    let is_repeated = symbols.iter().filter(|other| other.name == symbol).count() > 1;
    if is_repeated || taken.contains(&name) || is_rust_word(&name) {
        name += &number.to_string();
    }
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}

/// Whether the code seems to change the variable at `at`. In grmtools every `$1` is mutable.
fn is_changed(code: &Code, at: usize) -> bool {
    let mut end = at + 1;
    while code.get(end) == "." && code.get(end + 2) != "(" {
        end += 2;
    }
    let method = if code.get(end) == "." { code.get(end + 1) } else { "" };
    let starts_statement = matches!(code.before(at), "{" | ";" | "}");
    let is_assigned = code.get(end) == "=" && !matches!(code.get(end + 1), "=" | ">")
        || "+-*/|&^".contains(code.get(end)) && code.get(end + 1) == "=";
    let is_call_alone = || code.after(end + 2, "(…) ;").is_some();
    code.before(at) == "mut"
        || is_assigned
        || method.ends_with("_mut")
        || MUTATORS.split(' ').any(|known| known == method)
        || starts_statement && !method.is_empty() && is_call_alone()
}
