//! Works out the types of the module `nodes`, with their names and their methods.
//!
//! Only a struct holds a node. An enum has a variant for each struct that its alternatives lead to,
//! through those that pass something on. So no view holds another enum, and none is recursive.

use super::families::{Families, FamilyId};
use crate::base::text::snake_case;
use crate::base::{IndexVec, Map, Set, index_type};
use crate::emit::names::Names;
use crate::lower::Lowered;
use crate::lower::forms::{FormId, Pattern, PatternId};
use crate::syntax::tree::Document;

index_type!(StructId);

pub struct Struct<'a> {
    pub name: String,
    /// The label, or else the rule's name.
    pub variant: &'a str,
    /// The alternatives that it shows.
    pub forms: Vec<FormId>,
    /// The alternatives that `cast` passes through.
    pub transparent: Vec<FormId>,
    pub methods: Vec<Method<'a>>,
}

pub struct Enum {
    pub name: String,
    pub family: FamilyId,
    pub variants: Vec<(String, StructId)>,
    pub transparent: Vec<FormId>,
}

pub struct Method<'a> {
    pub name: String,
    /// The binding. Without one, the method gives what an alternative passes on.
    pub binding: Option<&'a str>,
    /// The alternatives that do so.
    pub passing: Vec<FormId>,
    pub is_list: bool,
    pub item: Item,
}

/// What a method gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    View(FamilyId),
    /// A token, or children of several types.
    Node,
    /// As `Node`, where the token `error` may stand.
    NodeOrError,
}

pub struct Views<'a> {
    pub families: Families<'a>,
    /// The name of each family's type.
    pub types: IndexVec<FamilyId, String>,
    pub structs: IndexVec<StructId, Struct<'a>>,
    pub enums: Vec<Enum>,
    /// For each rule that has joined another's family: its index, its name and that family.
    pub aliases: Vec<(usize, String, FamilyId)>,
}

impl<'a> Views<'a> {
    pub fn new(document: &'a Document, lowered: &'a Lowered) -> Self {
        let families = Families::new(document, &lowered.forms);
        let mut names = Names::new(&["__rt", "__Node"]);
        let types = families.all.iter().map(|family| names.take(family.name)).collect();
        let (structs, enums, aliases) = Default::default();
        let mut views = Self { families, types, structs, enums, aliases };
        views.add_aliases(document, lowered, &mut names);
        let mut struct_of = Map::default();
        for family in views.families.all.ids() {
            views.add_structs(family, document, lowered, &mut names, &mut struct_of);
        }
        for family in views.families.all.ids().filter(|&id| views.families.all[id].is_enum) {
            views.enums.push(views.enum_of(family, lowered, &struct_of));
        }
        views
    }

    fn add_aliases(&mut self, document: &Document, lowered: &Lowered, names: &mut Names) {
        let mut joined: Vec<Set<FamilyId>> = vec![Set::default(); document.rules.len()];
        for form in lowered.forms.all.iter() {
            joined[form.rule].insert(self.families.of_instance[&form.instance]);
        }
        for (index, (rule, families)) in document.rules.iter().zip(joined).enumerate() {
            if let [only] = Vec::from_iter(families)[..]
                && !names.has(&rule.name.text)
            {
                self.aliases.push((index, names.take(&rule.name.text), only));
            }
        }
    }

    /// Adds the one struct of a family, or those of an enum's own variants.
    fn add_structs(
        &mut self,
        id: FamilyId,
        document: &'a Document,
        lowered: &'a Lowered,
        names: &mut Names,
        struct_of: &mut Map<FormId, StructId>,
    ) {
        let family = &self.families.all[id];
        let (mut by_variant, mut transparent) = (Map::default(), Vec::new());
        let mut own = Vec::new();
        for &form_id in &family.forms {
            let form = &lowered.forms.all[form_id];
            if form.passes.is_some_and(|it| family.is_enum || self.families.of_instance[&it] == id)
            {
                transparent.push(form_id);
                continue;
            }
            let rule = &document.rules[form.rule].name.text;
            let variant =
                if family.is_enum { form.label.as_ref().unwrap_or(rule) } else { family.name };
            let view = *by_variant.entry(variant).or_insert_with(|| {
                let name = match family.is_enum {
                    true => names.take(&format!("{}{variant}", family.name)),
                    false => self.types[id].clone(),
                };
                let (forms, transparent, methods) = Default::default();
                own.push(self.structs.push(Struct { name, variant, forms, transparent, methods }));
                own[own.len() - 1]
            });
            self.structs[view].forms.push(form_id);
            struct_of.insert(form_id, view);
        }
        for view in own {
            self.structs[view].methods = self.methods(&self.structs[view].forms, lowered);
            if !self.families.all[id].is_enum {
                self.structs[view].transparent.clone_from(&transparent);
            }
        }
    }

    fn enum_of(
        &self,
        family: FamilyId,
        lowered: &Lowered,
        struct_of: &Map<FormId, StructId>,
    ) -> Enum {
        let name = self.types[family].clone();
        let mut view = Enum { name, family, variants: Vec::new(), transparent: Vec::new() };
        let (mut reached, mut next) = (vec![family], 0);
        let (mut seen_families, mut seen_structs) = (Set::from_iter([family]), Set::default());
        let mut names = Names::new(&["cast", "node"]);
        while let Some(&family) = reached.get(next) {
            next += 1;
            for &form in &self.families.all[family].forms {
                if let Some(&held) = struct_of.get(&form) {
                    if seen_structs.insert(held) {
                        view.variants.push((names.take(self.structs[held].variant), held));
                    }
                } else if let Some(held) = lowered.forms.all[form].passes {
                    view.transparent.push(form);
                    let held = self.families.of_instance[&held];
                    reached.extend(seen_families.insert(held).then_some(held));
                }
            }
        }
        view
    }

    /// A method for each binding of `forms`, and for each family that one of them passes on.
    fn methods(&self, forms: &[FormId], lowered: &'a Lowered) -> Vec<Method<'a>> {
        let (mut methods, mut names) = (Vec::<Method<'_>>::new(), Names::new(&["cast", "node"]));
        let mut by_binding: Map<&str, usize> = Map::default();
        for (binding, pattern) in forms.iter().flat_map(|&id| &lowered.forms.all[id].members) {
            let Some(binding) = binding.as_deref() else { continue };
            let (most, item) = self.named_by(*pattern, lowered);
            let (is_list, item) = (most > 1, item.unwrap_or(Item::Node));
            let at = *by_binding.entry(binding).or_insert_with(|| {
                methods.push(Method {
                    name: names.take(binding),
                    binding: Some(binding),
                    passing: Vec::new(),
                    is_list,
                    item,
                });
                methods.len() - 1
            });
            methods[at].is_list |= is_list;
            methods[at].item = methods[at].item.or(item);
        }
        let mut by_family: Map<FamilyId, usize> = Map::default();
        for &form in forms {
            let Some(held) = lowered.forms.all[form].passes else { continue };
            let family = self.families.of_instance[&held];
            let at = *by_family.entry(family).or_insert_with(|| {
                let name = names.take(&snake_case(self.families.all[family].name));
                methods.push(Method {
                    name,
                    binding: None,
                    passing: Vec::new(),
                    is_list: false,
                    item: Item::View(family),
                });
                methods.len() - 1
            });
            methods[at].passing.push(form);
        }
        methods
    }

    /// The most children that a binding of `pattern` can name, with 2 for any more, and what they
    /// are. It recurses as deep as symbols nest.
    fn named_by(&self, pattern: PatternId, lowered: &Lowered) -> (usize, Option<Item>) {
        match &lowered.forms.patterns[pattern] {
            &Pattern::Token(token) if lowered.grammar.error == Some(token) => {
                (1, Some(Item::NodeOrError))
            }
            Pattern::Token(_) => (1, Some(Item::Node)),
            Pattern::Rule(_) => (1, Some(Item::View(self.families.of_instance[&pattern]))),
            Pattern::Optional(inner) => self.named_by(*inner, lowered),
            Pattern::List { item, .. } => (2, self.named_by(*item, lowered).1),
            Pattern::Group(choices) => {
                let (mut most, mut items) = (0, Vec::new());
                for members in choices {
                    let mut count = 0;
                    for &(member, _) in members.iter().filter(|(_, is_named)| *is_named) {
                        let (more, item) = self.named_by(member, lowered);
                        count += more;
                        items.extend(item);
                    }
                    most = most.max(count.min(2));
                }
                (most, items.into_iter().reduce(Item::or))
            }
        }
    }
}

impl Item {
    /// The item that can be either of the two.
    fn or(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::NodeOrError, _) | (_, Self::NodeOrError) => Self::NodeOrError,
            _ => Self::Node,
        }
    }
}
