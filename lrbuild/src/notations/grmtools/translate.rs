//! A grmtools file as it is written → the surface tree.

use super::action::{self, Action};
use super::code::Code;
use super::program::{Program, Support};
use super::reader::{Alternative, File, Symbol};
use crate::base::text::{count, quoted};
use crate::base::{Map, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notations::draft::{Draft, named};
use crate::notations::rust::checked;
use crate::notations::scanner::Result;
use crate::syntax::rust;
use crate::syntax::tree::{Arrow, Binding, Document, Expr, ExprKind, Level, Text};

pub fn translate(
    file: File,
    module: &str,
    draft: &mut Draft,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Support>> {
    let names = Names::new(&file);
    file.tokens.iter().for_each(|name| _ = names.declare_token(name, draft));
    let mut actions = Vec::new();
    for rule in &file.rules {
        let at = draft.rule(&names.rule(&rule.name), rule.docs.clone());
        let written_type = rule.ty.as_ref().or(file.action_type.as_ref());
        if draft.document.rules[at].ty.is_none() {
            let ty = written_type.map(our_type).transpose()?;
            draft.document.rules[at].ty = ty.filter(|ty| ty.text != "()");
        }
        for alternative in &rule.alternatives {
            let symbols =
                alternative.symbols.iter().map(|it| named(names.symbol(it, draft))).collect();
            let prec = alternative.prec.as_ref().map(|name| named(names.token(name)));
            draft.alternative(at, symbols, prec, alternative.loc);
            let added = &mut draft.document.rules[at];
            let index = added.alternatives.len() - 1;
            added.alternatives[index].docs = alternative.docs.clone();
            // In a file with no types, grmtools runs no actions either.
            if written_type.is_some() {
                let action = rewrite(alternative, added.ty.is_some(), &names)?;
                actions.extend(action.map(|(action, written)| Pending {
                    rule: at,
                    index,
                    action,
                    written,
                }));
            }
        }
    }
    for (associativity, members, loc) in &file.levels {
        let members = members.iter().map(|name| named(names.token(name))).collect();
        draft.document.precedence.push(Level { associativity: *associativity, members, loc: *loc });
    }
    for (name, title) in &file.titles {
        if draft.find_token(&names.token(name).text).is_some() {
            draft.token(&names.token(name)).attributes.title = Some(title.clone());
        }
    }
    draft.document.options.expect = file.expect;
    draft.check_names(diagnostics);
    let start = file.start.as_ref().unwrap_or(&file.rules[0].name);
    draft.set_entries(&[names.rule(start)], |name| format!("%start {name}"), diagnostics);
    if actions.is_empty() {
        return Ok(None);
    }
    add_code(&file, actions, module, &mut draft.document, diagnostics)
}

/// In grmtools, rules and tokens have separate names, and `error` is a name like any other.
struct Names<'a> {
    rules: Map<&'a str, String>,
    /// The tokens that a rule may write with no quotes.
    declared: Set<&'a str>,
}

impl<'a> Names<'a> {
    fn new(file: &'a File) -> Self {
        let unused: Set<&str> = file.unused.iter().map(String::as_str).collect();
        let rules = file.rules.iter().map(|rule| rule.name.text.as_str()).map(|name| match name {
            "error" | "Spanned" => (name, format!("{name}_")),
            _ if unused.contains(name) => (name, format!("_{name}")),
            _ => (name, name.to_owned()),
        });
        Self {
            rules: rules.collect(),
            declared: file.tokens.iter().map(|it| it.text.as_str()).collect(),
        }
    }

    fn rule(&self, name: &Text) -> Text {
        Text {
            text: self.rules.get(name.text.as_str()).unwrap_or(&name.text).clone(),
            loc: name.loc,
        }
    }

    /// A token keeps its quotes unless it can do without them.
    fn token(&self, name: &Text) -> Text {
        let is_free = rust::is_identifier(&name.text)
            && !self.rules.contains_key(name.text.as_str())
            && !matches!(name.text.as_str(), "error" | "Spanned");
        Text { text: if is_free { name.text.clone() } else { quoted(&name.text) }, loc: name.loc }
    }

    fn declare_token(&self, name: &Text, draft: &mut Draft) -> Text {
        let token = self.token(name);
        draft.token(&token);
        if token.text != name.text {
            draft.set_literal(&token, &name.text);
        }
        token
    }

    fn is_token(&self, symbol: &Symbol) -> bool {
        symbol.is_quoted || self.declared.contains(symbol.name.text.as_str())
    }

    fn symbol(&self, symbol: &Symbol, draft: &mut Draft) -> Text {
        if self.is_token(symbol) {
            self.declare_token(&symbol.name, draft)
        } else {
            self.rule(&symbol.name)
        }
    }
}

fn our_type(written: &Text) -> Result<Text> {
    let mut code = Code::new(&written.text);
    code.check_size(written)?;
    code.use_our_span();
    code.rename("'lexer", "'input");
    checked(code.to_string().trim().to_owned(), "S: … { A }", written)
}

/// An action that waits for what `ctx` will be, and for the functions that it calls.
struct Pending<'a> {
    rule: usize,
    index: usize,
    action: Action,
    written: &'a Text,
}

/// It gives `None` if the alternative has the right value with no arrow.
fn rewrite<'a>(
    alternative: &'a Alternative,
    has_value: bool,
    names: &Names<'_>,
) -> Result<Option<(Action, &'a Text)>> {
    let symbol =
        |it: &'a Symbol| action::Symbol { name: &it.name.text, is_token: names.is_token(it) };
    let symbols: Vec<_> = alternative.symbols.iter().map(symbol).collect();
    let is_passed_on = matches!(symbols[..], [action::Symbol { is_token: false, .. }]);
    let Some(written) = &alternative.action else {
        let error =
            Diagnostic::error("this alternative needs an action, since its rule has a type");
        return if has_value && !is_passed_on {
            Err(error.at(alternative.loc, ""))
        } else {
            Ok(None)
        };
    };
    match written.text[1..written.text.len() - 1].trim() {
        "$1" if is_passed_on => Ok(None),
        "" | "()" if !has_value => Ok(None),
        _ => Ok(Some((action::rewrite(written, &symbols)?, written))),
    }
}

/// Puts the actions, `Context` and the `use` items into `document`.
fn add_code(
    file: &File,
    actions: Vec<Pending<'_>>,
    module: &str,
    document: &mut Document,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Support>> {
    let mut words: Set<String> = Set::default();
    let types = document.rules.iter().filter_map(|rule| rule.ty.as_ref());
    let types = types.chain(file.parameter.iter().map(|(_, ty)| ty)).map(|ty| Code::new(&ty.text));
    for code in types.chain(actions.iter().map(|it| it.action.code.clone())) {
        words.extend(code.words.into_iter().map(|word| word.text));
    }
    let program = file
        .program
        .as_ref()
        .map(|it| Program::read(it, diagnostics))
        .transpose()?
        .unwrap_or_default();
    let copies = program.copies(actions.iter().map(|it| &it.action.code));
    let (mut support, mut more_uses) = (None, Vec::new());
    if copies.is_none() {
        let (module, import) = program.module(module, |name| words.contains(name));
        support = Some(module);
        more_uses.extend(import);
    }
    // A `*` in some `use` takes these two out of scope.
    if program.uses.iter().any(|item| item.text.contains('*')) {
        more_uses.push("use lrbuild_runtime::{Span, Spanned};".to_owned());
    }
    document.uses = program.uses.clone();
    for item in more_uses {
        document.uses.push(checked(item, "…", actions[0].written)?);
    }

    warn_of_lexer(&actions, &program, diagnostics);
    let reader = actions.iter().find(|it| it.action.needs_input()).map(|it| it.written);
    let parameter = file.parameter.as_ref().map(|(_, ty)| our_type(ty)).transpose()?;
    let (context, input, value) = match (reader, parameter) {
        (Some(reader), Some(ty)) => {
            let both = checked(format!("(&'input str, {})", ty.text), "S: … { A }", &ty)?;
            warn_of_context(reader, "with(&mut (text, parameter))", diagnostics);
            (Some(both), "ctx.0", "ctx.1")
        }
        (Some(reader), None) => {
            warn_of_context(reader, "with(&mut text)", diagnostics);
            (Some(Text { text: "&'input str".to_owned(), loc: reader.loc }), "*ctx", "")
        }
        (None, ty) => (ty, "", "*ctx"),
    };
    document.context_type = context;
    let mut copies = copies.unwrap_or_default().into_iter();
    for Pending { rule, index, action, written } in actions {
        let preamble = match &file.parameter {
            Some((name, ty)) if action.code.has(name) && ty.text.starts_with('&') => {
                format!("    let {name} = {value};\n")
            }
            Some((name, _)) if action.code.has(name) => {
                format!("    let {name} = {}.clone();\n", value.trim_start_matches('*'))
            }
            _ => String::new(),
        };
        let rule = &mut document.rules[rule];
        let alternative = &mut rule.alternatives[index];
        for (part, bound) in alternative.parts.iter_mut().zip(&action.bindings) {
            let (Some(bound), loc) = (bound, part.expr.loc) else { continue };
            part.binding = Some(Binding {
                name: Text { text: bound.name.clone(), loc },
                is_mut: bound.is_mut,
            });
            if bound.is_spanned {
                part.expr =
                    Expr { kind: ExprKind::Name("Spanned".into(), vec![part.expr.clone()]), loc };
            }
        }
        let ty = rule.ty.as_ref().map_or("()", |ty| &ty.text);
        let code = action.finish(ty, input, preamble, &copies.next().unwrap_or_default());
        alternative.arrow = Arrow::Action(checked(code, "S { A => …\n}", written)?);
    }
    rename_clashes(document);
    Ok(support)
}

/// Imports under another name what the generated module has of its own.
fn rename_clashes(document: &mut Document) {
    for name in ["Error", "SyntaxKind"] {
        let other = format!("Own{name}");
        let mut is_imported = false;
        for item in &mut document.uses {
            let mut code = Code::new(&item.text);
            let is_last =
                |&at: &usize| code.get(at) == name && matches!(code.get(at + 1), "," | "}" | ";");
            if let Some(at) = (0..code.words.len()).find(is_last) {
                let renamed = if code.before(at) == "as" {
                    other.clone()
                } else {
                    format!("{name} as {other}")
                };
                code.replace(at..at + 1, &renamed);
                (item.text, is_imported) = (code.to_string(), true);
            }
        }
        let rename = |text: &mut Text| {
            let mut code = Code::new(&text.text);
            code.rename(name, &other);
            text.text = code.to_string();
        };
        if !is_imported {
            continue;
        }
        document.context_type.iter_mut().for_each(rename);
        for rule in &mut document.rules {
            rule.ty.iter_mut().for_each(rename);
            for alternative in &mut rule.alternatives {
                if let Arrow::Action(code) = &mut alternative.arrow {
                    rename(code);
                }
            }
        }
    }
}

fn warn_of_lexer(actions: &[Pending<'_>], program: &Program, diagnostics: &mut Diagnostics) {
    let mut users = actions
        .iter()
        .filter(|it| it.action.needs_lexer() && !program.takes_input(&it.action.code));
    let Some(first) = users.next() else { return };
    let message = format!(
        "`$lexer` is used for more than `span_str`, in {}",
        count(1 + users.count(), "action")
    );
    let warning = Diagnostic::warning(message)
        .at(first.written.loc, "in the output, the whole input stands for it")
        .help("take a `&str` for the lexer and a `Spanned<&str>` for a lexeme")
        .help("`Location::of(text, offset)` gives a line and a column");
    diagnostics.push(warning);
}

fn warn_of_context(action: &Text, call: &str, diagnostics: &mut Diagnostics) {
    let warning = Diagnostic::warning("the parser needs the input as its context")
        .at(action.loc, "this reads text that is not that of one of its tokens");
    diagnostics.push(warning.help(format!("make the parser with `{call}`")));
}
