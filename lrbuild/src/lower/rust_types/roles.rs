//! Walks the syntax tree of a type, to find the tokens that do not mean what they seem to.
//!
//! Seen alone, a name may be a parameter of the rule, a lifetime must be declared, and `&` is just
//! code. The tree tells the exceptions: the first `Item` in `Iterator<Item = Item>` is no type, the
//! `'a` in `for<'a> fn(&'a u8)` is bound, and the `&` in `&[u8]` leaves out a lifetime while those
//! in `fn(&u8)` and `[u8; 6 & 3]` do not.
//!
//! A token is found by its offset. But under `--cfg fuzzing`, which some fuzzers also pass to build
//! scripts, `proc_macro2` keeps no offsets. The lifetimes and the `&`s are then found by their order,
//! and no name gets a role.

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, GenericArgument, PathArguments, ReturnType, Token, Type, TypeParamBound};

use crate::base::Map;
use crate::syntax::rust::{Lexeme, LexemeKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A name that cannot stand for a rule's parameter: that of a trait, a macro, a constant, an
    /// associated type or an argument, or one with generic arguments.
    NotAParameter,
    /// A lifetime that a `for<…>` of the type binds.
    BoundLifetime,
    /// A `&` with no lifetime, or a `'_`, which means `'input`.
    Elided,
}

/// The role of each token of `ty` that has one, by the offset at which the token starts.
pub fn find(ty: &Type, lexemes: &[Lexeme]) -> Map<usize, Role> {
    let mut walker = Walker::default();
    walker.ty(ty);
    if walker.lacks_offsets { walker.roles_by_order(lexemes) } else { walker.roles }
}

#[derive(Default)]
struct Walker {
    roles: Map<usize, Role>,
    lacks_offsets: bool,
    /// The role of each lifetime and each `&`, in the order of the text.
    in_order: Vec<Option<Role>>,
    /// The lifetimes that the enclosing `for<…>`s bind.
    bound: Vec<syn::Ident>,
    /// Whether Rust has its own rule for a lifetime that is left out here, as it has in the
    /// signature of a function type and in an expression.
    rust_elides: bool,
}

impl Walker {
    fn mark(&mut self, span: Span, role: Role) {
        self.lacks_offsets |= span.byte_range().is_empty();
        self.roles.insert(span.byte_range().start, role);
    }

    /// Notes the next lifetime or `&`.
    fn mark_in_order(&mut self, span: Span, role: Option<Role>) {
        self.in_order.push(role);
        if let Some(role) = role {
            self.mark(span, role);
        }
    }

    fn roles_by_order(&self, lexemes: &[Lexeme]) -> Map<usize, Role> {
        let (mut roles, mut in_order) = (Map::default(), self.in_order.iter());
        for lexeme in lexemes {
            if matches!(lexeme.kind, LexemeKind::Lifetime | LexemeKind::Punct(b'&'))
                && let Some(&Some(role)) = in_order.next()
            {
                roles.insert(lexeme.range.start, role);
            }
        }
        roles
    }

    fn ty(&mut self, ty: &Type) {
        match ty {
            Type::Array(array) => {
                self.ty(&array.elem);
                self.constant(&array.len);
            }
            Type::FnPtr(function) => self.under_binder(function.lifetimes.as_ref(), |walker| {
                walker.signature(&function.inputs, &function.output);
            }),
            Type::ImplTrait(object) => self.bounds(&object.bounds),
            Type::TraitObject(object) => self.bounds(&object.bounds),
            Type::Macro(call) => self.macro_call(&call.mac),
            Type::Paren(inner) => self.ty(&inner.elem),
            Type::Ptr(pointer) => self.ty(&pointer.elem),
            Type::Slice(slice) => self.ty(&slice.elem),
            Type::Tuple(tuple) => tuple.elems.iter().for_each(|field| self.ty(field)),
            Type::Path(path) => self.qualified_path(path.qself.as_ref(), &path.path),
            Type::Reference(reference) => {
                let is_elided = reference.lifetime.is_none() && !self.rust_elides;
                self.mark_in_order(reference.and_token.spans[0], is_elided.then_some(Role::Elided));
                if let Some(lifetime) = &reference.lifetime {
                    self.lifetime(lifetime);
                }
                self.ty(&reference.elem);
            }
            _ => {}
        }
    }

    fn lifetime(&mut self, lifetime: &syn::Lifetime) {
        let role = if self.bound.contains(&lifetime.ident) {
            Some(Role::BoundLifetime)
        } else {
            (lifetime.ident == "_" && !self.rust_elides).then_some(Role::Elided)
        };
        self.mark_in_order(lifetime.apostrophe, role);
    }

    fn under_binder(&mut self, binder: Option<&syn::BoundLifetimes>, walk: impl FnOnce(&mut Self)) {
        let outer = self.bound.len();
        for parameter in binder.iter().flat_map(|binder| &binder.lifetimes) {
            if let syn::GenericParam::Lifetime(parameter) = parameter {
                self.bound.push(parameter.lifetime.ident.clone());
                self.lifetime(&parameter.lifetime);
            }
        }
        walk(self);
        self.bound.truncate(outer);
    }

    fn bounds(&mut self, bounds: &Punctuated<TypeParamBound, Token![+]>) {
        for bound in bounds {
            match bound {
                TypeParamBound::Lifetime(lifetime) => self.lifetime(lifetime),
                TypeParamBound::Trait(bound) => {
                    self.under_binder(bound.lifetimes.as_ref(), |walker| {
                        walker.path_of_no_type(&bound.path);
                    });
                }
                _ => {}
            }
        }
    }

    /// The arguments and the result of `fn(…) -> …` or `Fn(…) -> …`.
    fn signature(&mut self, inputs: &Punctuated<syn::NamedArg, Token![,]>, output: &ReturnType) {
        let outer = std::mem::replace(&mut self.rust_elides, true);
        for input in inputs {
            if let Some((name, _)) = &input.name {
                self.mark(name.span(), Role::NotAParameter);
            }
            self.ty(&input.ty);
        }
        // Rust lets the result borrow from an argument. In `fn() -> &str` there is none that it
        // could borrow from, so the `&` means what it does outside.
        if inputs.iter().all(|input| is_primitive(&input.ty)) {
            self.rust_elides = outer;
        }
        if let ReturnType::Type(_, result) = output {
            self.ty(result);
        }
        self.rust_elides = outer;
    }

    fn qualified_path(&mut self, qself: Option<&syn::QSelf>, path: &syn::Path) {
        match qself {
            Some(qself) => {
                self.ty(&qself.ty);
                self.path_of_no_type(path);
            }
            None => self.path(path),
        }
    }

    fn path_of_no_type(&mut self, path: &syn::Path) {
        if let Some(first) = path.segments.first() {
            self.mark(first.ident.span(), Role::NotAParameter);
        }
        self.path(path);
    }

    fn path(&mut self, path: &syn::Path) {
        for segment in &path.segments {
            match &segment.arguments {
                PathArguments::None => continue,
                PathArguments::AngleBracketed(arguments) => self.arguments(arguments),
                PathArguments::Parenthesized(call) => self.signature(&call.inputs, &call.output),
            }
            self.mark(segment.ident.span(), Role::NotAParameter);
        }
    }

    fn arguments(&mut self, arguments: &syn::AngleBracketedGenericArguments) {
        for argument in &arguments.args {
            match argument {
                GenericArgument::Lifetime(lifetime) => self.lifetime(lifetime),
                GenericArgument::Type(ty) => self.ty(ty),
                GenericArgument::Const(value) => self.constant(value),
                GenericArgument::AssocType(item) => {
                    self.associated(&item.ident, item.generics.as_ref());
                    self.ty(&item.ty);
                }
                GenericArgument::AssocConst(item) => {
                    self.associated(&item.ident, item.generics.as_ref());
                    self.constant(&item.value);
                }
                GenericArgument::Constraint(item) => {
                    self.associated(&item.ident, item.generics.as_ref());
                    self.bounds(&item.bounds);
                }
                _ => {}
            }
        }
    }

    fn associated(
        &mut self,
        name: &syn::Ident,
        arguments: Option<&syn::AngleBracketedGenericArguments>,
    ) {
        self.mark(name.span(), Role::NotAParameter);
        if let Some(arguments) = arguments {
            self.arguments(arguments);
        }
    }

    fn constant(&mut self, value: &Expr) {
        let outer = std::mem::replace(&mut self.rust_elides, true);
        self.expr(value);
        self.rust_elides = outer;
    }

    /// Walks the kinds of expression that lengths and const arguments are made of. In any other
    /// kind, each token means what it seems to.
    fn expr(&mut self, expr: &Expr) {
        match expr {
            // A parameter is a type, so it can begin a value's path, but not be all of it.
            Expr::Path(value) if value.qself.is_none() && value.path.segments.len() == 1 => {
                self.path_of_no_type(&value.path);
            }
            Expr::Path(value) => self.qualified_path(value.qself.as_ref(), &value.path),
            Expr::Binary(binary) => {
                self.expr(&binary.left);
                if matches!(binary.op, syn::BinOp::BitAnd(_)) {
                    self.in_order.push(None);
                }
                self.expr(&binary.right);
            }
            Expr::Unary(unary) => self.expr(&unary.expr),
            Expr::Paren(inner) => self.expr(&inner.expr),
            Expr::Field(field) => self.expr(&field.base),
            Expr::Index(index) => {
                self.expr(&index.expr);
                self.expr(&index.index);
            }
            Expr::Cast(cast) => {
                self.expr(&cast.expr);
                self.ty(&cast.ty);
            }
            Expr::Call(call) => {
                self.expr(&call.func);
                call.args.iter().for_each(|argument| self.expr(argument));
            }
            Expr::MethodCall(call) => {
                self.expr(&call.receiver);
                call.args.iter().for_each(|argument| self.expr(argument));
            }
            Expr::If(choice) => {
                self.expr(&choice.cond);
                self.block(&choice.then_branch);
                choice.else_branch.iter().for_each(|(_, other)| self.expr(other));
            }
            Expr::Block(inner) => self.block(&inner.block),
            Expr::Const(inner) => self.block(&inner.block),
            Expr::Macro(call) => self.macro_call(&call.mac),
            _ => {}
        }
    }

    fn block(&mut self, block: &syn::Block) {
        for statement in &block.stmts {
            if let syn::Stmt::Expr(expr, _) = statement {
                self.expr(expr);
            }
        }
    }

    fn macro_call(&mut self, call: &syn::Macro) {
        self.path_of_no_type(&call.path);
        self.macro_input(call.tokens.clone());
    }

    /// Only the macro knows the syntax of its input. Whatever reads as a type is taken to be one.
    fn macro_input(&mut self, tokens: TokenStream) {
        let walk = |input: ParseStream<'_>| {
            // A `&` that follows an operand is an operator.
            let mut follows_operand = false;
            while !input.is_empty() {
                let ahead = input.fork();
                let is_operator = follows_operand && input.peek(Token![&]);
                if !is_operator && let Ok(ty) = ahead.parse::<Type>() {
                    input.advance_to(&ahead);
                    self.ty(&ty);
                    follows_operand = true;
                } else {
                    let tree = input.parse::<TokenTree>()?;
                    follows_operand = !matches!(tree, TokenTree::Punct(_));
                    if let TokenTree::Group(group) = tree {
                        self.macro_input(group.stream());
                    }
                }
            }
            Ok(())
        };
        // The walk reads every token, whatever the attempts at types have left over in a group.
        _ = walk.parse2(tokens);
    }
}

/// Whether `ty` surely has no lifetime. Any other name may hide one, as `Chars` does.
fn is_primitive(ty: &Type) -> bool {
    const NAMES: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
    matches!(ty, Type::Path(path) if NAMES.split(' ').any(|name| path.path.is_ident(name)))
}

#[cfg(test)]
mod tests {
    use super::{Role, Walker};
    use crate::syntax::lr::tests::samples::TYPES;
    use crate::syntax::rust::scan;

    #[test]
    fn the_order_finds_the_same_lifetimes_as_the_offsets_do() {
        let samples = TYPES.lines().flat_map(|line| line.split(" § ")).filter(|it| !it.is_empty());
        let mut found = 0;
        for text in samples.chain(["([u8; 6 & 3], fn(&u8) -> &'_ u8, &&'_ u8)"]) {
            let mut walker = Walker::default();
            walker.ty(&syn::parse_str(text).unwrap());
            walker.roles.retain(|_, role| *role != Role::NotAParameter);
            assert_eq!(walker.roles_by_order(&scan(text, false).unwrap()), walker.roles, "{text}");
            found += walker.roles.len();
        }
        assert!(found > 20, "{found}");
    }
}
