//! Writes a function from its named parts.

use super::code::{Code, angled};

/// The attribute of the large functions on the hot path. A debug build leaves them apart, since one
/// function with the locals of all would be slow to compile and take a lot of stack.
pub const INLINE_WHEN_OPTIMISED: &str = "#[cfg_attr(not(debug_assertions), inline(always))]";

#[derive(Default)]
pub struct Function {
    attributes: Vec<&'static str>,
    head: String,
    generics: String,
    parameters: Vec<String>,
    /// The arrow and the type, or nothing.
    result: String,
    bounds: Vec<String>,
    origin: Option<String>,
}

impl Function {
    /// `head` goes up to the name, as in `pub const fn new`.
    pub fn new(head: &str) -> Self {
        Self { head: head.to_owned(), ..Self::default() }
    }

    pub fn attribute(mut self, attribute: &'static str) -> Self {
        self.attributes.push(attribute);
        self
    }

    pub fn generics(self, parameters: &[String]) -> Self {
        Self { generics: angled(parameters), ..self }
    }

    /// Adds `self`, `&self` or `&mut self`.
    pub fn receiver(mut self, receiver: &str) -> Self {
        self.parameters.push(receiver.to_owned());
        self
    }

    pub fn parameter(mut self, pattern: &str, ty: &str) -> Self {
        self.parameters.push(format!("{pattern}: {ty}"));
        self
    }

    pub fn returns(self, ty: &str) -> Self {
        Self { result: format!(" -> {ty}"), ..self }
    }

    /// Sets the predicates of the `where` clause.
    pub fn bounds(self, bounds: &[String]) -> Self {
        Self { bounds: bounds.to_vec(), ..self }
    }

    /// Makes each line of the signature end with a comment that names this place in the grammar.
    pub fn origin(self, place: String) -> Self {
        Self { origin: Some(place), ..self }
    }

    /// Writes the function with a body.
    pub fn define(&self, out: &mut Code, body: impl FnOnce(&mut Code)) {
        self.signature(out, true);
        out.indented(body);
        out.line("}");
    }

    /// Writes the function with a body of one line.
    pub fn define_as(&self, out: &mut Code, body: &str) {
        self.define(out, |out| out.line(body));
    }

    /// Writes the function with no body, as a trait's required method. It must have no bounds.
    pub fn declare(&self, out: &mut Code) {
        debug_assert!(self.bounds.is_empty());
        self.signature(out, false);
    }

    fn signature(&self, out: &mut Code, has_body: bool) {
        for attribute in &self.attributes {
            out.line(attribute);
        }
        let end = match (has_body, self.bounds.is_empty()) {
            (false, _) => ";",
            (true, true) => " {",
            (true, false) => "",
        };
        out.remarked(self.origin.as_deref(), |out| {
            let open = format!("{}{}(", self.head, self.generics);
            out.list(&open, &self.parameters, &format!("){}{end}", self.result));
            if !self.bounds.is_empty() {
                where_clause(out, &self.bounds);
            }
        });
    }
}

/// Writes `head where bounds { … }`, for an `impl` or a `struct`.
pub fn bounded_block(out: &mut Code, head: &str, bounds: &[String], body: impl FnOnce(&mut Code)) {
    if bounds.is_empty() {
        return out.block(head, body);
    }
    out.line(head);
    where_clause(out, bounds);
    out.indented(body);
    out.line("}");
}

/// Writes the clause, and the brace that opens the body after it.
fn where_clause(out: &mut Code, bounds: &[String]) {
    out.between("where", "{", |out| {
        for bound in bounds {
            out.line(&format!("{bound},"));
        }
    });
}
