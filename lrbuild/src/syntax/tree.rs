//! The surface tree: a grammar as it was written, with its imports merged in.
//!
//! The reader of every notation gives this tree. It holds what the text means, and the place of
//! each part, but no plain comments and no layout. Names are not resolved yet.

use std::fmt;

use crate::base::text::quoted;
use crate::base::{Collect, Set};
use crate::grammar::Associativity;
use crate::settings::Algorithm;
use crate::source::Loc;

/// The most bytes in a name. Later stages repeat a name wherever its symbol stands.
pub const LONGEST_NAME: usize = 1000;

/// A piece of text and its place. A name need not be a Rust identifier in other notations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    pub text: String,
    pub loc: Loc,
}

/// The lines of a doc comment.
pub type Docs = Vec<String>;

/// The language that a grammar is written in.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "a build script reads only `Lr`"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Lr,
    Yacc,
    Cup,
    Bnf,
}

/// A whole grammar. Its lists are in the order of the text, with each import read in its place.
#[derive(Clone, Debug, Default)]
pub struct Document {
    pub notation: Notation,
    pub docs: Docs,
    pub options: Options,
    /// Whole `use` items.
    pub uses: Vec<Text>,
    pub error_type: Option<Text>,
    pub context_type: Option<Text>,
    /// The type of the positions that another lexer supplies.
    pub location_type: Option<Text>,
    pub parameters: Option<Parameters>,
    /// The type of the tokens that another lexer supplies.
    pub extern_type: Option<Text>,
    pub modes: Vec<Text>,
    pub fragments: Vec<RegexFragment>,
    /// Tokens and skips.
    pub tokens: Vec<Token>,
    /// The levels of precedence, loosest first.
    pub precedence: Vec<Level>,
    pub rules: Vec<Rule>,
    pub damage: Damage,
}

impl Document {
    /// The place where a rule first has the symbol `name`.
    pub fn first_use(&self, name: &str) -> Option<Loc> {
        let mut first = None;
        for rule in &self.rules {
            rule.walk(|expr| {
                if matches!(&expr.kind, ExprKind::Name(used, _) if used == name) {
                    first.get_or_insert(expr.loc);
                }
            });
        }
        first
    }
}

/// `parameters<'a, T: Bound>(name: Type) where T: Other;`
#[derive(Clone, Debug)]
pub struct Parameters {
    /// Each lifetime and each type parameter, with its bounds.
    pub generics: Vec<Text>,
    /// The name and the type of each value.
    pub values: Vec<(Text, Text)>,
    /// The parts of the `where` clause.
    pub predicates: Vec<Text>,
    /// The place of the keyword.
    pub loc: Loc,
}

/// What the reader had to leave out of a document because of faults in the text.
///
/// All that the document does hold was read soundly, so its names can be checked. But something
/// that seems to be missing may stand in the lost text, and to report it would only be noise.
#[derive(Clone, Debug, Default)]
pub struct Damage {
    /// Whether the reader reported an error.
    pub has_faults: bool,
    /// Every word of the lost text that may have held a declaration.
    pub lost_words: Set<String>,
    /// Whether a whole file could not be read, so that nothing is known of what it declares.
    pub has_lost_file: bool,
}

impl Damage {
    pub fn is_any(&self) -> bool {
        self.has_faults
    }

    /// Whether the lost text may declare a rule, a token, a mode or a precedence of this name.
    pub fn may_declare(&self, name: &str) -> bool {
        self.has_lost_file || self.lost_words.contains(name)
    }

    /// Whether the lost text may declare any literal, in an `extern` block or a precedence level.
    pub fn may_declare_literals(&self) -> bool {
        self.has_faults
    }
}

/// The file's attributes.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub algorithm: Option<(Algorithm, Loc)>,
    pub expect: Option<Expect>,
    pub ast: Option<Ast>,
    pub nodes: bool,
    /// The place of `#![fork]`, which marks every alternative.
    pub fork: Option<Loc>,
    pub ignore_case: bool,
    pub indentation: Option<Indentation>,
    /// The place of `#![keep_tokens]`.
    pub keep_tokens: Option<Loc>,
    pub empty_at_next_token: bool,
    pub reduce_before_errors: bool,
}

/// `#![indentation(…)]`
#[derive(Clone, Debug)]
pub struct Indentation {
    pub newline: Text,
    pub indent: Text,
    pub dedent: Text,
    /// The opening and the closing token of each pair. Each is a plain name or a literal.
    pub brackets: Vec<[Expr; 2]>,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug)]
pub struct Expect {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub struct Ast {
    /// The paths of the traits that the nodes derive, besides the usual ones.
    pub derives: Vec<String>,
    /// Whether actions know that the hooks' types are the nodes, and so can look into them.
    pub is_concrete: bool,
    /// Whether the nodes are laid out to be small.
    pub is_compact: bool,
}

/// `fragment NAME = …;`, which a regex names as `{NAME}`.
#[derive(Clone, Debug)]
pub struct RegexFragment {
    pub name: Text,
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command shows these"))]
    pub docs: Docs,
    pub pattern: Pattern,
}

/// The declaration of a token or a skip.
#[derive(Clone, Debug)]
pub struct Token {
    /// A skip or a literal may have no name.
    pub name: Option<Text>,
    pub loc: Loc,
    pub docs: Docs,
    pub is_skip: bool,
    pub pattern: Option<Pattern>,
    /// The mode that declares it, or `None` for `main`.
    pub mode: Option<String>,
    pub external: Option<External>,
    pub attributes: TokenAttributes,
}

impl Token {
    /// A token of the mode `main`, with nothing special about it.
    pub fn new(name: Option<Text>, pattern: Option<Pattern>, loc: Loc) -> Self {
        Self {
            name,
            loc,
            docs: Docs::new(),
            is_skip: false,
            pattern,
            mode: None,
            external: None,
            attributes: TokenAttributes::default(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Pattern {
    /// The place includes the quotes.
    Literal(Text),
    /// The place is that of the text between the quotes.
    Regex(Text),
}

#[derive(Clone, Debug, Default)]
pub struct TokenAttributes {
    /// What syntax errors call it.
    pub title: Option<String>,
    pub ignore_case: bool,
    pub priority: i32,
    pub soft: bool,
    pub push: Option<Text>,
    pub pop: bool,
    pub scan: Option<Text>,
    pub after: Option<After>,
    /// The path of the `#[classify]` function.
    pub classify: Option<Text>,
    /// The name of each attribute that was written, with the place of its whole `#[…]`.
    pub written: Vec<Text>,
    /// The empty place where one more attribute would go. It is `None` if the item declares several
    /// tokens, since the attribute would then hold for all of them.
    pub insert_at: Option<Loc>,
}

/// `#[after(A, "b")]` or `#[after(not(A, "b"))]`
#[derive(Clone, Debug)]
pub struct After {
    /// Each is a plain name or a literal.
    pub tokens: Vec<Expr>,
    pub is_negated: bool,
    pub loc: Loc,
}

/// How to tell a token of another lexer.
#[derive(Clone, Debug)]
pub struct External {
    /// A Rust pattern. With a `payload` type, its `_`s or its one `@` binding mark the value.
    pub pattern: Text,
    pub payload: Option<Text>,
}

/// One level of precedence, such as `left "+" "-";`.
#[derive(Clone, Debug)]
pub struct Level {
    pub associativity: Associativity,
    /// Each member is a plain name or a literal.
    pub members: Vec<Expr>,
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: Text,
    pub docs: Docs,
    pub is_entry: bool,
    /// What follows an entry point's `pub`, such as `(crate)`.
    pub restriction: Option<Text>,
    pub is_inline: bool,
    /// The place of its `#[fork]`, which marks all of its alternatives.
    pub fork: Option<Loc>,
    /// What syntax errors call it.
    pub title: Option<String>,
    pub parameters: Vec<Text>,
    pub ty: Option<Text>,
    pub alternatives: Vec<Alternative>,
    /// The index of each alternative that has `#[error = "…"]`, with that message.
    pub mistakes: Vec<(usize, Text)>,
    /// Whether a fault cost the rule an alternative, its type or an attribute.
    pub is_damaged: bool,
}

impl Rule {
    /// A private rule with no type and no alternatives yet.
    pub fn new(name: Text) -> Self {
        Self {
            name,
            docs: Docs::new(),
            is_entry: false,
            restriction: None,
            is_inline: false,
            fork: None,
            title: None,
            parameters: Vec::new(),
            ty: None,
            alternatives: Vec::new(),
            mistakes: Vec::new(),
            is_damaged: false,
        }
    }

    /// The index of the parameter with this name.
    pub fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.text == name)
    }

    /// Calls `visit` on each expression of each alternative, nested ones too.
    pub fn walk<'e>(&'e self, mut visit: impl FnMut(&'e Expr)) {
        for alternative in &self.alternatives {
            for part in &alternative.parts {
                part.expr.walk(&mut visit);
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Alternative {
    /// The place of the symbols, without the attributes and the arrow.
    pub loc: Loc,
    /// Its place among all alternatives of the grammar. The lower wins a reduce/reduce conflict.
    pub rank: u32,
    pub docs: Docs,
    /// The argument of `#[prec]`: a plain name, a literal, or `()` for no precedence.
    pub prec: Option<Expr>,
    pub marks: Marks,
    pub condition: Option<Condition>,
    pub parts: Vec<Part>,
    pub arrow: Arrow,
}

/// An alternative's `#[fork]` and `#[priority]`, each with the place of the whole attribute.
#[derive(Clone, Copy, Debug, Default)]
pub struct Marks {
    pub fork: Option<Loc>,
    pub priority: Option<(i32, Loc)>,
}

/// `#[if(Goal == "a" | "b")]`, or the same with `!=`. Only the instances of the rule for which it
/// holds have the alternative.
#[derive(Clone, Debug)]
pub struct Condition {
    pub parameter: Text,
    pub is_negated: bool,
    pub literals: Vec<String>,
}

/// How an alternative makes its value.
#[derive(Clone, Debug)]
pub enum Arrow {
    None,
    /// `=> code`
    Action(Text),
    /// `=>? code`, where the code is a `Result`.
    Fallible(Text),
    /// `-> Label`
    Hook(Text),
}

/// One symbol of an alternative, with the name that its value is bound to.
#[derive(Clone, Debug)]
pub struct Part {
    pub binding: Option<Binding>,
    pub expr: Expr,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Text,
    pub is_mut: bool,
}

/// A symbol as written, which may hold others: `NAME`, `"+"`, `Sep<X, ",">`, `(A | B)*`.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub loc: Loc,
}

impl Expr {
    /// Calls `visit` on this and all that it holds, in the order of the source.
    fn walk<'e>(&'e self, visit: &mut dyn FnMut(&'e Self)) {
        visit(self);
        match &self.kind {
            ExprKind::Name(_, arguments) => arguments.iter().for_each(|inner| inner.walk(visit)),
            ExprKind::Literal(_) => {}
            ExprKind::Group(choices) => {
                choices.iter().flatten().for_each(|inner| inner.walk(visit))
            }
            ExprKind::Repeat(inner, _) => inner.walk(visit),
        }
    }

    /// The symbol `()`, which matches the empty text.
    pub fn empty(loc: Loc) -> Self {
        Self { kind: ExprKind::Group(vec![Vec::new()]), loc }
    }

    pub fn is_empty(&self) -> bool {
        matches!(&self.kind, ExprKind::Group(choices) if matches!(choices.as_slice(), [only] if only.is_empty()))
    }
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A token, rule, parameter or built-in, with its arguments. `@start` is a built-in's name too.
    Name(String, Vec<Expr>),
    Literal(String),
    /// Choices, each a sequence.
    Group(Vec<Vec<Expr>>),
    Repeat(Box<Expr>, Repeat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    Optional,
    Any,
    Some,
}

impl Repeat {
    pub fn sign(self) -> char {
        match self {
            Self::Optional => '?',
            Self::Any => '*',
            Self::Some => '+',
        }
    }
}

/// Writes the symbol in the `.lr` notation.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let join =
            |exprs: &[Self], with| exprs.iter().map(Self::to_string).collect_vec().join(with);
        match &self.kind {
            ExprKind::Name(name, arguments) if arguments.is_empty() => f.write_str(name),
            ExprKind::Name(name, arguments) => write!(f, "{name}<{}>", join(arguments, ", ")),
            ExprKind::Literal(text) => f.write_str(&quoted(text)),
            ExprKind::Group(choices) => {
                let choice = |sequence: &Vec<Self>| match sequence.as_slice() {
                    [] if choices.len() > 1 => "()".to_owned(),
                    sequence => join(sequence, " "),
                };
                write!(f, "({})", choices.iter().map(choice).collect_vec().join(" | "))
            }
            ExprKind::Repeat(inner, repeat) => write!(f, "{inner}{}", repeat.sign()),
        }
    }
}
