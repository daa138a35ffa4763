//! A written type, read once, from which the `Type` for any arguments of its rule can be made.

use std::ops::Range;

use super::roles::{self, Role};
use crate::base::{Collect, Map};
use crate::lower::model::types::{Piece, Type};
use crate::syntax::rust::{self, Lexeme, LexemeKind};

/// The path of each name that a `use` item brings in. The name `*` stands for some glob.
pub type Imports = Map<String, String>;

/// The types that the parameters of a rule stand for, by name.
pub type Arguments<'a> = [(&'a str, Type)];

pub struct Template {
    tokens: Vec<TypeToken>,
    shape: Shape,
    /// Why no value can be kept with this type, if that shows in its syntax.
    pub unfit: Option<&'static str>,
    /// Whether the type is `dyn …`, with no parentheses around it.
    pub is_trait_object: bool,
}

struct TypeToken {
    meaning: Meaning,
    /// The offset at which the token starts in the type's text.
    start: usize,
    /// Whether white space or a comment follows.
    is_spaced: bool,
}

enum Meaning {
    Code(String),
    /// A name, which stands for an argument's type if the rule has such a parameter.
    Name(String),
    /// A name before `::`, where an argument's type must be put in angle brackets.
    PathHead(String),
    /// `Self::Name`, as one token.
    Hook(String),
    FreeLifetime(String),
    BoundLifetime(String),
    /// A `&` that leaves out the lifetime `'input`.
    InputReference,
}

/// The part of a type's structure that the generator knows. Each range is one of offsets.
enum Shape {
    Text,
    Tuple(Vec<Shape>),
    /// `Vec`, `Option` or `Spanned`: what makes that `Type`, the item, and the place of the whole.
    Container(fn(Box<Type>) -> Type, Box<Shape>, Range<usize>),
    Other(Range<usize>),
}

impl Template {
    /// Reads `text`, which the reader of the grammar has found to be a type.
    pub fn new(text: &str, imports: &Imports) -> Self {
        let tree = syn::parse_str::<syn::Type>(text).unwrap_or(syn::Type::Verbatim(<_>::default()));
        let mut lexemes = rust::scan(text, false).unwrap_or_default();
        lexemes
            .retain(|lexeme| !matches!(lexeme.kind, LexemeKind::OuterDoc | LexemeKind::InnerDoc));
        Self {
            tokens: tokens(text, &lexemes, &roles::find(&tree, &lexemes)),
            shape: shape(&tree, &lexemes, imports),
            unfit: unfit(&tree),
            is_trait_object: matches!(tree, syn::Type::TraitObject(_)),
        }
    }

    /// The lifetimes that the type names or leaves out, and does not bind.
    pub fn free_lifetimes(&self) -> impl Iterator<Item = &str> {
        self.tokens.iter().filter_map(|token| match &token.meaning {
            Meaning::FreeLifetime(name) if name != "'static" && name != "'_" => Some(name.as_str()),
            Meaning::InputReference => Some("'input"),
            _ => None,
        })
    }

    pub fn binds_lifetimes(&self) -> bool {
        self.tokens.iter().any(|token| matches!(token.meaning, Meaning::BoundLifetime(_)))
    }

    /// Whether the type has `parameter` in a place where that stands for a type.
    pub fn names(&self, parameter: &str) -> bool {
        self.tokens.iter().any(|token| {
            matches!(&token.meaning, Meaning::Name(name) | Meaning::PathHead(name) if name == parameter)
        })
    }

    pub fn mentions_self(&self) -> bool {
        self.names("Self") || self.tokens.iter().any(|it| matches!(it.meaning, Meaning::Hook(_)))
    }

    /// The type for these `arguments`. `declared` are the lifetimes of the generated items.
    pub fn fill(&self, arguments: &Arguments<'_>, declared: &[String]) -> Type {
        self.fill_shape(&self.shape, arguments, declared)
    }

    fn fill_shape(&self, shape: &Shape, arguments: &Arguments<'_>, declared: &[String]) -> Type {
        let fill = |inner| self.fill_shape(inner, arguments, declared);
        let range = match shape {
            Shape::Text => return Type::Text,
            Shape::Tuple(fields) => return Type::Tuple(fields.iter().map(fill).collect_vec()),
            Shape::Container(wrap, item, range) => match wrap(Box::new(fill(item))) {
                // The module around the parser may have a `Spanned` of its own. So the name is left
                // to rustc, unless the generated AST has to look inside.
                ty @ Type::Spanned(_) if !ty.has_hook() => range,
                ty => return ty,
            },
            Shape::Other(range) => range,
        };
        match <[Piece; 1]>::try_from(self.pieces(range, arguments, declared)) {
            Ok([Piece::Type(ty)]) => ty,
            Ok(piece) => Type::Rust(piece.into()),
            Err(pieces) => Type::Rust(pieces),
        }
    }

    fn pieces(
        &self,
        range: &Range<usize>,
        arguments: &Arguments<'_>,
        declared: &[String],
    ) -> Vec<Piece> {
        let index = |offset| self.tokens.partition_point(|token| token.start < offset);
        let tokens = &self.tokens[index(range.start)..index(range.end)];
        let code = |text: &str| Piece::Code(text.to_owned());
        let argument = |name: &str| {
            let found = arguments.iter().find(|(parameter, _)| *parameter == name);
            found.map(|(_, ty)| Piece::Type(ty.clone()))
        };
        let mut pieces = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            match &token.meaning {
                Meaning::Code(text) => pieces.push(code(text)),
                Meaning::Name(name) => pieces.push(argument(name).unwrap_or_else(|| code(name))),
                Meaning::PathHead(name) => match argument(name) {
                    Some(ty) => pieces.extend([code("<"), ty, code(">")]),
                    None => pieces.push(code(name)),
                },
                Meaning::Hook(name) => pieces.push(Piece::Type(Type::Hook(name.clone()))),
                Meaning::FreeLifetime(name) => pieces.push(Piece::Lifetime(name.clone())),
                Meaning::BoundLifetime(name) => {
                    pieces.push(Piece::Code(unshadowing(name, arguments, declared)));
                }
                Meaning::InputReference => {
                    pieces.extend([code("&"), Piece::Lifetime("'input".to_owned()), code(" ")]);
                    continue;
                }
            }
            if token.is_spaced && at + 1 < tokens.len() {
                pieces.push(code(" "));
            }
        }
        pieces
    }
}

/// A name for the bound lifetime `name`. Rust lets no lifetime shadow another, so it must differ
/// from those of the generated items, and from those that the `arguments` bind.
fn unshadowing(name: &str, arguments: &Arguments<'_>, declared: &[String]) -> String {
    let is_taken = |name: &String| {
        let piece = Piece::Code(name.clone());
        let binds = |ty: &Type| matches!(ty, Type::Rust(pieces) if pieces.contains(&piece));
        name == "'input" || declared.contains(name) || arguments.iter().any(|it| it.1.any(binds))
    };
    let mut name = name.to_owned();
    while is_taken(&name) {
        name.push('_');
    }
    name
}

fn tokens(text: &str, lexemes: &[Lexeme], roles: &Map<usize, Role>) -> Vec<TypeToken> {
    let spelling = |at: usize| lexemes.get(at).map_or("", |lexeme| &text[lexeme.range.clone()]);
    let is_separator = |at: usize| {
        lexemes.get(at).is_some_and(|lexeme| text[lexeme.range.start..].starts_with("::"))
    };
    let mut tokens = Vec::new();
    let mut at = 0;
    while let Some(lexeme) = lexemes.get(at) {
        let (word, start) = (spelling(at).to_owned(), lexeme.range.start);
        let is_member = (at >= 2 && is_separator(at - 2)) || (at >= 1 && spelling(at - 1) == ".");
        let meaning = match (lexeme.kind, roles.get(&start)) {
            (LexemeKind::Lifetime, Some(Role::Elided)) => {
                Meaning::FreeLifetime("'input".to_owned())
            }
            (LexemeKind::Lifetime, Some(Role::BoundLifetime)) => Meaning::BoundLifetime(word),
            (LexemeKind::Lifetime, _) => Meaning::FreeLifetime(word),
            (_, Some(Role::Elided)) => Meaning::InputReference,
            (LexemeKind::Name, _) if word == "Self" && is_separator(at + 1) => {
                at += 3;
                Meaning::Hook(spelling(at).trim_start_matches("r#").to_owned())
            }
            (LexemeKind::Name, None) if !is_member && is_separator(at + 1) => {
                Meaning::PathHead(word)
            }
            (LexemeKind::Name, None) if !is_member => Meaning::Name(word),
            _ => Meaning::Code(word),
        };
        let is_spaced = matches!(lexemes.get(at..at + 2), Some([this, next]) if next.range.start > this.range.end);
        tokens.push(TypeToken { meaning, start, is_spaced });
        at += 1;
    }
    tokens
}

/// The shape of `ty`, which is made of these `lexemes`.
fn shape(ty: &syn::Type, lexemes: &[Lexeme], imports: &Imports) -> Shape {
    match ty {
        syn::Type::Reference(reference)
            if reference.mutability.is_none()
                && reference
                    .lifetime
                    .as_ref()
                    .is_none_or(|l| l.ident == "input" || l.ident == "_")
                && is_named(&reference.elem, "str") =>
        {
            Shape::Text
        }
        syn::Type::Tuple(tuple) => {
            let inside = lexemes.get(1..lexemes.len().saturating_sub(1)).unwrap_or_default();
            let fields = tuple.elems.iter().zip(listed(inside));
            Shape::Tuple(fields.map(|(field, own)| shape(field, own, imports)).collect_vec())
        }
        syn::Type::Path(path) if path.qself.is_none() => {
            container(&path.path, lexemes, imports).unwrap_or(Shape::Other(extent(lexemes)))
        }
        _ => Shape::Other(extent(lexemes)),
    }
}

fn extent(lexemes: &[Lexeme]) -> Range<usize> {
    match lexemes {
        [first, .., last] => first.range.start..last.range.end,
        [only] => only.range.clone(),
        [] => 0..0,
    }
}

/// The types in a list, which is given without its brackets. They are found in the lexemes, since
/// `syn` does not always know offsets, as `roles` explains.
fn listed(lexemes: &[Lexeme]) -> Vec<&[Lexeme]> {
    let (mut types, mut start, mut brackets, mut angles) = (Vec::new(), 0, 0, 0);
    for (at, lexeme) in lexemes.iter().enumerate() {
        match lexeme.kind {
            LexemeKind::Open(..) => brackets += 1,
            LexemeKind::Close => brackets -= 1,
            // Within brackets, as in `[u8; 1 << 2]`, a `<` may be an operator.
            _ if brackets > 0 => {}
            LexemeKind::Punct(b'<') => angles += 1,
            LexemeKind::Punct(b'>') if lexemes[at - 1].kind != LexemeKind::Punct(b'-') => {
                angles -= 1
            }
            LexemeKind::Punct(b',') if angles == 0 => {
                types.push(&lexemes[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    types.push(&lexemes[start..]);
    types
}

/// The shape of `path`, if that is one of the containers that the generator makes too.
fn container(path: &syn::Path, lexemes: &[Lexeme], imports: &Imports) -> Option<Shape> {
    let syn::PathArguments::AngleBracketed(arguments) = &path.segments.last()?.arguments else {
        return None;
    };

    let syn::GenericArgument::Type(item) = arguments.args.first()? else { return None };
    let has_more = path.segments.iter().filter(|it| !it.arguments.is_none()).count() > 1;
    if has_more || arguments.args.len() > 1 || arguments.colon2_token.is_some() {
        return None;
    }
    let names: Vec<String> = path.segments.iter().map(|it| it.ident.to_string()).collect_vec();
    let written = names.join("::");
    let wrap = match imports.get(&written).unwrap_or(&written).trim_start_matches("::") {
        "Vec" | "std::vec::Vec" | "alloc::vec::Vec" => Type::Vec,
        "Option" | "std::option::Option" | "core::option::Option" => Type::Option,
        "Spanned" if imports.contains_key("*") => return None,
        "Spanned" | "lrbuild_runtime::Spanned" => Type::Spanned,
        _ => return None,
    };
    let open = lexemes.iter().position(|it| it.kind == LexemeKind::Punct(b'<'))?;
    let inside = listed(&lexemes[open + 1..lexemes.len() - 1])[0];
    Some(Shape::Container(wrap, Box::new(shape(item, inside, imports)), extent(lexemes)))
}

fn is_named(ty: &syn::Type, name: &str) -> bool {
    matches!(ty, syn::Type::Path(path) if path.qself.is_none() && path.path.is_ident(name))
}

fn unfit(ty: &syn::Type) -> Option<&'static str> {
    match ty {
        syn::Type::Infer(_) => Some("write the type out: it is not inferred"),
        syn::Type::ImplTrait(_) => Some("name the type, or write `Box<dyn …>`"),
        syn::Type::TraitObject(_) => Some("it has no size: write `Box<dyn …>`"),
        syn::Type::Slice(_) => Some("it has no size: write `Vec<…>`"),
        _ if is_named(ty, "str") => Some("it has no size: write `&str` or `String`"),
        _ if is_named(ty, "Self") => Some("the type that a hook makes is `Self::Name`"),
        syn::Type::Paren(inner) => unfit(&inner.elem),
        syn::Type::Tuple(tuple) => tuple.elems.iter().find_map(unfit),
        syn::Type::Path(path) => {
            let syn::PathArguments::AngleBracketed(it) = &path.path.segments.last()?.arguments
            else {
                return None;
            };
            // An argument need not have a size, but it must be named.
            it.args.iter().find_map(|argument| match argument {
                syn::GenericArgument::Type(
                    ty @ (syn::Type::Infer(_) | syn::Type::ImplTrait(_)),
                ) => unfit(ty),
                _ => None,
            })
        }
        _ => None,
    }
}
