//! What an action in C does, as far as that can be told without running it.

use super::c::{self, Program, Word};
use crate::base::{Map, Set};
use crate::diagnostic::Diagnostic;
use crate::notations::lex::model::{Change, INITIAL, Lexer, MAIN};
use crate::notations::lex::vocabulary::Vocabulary;
use crate::source::Loc;

/// The calls that change what flex reads next, and what becomes of each.
const UNSUPPORTED: [(&str, &str); 5] = [
    ("REJECT", "the rule keeps its match"),
    ("yyless", "the rule keeps all that it matched"),
    ("yymore", "the next token does not start with this text"),
    ("unput yyunput yy_switch_to_buffer yypush_buffer_state yy_scan_string", "no text is put in"),
    ("input yyinput", "the rule reads no further than its pattern"),
];

const CODE_DECIDES: &str = "C code decides which token this rule gives";
const TAKEN_AS_ERROR: &str = "its text is taken to be a syntax error";

#[derive(Clone, PartialEq, Eq)]
pub enum Returned {
    Token(String),
    /// `return yytext[0];`
    FirstCharacter,
    Nothing,
    /// The action reports an error, or returns what is no token of the grammar.
    Error,
}

pub struct Effect {
    pub returned: Returned,
    pub change: Change,
    pub caveats: Vec<Caveat>,
}

/// The warning of something that only running the code would tell.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Caveat {
    message: String,
    /// What is taken to happen.
    label: String,
}

impl Caveat {
    fn new(message: impl Into<String>, label: impl Into<String>) -> Self {
        Self { message: message.into(), label: label.into() }
    }

    /// The action returns something of which no token can be told.
    pub fn unknown_token() -> Self {
        Self::new(CODE_DECIDES, TAKEN_AS_ERROR)
    }

    pub fn at(&self, loc: Loc) -> Diagnostic {
        Diagnostic::warning(&self.message).at(loc, &self.label)
    }
}

/// A word of an action, with those after it.
#[derive(Clone, Copy)]
struct Place<'w, 'a> {
    word: Word<'a>,
    after: &'w [Word<'a>],
    /// Whether a branch or a loop governs it.
    is_conditional: bool,
}

/// The places of `words` that control can come to.
fn places<'w, 'a>(words: &'w [Word<'a>]) -> Vec<Place<'w, 'a>> {
    let (mut places, mut blocks) = (Vec::new(), vec![false]);
    let (mut is_governed, mut parentheses, mut has_returned) = (false, 0usize, false);
    for (at, &word) in words.iter().enumerate() {
        let is_conditional = is_governed || blocks.last() == Some(&true);
        match word {
            "if" | "else" | "for" | "while" | "switch" | "catch" => is_governed = true,
            "(" => parentheses += 1,
            ")" => parentheses = parentheses.saturating_sub(1),
            "{" => {
                blocks.push(is_conditional);
                is_governed = false;
            }
            "}" => _ = blocks.pop(),
            ";" if has_returned => break,
            ";" if parentheses == 0 => is_governed = false,
            _ => places.push(Place { word, after: &words[at + 1..], is_conditional }),
        }
        has_returned |= word == "return" && !is_conditional;
    }
    places
}

/// The words up to the end of the statement.
fn statement<'w, 'a>(words: &'w [Word<'a>]) -> &'w [Word<'a>] {
    /// No expression that a person would write after `return` has more words.
    const LONGEST: usize = 200;
    &words[..words.iter().take(LONGEST).take_while(|word| **word != ";").count()]
}

/// Whether the word is a call that reports an error or gives up.
fn is_failure(place: &Place<'_, '_>) -> bool {
    let name = place.word.to_ascii_lowercase();
    let says_so = name.contains("error") || name.contains("fatal");
    let gives_up = matches!(place.word, "exit" | "abort" | "yyterminate");
    place.word == "throw" || place.after.first() == Some(&"(") && (says_so || gives_up)
}

pub struct Actions<'a> {
    program: &'a Program<'a>,
    vocabulary: &'a Vocabulary,
    /// The words of each function, with its macros expanded.
    functions: Map<&'a str, Vec<Word<'a>>>,
}

impl<'a> Actions<'a> {
    pub fn new(program: &'a Program<'a>, vocabulary: &'a Vocabulary) -> Self {
        Self { program, vocabulary, functions: Map::default() }
    }

    fn words(&self, code: &'a str) -> Vec<Word<'a>> {
        let is_own = |word: &str| word == "BEGIN" || unsupported(word).is_some();
        self.program.expanded(code, &|word| is_own(word) || self.vocabulary.of_word(word).is_some())
    }

    pub fn effect(&mut self, code: &'a str, lexer: &Lexer) -> Effect {
        let words = self.words(code);
        let own = places(&words);
        let called: Vec<&str> =
            own.iter().filter(|it| it.after.first() == Some(&"(")).map(|it| it.word).collect();
        for name in called {
            if let Some(body) = self.program.functions.get(name)
                && !self.functions.contains_key(name)
            {
                self.functions.insert(name, self.words(body));
            }
        }
        // What a function of the file does to the lexer counts as done by its caller.
        let (mut all, mut seen) = (Vec::new(), Set::default());
        for place in &own {
            all.push(*place);
            if let Some(body) = self.functions.get(place.word)
                && seen.insert(place.word)
            {
                let inner = places(body).into_iter();
                all.extend(inner.map(|it| Place {
                    is_conditional: it.is_conditional || place.is_conditional,
                    ..it
                }));
            }
        }

        let mut caveats = Vec::new();
        for place in all.iter().filter(|it| it.word == "REJECT" || it.after.first() == Some(&"(")) {
            if let Some(instead) = unsupported(place.word) {
                caveats.push(Caveat::new(format!("`{}` is not supported", place.word), instead));
            }
        }
        caveats.sort();
        caveats.dedup();
        let returned = self.returned(&own, &mut caveats);
        Effect { returned, change: change(&all, lexer, &mut caveats), caveats }
    }

    fn returned(&self, places: &[Place<'_, 'a>], caveats: &mut Vec<Caveat>) -> Returned {
        let (mut found, mut is_sure) = (Vec::new(), true);
        let mut last_resort = None;
        for place in places.iter().filter(|place| place.word == "return") {
            let value = statement(place.after);
            let (values, is_plain) = self.values(value);
            is_sure &= is_plain || values.is_empty();
            found.extend(values);
            last_resort = (!place.is_conditional).then_some(value).or(last_resort);
        }
        let fails = places.iter().any(|place| !place.is_conditional && is_failure(place));
        if found.is_empty() && last_resort.is_none() && !fails {
            // A macro from a header may hide the `return`, as in `KEYWORD(IF);`.
            let is_macro = |it: &&Place<'_, '_>| {
                c::is_name(it.word) && it.word != "BEGIN" && it.word == it.word.to_uppercase()
            };
            let calls = places.iter().filter(is_macro);
            let arguments = calls.filter_map(|place| c::arguments(place.after)).flat_map(|it| it.0);
            let mut tokens = arguments.filter_map(|it| self.vocabulary.of_word(it.last()?));
            found.extend(tokens.next().map(|name| Returned::Token(name.to_owned())));
            is_sure = false;
        }
        let Some(chosen) = found.last().cloned() else {
            if !fails {
                caveats.extend(last_resort.and_then(|value| self.no_token(value)));
            }
            return if fails || last_resort.is_some() {
                Returned::Error
            } else {
                Returned::Nothing
            };
        };
        let is_total = last_resort.is_some() || places.iter().any(is_failure);
        if !is_sure || !is_total || found.iter().any(|other| *other != chosen) {
            let taken = match &chosen {
                Returned::Token(name) => format!("`{name}`"),
                _ => "its first character".to_owned(),
            };
            caveats.push(Caveat::new(CODE_DECIDES, format!("it is taken to give {taken} always")));
        }
        chosen
    }

    /// What the expression `value` may be, the likeliest last, and whether that is certain.
    fn values(&self, value: &[Word<'a>]) -> (Vec<Returned>, bool) {
        let direct = |value: &[Word<'a>]| {
            let tokens = value.iter().filter_map(|word| match c::character(word) {
                Some(character) => self.vocabulary.of_character(character),
                None => self.vocabulary.of_word(word),
            });
            let tokens: Vec<_> = tokens.map(|name| Returned::Token(name.to_owned())).collect();
            let is_first = matches!(value, [.., "*", "yytext"] | [.., "*", "yytext", ")"])
                || value.windows(4).any(|words| words == ["yytext", "[", "0", "]"]);
            if tokens.is_empty() && is_first { vec![Returned::FirstCharacter] } else { tokens }
        };
        let is_call = |pair: &&[Word<'_>]| c::is_name(pair[0]) && pair[1] == "(";
        let call = value.windows(2).find(is_call).map(|pair| pair[0]);
        // Bison's C++ parsers have these two ways to make a token.
        if let Some(name) = call.and_then(|name| self.vocabulary.of_word(name)) {
            return (vec![Returned::Token(name.to_owned())], !value.contains(&"?"));
        }
        let mut values = direct(value);
        let mut is_plain = call.is_none_or(|name| name == "symbol_type");
        if let Some(body) = call.and_then(|name| self.functions.get(name)) {
            let returns = places(body).into_iter().filter(|place| place.word == "return");
            let inner: Vec<_> = returns.map(|place| statement(place.after)).collect();
            is_plain = matches!(inner[..], [[_]]);
            let given = std::mem::take(&mut values);
            values.extend(inner.into_iter().flat_map(direct).chain(given));
        }
        (values, is_plain)
    }

    /// The warning for an action that returns `value`, in which no token is to be seen.
    fn no_token(&self, value: &[Word<'a>]) -> Option<Caveat> {
        let name = value.iter().rfind(|word| c::is_name(word) || word.starts_with('\''));
        let is_constant = |name: &&&str| !value.contains(&"(") && name.to_uppercase() == **name;
        let lower = value.concat().to_lowercase();
        let message = match name.filter(is_constant) {
            _ if lower.contains("error") || lower.contains("yyundef") => return None,
            _ if matches!(value, ["0"] | ["(", "0", ")"]) || lower.ends_with("eof") => {
                "a rule cannot end the input".to_owned()
            }
            Some(name) => format!("the grammar has no token `{name}`"),
            None => return Some(Caveat::unknown_token()),
        };
        Some(Caveat::new(message, TAKEN_AS_ERROR))
    }
}

fn unsupported(word: &str) -> Option<&'static str> {
    let found = UNSUPPORTED.iter().find(|(names, _)| names.split(' ').any(|name| name == word));
    found.map(|(_, instead)| *instead)
}

/// The change of the start condition: the last that is certain, or else the last of all.
fn change(places: &[Place<'_, '_>], lexer: &Lexer, caveats: &mut Vec<Caveat>) -> Change {
    let (mut certain, mut possible) = (Vec::new(), None);
    let mut is_sure = true;
    for place in places {
        let target = || {
            let name = *statement(place.after).iter().find(|word| **word != "(")?;
            lexer.find_condition(if name == "0" { INITIAL } else { name })
        };
        let change = match place.word {
            "BEGIN" => target().map(Change::Begin),
            "yy_push_state" => target().map(Change::Push),
            "yy_pop_state" => Some(Change::Pop),
            _ => continue,
        };
        is_sure &= change.is_some() && !place.is_conditional;
        // A start condition in a variable is mostly the one to go back to.
        let to_main = if place.word == "BEGIN" { Change::Begin } else { Change::Push };
        let change = change.unwrap_or(to_main(MAIN));
        if place.is_conditional {
            possible = Some(change);
        } else {
            certain.push(change);
        }
    }
    let change = match certain[..] {
        [] => possible.unwrap_or(Change::None),
        [Change::Pop, Change::Push(target)] => Change::Begin(target),
        [Change::Push(_), Change::Begin(target)] => Change::Push(target),
        [.., last] => {
            is_sure &=
                certain.len() == 1 || certain.iter().all(|it| matches!(it, Change::Begin(_)));
            last
        }
    };
    if !is_sure {
        let taken = match change {
            Change::Begin(at) | Change::Push(at) => {
                format!("enter `{}`", lexer.conditions[at].name.text)
            }
            _ => "go back".to_owned(),
        };
        let message = "C code decides which start condition follows this rule";
        caveats.push(Caveat::new(message, format!("it is taken to {taken} always")));
    }
    change
}
