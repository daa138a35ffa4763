//! Tables for the lexers that depend on more than their mode: on the token before, on the
//! indentation of lines, or on what actions have done.

use super::ids::KindId;

/// The condition of a token with `#[after(…)]`.
#[derive(Clone, Copy)]
pub struct After<'a> {
    /// For each token, whether it may come before this one.
    pub allowed: &'a [bool],
    /// The trivia that every text of the token is where the condition fails, if the generator could
    /// prove that there is such trivia. It spares the lexer a second look at the text. It is
    /// `KindId::UNSURE` if every text is trivia, but not all of one kind.
    pub otherwise: Option<KindId>,
}

impl<'a> After<'a> {
    pub const fn new(allowed: &'a [bool], otherwise: Option<u32>) -> Self {
        let otherwise = match otherwise {
            Some(kind) => Some(KindId(kind)),
            None => None,
        };
        Self { allowed, otherwise }
    }

    #[inline(always)]
    pub(crate) fn allows(&self, previous: KindId) -> bool {
        self.allowed.get(previous.index()) == Some(&true)
    }
}

/// The `#[after(…)]` conditions of a grammar.
#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    /// For each token, an index of `all`. One that lies past the end means no condition.
    pub of_token: &'a [u16],
    pub all: &'a [After<'a>],
}

impl<'a> Conditions<'a> {
    pub const fn new(of_token: &'a [u16], all: &'a [After<'a>]) -> Self {
        Self { of_token, all }
    }

    #[inline(always)]
    pub(crate) fn of(&self, kind: KindId) -> Option<&'a After<'a>> {
        self.all.get(usize::from(*self.of_token.get(kind.index())?))
    }
}

/// The tokens of `#![indentation(…)]`. The DFA matches each line end as `newline`.
#[derive(Clone, Copy)]
pub struct Indentation<'a> {
    pub newline: KindId,
    pub indent: KindId,
    pub dedent: KindId,
    /// For each token: 1 if it opens a bracket, -1 if it closes one, and else 0.
    pub brackets: &'a [i8],
    /// For each byte, whether trivia can start with it in any mode.
    pub starts_trivia: &'a [bool],
    /// Whether spaces can be passed over in every mode, with no change to the tokens after them.
    pub skips_spaces: bool,
}

impl<'a> Indentation<'a> {
    pub const fn new(
        [newline, indent, dedent]: [u32; 3],
        brackets: &'a [i8],
        starts_trivia: &'a [bool],
        skips_spaces: bool,
    ) -> Self {
        let (newline, indent, dedent) = (KindId(newline), KindId(indent), KindId(dedent));
        Self { newline, indent, dedent, brackets, starts_trivia, skips_spaces }
    }
}

/// The tokens that `#[classify]` functions choose among.
#[derive(Clone, Copy)]
pub struct Classes<'a> {
    /// The kinds of the tokens that have such a function.
    pub asked: &'a [u32],
    /// The kinds of those, and of the tokens with no pattern, which are what they usually become.
    pub members: &'a [u32],
}

impl<'a> Classes<'a> {
    pub const fn new(asked: &'a [u32], members: &'a [u32]) -> Self {
        Self { asked, members }
    }

    #[inline(always)]
    pub(crate) fn is_asked(&self, kind: KindId) -> bool {
        self.asked.contains(&kind.0)
    }
}
