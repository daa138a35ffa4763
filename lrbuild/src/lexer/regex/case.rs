//! Ignoring case: what a literal then matches, and the limit on what that may cost in a regex.
//!
//! Letters are folded by the tables of `regex-syntax`, and never by those of `std`, so that the
//! generated module does not depend on the version of Rust.

use regex_syntax::ast::{self, Ast, ClassSetItem};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir};

use crate::base::Collect;
use crate::lower::lexicon::Pattern;

/// How many classes as wide as Unicode may ignore case. Folding visits each character of one.
pub const MOST_WIDE_CLASSES: usize = 64;
const WIDE: usize = 1 << 20;

/// Which letters of a literal `#[ignore_case]` folds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Unicode,
    Ascii,
}

/// Matches `text` with its letters in any case.
pub fn in_any_case(text: &str, case: Case) -> Hir {
    Hir::concat(text.chars().map(|c| Hir::class(Class::Unicode(cases(c, case)))).collect_vec())
}

/// The cases of `c`. ASCII letters fold only among themselves, as they do in the runtime's table of
/// keywords: the Kelvin sign is no `k`.
fn cases(c: char, case: Case) -> ClassUnicode {
    let only = |c| ClassUnicodeRange::new(c, c);
    let mut class = ClassUnicode::new([only(c.to_ascii_lowercase()), only(c.to_ascii_uppercase())]);
    if case == Case::Unicode && !c.is_ascii() {
        class.case_fold_simple();
        class.difference(&ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]));
    }
    class
}

pub fn has_other_case(c: char) -> bool {
    cases(c, Case::Unicode).literal().is_none()
}

/// Whether `pattern` is a literal for which the two kinds of `Case` differ.
pub fn folds_beyond_ascii(pattern: &Pattern) -> bool {
    let has_such_letter = |text: &str| text.chars().any(|c| !c.is_ascii() && has_other_case(c));
    pattern.ignore_case && pattern.literal().is_some_and(has_such_letter)
}

/// Folding the grammar's regexes would take too long.
pub struct TooWide;

/// Adds to `folded` about how many characters folding `ast` visits.
pub fn count_folded(ast: &Ast, ignore_case: bool, folded: &mut usize) -> Result<(), TooWide> {
    ast::visit(ast, Folding { is_on: ignore_case, folded })
}

/// The visitor for `count_folded`. It takes the flag `i` to hold up to the regex's end.
struct Folding<'a> {
    is_on: bool,
    folded: &'a mut usize,
}

impl Folding<'_> {
    fn add(&mut self, characters: usize) -> Result<(), TooWide> {
        if !self.is_on {
            return Ok(());
        }
        if *self.folded + characters > MOST_WIDE_CLASSES * WIDE {
            return Err(TooWide);
        }
        *self.folded += characters;
        Ok(())
    }
}

impl ast::Visitor for Folding<'_> {
    type Output = ();
    type Err = TooWide;

    fn finish(self) -> Result<(), TooWide> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), TooWide> {
        let flags = match ast {
            Ast::ClassUnicode(_) => return self.add(WIDE),
            Ast::Flags(set) => Some(&set.flags),
            Ast::Group(group) => group.flags(),
            _ => None,
        };
        self.is_on |= flags.and_then(|f| f.flag_state(ast::Flag::CaseInsensitive)) == Some(true);
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), TooWide> {
        match item {
            ClassSetItem::Empty(_) | ClassSetItem::Literal(_) | ClassSetItem::Union(_) => Ok(()),
            ClassSetItem::Ascii(class) if !class.negated => Ok(()),
            ClassSetItem::Range(range) => self.add(range.end.c as usize - range.start.c as usize),
            _ => self.add(WIDE),
        }
    }
}
