//! What can be typed at a cursor. The client filters it by the word that has been begun.

use std::ops::Range;

use gen_lsp_types::{self as lsp, CompletionItemKind as Icon};
use unicode_ident::is_xid_continue;

use super::help;
use super::view::View;
use crate::base::Set;
use crate::base::text::on_one_line;
use crate::grammar::Associativity;
use crate::lower::BUILT_INS;
use crate::lsp::index::{ItemKind, Namespace, Role, Zone, expects_member};
use crate::lsp::project::files_under;
use crate::settings::Algorithm;
use crate::syntax::lr::attributes::{ALTERNATIVE, EXTERN_TOKEN, FILE, RULE, TOKEN};
use crate::syntax::lr::lossless::{ITEM_KEYWORDS, MARKERS};
use crate::syntax::rust::{self, LexemeKind};

struct Completions<'a> {
    view: &'a View<'a>,
    offset: usize,
    /// The bytes that a choice replaces.
    replaced: Range<usize>,
    seen: Set<String>,
    items: Vec<lsp::CompletionItem>,
}

pub fn completion(view: &View<'_>, offset: usize) -> Vec<lsp::CompletionItem> {
    let line = view.file.text.before(offset);
    let before_word = line.trim_end_matches(is_xid_continue);
    let replaced = offset - (line.len() - before_word.len())..offset;
    let mut completions =
        Completions { view, offset, replaced, seen: Set::default(), items: Vec::new() };
    let index = view.file.index();
    let zones: Vec<Zone> = index.zones_at(offset).into_iter().map(|(_, zone)| zone).collect();
    let is_in_rust = zones.first().is_some_and(|zone| zone.is_rust());
    let lexeme = index.lexeme_before(offset).map(|it| (it.kind, it.range.clone()));
    match lexeme {
        Some((LexemeKind::Comment | LexemeKind::OuterDoc | LexemeKind::InnerDoc, _)) => {}
        Some((LexemeKind::RawString, _)) if before_word.ends_with('{') && !is_in_rust => {
            completions.add_items(Namespace::Fragment, |_| true);
        }
        Some((LexemeKind::String | LexemeKind::Invalid | LexemeKind::RawString, range)) => {
            let is_inside = offset < range.end || is_unclosed(view.file.slice(&range));
            let is_plain = view.file.slice(&range).starts_with('"');
            if is_inside && is_plain && !is_in_rust && offset - range.start <= line.len() {
                completions.in_string(range, &zones);
            }
        }
        _ if zones.first() == Some(&Zone::Action) => completions.add_variables(before_word),
        _ if is_in_rust => {}
        _ => match open_attribute(before_word) {
            Some(attribute) => completions.in_attribute(attribute, &zones),
            None => completions.in_zone(&zones, before_word),
        },
    }
    completions.items
}

fn is_unclosed(string: &str) -> bool {
    string.len() == 1 || !string.ends_with('"')
}

/// The attribute that `line` ends inside, from its `#` on. It need not be closed yet.
fn open_attribute(line: &str) -> Option<&str> {
    let start = line.rfind("#[").max(line.rfind("#!["))?;
    let (lexemes, _) = rust::split(&line[start..], rust::LongStrings::Trust);
    let is_closed = lexemes.iter().any(|it| &line[start..][it.range.clone()] == "]");
    (!is_closed).then_some(&line[start..])
}

impl Completions<'_> {
    fn add(&mut self, label: &str, icon: Icon, detail: &str, docs: &str) {
        if !self.seen.insert(label.to_owned()) {
            return;
        }
        let edit = self.view.file.text.edit(&self.replaced, label, self.view.client.encoding);
        self.items.push(lsp::CompletionItem {
            label: label.to_owned(),
            kind: Some(icon),
            detail: (!detail.is_empty()).then(|| on_one_line(detail)),
            documentation: (!docs.is_empty()).then(|| lsp::Documentation::String(docs.to_owned())),
            text_edit: Some(lsp::CompletionItemTextEdit::TextEdit(edit)),
            ..Default::default()
        });
    }

    fn add_keywords<'w>(&mut self, words: impl IntoIterator<Item = &'w str>) {
        words.into_iter().for_each(|word| self.add(word, Icon::Keyword, "", ""));
    }

    fn add_items(&mut self, namespace: Namespace, is_wanted: impl Fn(ItemKind) -> bool) {
        for (file, item) in self.view.items(namespace).filter(|(_, item)| is_wanted(item.kind)) {
            let icon = match item.kind {
                ItemKind::Rule => Icon::Function,
                ItemKind::Mode => Icon::Module,
                _ => Icon::Value,
            };
            self.add(&item.name, icon, file.slice(&item.header), &item.docs);
        }
    }

    /// Adds the names that `is_wanted` takes, as they are spelled, but not the one being typed.
    fn add_mentions(&mut self, icon: Icon, is_wanted: impl Fn(Namespace, Role) -> bool) {
        let view = self.view;
        for (position, file) in view.files.iter().enumerate() {
            for mention in
                file.index().mentions.iter().filter(|it| is_wanted(it.namespace, it.role))
            {
                if position > 0 || mention.range.start != self.replaced.start {
                    self.add(file.slice(&mention.range), icon, "", "");
                }
            }
        }
    }

    fn add_literals(&mut self) {
        self.add_mentions(Icon::Text, |namespace, _| namespace == Namespace::Literal);
    }

    fn add_tokens(&mut self) {
        self.add_items(Namespace::Symbol, |kind| kind == ItemKind::Token);
        self.add_literals();
    }

    fn add_variables(&mut self, before_word: &str) {
        if expects_member(before_word) {
            return;
        }
        let view = self.view;
        for (name, _) in
            view.file.index().alternative_before(self.offset).iter().flat_map(|it| &it.bindings)
        {
            self.add(&rust::escaped(name), Icon::Variable, "a binding", "");
        }
        self.add("span", Icon::Variable, "Span", "The place of the alternative in the input.");
        for (name, ty) in view.files.iter().flat_map(|file| &file.index().variables) {
            self.add(name, Icon::Variable, ty, "");
        }
    }

    /// Completes the string at `range`. A choice replaces all of it, with its quotes.
    fn in_string(&mut self, range: Range<usize>, zones: &[Zone]) {
        let file = &self.view.file;
        let line_end = file.text.line(file.text.line_of(self.offset)).end;
        let is_closed = range.end <= line_end && !is_unclosed(file.slice(&range));
        self.replaced = range.start..if is_closed { range.end } else { self.offset };
        let before = file.text.before(range.start).trim_end();
        if before.ends_with("import") && zones.is_empty() {
            let folder = file.path.parent().filter(|it| it.has_root());
            for path in folder.iter().flat_map(|folder| files_under(folder, "lr", true)) {
                let relative = folder.and_then(|folder| path.strip_prefix(folder).ok());
                if let Some(relative) = relative
                    && path != file.path
                {
                    let name = relative.to_string_lossy().replace('\\', "/");
                    self.add(&format!("\"{name}\""), Icon::File, "", "");
                }
            }
        } else if before.trim_end_matches(['=', ' ']).ends_with("[algorithm") {
            for algorithm in Algorithm::ALL {
                self.add(&format!("\"{algorithm}\""), Icon::Value, "", "");
            }
        } else if !before.ends_with('=') {
            self.add_literals();
        }
    }

    /// `attribute` is the text from the `#` up to the word being typed.
    fn in_attribute(&mut self, attribute: &str, zones: &[Zone]) {
        let inside = attribute.trim_start_matches(['#', '!', '[', ' ']);
        match inside.split_once('(').map(|(name, _)| name.trim()) {
            None if inside.is_empty() => {
                let names =
                    if attribute.starts_with("#!") { FILE.names() } else { self.attributes(zones) };
                for name in names {
                    self.add(name, Icon::Property, "", help::attribute(name).unwrap_or_default());
                }
            }
            None => {}
            Some("push") => {
                self.add_items(Namespace::Mode, |_| true);
                self.add("main", Icon::Module, "", "");
            }
            Some("prec") => self.add_mentions(Icon::Value, |_, role| role == Role::Ranks),
            Some("expect") => self.add_keywords(["shift_reduce", "reduce_reduce"]),
            Some("indentation")
                if inside.trim_end().ends_with([',', '(']) && inside.matches('(').count() == 1 =>
            {
                self.add_keywords(["newline", "indent", "dedent", "brackets"]);
            }
            Some(name) => {
                self.add_tokens();
                self.add_keywords((name == "after").then_some("not"));
            }
        }
    }

    /// The attributes that can stand at the cursor. At the top level, the next item decides.
    fn attributes(&self, zones: &[Zone]) -> Vec<&'static str> {
        match zones.iter().find(|zone| **zone != Zone::Attribute) {
            Some(Zone::Alternatives) => return ALTERNATIVE.names(),
            Some(Zone::Extern) => return EXTERN_TOKEN.names(),
            Some(Zone::Mode) => return TOKEN.names(),
            _ => {}
        }
        let rest = &self.view.file.text.as_str()[self.offset..];
        let own_line = rest.lines().next().and_then(|line| Some(line.split_once(']')?.1));
        let lines = own_line.into_iter().chain(rest.lines().skip(1)).map(str::trim_start);
        let mut items = lines.filter(|line| line.starts_with(is_xid_continue));
        match items.next().and_then(|line| line.split(|c| !is_xid_continue(c)).next()) {
            Some("token" | "skip") => TOKEN.names(),
            Some(_) => RULE.names(),
            None => [RULE.names(), TOKEN.names()].concat(),
        }
    }

    fn in_zone(&mut self, zones: &[Zone], before_word: &str) {
        let index = self.view.file.index();
        let before = self.view.file.text.as_str()[..self.replaced.start].trim_end();
        let starts_entry = before_word.trim().is_empty() || before.ends_with([';', '{', '}', ']']);
        match zones.first() {
            Some(Zone::Alternatives) if before_word.ends_with('@') => self.add_keywords(MARKERS),
            Some(Zone::Alternatives) => {
                for parameter in index.rule_before(self.offset).iter().flat_map(|it| &it.parameters)
                {
                    self.add(parameter, Icon::Variable, "a parameter", "");
                }
                self.add_items(Namespace::Symbol, |kind| kind != ItemKind::Skip);
                for (name, ..) in BUILT_INS {
                    self.add(
                        name,
                        Icon::Function,
                        "built in",
                        help::built_in(name).unwrap_or_default(),
                    );
                }
                self.add_literals();
            }
            Some(Zone::Label) => self.add_mentions(Icon::Method, |namespace, _| {
                matches!(namespace, Namespace::Label(_))
            }),
            Some(Zone::Precedence) if before.ends_with([';', '{']) => {
                self.add_keywords(Associativity::ALL.map(Associativity::name));
            }
            Some(Zone::Precedence | Zone::Attribute) => self.add_tokens(),
            Some(Zone::Mode) if starts_entry => self.add_keywords(["token", "skip"]),
            None if before.ends_with("type") => self.add_keywords(["Error", "Context", "Location"]),
            None if starts_entry => {
                self.add_keywords(ITEM_KEYWORDS.map(|(word, _)| word).into_iter().chain(["pub"]))
            }
            _ => {}
        }
    }
}
