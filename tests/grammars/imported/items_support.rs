//! What the grammar's types and actions need.

#![allow(unused_imports)]

use lrbuild_runtime::{Span, Spanned};
use std::cell::*;
use std::fmt::Error;

#[derive(Debug, PartialEq)]
pub struct Item<'input> {
    pub name: &'input str,
    pub value: u8,
    pub span: Span,
}

impl Item<'_> {
    pub fn doubled(self) -> Self {
        Self { value: 2 * self.value, ..self }
    }
}

pub fn text<'input>(
    lexer: &'input str,
    lexeme: Result<Spanned<&str>, Spanned<&str>>,
) -> Result<&'input str, Error> {
    Ok(&lexer[lexeme.map_err(|_| Error)?.span.range()])
}
