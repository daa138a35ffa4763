//! Prints a program again, with only the parentheses that it needs.

use crate::DEEPEST_INDENT;
use crate::ast::*;
use crate::visit::Visitor;

/// The visitor that turns an AST back into MiniJava.
#[derive(Default)]
pub struct PrettyPrint {
    text: String,
    depth: usize,
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    And,
    Less,
    Sum,
    Product,
    Not,
    Postfix,
}

fn binding(expr: &Expr<'_>) -> Binding {
    match expr.kind {
        ExprKind::Binary(_, Operator::And, _) => Binding::And,
        ExprKind::Binary(_, Operator::Less, _) => Binding::Less,
        ExprKind::Binary(_, Operator::Plus | Operator::Minus, _) => Binding::Sum,
        ExprKind::Binary(_, Operator::Times, _) => Binding::Product,
        ExprKind::Not(_) => Binding::Not,
        _ => Binding::Postfix,
    }
}

impl PrettyPrint {
    /// The text of `program`.
    pub fn program(program: &Program<'_>) -> String {
        let mut printer = Self::default();
        printer.visit_program(program);
        printer.text + "\n"
    }

    fn put(&mut self, pieces: &[&str]) {
        self.text.extend(pieces.iter().copied());
    }

    fn line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("    ", self.depth.min(DEEPEST_INDENT)));
    }

    fn braces(&mut self, inside: impl FnOnce(&mut Self)) {
        self.put(&["{"]);
        self.depth += 1;
        inside(self);
        self.depth -= 1;
        if !self.text.ends_with('{') {
            self.line();
        }
        self.put(&["}"]);
    }

    fn list<T>(&mut self, items: &[T], mut visit: impl FnMut(&mut Self, &T)) {
        self.put(&["("]);
        for (at, item) in items.iter().enumerate() {
            self.put(&[if at == 0 { "" } else { ", " }]);
            visit(self, item);
        }
        self.put(&[")"]);
    }

    fn declarations(&mut self, variables: &[Variable<'_>]) {
        for variable in variables {
            self.line();
            self.visit_variable(variable);
            self.put(&[";"]);
        }
    }

    fn statements(&mut self, statements: &[Statement<'_>]) {
        for statement in statements {
            self.line();
            self.visit_statement(statement);
        }
    }

    /// Prints what an `if`, an `else` or a `while` governs. Returns whether that is a block.
    fn branch(&mut self, statement: &Statement<'_>) -> bool {
        let is_block = matches!(statement.kind, StatementKind::Block(_));
        if is_block {
            self.put(&[" "]);
            self.visit_statement(statement);
        } else {
            self.depth += 1;
            self.statements(std::slice::from_ref(statement));
            self.depth -= 1;
        }
        is_block
    }

    fn between(&mut self, before: &str, expr: &Expr<'_>, after: &str) {
        self.put(&[before]);
        self.visit_expr(expr);
        self.put(&[after]);
    }

    fn operand(&mut self, expr: &Expr<'_>, needs_parentheses: bool) {
        if needs_parentheses { self.between("(", expr, ")") } else { self.visit_expr(expr) }
    }
}

impl<'a> Visitor<'a> for PrettyPrint {
    fn visit_main_class(&mut self, class: &MainClass<'a>) {
        self.put(&["class ", class.name.text, " "]);
        self.braces(|out| {
            out.line();
            out.put(&["public static void main(String[] ", class.arguments.text, ") "]);
            out.braces(|out| out.statements(std::slice::from_ref(&class.body)));
        });
    }

    fn visit_class(&mut self, class: &Class<'a>) {
        self.put(&["\n\nclass ", class.name.text, " "]);
        if let Some(parent) = class.parent {
            self.put(&["extends ", parent.text, " "]);
        }
        self.braces(|out| {
            out.declarations(&class.fields);
            class.methods.iter().for_each(|method| out.visit_method(method));
        });
    }

    fn visit_method(&mut self, method: &Method<'a>) {
        if !self.text.ends_with('{') {
            self.put(&["\n"]);
        }
        self.line();
        self.put(&["public ", method.returns.text(), " ", method.name.text]);
        self.list(&method.parameters, Self::visit_variable);
        self.put(&[" "]);
        self.braces(|out| {
            out.declarations(&method.locals);
            out.statements(&method.body);
            out.line();
            out.between("return ", &method.result, ";");
        });
    }

    fn visit_variable(&mut self, variable: &Variable<'a>) {
        self.put(&[variable.ty.text(), " ", variable.name.text]);
    }

    fn visit_statement(&mut self, statement: &Statement<'a>) {
        match &statement.kind {
            StatementKind::Block(body) => self.braces(|out| out.statements(body)),
            StatementKind::If { condition, then, otherwise } => {
                self.between("if (", condition, ")");
                if self.branch(then) {
                    self.put(&[" "])
                } else {
                    self.line()
                }
                if let StatementKind::If { .. } = otherwise.kind {
                    self.put(&["else "]);
                    self.visit_statement(otherwise);
                } else {
                    self.put(&["else"]);
                    self.branch(otherwise);
                }
            }
            StatementKind::While { condition, body } => {
                self.between("while (", condition, ")");
                self.branch(body);
            }
            StatementKind::Print(value) => self.between("System.out.println(", value, ");"),
            StatementKind::Assign { target, value } => {
                self.put(&[target.text]);
                self.between(" = ", value, ";");
            }
            StatementKind::AssignElement { array, index, value } => {
                self.put(&[array.text]);
                self.between("[", index, "]");
                self.between(" = ", value, ";");
            }
        }
    }

    fn visit_expr(&mut self, expr: &Expr<'a>) {
        let is_looser = |inner| binding(inner) < binding(expr);
        match &expr.kind {
            ExprKind::Binary(left, operator, right) => {
                self.operand(left, is_looser(left));
                self.put(&[" ", operator.text(), " "]);
                // All operators group to the left.
                self.operand(right, binding(right) <= binding(expr));
            }
            ExprKind::Not(operand) => {
                self.put(&["!"]);
                self.operand(operand, is_looser(operand));
            }
            ExprKind::Index { array, index } => {
                // To Java, `new int[1][0]` has two dimensions.
                self.operand(
                    array,
                    is_looser(array) || matches!(array.kind, ExprKind::NewArray(_)),
                );
                self.between("[", index, "]");
            }
            ExprKind::Length(array) => {
                self.operand(array, is_looser(array));
                self.put(&[".length"]);
            }
            ExprKind::Call { receiver, method, arguments } => {
                self.operand(receiver, is_looser(receiver));
                self.put(&[".", method.text]);
                self.list(arguments, Self::visit_expr);
            }
            ExprKind::NewArray(length) => self.between("new int[", length, "]"),
            ExprKind::NewObject(class) => self.put(&["new ", class.text, "()"]),
            ExprKind::Number(digits) => self.put(&[digits]),
            ExprKind::Boolean(value) => self.put(&[if *value { "true" } else { "false" }]),
            ExprKind::This => self.put(&["this"]),
            ExprKind::Variable(name) => self.put(&[name.text]),
        }
    }
}
