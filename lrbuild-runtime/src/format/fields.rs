//! The labels of a tree's nodes, and which of their children the bindings name.
//!
//! A tree stores neither. Each node only has a *stamp*, a number that tells where in
//! [`Shapes`](super::Shapes) it was made. That leads to its *form*: one alternative of one rule,
//! with the rule's parameters filled in. A form has a *pattern*, which is matched against the
//! node's children when a field is asked for. For `"(" items:Sep<X, ","> ")"` it is:
//!
//! ```text
//! 0 Take "("    2 Take X, as `items`    4 Take ","    6 Take ")"
//! 1 Try 6       3 Try 6                 5 Jump 2
//! ```

#[derive(Clone, Copy)]
pub struct Fields<'a> {
    /// The labels and the names of the bindings.
    pub names: &'a [&'a str],
    /// For each stamp, an index of `forms`.
    pub stamps: &'a [u32],
    pub forms: &'a [Form],
    /// The patterns of all forms.
    pub steps: &'a [Step],
}

impl<'a> Fields<'a> {
    /// The table of a grammar with no label and no binding, and of a module of format 1.
    pub const NONE: Self = Self::new(&[], &[], &[], &[]);

    pub const fn new(
        names: &'a [&'a str],
        stamps: &'a [u32],
        forms: &'a [Form],
        steps: &'a [Step],
    ) -> Self {
        Self { names, stamps, forms, steps }
    }

    pub(crate) fn form_index(&self, stamp: u32) -> Option<usize> {
        self.stamps.get(stamp as usize).map(|&form| form as usize)
    }

    pub(crate) fn form(&self, stamp: u32) -> Option<&'a Form> {
        self.forms.get(self.form_index(stamp)?)
    }

    pub(crate) fn name(&self, name: NameId) -> Option<&'a str> {
        self.names.get(name.0.checked_sub(1)? as usize).copied()
    }

    pub(crate) fn pattern(&self, form: &Form) -> &'a [Step] {
        &self.steps[form.steps.0 as usize..form.steps.1 as usize]
    }
}

/// One more than an index of [`Fields::names`], or `NameId::NONE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NameId(pub u32);

impl NameId {
    pub const NONE: Self = Self(0);
}

#[derive(Clone, Copy)]
pub struct Form {
    /// What patterns call its nodes. A token's symbol is its kind, and those of rules follow. A rule
    /// with parameters has one for each list of arguments.
    pub symbol: u32,
    pub label: NameId,
    /// Where its pattern starts and ends in [`Fields::steps`]. It has none if it has no binding.
    pub steps: (u32, u32),
}

impl Form {
    pub const fn new([symbol, label, from, to]: [u32; 4]) -> Self {
        Self { symbol, label: NameId(label), steps: (from, to) }
    }

    /// The inverse of `new`.
    pub const fn numbers(&self) -> [u32; 4] {
        [self.symbol, self.label.0, self.steps.0, self.steps.1]
    }
}

/// A place is counted from the first step of the pattern, which has matched once it is past its last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The next child must be this symbol, and belongs to this field.
    Take(u32, NameId),
    /// Matching goes on with the next step, and at this place if that fails.
    Try(u32),
    Jump(u32),
}

impl Step {
    pub const fn new([sort, number, field]: [u32; 3]) -> Self {
        match sort {
            0 => Self::Take(number, NameId(field)),
            1 => Self::Try(number),
            _ => Self::Jump(number),
        }
    }

    /// The inverse of `new`.
    pub const fn numbers(&self) -> [u32; 3] {
        match *self {
            Self::Take(symbol, field) => [0, symbol, field.0],
            Self::Try(place) => [1, place, 0],
            Self::Jump(place) => [2, place, 0],
        }
    }
}
