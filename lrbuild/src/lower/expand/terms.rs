//! Terms: symbols with their names resolved and their parameters filled in. Equal terms are
//! interned, so that `X*` is the same helper rule wherever it stands.

use super::input::Input;
use crate::base::text::quoted;
use crate::base::{Collect, IndexVec, Map, index_type};
use crate::diagnostic::Diagnostic;
use crate::grammar::TokenId;
use crate::lower::model::lowered::WrittenId;
use crate::lower::model::semantics::Side;
use crate::lower::model::types::Type;
use crate::lower::names::{BuiltIn, Meaning, is_hooked};
use crate::source::Loc;
use crate::syntax::tree::{Condition, Expr, ExprKind, Repeat, Rule};

index_type!(TermId);

/// How deep arguments may nest, how long a term may be when written out, and how many parts its
/// type may have. Only a rule that grows without end gets there.
const DEEPEST: usize = 128;
const LONGEST: usize = 1 << 16;
const LARGEST_TYPE: usize = 1 << 12;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Token(TokenId),
    /// An instance of a written rule, with its arguments.
    Rule(WrittenId, Vec<TermId>),
    /// The choices of a group, each a sequence.
    Group(Vec<Vec<Member>>),
    Optional(TermId),
    Spanned(TermId),
    List(List),
    /// `@error`, which matches the token `error`.
    Caught(TokenId),
    Position(Side),
    /// The argument of a switch, which is compared and never matched.
    Word(String),
}

/// One symbol of a sequence.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Member {
    pub term: TermId,
    /// Whether a sequence with no arrow leaves this symbol out of its value.
    pub is_literal: bool,
}

/// `X*`, `X+`, or one of the `Sep` family.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct List {
    pub item: TermId,
    pub separator: Option<TermId>,
    pub may_be_empty: bool,
    /// Whether a separator may follow the last item.
    pub may_trail: bool,
}

pub struct TermInfo {
    pub term: Term,
    /// The term as a grammar would write it.
    pub name: String,
    pub ty: Type,
    /// The place of the term's first use.
    pub loc: Loc,
    depth: usize,
}

#[derive(Default)]
pub struct Terms {
    ids: Map<Term, TermId>,
    pub all: IndexVec<TermId, TermInfo>,
}

/// The rule that an expression stands in, and the arguments that it was given.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub rule: &'a Rule,
    pub arguments: &'a [TermId],
}

/// The indices of the members that make the value of a sequence with no arrow.
pub fn valued(members: &[Member]) -> Vec<usize> {
    (0..members.len()).filter(|&at| members.len() == 1 || !members[at].is_literal).collect_vec()
}

fn no_literal(loc: Loc) -> Diagnostic {
    Diagnostic::error("an argument that `#[if]` compares must be a literal").at(loc, "")
}

impl Terms {
    /// The term that `expr` stands for in the instance `within`.
    pub fn resolve(
        &mut self,
        expr: &Expr,
        within: Instance<'_>,
        input: Input<'_>,
    ) -> Result<Member, Diagnostic> {
        let mut inner = |expr| self.resolve(expr, within, input);
        let unresolved =
            || Diagnostic::error(format!("`{expr}` cannot be resolved")).at(expr.loc, "");
        let list = |item, separator, may_be_empty, may_trail| {
            Term::List(List { item, separator, may_be_empty, may_trail })
        };
        let term = match &expr.kind {
            ExprKind::Literal(text) => {
                Term::Token(input.tokens.literal(text).ok_or_else(unresolved)?)
            }
            ExprKind::Group(choices) => {
                let choices = choices
                    .iter()
                    .map(|sequence| sequence.iter().map(&mut inner).try_collect_vec());
                let choices: Vec<Vec<Member>> = choices.try_collect_vec()?;
                // A group of one symbol is that symbol, so that `(X)+` and `X+` are one list.
                if let [members] = &choices[..]
                    && let [only] = members[..]
                {
                    return Ok(Member { is_literal: false, ..only });
                }
                Term::Group(choices)
            }
            ExprKind::Repeat(item, Repeat::Optional) => Term::Optional(inner(item)?.term),
            ExprKind::Repeat(item, repeat) => {
                list(inner(item)?.term, None, *repeat == Repeat::Any, false)
            }
            ExprKind::Name(name, arguments) => {
                let meaning = input.names.meaning(name, within.rule, input.tokens);
                let meaning = meaning.ok_or_else(unresolved)?;
                let arguments = self.arguments(meaning, arguments, within, input)?;
                match meaning {
                    Meaning::Parameter(at) => return Ok(self.parameter(at, within, input)),
                    Meaning::Token(token) => Term::Token(token),
                    Meaning::Rule(rule) => Term::Rule(rule, arguments),
                    Meaning::BuiltIn(BuiltIn::Error) => {
                        Term::Token(input.tokens.error.ok_or_else(unresolved)?)
                    }
                    Meaning::BuiltIn(BuiltIn::Caught) => {
                        Term::Caught(input.tokens.error.ok_or_else(unresolved)?)
                    }
                    Meaning::BuiltIn(BuiltIn::Position(side)) => Term::Position(side),
                    Meaning::BuiltIn(BuiltIn::Spanned) => Term::Spanned(arguments[0]),
                    // A separator's value is dropped, so its span must not make another list.
                    Meaning::BuiltIn(sep) => list(
                        arguments[0],
                        Some(self.without_span(arguments[1])),
                        matches!(sep, BuiltIn::Sep | BuiltIn::SepEnd),
                        matches!(sep, BuiltIn::SepEnd | BuiltIn::SepEnd1),
                    ),
                }
            }
        };
        let term = self.intern(term, expr.loc, input)?;
        Ok(Member { term, is_literal: self.is_literal(term, input) })
    }

    /// The terms for the `arguments` that are given to what has this `meaning`.
    fn arguments(
        &mut self,
        meaning: Meaning,
        arguments: &[Expr],
        within: Instance<'_>,
        input: Input<'_>,
    ) -> Result<Vec<TermId>, Diagnostic> {
        let mut terms = Vec::new();
        for (at, argument) in arguments.iter().enumerate() {
            let is_switch =
                matches!(meaning, Meaning::Rule(it) if input.names.switches.has(it, at));
            terms.push(match &argument.kind {
                ExprKind::Literal(text) if is_switch => {
                    self.intern(Term::Word(text.clone()), argument.loc, input)?
                }
                ExprKind::Name(name, _) if within.rule.parameter(name).is_some() => {
                    self.resolve(argument, within, input)?.term
                }
                _ if is_switch => return Err(no_literal(argument.loc)),
                _ => self.resolve(argument, within, input)?.term,
            });
        }
        Ok(terms)
    }

    /// Whether `condition` holds in the instance `within`.
    pub fn holds(
        &self,
        condition: &Condition,
        within: Instance<'_>,
        input: Input<'_>,
    ) -> Result<bool, Diagnostic> {
        let name = &condition.parameter;
        let argument = within.rule.parameter(&name.text).map(|at| &self.all[within.arguments[at]]);
        let text = match argument.map(|it| &it.term) {
            Some(Term::Word(text)) => Some(text),
            Some(Term::Token(token)) => input.tokens.all[*token].literal.as_ref(),
            _ => None,
        };
        let text = text.ok_or_else(|| {
            no_literal(argument.map_or(name.loc, |it| it.loc)).at(name.loc, "it is compared here")
        })?;
        Ok(condition.literals.contains(text) != condition.is_negated)
    }

    /// `term`, with each `Spanned<…>` around it taken off.
    pub fn without_span(&self, mut term: TermId) -> TermId {
        while let Term::Spanned(inner) = self.all[term].term {
            term = inner;
        }
        term
    }

    /// The argument for the parameter with the index `at`. A literal argument still counts as a
    /// value if the rule's type names the parameter.
    fn parameter(&self, at: usize, within: Instance<'_>, input: Input<'_>) -> Member {
        let name = &within.rule.parameters[at].text;
        let is_in_type = within.rule.ty.as_ref().is_some_and(|ty| input.types.names(ty, name));
        let term = within.arguments[at];
        let is_literal = self.is_literal(term, input) && !is_in_type;
        Member { term, is_literal }
    }

    fn is_literal(&self, term: TermId, input: Input<'_>) -> bool {
        let Term::Token(token) = self.all[term].term else { return false };
        match &input.tokens.lexicon.tokens[token].external {
            Some(external) => external.payload.is_none(),
            None => input.tokens.all[token].literal.is_some() || input.tokens.error == Some(token),
        }
    }

    /// The id of `term`. It fails if the term is new and past the limits on size.
    pub fn intern(&mut self, term: Term, loc: Loc, input: Input<'_>) -> Result<TermId, Diagnostic> {
        if let Some(&id) = self.ids.get(&term) {
            return Ok(id);
        }
        let parts = match &term {
            Term::Token(_) | Term::Caught(_) | Term::Position(_) | Term::Word(_) => Vec::new(),
            Term::Rule(_, arguments) => arguments.clone(),
            Term::Group(choices) => {
                choices.iter().flatten().map(|member| member.term).collect_vec()
            }
            Term::Optional(inner) | Term::Spanned(inner) => vec![*inner],
            Term::List(list) => std::iter::once(list.item).chain(list.separator).collect_vec(),
        };
        let depth = 1 + parts.iter().map(|&part| self.all[part].depth).max().unwrap_or(0);
        let length: usize = parts.iter().map(|&part| self.all[part].name.len()).sum();
        let grows = || {
            Diagnostic::error("this symbol grows too large")
                .at(loc, "")
                .note("a rule that uses itself with a larger argument would expand without end")
        };
        if depth > DEEPEST || length > LONGEST {
            return Err(grows());
        }
        let ty = self.type_of(&term, input);
        if ty.size() > LARGEST_TYPE {
            return Err(grows());
        }
        let name = self.name_of(&term, input);
        let id = self.all.push(TermInfo { term: term.clone(), name, ty, loc, depth });
        self.ids.insert(term, id);
        Ok(id)
    }

    fn name_of(&self, term: &Term, input: Input<'_>) -> String {
        let name = |id: &TermId| self.all[*id].name.as_str();
        match term {
            Term::Token(token) => input.tokens.all[*token].name.clone(),
            Term::Caught(_) => "@error".to_owned(),
            Term::Position(Side::Start) => "@start".to_owned(),
            Term::Position(Side::End) => "@end".to_owned(),
            Term::Word(text) => quoted(text),
            Term::Rule(rule, arguments) if arguments.is_empty() => {
                input.names.rule(*rule).name.text.clone()
            }
            Term::Rule(rule, arguments) => {
                let arguments: Vec<&str> = arguments.iter().map(name).collect_vec();
                format!("{}<{}>", input.names.rule(*rule).name.text, arguments.join(", "))
            }
            Term::Group(choices) => {
                let choice =
                    |members: &Vec<Member>| self.sequence_name(members.iter().map(|m| m.term));
                format!("({})", choices.iter().map(choice).collect_vec().join(" | "))
            }
            Term::Optional(inner) => format!("{}?", name(inner)),
            Term::Spanned(inner) => format!("Spanned<{}>", name(inner)),
            Term::List(List { item, separator: None, may_be_empty, .. }) => {
                format!("{}{}", name(item), if *may_be_empty { '*' } else { '+' })
            }
            Term::List(List { item, separator: Some(separator), may_be_empty, may_trail }) => {
                let end = if *may_trail { "End" } else { "" };
                let one = if *may_be_empty { "" } else { "1" };
                format!("Sep{end}{one}<{}, {}>", name(item), name(separator))
            }
        }
    }

    pub fn sequence_name(&self, terms: impl Iterator<Item = TermId>) -> String {
        terms.map(|term| self.all[term].name.as_str()).collect_vec().join(" ")
    }

    fn type_of(&self, term: &Term, input: Input<'_>) -> Type {
        let boxed = |id: &TermId| Box::new(self.all[*id].ty.clone());
        match term {
            Term::Token(token) if input.tokens.error == Some(*token) => Type::Span,
            Term::Token(token) => {
                match input.tokens.lexicon.tokens[*token].external.as_ref().map(|e| &e.payload) {
                    Some(Some(payload)) => input.types.read(payload, &[]),
                    Some(None) if input.tokens.all[*token].literal.is_none() => Type::UNIT,
                    _ => Type::Text,
                }
            }
            Term::Rule(rule, arguments) => {
                let rule = input.names.rule(*rule);
                let names = rule.parameters.iter().map(|parameter| parameter.text.as_str());
                let arguments = names.zip(arguments.iter().map(|id| *boxed(id))).collect_vec();
                match &rule.ty {
                    Some(ty) => input.types.read(ty, &arguments),
                    None if is_hooked(rule) => Type::Hook(rule.name.text.clone()),
                    None => Type::UNIT,
                }
            }
            Term::Group(choices) => {
                let mut types = choices.iter().map(|members| self.sequence_type(members));
                let first = types.next().unwrap_or(Type::UNIT);
                if types.any(|other| first.surely_differs(&other)) { Type::Mixed } else { first }
            }
            Term::Caught(_) => input.types.caught(),
            Term::Position(_) => input.types.location(),
            Term::Word(_) => Type::UNIT,
            Term::Optional(inner) => Type::Option(boxed(inner)),
            Term::Spanned(inner) => Type::Spanned(boxed(inner)),
            Term::List(list) => Type::Vec(boxed(&list.item)),
        }
    }

    /// The type of a sequence with no arrow.
    pub fn sequence_type(&self, members: &[Member]) -> Type {
        let ty = |at: &usize| self.all[members[*at].term].ty.clone();
        match valued(members).as_slice() {
            [only] => ty(only),
            several => Type::Tuple(several.iter().map(ty).collect_vec()),
        }
    }
}
