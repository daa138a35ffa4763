//! Sorts the alternatives into *families*. The rules of one family share one type of view.
//!
//! A rule is a family by itself, with two exceptions. If it only passes on one other rule, it joins
//! the family of that. And if its type is `Self::Expr`, as for the tiers of an expression, it joins
//! `Expr`, so that the views have the types that the hooks have.

use crate::base::{Collect, IndexVec, Map, index_type, sort_by_key};
use crate::lower::forms::{Form, FormId, Forms, Pattern, PatternId};
use crate::syntax::tree::Document;

index_type!(FamilyId);

pub struct Family<'a> {
    pub name: &'a str,
    pub forms: Vec<FormId>,
    /// It is an enum if it has labels, or if all its alternatives pass something on.
    pub is_enum: bool,
}

pub struct Families<'a> {
    pub all: IndexVec<FamilyId, Family<'a>>,
    pub of_instance: Map<PatternId, FamilyId>,
}

impl<'a> Families<'a> {
    pub fn new(document: &'a Document, forms: &'a Forms) -> Self {
        let mut by_instance: Map<PatternId, Vec<&Form>> = Map::default();
        for form in forms.all.iter() {
            by_instance.entry(form.instance).or_default().push(form);
        }
        let mut this = Self { all: IndexVec::default(), of_instance: Map::default() };
        let mut by_name: Map<&str, FamilyId> = Map::default();
        let mut in_order: Vec<(FormId, &Form)> = forms.all.entries().collect_vec();
        sort_by_key(&mut in_order, |(_, form)| (form.rule, form.alternative));
        for (id, form) in in_order {
            let family = *this.of_instance.entry(form.instance).or_insert_with(|| {
                let name = family_name(form.instance, &by_instance, document, forms);
                let new = Family { name, forms: Vec::new(), is_enum: false };
                *by_name.entry(name).or_insert_with(|| this.all.push(new))
            });
            this.all[family].forms.push(id);
        }
        for family in this.all.iter_mut() {
            let own = || family.forms.iter().map(|&id| &forms.all[id]);
            family.is_enum =
                own().any(|form| form.label.is_some()) || own().all(|form| form.passes.is_some());
        }
        this
    }
}

fn family_name<'a>(
    mut instance: PatternId,
    by_instance: &Map<PatternId, Vec<&Form>>,
    document: &'a Document,
    forms: &'a Forms,
) -> &'a str {
    // This ends, since rules that only passed each other on would match no input.
    loop {
        let own = &by_instance[&instance];
        if let Some(held) = own[0].passes
            && own.iter().all(|form| form.passes == Some(held))
        {
            instance = held;
            continue;
        }
        let is_labelled = own.iter().all(|form| form.label.is_some() || form.passes.is_some());
        return match &forms.patterns[instance] {
            Pattern::Rule(Some(name)) if is_labelled => name,
            _ => &document.rules[own[0].rule].name.text,
        };
    }
}
