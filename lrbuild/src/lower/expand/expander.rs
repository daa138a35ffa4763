//! The walk over the rules, from the written ones to every instance and list that those use.

use std::collections::VecDeque;
use std::rc::Rc;

use super::assemble::Expanded;
use super::calls::{AlternativeSite, Callees, ValueSource};
use super::draft::{Draft, DraftRule, Place, Result};
use super::forms;
use super::input::Input;
use super::lists::{self, Lists};
use super::sequences::Product;
use super::terms::{Instance, List, Term, TermId, Terms, valued};
use super::variant::{Sequence, Single};
use crate::base::{Collect, IndexVec, Map, PushAll, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Precedence, RuleId, Symbol, TokenId};
use crate::lower::model::forms::{Form, FormId};
use crate::lower::model::lowered::{RuleOrigin, TreeNode, WrittenId};
use crate::lower::model::semantics::Value;
use crate::lower::model::types::Type;
use crate::settings::Limits;
use crate::syntax::tree::Arrow;

/// How deep inline rules may use each other.
const DEEPEST_INLINE: usize = 128;

struct Expander<'a> {
    input: Input<'a>,
    diagnostics: &'a mut Diagnostics,
    draft: Draft,
    terms: Terms,
    callees: Callees,
    lists: Lists,
    forms: IndexVec<FormId, Form>,
    /// The rule of each instance of a written rule.
    rule_ids: Map<TermId, RuleId>,
    /// The instances whose productions are still to be written.
    unwritten: VecDeque<(RuleId, TermId)>,
    /// The variants of each term that has been written out.
    variants: Map<TermId, Rc<[Single]>>,
    /// The inline rules that are being written out, the outermost first.
    inlining: Vec<TermId>,
}

/// Runs the pass. It gives `None` if it had to stop, and may also report errors and go on.
pub fn expand(
    input: Input<'_>,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Option<Expanded> {
    let mut shared = Set::default();
    loop {
        let mut expander = Expander {
            input,
            diagnostics,
            draft: Draft::new(limits),
            terms: Terms::default(),
            callees: Callees::default(),
            lists: Lists::sharing(shared.clone()),
            forms: IndexVec::default(),
            rule_ids: Map::default(),
            unwritten: VecDeque::new(),
            variants: Map::default(),
            inlining: Vec::new(),
        };
        let result = expander.write_all();
        let entries = expander.diagnostics.keep(result)?;
        // Only now is it known which lists are used both with spans and without. If there are new
        // ones, the next attempt gives each a single helper.
        let known = shared.len();
        shared.extend(expander.lists.used_both_ways(&expander.terms));
        if shared.len() == known {
            let titled_inlines = expander.titled_inlines();
            let Expander { draft, callees, forms, terms, .. } = expander;
            let forms = forms::finish(forms, &terms, input.names.document, diagnostics);
            return Some(Expanded {
                draft,
                semantics: callees.semantics,
                forms,
                entries,
                titled_inlines,
            });
        }
    }
}

impl Expander<'_> {
    /// Writes out every rule in scope, and returns the number of entry points.
    fn write_all(&mut self) -> Result<usize> {
        let entries = self.start()?;
        while let Some((rule, term)) = self.unwritten.pop_front() {
            for (place, variant) in self.alternatives(term)? {
                self.draft.add(rule, place, variant)?;
            }
            while let Some((rule, list, place)) = self.lists.unwritten.pop() {
                let items = self.variants(list.item, place)?;
                let separators = list.separator.map(|it| self.variants(it, place)).transpose()?;
                lists::write_helper(rule, &items, separators.as_deref(), place, &mut self.draft)?;
            }
        }
        if !self.diagnostics.has_errors() {
            self.check_hook_types();
        }
        Ok(entries)
    }

    /// Writes `S' → S $` for each entry point, queues the rules that have no parameters, and
    /// returns the number of entry points. The start rules get the first numbers.
    fn start(&mut self) -> Result<usize> {
        let Input { names, tokens, .. } = self.input;
        let plain = |id: &WrittenId| names.in_scope[*id] && names.rule(*id).parameters.is_empty();
        let written: Vec<WrittenId> = names.in_scope.ids().filter(plain).collect_vec();
        let mut starts = Map::default();
        for &id in written.iter().filter(|&&id| names.rule(id).is_entry) {
            let entry = &names.rule(id).name;
            let mut name = format!("{}'", entry.text);
            while names.rules.contains_key(name.as_str()) || tokens.by_name.contains_key(&name) {
                name.push('\'');
            }
            starts.insert(id, self.draft.helper(name, Type::UNIT, entry.loc));
        }
        for id in written {
            let rule = names.rule(id);
            if rule.is_inline && !rule.is_entry {
                continue;
            }
            let loc = rule.name.loc;
            let term = self.terms.intern(Term::Rule(id, Vec::new()), loc, self.input)?;
            let symbol = Symbol::Rule(self.rule_for(term, id));
            if let Some(&start) = starts.get(&id) {
                let mut whole = Single::empty(Value::UNIT);
                whole.symbols = vec![symbol, Symbol::Token(TokenId::END)];
                self.draft.add(start, Place { loc, alternative: None, rank: 0 }, whole)?;
            }
        }
        Ok(starts.len())
    }

    /// Checks that some hook makes each `Self::Name` in the type of a rule.
    fn check_hook_types(&mut self) {
        for info in self.terms.all.iter() {
            if let Term::Rule(id, _) = info.term
                && let Some(ty) = &self.input.names.rule(id).ty
                && !self.diagnostics.is_full()
            {
                self.diagnostics.keep(self.callees.check_hook_types(&info.ty, ty.loc));
            }
        }
    }

    /// The inline rules that have a `#[name]`, with the symbols that they can start with.
    fn titled_inlines(&self) -> Vec<(WrittenId, Vec<Symbol>)> {
        let mut named = Vec::new();
        for (term, info) in self.terms.all.entries() {
            if let (Term::Rule(id, _), Some(variants)) = (&info.term, self.variants.get(&term))
                && self.input.names.rule(*id).is_inline
                && self.input.names.rule(*id).title.is_some()
            {
                let first = variants.iter().filter_map(|variant| variant.symbols.first().copied());
                named.push((*id, first.collect_vec()));
            }
        }
        named
    }

    /// The rule for the instance `term` of a written rule. A new one is queued.
    fn rule_for(&mut self, term: TermId, written: WrittenId) -> RuleId {
        *self.rule_ids.entry(term).or_insert_with(|| {
            let info = &self.terms.all[term];
            let origin =
                RuleOrigin { loc: self.input.names.rule(written).name.loc, written: Some(written) };
            let rule = self.draft.rules.push(DraftRule {
                name: info.name.clone(),
                ty: info.ty.clone(),
                origin,
            });
            self.unwritten.push_back((rule, term));
            rule
        })
    }

    /// The productions of one instance of a written rule.
    fn alternatives(&mut self, term: TermId) -> Result<Vec<(Place, Single)>> {
        let Term::Rule(id, arguments) = self.terms.all[term].term.clone() else {
            return Ok(Vec::new());
        };
        let (rule, ty) = (self.input.names.rule(id), self.terms.all[term].ty.clone());
        // Names, types, docs and code can be long, and are repeated for each instance. So they count
        // towards the limit, with 16 bytes as one symbol.
        let own = self.terms.all[term].name.len() / 16 + ty.size();
        self.draft.spend(own, rule.name.loc)?;
        let within = Instance { rule, arguments: &arguments };
        let mut productions = Vec::new();
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            if let Some(condition) = &alternative.condition
                && !self.terms.holds(condition, within, self.input)?
            {
                continue;
            }
            let place = Place {
                loc: alternative.loc,
                alternative: Some((id, index)),
                rank: alternative.rank,
            };
            let members = alternative.parts.iter();
            let members = members.map(|part| self.terms.resolve(&part.expr, within, self.input));
            let members = members.try_collect_vec()?;
            let repeated = match &alternative.arrow {
                Arrow::None => 0,
                Arrow::Action(code) | Arrow::Fallible(code) => own + code.text.len() / 16,
                Arrow::Hook(_) => own,
            };
            let types = members.iter().map(|member| self.terms.all[member.term].ty.size() - 1);
            let types: usize = types.sum();
            self.draft.spend(repeated + types + weigh(&alternative.docs), place.loc)?;
            let site = AlternativeSite { rule, alternative, members: &members, ty: &ty };
            let source = self.diagnostics.keep(self.callees.value_source(&site, &self.terms));
            let source = source.unwrap_or(ValueSource::Pass(Vec::new()));
            let prec = alternative
                .prec
                .as_ref()
                .map(|prec| self.input.precedence.of(prec, self.input.tokens));
            let terms: Vec<TermId> = members.iter().map(|member| member.term).collect_vec();
            let form = forms::form((term, id), (index, alternative), &members, &self.terms);
            let form = self.forms.push(form);
            for sequence in self.sequences(&terms, source.members(), place, prec)? {
                let mut variant = finish(sequence, &source);
                variant.precedence = prec.or(variant.precedence);
                let forks =
                    [alternative.marks.fork, rule.fork, self.input.names.document.options.fork];
                variant.marks.forks.push_all(forks.into_iter().flatten());
                variant.marks.priority = alternative.marks.priority.or(variant.marks.priority);
                let (symbols, inside) = (0..variant.symbols.len(), variant.nodes.len());
                variant.nodes.push(TreeNode { rule: id, form, symbols, inside });
                productions.push((place, variant));
            }
        }
        if productions.is_empty() && !rule.alternatives.is_empty() {
            let instance = &self.terms.all[term];
            return Err(Diagnostic::error(format!("`{}` has no alternative", instance.name))
                .at(instance.loc, "no `#[if]` of the rule holds for these arguments"));
        }
        Ok(productions)
    }

    /// The ways to write out `term` where it stands.
    fn variants(&mut self, term: TermId, place: Place) -> Result<Rc<[Single]>> {
        if let Some(known) = self.variants.get(&term) {
            return Ok(known.clone());
        }
        let variants: Rc<[Single]> = match self.terms.all[term].term.clone() {
            Term::Token(token) => [self.token(token)].into(),
            Term::Caught(error) => [self.token(error).map(|_| Value::Symbol(0))].into(),
            Term::Position(side) => [Single::empty(Value::Position(side, 0))].into(),
            Term::Word(_) => unreachable!("no alternative matches a switch"),
            Term::Rule(id, _) if self.input.names.rule(id).is_inline => {
                self.inline(term, id)?.into()
            }
            Term::Rule(id, _) => [Single::symbol(Symbol::Rule(self.rule_for(term, id)))].into(),
            Term::Group(choices) => {
                let mut variants = Vec::new();
                for members in &choices {
                    let terms: Vec<TermId> = members.iter().map(|member| member.term).collect_vec();
                    let valued = valued(members);
                    let sequences = self.sequences(&terms, &valued, place, None)?;
                    variants.push_all(sequences.into_iter().map(|sequence| sequence.pick(&valued)));
                }
                variants.into()
            }
            Term::Optional(inner) => {
                let some =
                    |variant: &Single| variant.clone().map(|v| Value::Option(Some(v.into())));
                let none = Single::empty(Value::Option(None));
                let mut variants = vec![none];
                variants.push_all(self.variants(inner, place)?.iter().map(some));
                variants.into()
            }
            Term::Spanned(inner) => {
                let spanned = |variant: &Single| {
                    variant.clone().map(|v| Value::Spanned(v.into(), 0..variant.symbols.len()))
                };
                self.variants(inner, place)?.iter().map(spanned).collect_vec().into()
            }
            Term::List(list) => self.list(term, list, place)?.into(),
        };
        self.draft.spend(variants.iter().map(Single::weight).sum(), place.loc)?;
        self.variants.insert(term, variants.clone());
        Ok(variants)
    }

    fn token(&self, id: TokenId) -> Single {
        let tokens = self.input.tokens;
        let mut variant = Single::symbol(Symbol::Token(id));
        variant.precedence = Some(tokens.all[id].precedence);
        let external = &tokens.lexicon.tokens[id].external;
        if external.as_ref().is_some_and(|external| external.payload.is_none()) {
            variant.value = tokens.all[id].literal.clone().map_or(Value::UNIT, Value::Text);
        } else if tokens.error == Some(id) {
            variant.value = Value::SpanOf(0);
        }
        variant
    }

    /// The variants of a sequence. `Product` says what the arguments mean.
    fn sequences(
        &mut self,
        terms: &[TermId],
        used: &[usize],
        place: Place,
        prec: Option<Option<Precedence>>,
    ) -> Result<Vec<Sequence>> {
        let members = terms.iter().map(|&term| self.variants(term, place));
        let members = members.try_collect_vec()?;
        Product { terms, members: &members, used, place, prec }
            .multiply_out(&self.terms, &mut self.draft)
    }

    /// The variants of a list: nothing, its items, and its items with one more separator.
    fn list(&mut self, term: TermId, list: List, place: Place) -> Result<Vec<Single>> {
        let first_use = Place { loc: self.terms.all[term].loc, alternative: None, ..place };
        let items =
            self.lists.items(list, first_use, self.input, &mut self.terms, &mut self.draft)?;
        let mut variants = Vec::new();
        if list.may_be_empty {
            variants.push(Single::empty(Value::List(None)));
        }
        variants.push(items.clone());
        if let Some(separator) = list.separator
            && list.may_trail
        {
            let separators = self.variants(separator, place)?;
            let trailing =
                self.draft.multiply(vec![items.map(|items| vec![items])], &separators, place)?;
            variants.push_all(trailing.into_iter().map(|sequence| sequence.pick(&[0])));
        }
        Ok(variants)
    }

    /// The variants of an inline rule, which are the productions that it would have had.
    fn inline(&mut self, term: TermId, id: WrittenId) -> Result<Vec<Single>> {
        let name = &self.input.names.rule(id).name;
        if self.inlining.contains(&term) {
            let error = Diagnostic::error(format!("the inline rule `{}` uses itself", name.text));
            return Err(error
                .at(name.loc, "")
                .help("remove `#[inline]` from one rule of the cycle"));
        }
        if self.inlining.len() == DEEPEST_INLINE {
            let error =
                Diagnostic::error(format!("inline rules nest more than {DEEPEST_INLINE} deep"));
            return Err(error.at(name.loc, ""));
        }
        if self.input.names.rule(id).alternatives.is_empty() {
            return Err(
                Diagnostic::error(format!("`{}` has no alternative", name.text)).at(name.loc, "")
            );
        }
        self.inlining.push(term);
        let alternatives = self.alternatives(term)?;
        self.inlining.pop();
        Ok(alternatives.into_iter().map(|(_, variant)| variant).collect_vec())
    }
}

/// What repeating `docs` counts towards the limit.
fn weigh(docs: &[String]) -> usize {
    docs.iter().map(|line| 1 + line.len() / 16).sum()
}

/// Turns the values of an alternative's members into the value of the alternative.
fn finish(sequence: Sequence, source: &ValueSource) -> Single {
    match source {
        ValueSource::Pass(members) => sequence.pick(members),
        ValueSource::Check(members, check) => {
            sequence.pick(members).map(|v| vec![v]).call(*check, &[0])
        }
        ValueSource::Call(members, callee) => sequence.call(*callee, members),
    }
}
