//! Walks a file's AST for what else `gofmt` refuses.

use lrbuild_runtime::Span;

use super::syntax::parser::ast::{self, Clause, Expr, Head, Statement, Type, Visitor};
use crate::SyntaxError;

pub fn check<'a>(file: &'a ast::File<'a>, text: &'a str) -> Result<(), SyntaxError> {
    let mut rules = Rules { text, outcome: Ok(()) };
    rules.visit_file(file);
    rules.outcome
}

struct Rules<'a> {
    text: &'a str,
    /// The first error so far.
    outcome: Result<(), SyntaxError>,
}

impl Rules<'_> {
    fn require(&mut self, holds: bool, span: Span, message: &str) {
        if !holds && self.outcome.is_ok() {
            self.outcome = Err(SyntaxError::new(span, message));
        }
    }

    fn targets(&mut self, targets: &[Expr<'_>], operator: &str) {
        if operator != ":=" {
            return;
        }
        for target in targets {
            let is_name = matches!(target, Expr::Name { .. });
            self.require(is_name, target.span(), "only a name can stand before `:=`");
        }
    }

    /// Checks what follows `switch`, and tells whether it makes this a type switch.
    fn tag(&mut self, tag: &Statement<'_>) -> bool {
        let is_guard = match tag {
            Statement::Expr { value, .. } => return is_type_of(value),
            Statement::Assign { targets, operator: ":=", values, .. } => {
                matches!((&targets[..], &values[..]), ([_], [value]) if is_type_of(value))
            }
            _ => false,
        };
        self.require(is_guard, tag.span(), "expected an expression, found a statement");
        is_guard
    }

    fn case(&mut self, head: &Head<'_>, is_on_type: bool) {
        let Head::Options { options, .. } = head else { return };
        for option in options {
            if is_on_type {
                self.require(may_be_type(option), option.span(), "expected a type");
            } else {
                let is_type = matches!(bare(option), Expr::Type { .. });
                self.require(!is_type, option.span(), "expected an expression, found a type");
            }
        }
    }

    fn sized(&mut self, ty: &Type<'_>) {
        let is_counted = matches!(ty, Type::CountedArray { .. });
        self.require(!is_counted, ty.span(), "only a composite literal can have the length `...`");
    }
}

impl<'a> Visitor<'a> for Rules<'a> {
    fn visit_import(&mut self, import: &'a ast::Import<'a>) {
        self.require(is_import_path(import.path), import.span, "this is no valid import path");
    }

    fn visit_declaration(&mut self, declaration: &'a ast::Declaration<'a>) {
        if let ast::Declaration::Constants { specs, .. } = declaration
            && let Some(first) = specs.first()
        {
            let has_value = matches!(first, ast::Constants::Given { .. });
            self.require(has_value, first.span(), "the first constant needs a value");
        }
        ast::walk_declaration(self, declaration);
    }

    fn visit_statement(&mut self, statement: &'a Statement<'a>) {
        let is_constraint = self.text[statement.span().start..].starts_with('~');
        self.require(!is_constraint, statement.span(), "a statement cannot start with `~`");
        match statement {
            Statement::Assign { targets, operator, .. } => self.targets(targets, operator),
            Statement::Switch { tag, clauses, .. } => {
                let is_on_type = tag.as_ref().is_some_and(|tag| self.tag(tag));
                for clause in clauses {
                    if let Clause::Case { head, .. } = clause {
                        self.case(head, is_on_type);
                    }
                }
            }
            _ => {}
        }
        ast::walk_statement(self, statement);
    }

    fn visit_receivers(&mut self, receivers: &'a ast::Receivers<'a>) {
        self.require(receivers.targets.len() <= 2, receivers.span, "at most two values come here");
        self.targets(&receivers.targets, receivers.operator);
        ast::walk_receivers(self, receivers);
    }

    fn visit_expr(&mut self, expr: &'a Expr<'a>) {
        match expr {
            Expr::Type { ty, .. } => self.sized(ty),
            Expr::Composite { ty, elements, .. } => {
                match &**ty {
                    Expr::Type { ty, .. } => self.visit_type(ty),
                    name => self.visit_expr(name),
                }
                return elements.iter().for_each(|element| self.visit_element(element));
            }
            _ => {}
        }
        ast::walk_expr(self, expr);
    }

    fn visit_field(&mut self, field: &'a ast::Field<'a>) {
        if let ast::Field::Named { names, ty, .. } = field
            && names.len() == 1
        {
            self.sized(ty);
        }
        ast::walk_field(self, field);
    }

    fn visit_named(&mut self, parameters: &'a ast::Named<'a>) {
        if parameters.variadic.is_none() {
            self.sized(&parameters.ty);
        }
        ast::walk_named(self, parameters);
    }
}

fn is_type_of(expr: &Expr<'_>) -> bool {
    matches!(expr, Expr::TypeOf { .. })
}

/// `expr` without the parentheses around it.
fn bare<'e, 'a>(mut expr: &'e Expr<'a>) -> &'e Expr<'a> {
    while let Expr::Parenthesised { inner, .. } = expr {
        expr = inner;
    }
    expr
}

fn may_be_type(expr: &Expr<'_>) -> bool {
    match bare(expr) {
        Expr::Type { .. } => true,
        Expr::Star { operand, .. } => may_be_type(operand),
        Expr::Index { value, index, .. } => may_be_type_name(value) && may_be_type(index),
        other => may_be_type_name(other),
    }
}

fn may_be_type_name(expr: &Expr<'_>) -> bool {
    match expr {
        Expr::Selector { value, .. } => matches!(**value, Expr::Name { .. }),
        other => matches!(other, Expr::Name { .. }),
    }
}

/// The restriction that the specification allows a compiler in "Import declarations".
fn is_import_path(literal: &str) -> bool {
    let is_barred = |c: char| {
        c.is_whitespace() || c.is_control() || "!\"#$%&'()*,:;<=>?[\\]^`{|}\u{FFFD}".contains(c)
    };
    unquoted(literal).is_some_and(|path| !path.is_empty() && !path.contains(is_barred))
}

/// The value of a string. It is `None` for one that no path can be: one that is not UTF-8, or has
/// an escape such as `\n`.
fn unquoted(literal: &str) -> Option<String> {
    let inner = &literal[1..literal.len() - 1];
    if literal.starts_with('`') {
        return Some(inner.replace('\r', ""));
    }
    let mut pieces = inner.split('\\');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (digits, radix) = match piece.as_bytes().first()? {
            b'0'..=b'3' => (0..3, 8),
            b'x' => (1..3, 16),
            b'u' => (1..5, 16),
            b'U' => (1..9, 16),
            _ => return None,
        };
        let code = u32::from_str_radix(piece.get(digits.clone())?, radix).ok()?;
        match digits.end {
            3 => bytes.push(u8::try_from(code).ok()?),
            _ => bytes.extend(char::from_u32(code)?.to_string().bytes()),
        }
        bytes.extend(piece[digits.end..].bytes());
    }
    String::from_utf8(bytes).ok()
}
