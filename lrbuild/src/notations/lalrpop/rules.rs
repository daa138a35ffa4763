//! Writes rules and their alternatives in `.lr`.

use super::bindings::{bind, unused_name};
use super::code::Code;
use super::lists::as_list;
use super::output::{Output, commented_out};
use super::positions::{Conjunction, Decision};
use super::rust::Rust;
use super::symbols::{Speller, Within, applied};
use super::tokens::Spelling;
use super::tree::{Alternative, Comments, Condition, Selection, Symbol, SymbolKind};
use super::types::{Types, tuple};
use crate::base::text::quoted;
use crate::diagnostic::Diagnostic;
use crate::notations::scanner::Result;
use crate::source::Loc;
use crate::syntax::tree::Repeat;

pub struct RuleWriter<'g> {
    /// The text of the original.
    pub text: &'g str,
    pub speller: Speller<'g>,
    pub types: Types<'g>,
    pub rust: Rust,
    /// Whether `Sep1` and `SepEnd` may replace lists, and whether they have.
    pub may_use_lists: bool,
    pub uses_lists: bool,
}

/// An alternative in `.lr`.
#[derive(Default)]
struct Translated {
    /// Its symbols, with their bindings.
    parts: Vec<(String, Loc)>,
    /// Its arrow and its action.
    ending: Option<(String, Loc)>,
    /// Whether its action chooses a position.
    chooses_position: bool,
}

impl RuleWriter<'_> {
    pub fn rule(&mut self, index: usize, comments: &Comments, out: &mut Output) -> Result<()> {
        let (grammar, instances) = (self.speller.grammar, self.speller.instances);
        let rule = &grammar.rules[index];
        if instances.of_rule[index].is_empty() {
            out.above(comments);
            self.leave_out("Nothing uses this macro.", rule.loc, out);
            out.end_line(comments);
            return Ok(());
        }
        let mut caveats = Vec::new();
        let ty = self.ty(index)?.map(|ty| self.rust.ty(&ty, rule.name.loc, &mut caveats));
        out.above_rule(comments, caveats);
        let inline = if rule.is_inline { "#[inline]\n" } else { "" };
        let visibility = match &rule.visibility {
            Some(visibility) if rule.is_entry() => format!("{visibility} "),
            _ => String::new(),
        };
        let name = applied(&self.speller.rules[index], &rule.parameters);
        out.push(&format!("{inline}{visibility}{name}"), rule.name.loc);
        if let Some(ty) = &ty {
            out.push(&format!(": {ty}"), rule.ty.as_ref().map_or(rule.name.loc, |ty| ty.loc));
        }
        out.text += if rule.is_compact { " { " } else { " {\n" };
        for (at, alternative) in rule.alternatives.iter().enumerate() {
            if instances.has_alternative(grammar, index, at) {
                let admitted = instances.admitted.get(&(index, at));
                let condition = alternative
                    .condition
                    .as_ref()
                    .zip(admitted)
                    .map(|(it, all)| condition(it, all));
                self.alternative(alternative, condition, Within { rule, ty: ty.as_deref() }, out);
            } else {
                start_line(out);
                out.above(&alternative.comments);
                self.leave_out(
                    "This condition holds for no use of the rule.",
                    alternative.loc,
                    out,
                );
                out.end_line(&alternative.comments);
            }
        }
        if rule.last_comments.has_text() {
            start_line(out);
            out.above(&rule.last_comments);
        }
        out.text += "}";
        out.end_line(comments);
        Ok(())
    }

    fn leave_out(&self, why: &str, loc: Loc, out: &mut Output) {
        out.comment(&format!("// {why}"));
        out.text += &commented_out(self.text, loc).join("\n");
    }

    /// The rule's type, unless it gives no value or none that matters.
    fn ty(&mut self, index: usize) -> Result<Option<String>> {
        if !self.speller.values.rules[index] {
            return Ok(None);
        }
        let Some(ty) = self.types.of_rule(index) else {
            let name = &self.speller.grammar.rules[index].name;
            let error =
                Diagnostic::error(format!("the type of `{}` cannot be inferred", name.text));
            return Err(error.at(name.loc, "").help("write it out"));
        };
        Ok((ty.replace(' ', "") != "()").then_some(ty))
    }

    fn alternative(
        &mut self,
        alternative: &Alternative,
        condition: Option<String>,
        within: Within<'_>,
        out: &mut Output,
    ) {
        let Translated { parts, ending, chooses_position } = self
            .as_list(alternative, within)
            .unwrap_or_else(|| self.translate(alternative, within));
        let caveats = std::mem::take(&mut self.speller.caveats);
        if chooses_position || !caveats.is_empty() || alternative.comments.has_text() {
            start_line(out);
        }
        out.above(&alternative.comments);
        if chooses_position {
            out.comment("// The `let` gives the position that LALRPOP gives beside a symbol that matched nothing.");
        }
        out.mark(caveats);
        if let Some(condition) = condition {
            out.push(&condition, alternative.loc);
        }
        if parts.is_empty() {
            out.push(" ()", alternative.loc);
        }
        for (text, loc) in parts.into_iter().chain(ending) {
            out.text.push(' ');
            out.push(&text, loc);
        }
        out.text.push(',');
        if !within.rule.is_compact || !alternative.comments.after.is_empty() {
            out.end_line(&alternative.comments);
        }
    }

    fn as_list(&mut self, alternative: &Alternative, within: Within<'_>) -> Option<Translated> {
        let list = as_list(alternative).filter(|list| !self.speller.names.has(list.name))?;
        let is_vec = matches!(&list.item.kind, SymbolKind::Name(name, _)
            if within.ty.is_some_and(|ty| ty.replace(' ', "") == format!("Vec<{name}>")) && within.rule.parameter(name).is_some());
        if !self.may_use_lists || !is_vec {
            return None;
        }
        self.uses_lists = true;
        let arguments =
            [list.item, list.separator].map(|symbol| self.speller.spell(symbol, within).text);
        Some(Translated {
            parts: vec![(applied(list.name, &arguments), alternative.loc)],
            ..Translated::default()
        })
    }

    fn translate(&mut self, alternative: &Alternative, within: Within<'_>) -> Translated {
        let mut symbols = alternative.symbols.clone();
        if alternative.action.is_none() && within.ty.is_none() {
            symbols.iter_mut().for_each(|symbol| symbol.selection = Selection::None);
        }
        let (spellings, choices) = self.spell_all(&symbols, within);
        let code = match &alternative.action {
            Some(action) => {
                let ty = if within.rule.parameters.is_empty() { within.ty } else { None };
                self.rust.action(action, alternative, ty, &mut self.speller.caveats)
            }
            None if within.ty.is_none()
                || choices.is_empty() && passes_alike(&symbols, &spellings) =>
            {
                let parts = spellings
                    .into_iter()
                    .zip(&symbols)
                    .filter_map(|(it, symbol)| Some((it?.text, symbol.loc)));
                return Translated { parts: parts.collect(), ..Translated::default() };
            }
            None => {
                let passed: Vec<usize> = (0..symbols.len())
                    .filter(|&at| symbols[at].selection != Selection::None)
                    .collect();
                let parameters = &self.rust.parameters;
                tuple(
                    passed
                        .into_iter()
                        .map(|at| bind(&mut symbols, at, &Code::new(""), parameters))
                        .collect(),
                )
            }
        };
        let code = Code::new(&code);
        let (mut statements, mut others) = (Vec::new(), Vec::new());
        for (at, decision) in &choices {
            let (statement, other) =
                choose(&mut symbols, *at, decision, &code, &self.rust.parameters);
            statements.push(statement);
            others.push((*at, other));
        }
        let mut parts = Vec::new();
        for (at, (symbol, spelling)) in symbols.iter().zip(spellings).enumerate() {
            let binding = match &symbol.selection {
                Selection::Named { name, is_mut } => {
                    format!("{}{name}:", if *is_mut { "mut " } else { "" })
                }
                _ => String::new(),
            };
            parts.extend(spelling.map(|spelling| (binding + &spelling.text, symbol.loc)));
            parts.extend(
                others
                    .iter()
                    .filter(|other| other.0 == at)
                    .map(|(_, other)| (other.clone(), symbol.loc)),
            );
        }
        let action = alternative.action.as_ref();
        let arrow = if action.is_some_and(|action| action.is_fallible) { "=>?" } else { "=>" };
        let loc = action.map_or(alternative.loc, |action| action.code.loc);
        let ending = Some((format!("{arrow} {}", code.after_statements(&statements)), loc));
        Translated { parts, ending, chooses_position: !choices.is_empty() }
    }

    /// The spelling of each symbol that is kept, and the markers whose position the action must
    /// choose.
    fn spell_all(
        &mut self,
        symbols: &[Symbol],
        within: Within<'_>,
    ) -> (Vec<Option<Spelling>>, Vec<(usize, Decision)>) {
        let (mut spellings, mut choices) = (Vec::new(), Vec::new());
        let can_test = |at: usize| matches!(symbols[at].kind, SymbolKind::Repeat(..));
        for (at, symbol) in symbols.iter().enumerate() {
            let is_idle = symbol.selection == Selection::None;
            spellings.push(match symbol.kind {
                SymbolKind::Marker(_) if is_idle => None,
                SymbolKind::Marker(marker) => {
                    let decision = self.speller.decide(symbol, marker, can_test);
                    let spelling = Spelling::new(decision.usual.spelling(), false);
                    choices.extend((!decision.exceptions.is_empty()).then_some((at, decision)));
                    Some(spelling)
                }
                _ => Some(self.speller.spell(symbol, within))
                    .filter(|it| !(is_idle && it.text == "()")),
            });
        }
        (spellings, choices)
    }
}

fn start_line(out: &mut Output) {
    if !out.text.ends_with('\n') {
        out.text.push('\n');
    }
}

/// Whether `.lr`, with no arrow, passes on just the symbols that are selected.
fn passes_alike(symbols: &[Symbol], spellings: &[Option<Spelling>]) -> bool {
    let kept: Vec<(bool, &Spelling)> = (symbols.iter().zip(spellings))
        .filter_map(|(symbol, spelling)| {
            Some((symbol.selection != Selection::None, spelling.as_ref()?))
        })
        .collect();
    matches!(kept[..], [(true, _)])
        || kept.iter().all(|(is_passed, it)| it.is_literal == Some(!is_passed))
}

/// The statement that gives the marker at `at` its value, and the second marker that it needs.
fn choose(
    symbols: &mut [Symbol],
    at: usize,
    decision: &Decision,
    code: &Code<'_>,
    parameters: &[String],
) -> (String, String) {
    let name = bind(symbols, at, code, parameters);
    let other = decision.usual.other().spelling();
    let base = format!(
        "{}_{}",
        name.trim_start_matches("r#"),
        if other == "@start" { "next" } else { "before" }
    );
    let second = unused_name(&base, symbols, code, parameters);
    let mut all_of = |tests: &Conjunction| {
        let tests = tests.iter().map(|&(neighbour, is_missing)| {
            let name = bind(symbols, neighbour, code, parameters);
            match (
                matches!(symbols[neighbour].kind, SymbolKind::Repeat(_, Repeat::Optional)),
                is_missing,
            ) {
                (true, true) => format!("{name}.is_none()"),
                (true, false) => format!("{name}.is_some()"),
                (false, true) => format!("{name}.is_empty()"),
                (false, false) => format!("!{name}.is_empty()"),
            }
        });
        tests.collect::<Vec<_>>().join(" && ")
    };
    let condition = decision.exceptions.iter().map(&mut all_of).collect::<Vec<_>>().join(" || ");
    let mut declaration = "let ";
    if let Selection::Named { is_mut, .. } = &mut symbols[at].selection
        && std::mem::take(is_mut)
    {
        declaration = "let mut ";
    }
    let statement =
        format!("{declaration}{name} = if {condition} {{ {second} }} else {{ {name} }};");
    (statement, format!("{second}:{other}"))
}

/// The attribute for `condition`. One with a regex lists the arguments that it has `admitted`.
fn condition(condition: &Condition, admitted: &[String]) -> String {
    let Condition { parameter, text, is_regex, is_negated, .. } = condition;
    if *is_regex {
        let admitted: Vec<String> = admitted.iter().map(|text| quoted(text)).collect();
        return format!("#[if({parameter} == {})]", admitted.join(" | "));
    }
    format!("#[if({parameter} {} {})]", if *is_negated { "!=" } else { "==" }, quoted(text))
}
