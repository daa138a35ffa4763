//! What a name is: its declaration and docs, and for a rule also FIRST and a shortest example.

use std::ops::Range;

use gen_lsp_types as lsp;

use super::help;
use super::view::View;
use crate::base::text::{clipped, on_one_line};
use crate::base::{Index, IndexVec};
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, RuleId, Sets, Symbol};
use crate::lower::types::Type;
use crate::lower::{Lowered, WrittenId};
use crate::lsp::index::{Item, ItemKind, Mention, Namespace, Role, Zone};
use crate::lsp::project::{File, salvage, signature};
use crate::syntax::rust::LexemeKind;
use crate::syntax::tree::Document;

/// How many tokens of a set or of an example are shown.
const MOST_TOKENS: usize = 40;
const LONGEST_CODE: usize = 1000;

/// The text of a hover, in Markdown or plain.
struct HoverText {
    is_markdown: bool,
    paragraphs: Vec<String>,
}

impl HoverText {
    fn block(&mut self, language: &str, code: &str) {
        let code = clipped(code, LONGEST_CODE);
        let fence = "`".repeat(longest_ticks(&code).max(2) + 1);
        self.paragraphs.push(if self.is_markdown {
            format!("{fence}{language}\n{code}\n{fence}")
        } else {
            code.into_owned()
        });
    }

    fn text(&mut self, text: &str) {
        self.paragraphs.extend((!text.is_empty()).then(|| text.to_owned()));
    }

    /// Adds `title: code`.
    fn fact(&mut self, title: &str, code: &str) {
        let code = clipped(code, LONGEST_CODE);
        let ticks = "`".repeat(if self.is_markdown { longest_ticks(&code) + 1 } else { 0 });
        self.paragraphs.push(format!("{title}: {ticks}{code}{ticks}"));
    }
}

fn longest_ticks(code: &str) -> usize {
    code.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

pub fn hover(view: &View<'_>, offset: usize) -> Option<lsp::Hover> {
    let mut hover = HoverText { is_markdown: view.client.takes_markdown, paragraphs: Vec::new() };
    let range = match view.file.index().mention_at(offset) {
        Some(mention) => {
            describe(&mut hover, view, mention);
            mention.range.clone()
        }
        None => {
            let range = attribute_name(&view.file, offset)?;
            hover.text(help::attribute(view.file.slice(&range))?);
            range
        }
    };
    let kind =
        if hover.is_markdown { lsp::MarkupKind::Markdown } else { lsp::MarkupKind::PlainText };
    let value = hover.paragraphs.join("\n\n");
    (!value.is_empty()).then(|| lsp::Hover {
        contents: lsp::Contents::MarkupContent(lsp::MarkupContent { kind, value }),
        range: Some(view.file.text.range(&range, view.client.encoding)),
    })
}

/// The place of the name of the attribute that a cursor is in.
fn attribute_name(file: &File, offset: usize) -> Option<Range<usize>> {
    let index = file.index();
    let (attribute, _) = index.zones_at(offset).into_iter().find(|it| it.1 == Zone::Attribute)?;
    let mut inside = index.lexemes.iter().filter(|it| attribute.contains(&it.range.start));
    Some(inside.find(|it| it.kind == LexemeKind::Name)?.range.clone())
}

fn describe(hover: &mut HoverText, view: &View<'_>, mention: &Mention) {
    let Mention { name, namespace, .. } = mention;
    let index = view.file.index();
    match *namespace {
        Namespace::Binding(start) => {
            let alternative = index.alternative_before(start);
            let signature = alternative.and_then(|it| signature(&view.grammars[0], &view.file, it));
            let has_ast = signature.as_ref().is_some_and(|it| it.has_ast);
            let bindings = signature.iter().flat_map(|it| &it.bindings);
            match bindings.into_iter().find(|binding| binding.name == *name) {
                Some(binding) => {
                    hover.block("rust", &format!("{name}: {}", spelled(&binding.ty, has_ast)))
                }
                None => hover.text(&format!("`{name}` is a binding of this alternative.")),
            }
        }
        Namespace::Parameter(start) | Namespace::Label(start) => {
            let what = if matches!(namespace, Namespace::Label(_)) { "label" } else { "parameter" };
            let rule = index.rule_before(start).map_or("", |rule| &rule.name);
            hover.text(&format!("`{name}` is a {what} of `{rule}`."));
        }
        Namespace::Literal => {
            hover.block("lr", view.file.slice(&mention.range));
            for (file, declared) in view.declarations(*namespace, name) {
                let is_owner = |it: &&Item| {
                    it.kind == ItemKind::Token && it.header.contains(&declared.range.start)
                };
                if let Some(token) = file.index().items.iter().find(is_owner) {
                    hover.fact("Token", &token.name);
                    hover.text(&token.docs);
                }
            }
        }
        _ => match view.items(*namespace).find(|(_, item)| item.name == *name) {
            Some((file, item)) => {
                hover.block("lr", file.slice(&item.header));
                hover.text(&item.docs);
                if item.kind == ItemKind::Rule {
                    add_rule_facts(hover, view, file, item);
                }
            }
            None if *namespace == Namespace::Symbol => {
                hover.text(help::built_in(name).unwrap_or_default())
            }
            None => {}
        },
    }
    let ranks = view.mentions(*namespace, name).into_iter().find(|(_, it)| it.role == Role::Ranks);
    if let Some((file, member)) = ranks {
        let text = file.text.as_str();
        let start = file.index().keywords.iter().rfind(|it| it.start < member.range.start);
        let start = start.map_or(member.range.start, |keyword| keyword.start);
        let rest = file.index().lexemes.iter().filter(|it| it.range.start >= member.range.end);
        let mut ends =
            rest.filter(|it| matches!(it.kind, LexemeKind::Punct(b';') | LexemeKind::Close));
        let end = ends.next().map_or(member.range.end, |it| it.range.start);
        hover.fact("Precedence", &on_one_line(&text[start..end]));
    }
}

fn add_rule_facts(hover: &mut HoverText, view: &View<'_>, file: &File, item: &Item) {
    let Some(grammar) = view.grammars.iter().find(|grammar| grammar.has(&file.path)) else {
        return;
    };
    let mut diagnostics = Diagnostics::default();
    let (mut loaded, _) = grammar.load(&mut diagnostics);
    drop_mistakes(&mut loaded.document);
    let count = |document: &Document| {
        document.rules.iter().map(|rule| rule.alternatives.len()).sum::<usize>()
    };
    let alternatives = count(&loaded.document);
    let Some(lowered) = salvage(&mut loaded.document, &grammar.package.options.limits) else {
        return;
    };
    let rules = &loaded.document.rules;
    let is_item = |written: WrittenId| rules[written.index()].name.text == item.name;
    let instance = lowered.rules.entries().find(|(_, origin)| origin.written.is_some_and(is_item));
    let Some((rule, _)) = instance else { return };
    if !item.parameters.is_empty() {
        hover.fact("As used in", &lowered.grammar.rules[rule].name);
    }
    let has_ast = loaded.document.options.ast.is_some();
    hover.fact("Type", &spelled(&lowered.semantics.rule_types[rule], has_ast));
    add_sets(hover, &lowered, rule);
    if diagnostics.has_errors() || count(&loaded.document) < alternatives {
        hover.text("This leaves out the parts of the grammar that have faults.");
    }
}

/// Takes out the alternatives that have `#[error]`, so that no example is an error.
fn drop_mistakes(document: &mut Document) {
    for rule in &mut document.rules {
        for (index, _) in rule.mistakes.drain(..).rev() {
            rule.alternatives.remove(index);
        }
    }
}

/// `ty` as a program sees it. With `#![ast]`, the hooks' types are those of the module `ast`.
fn spelled(ty: &Type, has_ast: bool) -> String {
    ty.spell(&|part| match part {
        Type::Hook(name) if has_ast => format!("ast::{name}"),
        _ => part.plain_name(),
    })
}

fn add_sets(hover: &mut HoverText, lowered: &Lowered, rule: RuleId) {
    let grammar = &lowered.grammar;
    let sets = Sets::new(grammar);
    let tokens = sets.first[rule].iter().map(|token| grammar.tokens[token].name.as_str());
    let first: Vec<&str> = sets.nullable[rule].then_some("ε").into_iter().chain(tokens).collect();
    if !first.is_empty() {
        hover.fact("Starts with (FIRST)", &shown(&first));
    }
    match example(grammar, rule) {
        Some(tokens) if tokens.is_empty() => hover.text("Shortest example: the empty input"),
        Some(tokens) => hover.fact("Shortest example", &shown(&tokens)),
        None => hover.text("No input matches this rule."),
    }
}

fn shown(tokens: &[&str]) -> String {
    let more = if tokens.len() > MOST_TOKENS { " …" } else { "" };
    tokens[..tokens.len().min(MOST_TOKENS)].join(" ") + more
}

/// The first tokens of a shortest sentence of `rule`. One with `error` is the last resort.
fn example(grammar: &Grammar, rule: RuleId) -> Option<Vec<&str>> {
    let mut best = IndexVec::filled(None, grammar.rules.len());
    let cost = |token| Some(if grammar.error == Some(token) { 1 << 20 } else { 1 });
    for (production, length) in grammar.shortest_productions(&cost) {
        best[grammar.productions[production].rule] = Some((production, length));
    }
    let (mut tokens, mut unwritten) = (Vec::new(), vec![Symbol::Rule(rule)]);
    while let Some(symbol) = unwritten.pop()
        && tokens.len() <= MOST_TOKENS
    {
        match symbol {
            Symbol::Token(_) => tokens.push(grammar.name(symbol)),
            // An empty derivation may have any number of steps, so it is not followed.
            Symbol::Rule(rule) => match best[rule]? {
                (_, 0) => {}
                (production, _) => {
                    unwritten.extend(grammar.productions[production].symbols.iter().rev())
                }
            },
        }
    }
    Some(tokens)
}
