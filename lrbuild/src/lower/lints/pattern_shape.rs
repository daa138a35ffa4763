//! A Rust pattern, reduced to what decides which values it matches.

use std::ops::RangeInclusive;

use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Expr, Lit, Pat, Token};

use crate::base::Collect;

pub enum Shape {
    /// `_`, which in the pattern of a token with a type marks the value.
    Wildcard,
    /// A name that is surely a variable, and so matches anything.
    Binding(String),
    Or(Vec<Shape>),
    /// A variant, a constant, a string, a tuple or a slice, with the fields that it tests. Those of
    /// a tuple are called `0`, `1` and so on, and after a `..` they count from the end: `-1`.
    Constructor(String, Vec<(String, Shape)>),
    /// Integers, bytes or characters.
    Range(RangeInclusive<i128>),
    /// Only rustc knows what this matches.
    Opaque,
}

impl Shape {
    /// `is_imported` tells whether a `use` item brings in a name.
    pub fn parse(text: &str, is_imported: &dyn Fn(&str) -> bool) -> Self {
        Pat::parse_multi.parse_str(text).map_or(Self::Opaque, |it| Self::new(&it, is_imported))
    }

    fn new(pattern: &Pat, is_imported: &dyn Fn(&str) -> bool) -> Self {
        let inner = |pattern: &Pat| Self::new(pattern, is_imported);
        match pattern {
            Pat::Wild(_) => Self::Wildcard,
            Pat::Paren(it) => inner(&it.pat),
            Pat::Reference(it) => inner(&it.pat),
            Pat::Or(it) => Self::Or(it.cases.iter().map(inner).collect_vec()),
            Pat::Ident(it) => {
                let name = it.ident.to_string();
                // Rust takes a name for a variant or a constant if one is in scope, and those
                // begin with a capital by convention.
                let is_lower = name.starts_with(|c: char| c.is_ascii_lowercase() || c == '_');
                match &it.subpat {
                    Some((_, tested)) => inner(tested),
                    None if is_lower && !is_imported(&name) => Self::Binding(name),
                    None => Self::Constructor(name, Vec::new()),
                }
            }
            Pat::Path(it) => Self::named(it.qself.as_ref(), &it.path, Vec::new()),
            Pat::TupleStruct(it) => {
                Self::named(it.qself.as_ref(), &it.path, positional(&it.elems, inner))
            }
            Pat::Struct(it) => {
                let field = |field: &syn::FieldPat| match &field.member {
                    syn::Member::Named(name) => (name.to_string(), inner(&field.pat)),
                    syn::Member::Unnamed(at) => (at.index.to_string(), inner(&field.pat)),
                };
                Self::named(it.qself.as_ref(), &it.path, it.fields.iter().map(field).collect_vec())
            }
            Pat::Tuple(it) => Self::Constructor("()".to_owned(), positional(&it.elems, inner)),
            Pat::Slice(it) => {
                let rest = if it.elems.iter().any(is_rest) { ".." } else { "" };
                let name = format!("[{}{rest}]", it.elems.len());
                Self::Constructor(name, positional(&it.elems, inner))
            }
            Pat::Lit(it) => match &it.lit {
                Lit::Str(text) => Self::Constructor(format!("\"{}", text.value()), Vec::new()),
                Lit::Bool(flag) => Self::Constructor(flag.value.to_string(), Vec::new()),
                other => number(other).map_or(Self::Opaque, |it| Self::Range(it..=it)),
            },
            Pat::Range(it) => range(it).map_or(Self::Opaque, Self::Range),
            _ => Self::Opaque,
        }
    }

    fn named(qself: Option<&syn::QSelf>, path: &syn::Path, fields: Vec<(String, Self)>) -> Self {
        if qself.is_some() || path.segments.iter().any(|it| !it.arguments.is_none()) {
            return Self::Opaque;
        }
        let names: Vec<String> = path.segments.iter().map(|it| it.ident.to_string()).collect_vec();
        Self::Constructor(names.join("::"), fields)
    }

    /// Whether every value that matches `other` surely matches `self`. Each comparison takes one
    /// from `work`, and the answer is no once that has run out.
    pub fn covers(&self, other: &Self, work: &mut usize) -> bool {
        if *work == 0 {
            return false;
        }
        *work -= 1;
        match (self, other) {
            (Self::Wildcard | Self::Binding(_), _) => true,
            (_, Self::Or(cases)) => cases.iter().all(|case| self.covers(case, work)),
            (Self::Or(cases), _) => cases.iter().any(|case| case.covers(other, work)),
            (Self::Range(ours), Self::Range(theirs)) => {
                ours.contains(theirs.start()) && ours.contains(theirs.end())
            }
            (Self::Constructor(name, ours), Self::Constructor(other_name, theirs)) => {
                name == other_name
                    && ours.iter().all(|(field, shape)| {
                        let theirs = theirs.iter().find(|(other, _)| other == field);
                        shape.covers(theirs.map_or(&Self::Wildcard, |it| &it.1), work)
                    })
            }
            _ => false,
        }
    }

    /// The fewest and the most `_`s that take part in one match, if no part is opaque.
    pub fn wildcards(&self) -> Option<(usize, usize)> {
        match self {
            Self::Wildcard => Some((1, 1)),
            Self::Binding(_) | Self::Range(_) => Some((0, 0)),
            Self::Opaque => None,
            Self::Or(cases) => cases.iter().try_fold((usize::MAX, 0), |(fewest, most), case| {
                case.wildcards().map(|it| (fewest.min(it.0), most.max(it.1)))
            }),
            Self::Constructor(_, fields) => fields.iter().try_fold((0, 0), |sum, (_, field)| {
                field.wildcards().map(|it| (sum.0 + it.0, sum.1 + it.1))
            }),
        }
    }

    /// The choices at the top of the pattern.
    pub fn cases(&self) -> &[Self] {
        match self {
            Self::Or(cases) => cases,
            only => std::slice::from_ref(only),
        }
    }
}

fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(it) => it.subpat.as_ref().is_some_and(|(_, tested)| is_rest(tested)),
        other => matches!(other, Pat::Rest(_)),
    }
}

fn positional(
    fields: &Punctuated<Pat, Token![,]>,
    shape: impl Fn(&Pat) -> Shape,
) -> Vec<(String, Shape)> {
    let rest = fields.iter().position(is_rest).unwrap_or(fields.len());
    let name = |at| if at < rest { format!("{at}") } else { format!("-{}", fields.len() - at) };
    let tested = fields.iter().enumerate().filter(|(at, _)| *at != rest);
    tested.map(|(at, field)| (name(at), shape(field))).collect_vec()
}

fn number(literal: &Lit) -> Option<i128> {
    match literal {
        Lit::Int(it) => it.base10_parse().ok(),
        Lit::Byte(it) => Some(it.value().into()),
        Lit::Char(it) => Some(u32::from(it.value()).into()),
        _ => None,
    }
}

fn range(range: &syn::PatRange) -> Option<RangeInclusive<i128>> {
    let bound = |expr: &Option<Box<Expr>>, if_open| match expr.as_deref() {
        None => Some(if_open),
        Some(Expr::Lit(it)) => number(&it.lit),
        Some(_) => None,
    };
    let leaves_out_end =
        matches!(range.limits, syn::RangeLimits::HalfOpen(_)) && range.end.is_some();
    let last = bound(&range.end, i128::MAX)?.checked_sub(leaves_out_end.into())?;
    Some(bound(&range.start, i128::MIN)?..=last)
}
