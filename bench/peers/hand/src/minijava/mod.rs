//! Recursive descent with one token of lookahead, and precedence climbing for expressions.

mod lexer;

use languages::minijava::{Class, Expr, Method, Op, Program, Stmt, Type, Var};

use self::lexer::Token::{self, *};
use crate::list::List;
use crate::{Cursor, Error, Result};

pub fn parse(text: &str) -> Result<Program<'_>> {
    whole::<false>(text)
}

pub fn parse_exact(text: &str) -> Result<Program<'_>> {
    whole::<true>(text)
}

fn whole<const EXACT: bool>(text: &str) -> Result<Program<'_>> {
    let (cursor, stacks) = (Cursor { text, at: 0 }, Stacks::default());
    let mut parser = Parser::<EXACT> { cursor, token: End, start: 0, stacks };
    parser.advance();
    parser.program()
}

/// The items of the lists that are being read.
#[derive(Default)]
struct Stacks<'a> {
    classes: Vec<Class<'a>>,
    methods: Vec<Method<'a>>,
    vars: Vec<Var<'a>>,
    stmts: Vec<Stmt<'a>>,
    exprs: Vec<Expr<'a>>,
}

struct Parser<'a, const EXACT: bool> {
    cursor: Cursor<'a>,
    token: Token,
    start: usize,
    stacks: Stacks<'a>,
}

impl<'a, const EXACT: bool> Parser<'a, EXACT> {
    fn advance(&mut self) {
        (self.token, self.start) = lexer::next(&mut self.cursor);
    }

    #[inline]
    fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    #[inline]
    fn expect<const N: usize>(&mut self, tokens: [Token; N]) -> Result<()> {
        if tokens.into_iter().all(|token| self.eat(token)) {
            Ok(())
        } else {
            Err(Error(self.start))
        }
    }

    #[inline]
    fn text(&mut self, token: Token) -> Result<&'a str> {
        if self.token != token {
            return Err(Error(self.start));
        }
        let text = &self.cursor.text[self.start..self.cursor.at];
        self.advance();
        Ok(text)
    }

    /// Elements with commas between them, in parentheses.
    #[inline]
    fn list<T>(
        &mut self,
        element: impl Fn(&mut Self) -> Result<T>,
        stack: impl Fn(&mut Self) -> &mut Vec<T>,
    ) -> Result<Vec<T>> {
        self.expect([OpenParen])?;
        if self.eat(CloseParen) {
            return Ok(Vec::new());
        }
        let mut elements = List::<T, EXACT>::new(stack(self));
        loop {
            elements.push(element(self)?, stack(self));
            if self.eat(CloseParen) {
                return Ok(elements.finish(stack(self)));
            }
            self.expect([Comma])?;
        }
    }

    fn program(&mut self) -> Result<Program<'a>> {
        self.expect([Token::Class])?;
        let name = self.text(Name)?;
        self.expect([OpenBrace, Public, Static, Void, Main])?;
        self.expect([OpenParen, String, OpenBracket, CloseBracket])?;
        let argument = self.text(Name)?;
        self.expect([CloseParen, OpenBrace])?;
        let body = self.statement()?;
        self.expect([CloseBrace, CloseBrace])?;
        let mut classes = List::<_, EXACT>::new(&self.stacks.classes);
        while self.eat(Token::Class) {
            classes.push(self.class()?, &mut self.stacks.classes);
        }
        self.expect([End])?;
        Ok(Program { name, argument, body, classes: classes.finish(&mut self.stacks.classes) })
    }

    fn class(&mut self) -> Result<Class<'a>> {
        let name = self.text(Name)?;
        let parent = if self.eat(Extends) { Some(self.text(Name)?) } else { None };
        self.expect([OpenBrace])?;
        let mut fields = List::<_, EXACT>::new(&self.stacks.vars);
        while !matches!(self.token, Public | CloseBrace) {
            fields.push(self.var()?, &mut self.stacks.vars);
            self.expect([Semicolon])?;
        }
        let fields = fields.finish(&mut self.stacks.vars);
        let mut methods = List::<_, EXACT>::new(&self.stacks.methods);
        while self.eat(Public) {
            methods.push(self.method()?, &mut self.stacks.methods);
        }
        self.expect([CloseBrace])?;
        Ok(Class { name, parent, fields, methods: methods.finish(&mut self.stacks.methods) })
    }

    fn method(&mut self) -> Result<Method<'a>> {
        let head = self.var()?;
        let params = self.list(Self::var, |it| &mut it.stacks.vars)?;
        self.expect([OpenBrace])?;
        let mut locals = List::<_, EXACT>::new(&self.stacks.vars);
        let mut body = List::<_, EXACT>::new(&self.stacks.stmts);
        loop {
            match self.token {
                Int | Boolean => locals.push(self.var()?, &mut self.stacks.vars),
                Name => {
                    let first = self.text(Name)?;
                    if self.token != Name {
                        body.push(self.assignment(first)?, &mut self.stacks.stmts);
                        break;
                    }
                    let local = Var { ty: Type::Class(first), name: self.text(Name)? };
                    locals.push(local, &mut self.stacks.vars);
                }
                _ => break,
            }
            self.expect([Semicolon])?;
        }
        while !self.eat(Return) {
            body.push(self.statement()?, &mut self.stacks.stmts);
        }
        let locals = locals.finish(&mut self.stacks.vars);
        let body = body.finish(&mut self.stacks.stmts);
        let result = self.expression_before(Semicolon)?;
        self.expect([CloseBrace])?;
        Ok(Method { head, params, locals, body, result })
    }

    fn var(&mut self) -> Result<Var<'a>> {
        let ty = if self.eat(Boolean) {
            Type::Boolean
        } else if !self.eat(Int) {
            Type::Class(self.text(Name)?)
        } else if self.eat(OpenBracket) {
            self.expect([CloseBracket])?;
            Type::IntArray
        } else {
            Type::Int
        };
        Ok(Var { ty, name: self.text(Name)? })
    }

    fn statement(&mut self) -> Result<Stmt<'a>> {
        match self.token {
            OpenBrace => {
                self.advance();
                let mut body = List::<_, EXACT>::new(&self.stacks.stmts);
                while !self.eat(CloseBrace) {
                    body.push(self.statement()?, &mut self.stacks.stmts);
                }
                Ok(Stmt::Block(body.finish(&mut self.stacks.stmts)))
            }
            If => {
                let condition = self.after_keyword()?;
                let then = Box::new(self.statement()?);
                self.expect([Else])?;
                Ok(Stmt::If(condition, then, Box::new(self.statement()?)))
            }
            While => Ok(Stmt::While(self.after_keyword()?, Box::new(self.statement()?))),
            Print => {
                let value = self.after_keyword()?;
                self.expect([Semicolon])?;
                Ok(Stmt::Print(value))
            }
            _ => {
                let name = self.text(Name)?;
                self.assignment(name)
            }
        }
    }

    /// Passes over a keyword, and reads the expression in parentheses after it.
    #[inline]
    fn after_keyword(&mut self) -> Result<Expr<'a>> {
        self.advance();
        self.expect([OpenParen])?;
        self.expression_before(CloseParen)
    }

    #[inline]
    fn assignment(&mut self, name: &'a str) -> Result<Stmt<'a>> {
        if self.eat(Assign) {
            return Ok(Stmt::Assign(name, self.expression_before(Semicolon)?));
        }
        self.expect([OpenBracket])?;
        let index = Box::new(self.expression_before(CloseBracket)?);
        self.expect([Assign])?;
        Ok(Stmt::Store(name, index, self.expression_before(Semicolon)?))
    }

    #[inline]
    fn expression_before(&mut self, close: Token) -> Result<Expr<'a>> {
        let expression = self.expression(0)?;
        self.expect([close])?;
        Ok(expression)
    }

    /// An expression whose operators all bind tighter than `floor`.
    fn expression(&mut self, floor: u8) -> Result<Expr<'a>> {
        let mut left = self.operand()?;
        loop {
            let (op, level) = match self.token {
                And => (Op::And, 1),
                Less => (Op::Less, 2),
                Plus => (Op::Add, 3),
                Minus => (Op::Subtract, 3),
                Star => (Op::Multiply, 4),
                _ => return Ok(left),
            };
            if level <= floor {
                return Ok(left);
            }
            self.advance();
            left = Expr::binary(left, op, self.expression(level)?);
        }
    }

    fn operand(&mut self) -> Result<Expr<'a>> {
        if self.eat(Bang) {
            return Ok(Expr::Not(Box::new(self.operand()?)));
        }
        let mut operand = self.primary()?;
        loop {
            operand = if self.eat(OpenBracket) {
                Expr::Index(Box::new(operand), Box::new(self.expression_before(CloseBracket)?))
            } else if !self.eat(Dot) {
                return Ok(operand);
            } else if self.eat(Length) {
                Expr::Length(Box::new(operand))
            } else {
                let name = self.text(Name)?;
                Expr::call(
                    operand,
                    name,
                    self.list(|it| it.expression(0), |it| &mut it.stacks.exprs)?,
                )
            };
        }
    }

    #[inline]
    fn primary(&mut self) -> Result<Expr<'a>> {
        let (token, start) = (self.token, self.start);
        match token {
            Name => return self.text(Name).map(Expr::Name),
            Number => return self.text(Number).map(Expr::Int),
            _ => self.advance(),
        }
        match token {
            True | False => Ok(Expr::Bool(token == True)),
            This => Ok(Expr::This),
            OpenParen => self.expression_before(CloseParen),
            New if self.eat(Int) => {
                self.expect([OpenBracket])?;
                Ok(Expr::NewArray(Box::new(self.expression_before(CloseBracket)?)))
            }
            New => {
                let class = self.text(Name)?;
                self.expect([OpenParen, CloseParen])?;
                Ok(Expr::New(class))
            }
            _ => Err(Error(start)),
        }
    }
}
