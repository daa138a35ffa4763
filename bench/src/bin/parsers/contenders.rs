//! Who parses which input.

use contenders::*;
use languages::json::Value;
use languages::minijava::Program;
use lrbuild_runtime::{ParseError, Recovered, Tree};
use real_languages::lua::parser::ChunkParser;

use self::Output::{Json, MiniJava};
use crate::inputs::{self, Input, Language, Size, Suite};

/// The result is `None` if the contender refuses the input.
pub type Parse = for<'a> fn(&'a Input) -> Option<Output<'a>>;

pub struct Contender {
    pub name: &'static str,
    pub parse: Parse,
}

/// What a contender built, kept so that it is dropped outside the timing.
pub enum Output<'a> {
    Json(Value<'a>),
    MiniJava(Program<'a>),
    Other { _kept: Box<dyn Kept + 'a> },
    Accepted,
}

/// Every type implements this. `Any` will not do, since a value may borrow from the input.
pub trait Kept {}

impl<T> Kept for T {}

impl Output<'_> {
    /// Whether this is one of the ASTs that several contenders build.
    pub fn is_ast(&self) -> bool {
        matches!(self, Json(_) | MiniJava(_))
    }

    pub fn same_ast(&self, other: &Self) -> bool {
        match (self, other) {
            (Json(a), Json(b)) => a == b,
            (MiniJava(a), MiniJava(b)) => a == b,
            _ => false,
        }
    }
}

impl Suite {
    pub fn contenders(self) -> Vec<Contender> {
        let all = match self.0 {
            Language::Json => JSON,
            Language::MiniJava => MINIJAVA,
            Language::Lua => LUA,
        };
        let wanted = |name: &str| match self.1 {
            Size::Usual => true,
            Size::Short => matches!(name, "lrbuild" | "hand" | "lalrpop" | "lalrpop-logos-ascent"),
            Size::Long => matches!(name, "lrbuild" | "hand"),
        };
        let chosen = all.iter().filter(|(name, _)| wanted(name));
        chosen.map(|&(name, parse)| Contender { name, parse }).collect()
    }
}

const JSON: &[(&str, Parse)] = &[
    ("hand", |i| peer_hand::json::parse(&i.text).ok().map(Json)),
    ("hand-exact", |i| peer_hand::json::parse_exact(&i.text).ok().map(Json)),
    ("lrbuild", |i| json_inline::ValueParser::new().parse(&i.text).ok().map(Json)),
    ("lrbuild-hooks", |i| {
        json_hooks::ValueParser::with(&mut Builder).parse(&i.text).ok().map(Json)
    }),
    ("lrbuild-recover", |i| flawless(json_inline::ValueParser::new().recover(&i.text)).map(Json)),
    ("lrbuild-tree", |i| tree(json_inline::ValueParser::new().tree(&i.text))),
    ("lrbuild-logos", |i| {
        let tokens = peer_lalrpop::json::lexer(&i.text);
        json_logos::ValueParser::new().parse_tokens(tokens).ok().map(Json)
    }),
    ("lrbuild-logos-recover", |i| {
        let tokens = peer_lalrpop::json::lexer(&i.text);
        flawless(json_logos::ValueParser::new().recover_tokens(tokens)).map(Json)
    }),
    ("lrbuild-logos-tree", |i| {
        tree(
            json_logos::ValueParser::new().tree_tokens(&i.text, peer_lalrpop::json::lexer(&i.text)),
        )
    }),
    ("lalrpop", |i| peer_lalrpop::json::own_lexer(&i.text).map(Json)),
    ("lalrpop-logos", |i| peer_lalrpop::json::logos_table(&i.text).map(Json)),
    ("lalrpop-logos-ascent", |i| peer_lalrpop::json::logos_ascent(&i.text).map(Json)),
    ("grmtools", |i| peer_grmtools::json(&i.text).map(Json)),
    ("winnow", |i| peer_winnow::json(&i.text).map(Json)),
    ("hand-recogniser", |i| verdict(peer_hand::json::recognise(&i.text).is_ok())),
    ("lrbuild-recogniser", |i| verdict(json_recogniser::ValueParser::new().parse(&i.text).is_ok())),
    ("bison-re2c", |i| verdict(peer_bison::json(&i.c_text))),
];

const MINIJAVA: &[(&str, Parse)] = &[
    ("hand", |i| peer_hand::minijava::parse(&i.text).ok().map(MiniJava)),
    ("hand-exact", |i| peer_hand::minijava::parse_exact(&i.text).ok().map(MiniJava)),
    ("lrbuild", |i| minijava_inline::ProgramParser::new().parse(&i.text).ok().map(MiniJava)),
    ("lrbuild-hooks", |i| {
        minijava_hooks::ProgramParser::with(&mut Builder).parse(&i.text).ok().map(MiniJava)
    }),
    ("lrbuild-tiers", |i| minijava_tiers::ProgramParser::new().parse(&i.text).ok().map(MiniJava)),
    ("lrbuild-unicode", |i| {
        minijava_unicode::ProgramParser::new().parse(&i.text).ok().map(MiniJava)
    }),
    ("lrbuild-keywords", |i| {
        minijava_keywords::ProgramParser::new().parse(&i.text).ok().map(MiniJava)
    }),
    ("lrbuild-recover", |i| {
        flawless(minijava_inline::ProgramParser::new().recover(&i.text)).map(MiniJava)
    }),
    ("lrbuild-tree", |i| tree(minijava_inline::ProgramParser::new().tree(&i.text))),
    ("lrbuild-logos", |i| {
        let tokens = peer_lalrpop::minijava::lexer(&i.text);
        minijava_logos::ProgramParser::new().parse_tokens(tokens).ok().map(MiniJava)
    }),
    ("lrbuild-logos-recover", |i| {
        let tokens = peer_lalrpop::minijava::lexer(&i.text);
        flawless(minijava_logos::ProgramParser::new().recover_tokens(tokens)).map(MiniJava)
    }),
    ("lrbuild-logos-tree", |i| {
        tree(
            minijava_logos::ProgramParser::new()
                .tree_tokens(&i.text, peer_lalrpop::minijava::lexer(&i.text)),
        )
    }),
    ("lalrpop", |i| peer_lalrpop::minijava::own_lexer(&i.text).map(MiniJava)),
    ("lalrpop-logos", |i| peer_lalrpop::minijava::logos_table(&i.text).map(MiniJava)),
    ("lalrpop-logos-ascent", |i| peer_lalrpop::minijava::logos_ascent(&i.text).map(MiniJava)),
    ("grmtools", |i| peer_grmtools::minijava(&i.text).map(MiniJava)),
    ("lrbuild-recogniser", |i| {
        verdict(minijava_recogniser::ProgramParser::new().parse(&i.text).is_ok())
    }),
    ("bison-re2c", |i| verdict(peer_bison::minijava(&i.c_text))),
];

const LUA: &[(&str, Parse)] = &[
    ("lrbuild", |i| ChunkParser::new().parse(&i.text).ok().map(keep)),
    ("lrbuild-tree", |i| tree(ChunkParser::new().tree(&i.text))),
    ("luac", |i| verdict(inputs::luac(&i.text).is_ok_and(|accepted| accepted))),
    ("lalrpop-logos-recogniser", |i| verdict(peer_lalrpop::lua::recognise(&i.text))),
];

fn verdict<'a>(accepted: bool) -> Option<Output<'a>> {
    accepted.then_some(Output::Accepted)
}

fn keep<'a>(value: impl Kept + 'a) -> Output<'a> {
    Output::Other { _kept: Box::new(value) }
}

fn tree<'a, K: 'a>((tree, errors): (Tree<'a, K>, Vec<ParseError>)) -> Option<Output<'a>> {
    errors.is_empty().then(|| keep(tree))
}

fn flawless<T>(recovered: Recovered<T>) -> Option<T> {
    recovered.into_result().ok()
}
