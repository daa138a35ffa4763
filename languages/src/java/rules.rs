//! The errors that javac's parser reports and that a grammar would state badly, such as a repeated
//! modifier, or a constructor with another name than its class.

use lrbuild_runtime::Span;

use super::numbers;
use super::syntax::parser::ast::{
    self, Expression, FormalParameter, MemberDeclaration, Modifier, Type, TypeDeclaration, Visitor,
};
use crate::SyntaxError;

/// Gives the error that comes first in the text.
pub fn check(unit: &ast::CompilationUnit<'_>) -> Result<(), SyntaxError> {
    let mut rules = Rules { errors: Vec::new() };
    rules.visit_compilation_unit(unit);
    rules.errors.into_iter().min_by_key(|error| error.span().start).map_or(Ok(()), Err)
}

struct Rules {
    errors: Vec<SyntaxError>,
}

/// What a list of members belongs to.
#[derive(Clone, Copy, PartialEq)]
enum Owner<'a> {
    ClassOrEnum(&'a str),
    Record(&'a str),
    Interface,
    Anonymous,
}

fn has(modifiers: &[Modifier<'_>], wanted: &str) -> bool {
    modifiers.iter().any(|it| matches!(it, Modifier::Keyword { word, .. } if *word == wanted))
}

impl Rules {
    fn require(&mut self, holds: bool, span: Span, message: &str) {
        if !holds {
            self.errors.push(SyntaxError::new(span, message));
        }
    }

    fn modifiers(&mut self, modifiers: &[Modifier<'_>]) {
        for (index, modifier) in modifiers.iter().enumerate() {
            if let Modifier::Keyword { span, word } = modifier
                && has(&modifiers[..index], word)
            {
                return self.require(false, *span, "this modifier is repeated");
            }
        }
    }

    fn type_declaration(&mut self, modifiers: &[Modifier<'_>], declaration: &TypeDeclaration<'_>) {
        self.modifiers(modifiers);
        if let TypeDeclaration::Class { span, permits: Some(_), .. }
        | TypeDeclaration::Interface { span, permits: Some(_), .. } = declaration
        {
            self.require(has(modifiers, "sealed"), *span, "only a sealed type can have `permits`");
        }
        match declaration {
            TypeDeclaration::Class { name, body, .. }
            | TypeDeclaration::Enum { name, body: Some(body), .. } => {
                self.members(Owner::ClassOrEnum(name), body);
            }
            TypeDeclaration::Enum { body: None, .. } => {}
            TypeDeclaration::Interface { body, .. } => self.members(Owner::Interface, body),
            TypeDeclaration::Record { name, components, body, .. } => {
                self.components(components);
                self.members(Owner::Record(name), body);
            }
        }
    }

    fn members(&mut self, owner: Owner<'_>, members: &[MemberDeclaration<'_>]) {
        let in_record = matches!(owner, Owner::Record(_));
        for member in members {
            match member {
                MemberDeclaration::Field { span, modifiers, declarators, .. } => {
                    self.modifiers(modifiers);
                    let holds = !in_record || has(modifiers, "static");
                    self.require(holds, *span, "a field of a record must be static");
                    for declarator in declarators {
                        let holds = owner != Owner::Interface || declarator.value.is_some();
                        self.require(
                            holds,
                            declarator.span,
                            "a field of an interface needs a value",
                        );
                    }
                }
                MemberDeclaration::Initializer { span, is_static, .. } => {
                    let holds = !in_record || is_static.is_some();
                    self.require(holds, *span, "an initializer of a record must be static");
                }
                MemberDeclaration::Constructor { span, modifiers, name, parameters, .. } => {
                    self.modifiers(modifiers);
                    self.parameters(parameters);
                    let holds = owner == Owner::ClassOrEnum(name) || owner == Owner::Record(name);
                    self.require(holds, *span, "this method needs a result type");
                }
                MemberDeclaration::CompactConstructor { span, modifiers, name, .. } => {
                    self.modifiers(modifiers);
                    let message = "only a record's constructor can leave out its parameters";
                    self.require(owner == Owner::Record(name), *span, message);
                }
                MemberDeclaration::Method { modifiers, parameters, .. } => {
                    self.modifiers(modifiers);
                    self.parameters(parameters);
                }
                MemberDeclaration::Type { modifiers, declaration, .. } => {
                    self.type_declaration(modifiers, declaration);
                }
                MemberDeclaration::Empty { .. } => {}
            }
        }
    }

    fn parameters(&mut self, parameters: &[FormalParameter<'_>]) {
        for (index, parameter) in parameters.iter().enumerate() {
            let (FormalParameter::Plain { span, modifiers, .. }
            | FormalParameter::VariableArity { span, modifiers, .. }
            | FormalParameter::Receiver { span, modifiers, .. }) = parameter;
            self.modifiers(modifiers);
            let holds = index + 1 == parameters.len()
                || !matches!(parameter, FormalParameter::VariableArity { .. });
            self.require(holds, *span, "only the last parameter can have `...`");
        }
    }

    fn components(&mut self, components: &[FormalParameter<'_>]) {
        self.parameters(components);
        for component in components {
            if let FormalParameter::Plain { span, modifiers, .. }
            | FormalParameter::VariableArity { span, modifiers, .. } = component
            {
                self.require(!has(modifiers, "final"), *span, "a component can have no modifier");
            }
            if let FormalParameter::Plain { span, dims, .. } = component {
                self.require(dims.is_empty(), *span, "a component's `[]` must follow its type");
            }
        }
    }

    fn variable(&mut self, span: Span, ty: &Type<'_>, dims: &[ast::Dim<'_>]) {
        let holds = dims.is_empty() || !matches!(ty, Type::Inferred { .. });
        self.require(holds, span, "`var` cannot be the type of an array's elements");
    }

    fn literal(&mut self, span: Span, text: &str, is_negated: bool) {
        self.require(numbers::is_in_range(text, is_negated), span, "this number is out of range");
    }
}

impl<'a> Visitor<'a> for Rules {
    fn visit_top_level_declaration(&mut self, node: &'a ast::TopLevelDeclaration<'a>) {
        self.type_declaration(&node.modifiers, &node.declaration);
        ast::walk_top_level_declaration(self, node);
    }

    fn visit_enum_constant(&mut self, node: &'a ast::EnumConstant<'a>) {
        self.members(Owner::Anonymous, node.body.as_deref().unwrap_or_default());
        ast::walk_enum_constant(self, node);
    }

    fn visit_statement(&mut self, node: &'a ast::Statement<'a>) {
        if let ast::Statement::Type { modifiers, declaration, .. } = node {
            self.type_declaration(modifiers, declaration);
        }
        ast::walk_statement(self, node);
    }

    fn visit_local_variable_declaration(&mut self, node: &'a ast::LocalVariableDeclaration<'a>) {
        self.modifiers(&node.modifiers);
        self.variable(node.span, &node.ty, &node.declarators[0].dims);
        let holds = node.declarators.len() == 1 || !matches!(node.ty, Type::Inferred { .. });
        self.require(holds, node.span, "`var` can declare only one variable");
        ast::walk_local_variable_declaration(self, node);
    }

    fn visit_variable(&mut self, node: &'a ast::Variable<'a>) {
        self.modifiers(&node.modifiers);
        self.variable(node.span, &node.ty, &node.dims);
        ast::walk_variable(self, node);
    }

    fn visit_catch_clause(&mut self, node: &'a ast::CatchClause<'a>) {
        self.modifiers(&node.modifiers);
        ast::walk_catch_clause(self, node);
    }

    fn visit_expression(&mut self, node: &'a Expression<'a>) {
        match node {
            Expression::Literal { span, text } => self.literal(*span, text, false),
            Expression::Prefix { operator: "-", operand, .. } => {
                if let Expression::Literal { span, text } = **operand {
                    return self.literal(span, text, true);
                }
            }
            Expression::New { body: Some(body), .. } => self.members(Owner::Anonymous, body),
            Expression::Lambda {
                parameters: ast::LambdaParameters::Typed { parameters, .. },
                ..
            } => {
                self.parameters(parameters);
            }
            _ => {}
        }
        ast::walk_expression(self, node);
    }
}
