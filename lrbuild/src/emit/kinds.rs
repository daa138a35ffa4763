//! The enum `SyntaxKind`.

use super::code::Code;
use super::docs::{code_span, doc};
use super::function::Function;
use super::input::Input;
use super::lints;
use super::names::{Names, identifier};
use super::scope::Scope;
use crate::base::{Collect, Index};
use crate::grammar::TokenId;
use crate::tables::Meaning;

/// Each entry is a character and then its name.
const PUNCTUATION: &str = "!BANG \"QUOTE #HASH $DOLLAR %PERCENT &AMP 'APOSTROPHE (L_PAREN )R_PAREN *STAR +PLUS ,COMMA -MINUS .DOT \
    /SLASH :COLON ;SEMICOLON <LT =EQ >GT ?QUESTION @AT [L_BRACKET \\BACKSLASH ]R_BRACKET ^CARET _UNDERSCORE `BACKTICK {L_BRACE |PIPE \
    }R_BRACE ~TILDE \nNEWLINE \tTAB";

/// The variant for a literal that has no name.
///
/// `"if"` is `IF_KW`, `"<="` is `LT_EQ`, and `"a-b"` is `A_MINUS_B`. `"α"` is `U03B1`: rustc
/// warns of letters that look like others, and no attribute on an item can stop that.
pub fn name_of_literal(text: &str) -> String {
    if text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') && text.contains(|c| c != '_') {
        return identifier(&format!("{}_KW", text.to_ascii_uppercase()));
    }
    let mut words = Vec::new();
    for piece in text.split_inclusive(|c: char| !c.is_ascii_alphanumeric()) {
        let word = piece.trim_end_matches(|c: char| !c.is_ascii_alphanumeric());
        if !word.is_empty() {
            words.push(word.to_ascii_uppercase());
        }
        words.extend(piece[word.len()..].chars().map(|c| {
            let name = PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(c));
            name.map_or_else(|| format!("U{:04X}", c as u32), str::to_owned)
        }));
    }
    identifier(&words.join("_"))
}

/// Where a variant's name comes from. If two want one name, the earlier source keeps it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NameSource {
    BuiltIn,
    Declared,
    Literal,
}

struct Variant<'a> {
    name: String,
    source: NameSource,
    users_docs: &'a [String],
    description: String,
}

fn variant<'a>(meaning: Meaning, input: &Input<'a>) -> Variant<'a> {
    let (grammar, lexicon) = (&input.lowered.grammar, &input.lowered.lexicon);
    let built_in = |name: &str, description: &str| Variant {
        name: name.to_owned(),
        source: NameSource::BuiltIn,
        users_docs: &[],
        description: description.to_owned(),
    };
    let declared = |what: &str, name: &str, users_docs: &'a [String]| Variant {
        name: identifier(name),
        source: NameSource::Declared,
        users_docs,
        description: format!("The {what} {}.", code_span(name)),
    };
    match meaning {
        Meaning::Token(TokenId::END) => {
            built_in("END_OF_INPUT", "The end of the input. It is in no tree.")
        }
        Meaning::Error => built_in(
            "ERROR",
            "Text that is no token, or a node of what recovery skipped or made up.",
        ),
        Meaning::OtherTrivia => {
            built_in("TRIVIA", "Text that a `skip` with no name matched, or a byte-order mark.")
        }
        Meaning::Root => built_in("ROOT", "The node of the whole text."),
        Meaning::Token(id) => {
            let token = &grammar.tokens[id];
            let variant = declared("token", &token.name, &lexicon.tokens[id].docs);
            match &token.literal {
                Some(text) if token.name.starts_with(['"', '\'']) => {
                    Variant { name: name_of_literal(text), source: NameSource::Literal, ..variant }
                }
                _ => variant,
            }
        }
        Meaning::Trivia(id) => {
            let trivia = &lexicon.trivia[id];
            declared("skip", trivia.name.as_deref().unwrap_or_default(), &trivia.docs)
        }
        Meaning::Rule(id) => {
            let rule = &input.document.rules[id.index()];
            declared("rule", &rule.name.text, &rule.docs)
        }
    }
}

/// Gives each variant whose name is taken the first free one of `NAME_2`, `NAME_3` and so on.
fn make_unique(variants: &mut [Variant<'_>]) {
    let mut names = Names::default();
    for source in [NameSource::BuiltIn, NameSource::Declared, NameSource::Literal] {
        for variant in variants.iter_mut().filter(|variant| variant.source == source) {
            variant.name = names.take(&variant.name);
        }
    }
}

pub(super) fn write(out: &mut Code, scope: &Scope<'_>) {
    let meanings = scope.input.tables.kinds.all.iter();
    let mut variants = meanings.map(|&meaning| variant(meaning, scope.input)).collect_vec();
    make_unique(&mut variants);

    out.gap();
    doc(out, "Every kind of token, trivia and node. A cast with `as` numbers them from 0.");
    out.line("#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]");
    lints::allow_names(out, lints::DOCUMENTED, &["END_OF_INPUT"], &[]);
    out.block("pub enum SyntaxKind", |out| {
        for variant in &variants {
            scope.docs.write(out, variant.users_docs, &variant.description);
            out.line(&format!("{},", variant.name));
        }
    });

    let index = scope.imports.variable("index");
    let all: Vec<String> = variants.iter().map(|v| format!("SyntaxKind::{}", v.name)).collect_vec();
    out.gap();
    lints::allow(out, lints::ALIAS);
    out.block("impl SyntaxKind", |out| {
        doc(out, "Returns the kind that `as usize` turns into `index`.");
        Function::new("pub fn from_index")
            .attribute("#[inline]")
            .attribute("#[must_use]")
            .parameter(&index, "usize")
            .returns("__rt::Option<Self>")
            .define_as(out, &format!("__KINDS.get({index}).copied()"));
        out.gap();
        doc(out, "Returns the text of a token that has only one, such as `\"while\"`.");
        Function::new("pub fn literal")
            .attribute("#[inline]")
            .attribute("#[must_use]")
            .receiver("self")
            .returns("__rt::Option<&'static str>")
            .define_as(out, "__rt::literal(&__data::VOCABULARY, self)");
    });
    out.gap();
    lints::allow(out, lints::NOTHING_MORE);
    out.filled_list(&format!("static __KINDS: [SyntaxKind; {}] = [", all.len()), &all, "];");
}
