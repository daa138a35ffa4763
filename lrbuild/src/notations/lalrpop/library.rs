//! Rewrites the grammar's uses of the crate `lalrpop_util`.
//!
//! A fallible action fails with LALRPOP's `ParseError` there, and with the grammar's own error
//! here. So `ParseError::User { error: e }` is `e` where it is returned, and our `ParseError` where
//! it is kept as a value. An action that returns another variant has no counterpart: such a grammar
//! keeps LALRPOP's `ParseError` as its error type.

use std::ops::Range;

use super::code::{Code, Edit};
use super::tree::Grammar;
use crate::base::Map;
use crate::syntax::rust;

const CRATE: &str = "lalrpop_util";
const RUNTIME: &str = "lrbuild_runtime";

/// A path to one of the crate's items.
struct Mention<'c> {
    words: Range<usize>,
    item: String,
    /// What follows the item, as `User` does in `ParseError::User`.
    member: Option<&'c str>,
}

pub struct Library {
    /// The paths that names stand for, without the crate's own name.
    imports: Map<String, String>,
    /// The grammar's error type.
    error: String,
    /// The type of the tokens in our errors, if they hold any.
    token: Option<String>,
    /// Whether the grammar goes on using the crate, and nothing is rewritten.
    pub is_kept: bool,
}

/// Code whose uses of the crate have been rewritten.
pub struct Rewritten {
    pub text: String,
    /// A path in it that has no counterpart.
    pub unknown: Option<String>,
}

/// What a `use` item imports from the crate, with the paths from there.
fn imports_of(item: &str) -> impl Iterator<Item = (String, String)> {
    rust::imports(item)
        .into_iter()
        .filter_map(|it| Some((it.name, within_crate(&it.path)?.to_owned())))
}

fn within_crate(path: &str) -> Option<&str> {
    let rest = path.trim_start_matches([':', '_']).strip_prefix(CRATE)?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix("::") }
}

impl Library {
    /// `recovers` says whether the grammar has a `!`.
    pub fn new(grammar: &Grammar, recovers: bool) -> Self {
        let mut imports: Map<String, String> = Map::default();
        imports.extend([CRATE, "__lalrpop_util"].map(|name| (name.to_owned(), String::new())));
        let token = grammar.token_type().map(|ty| ty.text.clone());
        if token.is_none() {
            imports.insert("Token".to_owned(), "lexer::Token".to_owned());
        }
        for item in grammar.uses() {
            rust::imports(&item.text).iter().for_each(|import| _ = imports.remove(&import.name));
            imports.extend(imports_of(&item.text));
        }
        imports.insert(CRATE.to_owned(), String::new());
        if imports.contains_key("*") {
            imports
                .extend(["ParseError", "ErrorRecovery"].map(|it| (it.to_owned(), it.to_owned())));
        }
        let own_token = || format!("{RUNTIME}::Token<'input, self::SyntaxKind>");
        let token = token.or_else(|| recovers.then(own_token));
        let mut library =
            Self { imports, error: grammar.error_type().to_owned(), token, is_kept: false };
        let mut fallible = grammar.actions().filter(|action| action.is_fallible);
        library.is_kept =
            !recovers && fallible.any(|it| library.rewrite(&it.code.text, true).unknown.is_some());
        library
    }

    /// The `use` item without what it imports from the crate, if anything is left.
    pub fn use_item(&self, item: &str) -> Option<String> {
        if self.is_kept || imports_of(item).next().is_none() {
            return Some(item.to_owned());
        }
        let others = rust::imports(item).into_iter().filter(|it| within_crate(&it.path).is_none());
        let items: Vec<String> = others
            .map(|it| {
                if it.path.rsplit("::").next() == Some(&it.name) {
                    format!("use {};", it.path)
                } else {
                    format!("use {} as {};", it.path, it.name)
                }
            })
            .collect();
        (!items.is_empty()).then(|| items.join("\n"))
    }

    /// Rewrites a type or an action, whose nesting must be known to be bounded.
    pub fn rewrite(&self, text: &str, is_fallible: bool) -> Rewritten {
        if self.is_kept {
            return Rewritten { text: text.to_owned(), unknown: None };
        }
        let code = Code::new(text);
        let (mut edits, mut local) = (Vec::new(), Map::default());
        let (mut at, mut unknown) = (0, None);
        while at < code.indices().end {
            if let Some(end) = local_import(&code, at) {
                let bytes = code.bytes(at..end);
                local.extend(imports_of(&text[bytes.clone()]));
                edits.push((
                    bytes.start..text.len() - text[bytes.end..].trim_start().len(),
                    String::new(),
                ));
                at = end;
            } else if let Some(mention) = self.mention(&code, at, &local) {
                match self.edits(&code, &mention, is_fallible) {
                    Some(found) => edits.extend(found),
                    None => unknown = Some(text[code.bytes(mention.words.clone())].to_owned()),
                }
                at = mention.words.end;
            } else {
                at += 1;
            }
        }
        let text =
            if edits.is_empty() { text.to_owned() } else { without_idle_maps(&code.edited(edits)) };
        Rewritten { text, unknown }
    }

    /// The path that starts at `at`, if it leads into the crate.
    fn mention<'c>(
        &self,
        code: &Code<'c>,
        at: usize,
        local: &Map<String, String>,
    ) -> Option<Mention<'c>> {
        let is_absolute = code.after(at, ": :").is_some() && code.get(at + 2) == CRATE;
        let first = if is_absolute { at + 2 } else { at };
        let name = code.get(first);
        if !is_absolute && !code.is_free(first, name) {
            return None;
        }
        // The crate's type may have come through a module of the user's.
        let is_user_error = code.after(first, "ParseError : : User { error").is_some();
        let known = local.get(name).or(self.imports.get(name)).map(String::as_str);
        let mut item = known.or(is_user_error.then_some(name))?.to_owned();
        let (mut end, mut member) = (first + 1, None);
        while member.is_none() && code.after(end, ": :").is_some() && code.is_name(end + 2) {
            match item.as_str() {
                "" => item = code.get(end + 2).to_owned(),
                "lexer" => item = format!("lexer::{}", code.get(end + 2)),
                _ => member = Some(code.get(end + 2)),
            }
            end += 3;
        }
        if item == "ParseError::User" {
            (item, member) = ("ParseError".to_owned(), Some("User"));
        }
        // Only with its lifetime is a bare `Token` surely that of LALRPOP's lexer.
        let is_doubtful = name == "Token" && code.after(end, "< 'input >").is_none();
        (!is_doubtful).then_some(Mention { words: at..end, item, member })
    }

    fn edits(
        &self,
        code: &Code<'_>,
        mention: &Mention<'_>,
        is_fallible: bool,
    ) -> Option<Vec<Edit>> {
        let (Range { start, end }, error) = (mention.words.clone(), &self.error);
        let token = self.token.as_ref().map_or(String::new(), |token| format!(", {token}"));
        let is_returned = is_fallible && is_returned(code, start);
        let from_cause = format!("{RUNTIME}::ParseError::from_cause");
        let (end, text) = match (mention.item.as_str(), mention.member, after_arguments(code, end))
        {
            ("ParseError", Some("User"), _) => {
                let (open, close) =
                    if is_returned { (String::new(), "") } else { (from_cause + "(", ")") };
                return user_error(code, mention, open, close);
            }
            ("ParseError", Some("from"), _) if is_returned => (end, format!("<{error}>::from")),
            ("ParseError", Some("from"), _) => (end, from_cause),
            ("ParseError", None, Some(end)) if is_returned => (end, error.clone()),
            ("ParseError", None, Some(end)) => {
                (end, format!("{RUNTIME}::ParseError<{error}{token}>"))
            }
            ("ErrorRecovery", None, Some(end)) => {
                (end, format!("{RUNTIME}::Caught<{error}{token}>"))
            }
            ("ErrorRecovery", None, None) => (end, format!("{RUNTIME}::Caught")),
            ("lexer::Token", None, Some(end)) => {
                (end, format!("{RUNTIME}::Token<'input, self::SyntaxKind>"))
            }
            _ => return None,
        };
        Some(vec![code.replace(start..end, text)])
    }
}

/// The index after a `use lalrpop_util::…;` that starts at `at`.
fn local_import(code: &Code<'_>, at: usize) -> Option<usize> {
    let start = code.after(at, "use : :").or(code.after(at, "use"))?;
    if code.get(start) != CRATE {
        return None;
    }
    let mut rest = (start..code.indices().end).take(100);
    rest.find(|&at| code.get(at) == ";").map(|semicolon| semicolon + 1)
}

/// The index after the `<…>` that starts at `at`.
fn after_arguments(code: &Code<'_>, at: usize) -> Option<usize> {
    if code.get(at) != "<" {
        return None;
    }
    let mut depth = 0;
    let mut rest = (at..code.indices().end).take(1000);
    let close = rest.find(|&at| {
        depth += i32::from(code.get(at) == "<")
            - i32::from(code.get(at) == ">" && !code.follows(at, "-"));
        depth == 0
    });
    close.map(|close| close + 1)
}

/// Whether the error that is made at `at` in a fallible action is on its way out of the action.
fn is_returned(code: &Code<'_>, at: usize) -> bool {
    let verdict = |open: usize| match code.get(open.wrapping_sub(1)) {
        "Err" | "map_err" | "ok_or" | "ok_or_else" => Some(true),
        "ErrorRecovery" | "push" => Some(false),
        _ => None,
    };
    code.enclosing(at).find_map(verdict).unwrap_or_else(|| !code.text.contains("dropped_tokens"))
}

/// The edits that leave just the `e` of `ParseError::User { error: e }`, between `open` and
/// `close`.
fn user_error(
    code: &Code<'_>,
    mention: &Mention<'_>,
    open: String,
    close: &str,
) -> Option<Vec<Edit>> {
    let brace = mention.words.end;
    let closer = code.closer(brace)?;
    let first =
        code.after(brace, "{ error :").or(code.after(brace, "{ error").map(|end| end - 1))?;
    let end = if code.follows(closer, ",") { closer - 1 } else { closer };
    // In a pattern, `=>` or `=` comes next.
    let after = (closer + 1..).find(|&at| code.get(at) != ")")?;
    if first >= end || code.get(after) == "=" && code.get(after + 1) != "=" {
        return None;
    }
    let (whole, value) = (code.bytes(mention.words.start..closer + 1), code.bytes(first..end));
    // A comment within the braces keeps its line.
    let kept = |text: &str| {
        text.find('/').map_or(String::new(), |at| format!("{}\n", text[at..].trim_end()))
    };
    let before =
        kept(&code.text[code.bytes(brace..brace + 1).end..code.bytes(brace + 1..brace + 2).start]);
    let last = kept(&code.text[code.bytes(closer - 1..closer).end..whole.end - 1]);
    Some(vec![(whole.start..value.start, open + &before), (value.end..whole.end, last + close)])
}

/// `text` without each `.map_err(|e| e)`.
fn without_idle_maps(text: &str) -> String {
    let code = Code::new(text);
    let idle = code.indices().filter_map(|at| {
        let name = code.get(code.after(at, ". map_err ( |")?);
        let end = code.after(at, &format!(". map_err ( | {name} | {name} )"))?;
        let bytes = code.bytes(at..end);
        let last_word_end = code.bytes(at.checked_sub(1)?..at).end;
        let has_comment = text[last_word_end..bytes.start].contains('/');
        Some((if has_comment { bytes.start } else { last_word_end }..bytes.end, String::new()))
    });
    code.edited(idle.collect())
}
