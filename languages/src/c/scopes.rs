//! Which names mean a type at the place that the parser has reached.

use std::collections::HashMap;

/// What gcc declares with `typedef` before any text.
const BUILT_IN_TYPES: &[&str] = &[
    "__builtin_va_list",
    "__builtin_ms_va_list",
    "__builtin_sysv_va_list",
    "__int128_t",
    "__uint128_t",
    "__float80",
    "__float128",
];

/// The ordinary identifiers of all open scopes. Tags, members and labels hide no type, and are not
/// here. Use a new one for each text.
#[derive(Debug)]
pub struct Scopes<'input> {
    /// For each name, whether each of its declarations is a type's. The innermost is last.
    meanings: HashMap<&'input str, Vec<bool>>,
    innermost: Scope<'input>,
    outer: Vec<Scope<'input>>,
}

#[derive(Debug, Default)]
struct Scope<'input> {
    names: Vec<&'input str>,
    /// Whether its latest declaration has `typedef`. A declaration within another one, such as a
    /// parameter's, always has a scope of its own.
    is_in_typedef: bool,
}

impl Default for Scopes<'_> {
    fn default() -> Self {
        let meanings = BUILT_IN_TYPES.iter().map(|&name| (name, vec![true])).collect();
        Self { meanings, innermost: Scope::default(), outer: Vec::new() }
    }
}

impl<'input> Scopes<'input> {
    /// Whether `name` means a type, or `None` if it is not declared.
    #[must_use]
    pub fn is_type(&self, name: &str) -> Option<bool> {
        self.meanings.get(name)?.last().copied()
    }

    pub(super) fn enter(&mut self) {
        self.outer.push(std::mem::take(&mut self.innermost));
    }

    /// Opens a scope in which `values` are declared.
    pub(super) fn enter_with(&mut self, values: &[&'input str]) {
        self.enter();
        values.iter().for_each(|name| self.declare_value(name));
    }

    /// Closes the innermost scope, and gives its names.
    pub(super) fn leave(&mut self) -> Vec<&'input str> {
        let Some(outer) = self.outer.pop() else { return Vec::new() };
        let names = std::mem::replace(&mut self.innermost, outer).names;
        for name in &names {
            self.meanings.entry(name).or_default().pop();
        }
        names
    }

    pub(super) fn begin_declaration(&mut self, is_typedef: bool) {
        self.innermost.is_in_typedef = is_typedef;
    }

    /// Declares `name` as the specifiers of the present declaration say.
    pub(super) fn declare(&mut self, name: &'input str) {
        self.insert(name, self.innermost.is_in_typedef);
    }

    pub(super) fn declare_value(&mut self, name: &'input str) {
        self.insert(name, false);
    }

    fn insert(&mut self, name: &'input str, is_type: bool) {
        self.meanings.entry(name).or_default().push(is_type);
        self.innermost.names.push(name);
    }
}
