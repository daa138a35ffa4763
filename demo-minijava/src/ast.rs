//! The abstract syntax tree. Names borrow from the source text.
#![allow(missing_docs, reason = "the grammar says what each field is")]

use lrbuild_runtime::Span;

#[derive(Debug)]
pub struct Program<'a> {
    pub span: Span,
    pub main: MainClass<'a>,
    pub classes: Vec<Class<'a>>,
}

#[derive(Debug)]
pub struct MainClass<'a> {
    pub span: Span,
    pub name: Name<'a>,
    pub arguments: Name<'a>,
    pub body: Statement<'a>,
}

#[derive(Debug)]
pub struct Class<'a> {
    pub span: Span,
    pub name: Name<'a>,
    pub parent: Option<Name<'a>>,
    pub fields: Vec<Variable<'a>>,
    pub methods: Vec<Method<'a>>,
}

#[derive(Debug)]
pub struct Method<'a> {
    pub span: Span,
    pub returns: Type<'a>,
    pub name: Name<'a>,
    pub parameters: Vec<Variable<'a>>,
    pub locals: Vec<Variable<'a>>,
    pub body: Vec<Statement<'a>>,
    pub result: Expr<'a>,
}

/// A field, a parameter or a local variable.
#[derive(Debug)]
pub struct Variable<'a> {
    pub span: Span,
    pub ty: Type<'a>,
    pub name: Name<'a>,
}

#[derive(Debug)]
pub struct Type<'a> {
    pub span: Span,
    pub kind: TypeKind<'a>,
}

#[derive(Debug)]
pub enum TypeKind<'a> {
    IntArray,
    Int,
    Boolean,
    Class(Name<'a>),
}

#[derive(Debug)]
pub struct Statement<'a> {
    pub span: Span,
    pub kind: StatementKind<'a>,
}

#[derive(Debug)]
pub enum StatementKind<'a> {
    Block(Vec<Statement<'a>>),
    If { condition: Expr<'a>, then: Box<Statement<'a>>, otherwise: Box<Statement<'a>> },
    While { condition: Expr<'a>, body: Box<Statement<'a>> },
    Print(Expr<'a>),
    Assign { target: Name<'a>, value: Expr<'a> },
    AssignElement { array: Name<'a>, index: Expr<'a>, value: Expr<'a> },
}

#[derive(Debug)]
pub struct Expr<'a> {
    /// The span leaves out any parentheses around the expression.
    pub span: Span,
    pub kind: ExprKind<'a>,
}

#[derive(Debug)]
pub enum ExprKind<'a> {
    Binary(Box<Expr<'a>>, Operator, Box<Expr<'a>>),
    Not(Box<Expr<'a>>),
    Index {
        array: Box<Expr<'a>>,
        index: Box<Expr<'a>>,
    },
    Length(Box<Expr<'a>>),
    Call {
        receiver: Box<Expr<'a>>,
        method: Name<'a>,
        arguments: Vec<Expr<'a>>,
    },
    NewArray(Box<Expr<'a>>),
    NewObject(Name<'a>),
    /// The digits are kept as written, since Java reads a leading zero as octal.
    Number(&'a str),
    Boolean(bool),
    This,
    Variable(Name<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    And,
    Less,
    Plus,
    Minus,
    Times,
}

#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub span: Span,
    pub text: &'a str,
}

impl Operator {
    pub fn text(self) -> &'static str {
        match self {
            Self::And => "&&",
            Self::Less => "<",
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Times => "*",
        }
    }
}

impl<'a> Type<'a> {
    pub fn text(&self) -> &'a str {
        match self.kind {
            TypeKind::IntArray => "int[]",
            TypeKind::Int => "int",
            TypeKind::Boolean => "boolean",
            TypeKind::Class(name) => name.text,
        }
    }
}
