//! What an alternative does with its symbols: call an action or a hook, or pass a value on.

use super::terms::{Member, Terms, valued};
use crate::base::text::snake_case;
use crate::base::{Collect, Map, Set};
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::lower::model::semantics::{Action, Callee, Hook, HookId, Parameter, Semantics};
use crate::lower::model::types::Type;
use crate::lower::names::is_hooked;
use crate::source::Loc;
use crate::syntax::rust;
use crate::syntax::tree::{Alternative, Arrow, Rule, Text};

/// Where the value of an alternative comes from. The indices are those of its members.
pub enum ValueSource {
    /// The values of these members are passed on.
    Pass(Vec<usize>),
    /// They are passed on through a function that makes rustc compare the types.
    Check(Vec<usize>, Callee),
    /// They are the arguments of an action or a hook.
    Call(Vec<usize>, Callee),
}

impl ValueSource {
    /// The members whose values are taken.
    pub fn members(&self) -> &[usize] {
        let (Self::Pass(members) | Self::Check(members, _) | Self::Call(members, _)) = self;
        members
    }
}

/// An alternative of one instance of a rule.
pub struct AlternativeSite<'a> {
    pub rule: &'a Rule,
    pub alternative: &'a Alternative,
    pub members: &'a [Member],
    pub ty: &'a Type,
}

/// Collects the actions and hooks.
#[derive(Default)]
pub struct Callees {
    pub semantics: Semantics,
    methods: Map<String, HookId>,
    /// The names of the hooks' associated types.
    hook_types: Set<String>,
}

impl Callees {
    /// Decides where the value at `site` comes from, and declares the action or hook that it needs.
    pub fn value_source(
        &mut self,
        site: &AlternativeSite<'_>,
        terms: &Terms,
    ) -> Result<ValueSource, Diagnostic> {
        let is_record = site.rule.alternatives.len() == 1 && is_hooked(site.rule);
        if matches!(site.alternative.arrow, Arrow::None) && !is_record {
            return self.pass(site, terms);
        }
        let mut bound = Vec::new();
        let mut parameters = Vec::new();
        for (at, part) in site.alternative.parts.iter().enumerate() {
            if let Some(binding) = &part.binding {
                let ty = terms.all[site.members[at].term].ty.clone();
                check_unmixed(&ty, part.expr.loc)?;
                parameters.push(Parameter {
                    name: binding.name.text.clone(),
                    is_mut: binding.is_mut,
                    ty,
                });
                bound.push(at);
            }
        }
        check_unmixed(site.ty, site.rule.name.loc)?;
        // `x:X => x` is how many grammars write their tiers. With no call, it is a unit production.
        if let (Arrow::Action(code), [only]) = (&site.alternative.arrow, &parameters[..])
            && code.text.trim() == only.name
            && only.ty == *site.ty
            && only.ty != Type::UNIT
        {
            return Ok(ValueSource::Pass(bound));
        }
        let callee = match &site.alternative.arrow {
            Arrow::Action(code) | Arrow::Fallible(code) => {
                self.action(site, parameters, Some(code.clone()))
            }
            Arrow::Hook(label) if rust::is_reserved(&label.text) => {
                let error =
                    Diagnostic::error(format!("Rust does not allow `{}` as a label", label.text));
                return Err(error.at(label.loc, ""));
            }
            Arrow::Hook(label) => self.hook(site, Some(&label.text), parameters)?,
            Arrow::None => self.hook(site, None, parameters)?,
        };
        Ok(ValueSource::Call(bound, callee))
    }

    /// Handles an alternative with no arrow, whose members must already have the rule's type.
    fn pass(
        &mut self,
        site: &AlternativeSite<'_>,
        terms: &Terms,
    ) -> Result<ValueSource, Diagnostic> {
        if *site.ty == Type::UNIT {
            return Ok(ValueSource::Pass(Vec::new()));
        }
        let (loc, ty) = (site.alternative.loc, terms.sequence_type(site.members));
        check_unmixed(&ty, loc)?;
        if ty == *site.ty {
            return Ok(ValueSource::Pass(valued(site.members)));
        }
        if ty.surely_differs(site.ty) {
            let message = format!("this alternative has the type `{ty}`, not `{}`", site.ty);
            let mut error = Diagnostic::error(message)
                .at(loc, "with no arrow, it passes on the values that are not literals");
            error = match (&ty, site.ty) {
                (Type::Hook(inner), Type::Hook(_)) => wrapping(error, site, inner)
                    .help(format!("or give both rules one type: `: {}`", site.ty)),
                _ if site.ty.has_hook() => {
                    error.help("bind its values, and give it a label, `-> Label`")
                }
                _ => error.help("give it an action, `=> …`"),
            };
            return Err(error);
        }
        let parameter = Parameter { name: "value".to_owned(), is_mut: false, ty };
        Ok(ValueSource::Check(valued(site.members), self.action(site, vec![parameter], None)))
    }

    fn action(
        &mut self,
        site: &AlternativeSite<'_>,
        parameters: Vec<Parameter>,
        code: Option<Text>,
    ) -> Callee {
        Callee::Action(self.semantics.actions.push(Action {
            rule: site.rule.name.text.clone(),
            loc: site.alternative.loc,
            docs: site.alternative.docs.clone(),
            parameters,
            ty: site.ty.clone(),
            code,
            is_fallible: matches!(site.alternative.arrow, Arrow::Fallible(_)),
        }))
    }

    fn hook(
        &mut self,
        site: &AlternativeSite<'_>,
        label: Option<&String>,
        parameters: Vec<Parameter>,
    ) -> Result<Callee, Diagnostic> {
        let loc = site.alternative.loc;
        let owner = if let Type::Hook(name) = site.ty { name } else { &site.rule.name.text };
        let method = match label {
            Some(label) => format!("{}_{}", snake_case(owner), snake_case(label)),
            None => snake_case(owner),
        };
        if rust::is_reserved(&method) || rust::is_reserved(owner) || method == "max_depth" {
            let error = Diagnostic::error(format!("a hook cannot be called `{method}`"));
            return Err(error.at(loc, "rename the rule or the label"));
        }
        if parameters.iter().any(|parameter| parameter.name == "span") {
            let error = Diagnostic::error("every hook already has a parameter `span`");
            return Err(error.at(loc, "bind another name"));
        }
        if let Some(&id) = self.methods.get(&method) {
            let first = &self.semantics.hooks[id];
            let key = |p: &Parameter| (p.name.clone(), p.ty.clone());
            if first.ty == *site.ty
                && first.parameters.iter().map(key).eq(parameters.iter().map(key))
            {
                return Ok(Callee::Hook(id));
            }
            let help = if first.loc == loc {
                "the instances of a rule share its hooks: give it a type and an action, or write it out twice"
            } else {
                "bind the same names and types in both, or use two labels"
            };
            return Err(Diagnostic::error(format!("the hook `{method}` has two signatures"))
                .at(loc, signature(&parameters, site.ty))
                .at(first.loc, signature(&first.parameters, &first.ty))
                .help(help));
        }
        let id = self.semantics.hooks.push(Hook {
            method: method.clone(),
            label: label.cloned(),
            loc,
            rank: site.alternative.rank,
            docs: site.alternative.docs.clone(),
            parameters,
            ty: site.ty.clone(),
        });
        self.methods.insert(method, id);
        if let Type::Hook(name) = site.ty {
            self.hook_types.insert(name.clone());
        }
        Ok(Callee::Hook(id))
    }

    /// Checks that some hook makes each `Self::Name` in `ty`.
    pub fn check_hook_types(&self, ty: &Type, loc: Loc) -> Result<(), Diagnostic> {
        let mut result = Ok(());
        ty.walk(&mut |ty| {
            if let Type::Hook(name) = ty
                && !self.hook_types.contains(name)
            {
                let error = Diagnostic::error(format!("no hook makes a `Self::{name}`"));
                result = Err(error
                    .at(loc, "")
                    .suggest(name, self.hook_types.iter().map(String::as_str)));
            }
        });
        result
    }
}

/// Adds the fix that binds the one value at `site`, a `Self::inner`, and labels the alternative.
fn wrapping(error: Diagnostic, site: &AlternativeSite<'_>, inner: &str) -> Diagnostic {
    let part = &site.alternative.parts[valued(site.members)[0]];
    let (binding, label) = (rust::escaped(&snake_case(inner)) + ":", format!(" -> {inner}"));
    let message = format!("bind it, and give it a label: `{binding}{}{label}`", part.expr);
    let mut edits = vec![TextEdit::insert_after(site.alternative.loc, label)];
    if part.binding.is_none() {
        edits.insert(0, TextEdit::insert_before(part.expr.loc, binding));
    }
    error.fix(Fix::new(message, edits))
}

fn signature(parameters: &[Parameter], ty: &Type) -> String {
    let parameters: Vec<String> =
        parameters.iter().map(|p| format!("{}: {}", p.name, p.ty)).collect_vec();
    format!("({}) -> {ty}", parameters.join(", "))
}

fn check_unmixed(ty: &Type, loc: Loc) -> Result<(), Diagnostic> {
    if !ty.any(|ty| *ty == Type::Mixed) {
        return Ok(());
    }
    Err(Diagnostic::error("the choices of this group have different types")
        .at(loc, "so it has no value")
        .help("make the group a rule, with an action or a hook for each choice"))
}
