//! The types of values. Those that the generator makes itself are known by their structure; all
//! others are Rust text, which only rustc can judge.

use crate::base::Collect;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// `&'input str`
    Text,
    Span,
    /// `Self::Name`: an associated type of `Hooks`.
    Hook(String),
    Option(Box<Type>),
    Vec(Box<Type>),
    Spanned(Box<Type>),
    Tuple(Vec<Type>),
    Rust(Vec<Piece>),
    /// A group whose choices differ in type. That is fine as long as nothing wants its value.
    Mixed,
}

/// A part of a type that the generator does not know by its structure. `Box<Self::E>` is `Box`,
/// `<`, the type `Self::E` and `>`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    /// One Rust token, or a space. Each character of `::` is a token.
    Code(String),
    /// A lifetime that the type does not bind itself, with its `'`.
    Lifetime(String),
    /// A hook's type, or the type that a rule's parameter stands for.
    Type(Type),
}

impl Type {
    pub const UNIT: Self = Self::Tuple(Vec::new());

    /// The Rust type that `text` spells, which has no lifetime and no type of a hook.
    pub fn plain(text: &str) -> Self {
        Self::Rust(vec![Piece::Code(text.to_owned())])
    }

    /// The types that this is made of.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Text | Self::Span | Self::Hook(_) | Self::Mixed => Vec::new(),
            Self::Option(inner) | Self::Vec(inner) | Self::Spanned(inner) => vec![inner],
            Self::Tuple(fields) => fields.iter().collect_vec(),
            Self::Rust(pieces) => (pieces.iter())
                .filter_map(|piece| if let Piece::Type(ty) = piece { Some(ty) } else { None })
                .collect_vec(),
        }
    }

    /// Calls `visit` on this and on all types in it.
    pub fn walk<'t>(&'t self, visit: &mut dyn FnMut(&'t Self)) {
        visit(self);
        self.parts().into_iter().for_each(|part| part.walk(visit));
    }

    /// About how many words the type takes to write. The limits on expansion count these.
    pub fn size(&self) -> usize {
        let text = |piece: &Piece| if let Piece::Code(code) = piece { code.len() } else { 0 };
        let mut size = 0;
        self.walk(&mut |ty| {
            size += match ty {
                Self::Rust(pieces) => pieces.iter().map(|piece| 1 + text(piece) / 16).sum(),
                Self::Hook(name) => 1 + name.len() / 16,
                _ => 1,
            }
        });
        size
    }

    pub fn any(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |ty| found |= test(ty));
        found
    }

    pub fn has_hook(&self) -> bool {
        self.any(|ty| matches!(ty, Self::Hook(_)))
    }

    /// Whether the type names `generic`: a type parameter, or a lifetime with its `'`.
    pub fn names(&self, generic: &str) -> bool {
        let is_it =
            |it: &Piece| matches!(it, Piece::Lifetime(name) | Piece::Code(name) if name == generic);
        self.any(|ty| match ty {
            Self::Text => generic == "'input",
            Self::Rust(pieces) => pieces.iter().any(is_it),
            _ => false,
        })
    }

    /// Whether no alias could make the two the same.
    pub fn surely_differs(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Hook(_), _) | (_, Self::Hook(_)) => self != other,
            (Self::Rust(_), _) | (_, Self::Rust(_)) => false,
            _ => {
                let (ours, theirs) = (self.parts(), other.parts());
                std::mem::discriminant(self) != std::mem::discriminant(other)
                    || ours.len() != theirs.len()
                    || ours.iter().zip(theirs).any(|(ours, theirs)| ours.surely_differs(theirs))
            }
        }
    }

    /// Writes the type as Rust. `path` spells each type that has a name: a hook's, `Span`, `Vec` and their kin.
    pub fn spell(&self, path: &dyn Fn(&Self) -> String) -> String {
        match self {
            Self::Text => "&'input str".to_owned(),
            Self::Mixed => "_".to_owned(),
            Self::Span | Self::Hook(_) => path(self),
            Self::Option(inner) | Self::Vec(inner) | Self::Spanned(inner) => {
                format!("{}<{}>", path(self), inner.spell(path))
            }
            Self::Tuple(fields) => {
                let fields: Vec<String> =
                    fields.iter().map(|field| field.spell(path)).collect_vec();
                format!("({}{})", fields.join(", "), if fields.len() == 1 { "," } else { "" })
            }
            Self::Rust(pieces) => (pieces.iter())
                .map(|piece| match piece {
                    Piece::Code(code) | Piece::Lifetime(code) => code.clone(),
                    Piece::Type(ty) => ty.spell(path),
                })
                .collect(),
        }
    }

    /// The name that a grammar gives the outermost type.
    pub fn plain_name(&self) -> String {
        match self {
            Self::Hook(name) => return format!("Self::{name}"),
            Self::Option(_) => "Option",
            Self::Vec(_) => "Vec",
            Self::Spanned(_) => "Spanned",
            _ => "Span",
        }
        .to_owned()
    }
}

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.spell(&Self::plain_name))
    }
}
