//! What a parser is given by `with`: the hooks, the context, and the grammar's `parameters`.

use crate::lower::semantics::Passing;

pub struct Lent {
    /// What `with` and the actions call it.
    pub name: String,
    /// Its field in `__Values`.
    pub field: String,
    pub passing: Passing,
    /// Its type, without the reference if it is lent.
    pub ty: String,
}

impl Lent {
    /// Its whole type. `lifetime` is as for `Passing::reference`.
    pub fn spelled(&self, lifetime: &str) -> String {
        self.passing.reference(lifetime) + &self.ty
    }

    /// The expression that hands on what lies at `place`, and leaves it there.
    pub fn handed_on(&self, place: &str) -> String {
        match self.passing {
            Passing::Cloned => format!("::core::clone::Clone::clone(&{place})"),
            Passing::Lent => format!("&*{place}"),
            Passing::LentMutably => format!("&mut *{place}"),
        }
    }
}
