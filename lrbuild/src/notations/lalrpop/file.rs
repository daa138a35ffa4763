//! Writes the whole translation, with its items in the order of the original.

use super::advice::Facts;
use super::instances::{InstanceKind, Instances};
use super::names::Names;
use super::output::{Caveat, Output};
use super::rules::RuleWriter;
use super::rust::Rust;
use super::symbols::Speller;
use super::tokens::Used;
use super::tree::{Comments, Grammar, Item};
use super::types::Types;
use super::values::Values;
use super::{external, lexer};
use crate::base::Set;
use crate::notations::scanner::Result;
use crate::source::Loc;

/// What trying an earlier translation has shown.
#[derive(Default)]
pub struct Choices {
    /// Whether `Sep1` and `SepEnd` would bring a conflict.
    pub keeps_lists: bool,
    /// The literals and the raw strings of the patterns that can never match, which `.lr` refuses.
    pub hidden: Set<String>,
}

pub struct Written {
    pub output: Output,
    /// Whether `Sep1` or `SepEnd` has replaced a list.
    pub uses_lists: bool,
    pub facts: Facts,
}

/// `text` is the original, and `header` the place of its `grammar`.
pub fn write(text: &str, grammar: &Grammar, header: Loc, choices: &Choices) -> Result<Written> {
    let instances = Instances::of(grammar)?;
    let is_error = |id: usize| matches!(instances.all[id].kind, InstanceKind::Error);
    let recovers = (0..instances.all.len()).any(|id| is_error(id) && instances.is_reached[id]);
    let (used, values) = (Used::of(&instances), Values::of(grammar, &instances));
    let (rust, mut names) = (Rust::new(grammar, recovers), Names::new(grammar));
    let tokens = match (&grammar.external, grammar.token_type()) {
        (Some(it), Some(ty)) => {
            external::tokens(&it.conversions, &ty.text, &used, &values, &rust, &mut names)?
        }
        _ => lexer::tokens(grammar, &used, &choices.hidden, &mut names, header)?,
    };
    let speller = Speller::new(grammar, &instances, values, tokens, names);
    let types = Types::new(grammar, &instances);
    let rules = RuleWriter {
        text,
        speller,
        types,
        rust,
        may_use_lists: !choices.keeps_lists,
        uses_lists: false,
    };
    let mut writer =
        Writer { grammar, header, recovers, rules, out: Output::default(), attributes_at: None };
    for (comments, item) in &grammar.items {
        writer.item(comments, item)?;
    }
    writer.attributes();
    let facts = Facts::of(grammar, &writer.rules.rust, &writer.rules.speller.rules, recovers);
    Ok(Written { output: writer.out, uses_lists: writer.rules.uses_lists, facts })
}

struct Writer<'g> {
    grammar: &'g Grammar,
    header: Loc,
    /// Whether the grammar has a `!`.
    recovers: bool,
    rules: RuleWriter<'g>,
    out: Output,
    /// The offset after the file's opening comments.
    attributes_at: Option<usize>,
}

impl Writer<'_> {
    fn item(&mut self, comments: &Comments, item: &Item) -> Result<()> {
        if let Item::Rule(index) = item {
            return self.rules.rule(*index, comments, &mut self.out);
        }
        if let Item::End = item {
            self.helpers();
        }
        self.out.above(comments);
        self.attributes_at.get_or_insert(self.out.text.len());
        match item {
            Item::ModuleAttribute(attribute) => {
                let what = format!("`{}` is left out", attribute.text);
                let advice = "put it, without its `!`, before the name in `include_parser!`";
                self.out.mark(vec![Caveat::new(&what, attribute.loc, advice)]);
            }
            Item::Use(item) => {
                let Rust { library, clashes, .. } = &self.rules.rust;
                if let Some(text) = library.use_item(&item.text) {
                    self.out.push(&clashes.use_item(&text), item.loc);
                    self.out.end_line(comments);
                    return Ok(());
                }
            }
            Item::Header => self.header(),
            Item::Extern => self.external(),
            Item::Match => self.rules.speller.tokens.write_declarations(&mut self.out),
            Item::Rule(_) | Item::End => {}
        }
        self.out.above(&Comments { before: comments.after.clone(), after: Vec::new() });
        Ok(())
    }

    /// Writes a line whose Rust is still in LALRPOP's terms, after `start`.
    fn rust_line(&mut self, start: &str, rust: &str, loc: Loc) {
        let mut caveats = Vec::new();
        let rust = self.rules.rust.ty(rust, loc, &mut caveats);
        self.out.mark(caveats);
        self.out.line(&format!("{start}{rust};"), loc);
    }

    fn header(&mut self) {
        let (grammar, header) = (self.grammar, &self.grammar.header);
        self.out.mark(std::mem::take(&mut self.rules.rust.clashes.caveats));
        let mut parameters: Vec<String> =
            header.parameters.iter().map(|(name, ty)| format!("{name}: {}", ty.text)).collect();
        parameters.extend(self.rules.rust.uses_input.then(|| "input: &'input str".to_owned()));
        if header.needs_item() || !parameters.is_empty() {
            let generics = if header.generics.is_empty() {
                String::new()
            } else {
                format!("<{}>", header.generics.join(", "))
            };
            let bounds = header
                .bounds
                .as_ref()
                .map_or(String::new(), |it| format!(" where {}", it.text.trim_end_matches(',')));
            self.out.comment("");
            self.rust_line(
                "parameters",
                &format!("{generics}({}){bounds}", parameters.join(", ")),
                self.header,
            );
        }
        if grammar.external.is_none() {
            self.error_type();
        }
        if grammar.matches.is_empty() && grammar.token_type().is_none() {
            self.out.comment("");
            self.rules.speller.tokens.write_declarations(&mut self.out);
        }
        self.out.comment("");
    }

    fn error_type(&mut self) {
        let grammar = self.grammar;
        let declared = grammar.declared_error_type();
        let (error, loc) = (grammar.error_type(), declared.map_or(self.header, |ty| ty.loc));
        if self.rules.rust.library.is_kept {
            let token =
                grammar.token_type().map_or("lalrpop_util::lexer::Token<'input>", |ty| &ty.text);
            let unnamed = if grammar.token_type().is_some() { "()" } else { "usize" };
            let location = grammar.location_type().map_or(unnamed, |ty| &ty.text);
            let what =
                "an action fails with one of LALRPOP's own errors, so that is the error type";
            self.out.mark(vec![Caveat::new(
                what,
                loc,
                "keep the crate `lalrpop-util`, or give the action an error of yours",
            )]);
            self.rust_line(
                "type Error = ",
                &format!("lalrpop_util::ParseError<{location}, {token}, {error}>"),
                loc,
            );
        } else if declared.is_some() || self.recovers || grammar.actions().any(|it| it.is_fallible)
        {
            self.rust_line("type Error = ", error, loc);
        }
    }

    fn external(&mut self) {
        let Some(external) = &self.grammar.external else { return };
        let Some(token) = &external.token else { return self.error_type() };
        match &external.location {
            Some(location) if location.text == "usize" => {}
            Some(location) => self.rust_line("type Location = ", &location.text, location.loc),
            None => self.out.line("type Location = ();", token.loc),
        }
        self.error_type();
        let ty = self.rules.rust.ty(&token.text, token.loc, &mut Vec::new());
        self.out.line(&format!("extern {ty} {{"), token.loc);
        self.rules.speller.tokens.write_declarations(&mut self.out);
        self.out.above(&external.last_comments);
        self.out.comment("}");
    }

    fn helpers(&mut self) {
        for helper in std::mem::take(&mut self.rules.speller.helpers) {
            self.out.comment("");
            self.out.line(&self.rules.rust.clashes.rewrite(&helper.text), helper.loc);
        }
    }

    /// Puts the file's attributes before its first item.
    fn attributes(&mut self) {
        let mut text = String::new();
        if self.grammar.token_type().is_some() {
            text += "#![keep_tokens]\n";
        }
        if self.rules.speller.follows_empty {
            text += "#![empty_at_next_token]\n";
        }
        if self.recovers {
            text += "#![reduce_before_errors]\n";
        }
        // A comment right above the first item is about that item.
        let opening = &self.out.text[..self.attributes_at.unwrap_or(0)];
        let at = if opening.ends_with("\n\n") { opening.len() } else { 0 };
        self.out.insert(at, &(text + "\n"), self.header);
    }
}
