//! The attributes of the language. To add one, add a row to the table of the place where it stands.

use super::values;
use crate::base::{Collect, Map};
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::settings::Algorithm;
use crate::source::Loc;
use crate::syntax::lr::cursor::{Cursor, Result};
use crate::syntax::lr::lossless::{Node, NodeKind, ScannedFile};
use crate::syntax::lr::{code, hints};
use crate::syntax::rust::CodeKind;
use crate::syntax::tree::{
    After, Ast, Condition, Expect, Expr, ExprKind, Indentation, Marks, Options, Rule, Text,
    TokenAttributes,
};

/// Reads one attribute into the `T` that it stands on.
type Setter<T> = fn(&Attribute<'_>, &mut T) -> Result<()>;

/// A place where attributes can stand, and those that it takes.
pub struct Place<'a, T> {
    /// What messages call it.
    name: &'a str,
    attributes: &'a [(&'static str, Setter<T>)],
}

pub const FILE: Place<'_, Options> = Place {
    name: "a file",
    attributes: &[
        ("algorithm", algorithm),
        ("expect", expect),
        ("ast", ast),
        ("nodes", |it, options| it.flag(&mut options.nodes)),
        ("fork", |it, options| it.located_flag(&mut options.fork)),
        ("ignore_case", |it, options| it.flag(&mut options.ignore_case)),
        ("indentation", indentation),
        ("empty_at_next_token", |it, options| it.flag(&mut options.empty_at_next_token)),
        ("reduce_before_errors", |it, options| it.flag(&mut options.reduce_before_errors)),
        ("keep_tokens", |it, options| it.located_flag(&mut options.keep_tokens)),
    ],
};

pub const RULE: Place<'_, Rule> = Place {
    name: "a rule",
    attributes: &[
        ("inline", |it, rule| it.flag(&mut rule.is_inline)),
        ("fork", |it, rule| it.located_flag(&mut rule.fork)),
        ("name", |it, rule| it.title(&mut rule.title)),
    ],
};

/// What the attributes of an alternative say.
#[derive(Default)]
pub struct OfAlternative {
    pub prec: Option<Expr>,
    pub marks: Marks,
    pub condition: Option<Condition>,
    pub mistake: Option<Text>,
}

pub const ALTERNATIVE: Place<'_, OfAlternative> = Place {
    name: "an alternative",
    attributes: &[
        ("prec", |it, alternative| prec(it, &mut alternative.prec)),
        ("fork", |it, alternative| it.located_flag(&mut alternative.marks.fork)),
        ("priority", |it, alternative| {
            let priority = it.value(|rest| values::number(rest, "a whole number"))?;
            alternative.marks.priority = Some((priority, it.loc));
            Ok(())
        }),
        ("if", |it, alternative| {
            alternative.condition = Some(it.argument(condition)?);
            Ok(())
        }),
        ("error", |it, alternative| {
            alternative.mistake = Some(it.string()?);
            Ok(())
        }),
    ],
};

pub const TOKEN: Place<'_, TokenAttributes> = Place {
    name: "a token",
    attributes: &[
        ("name", |it, token| it.title(&mut token.title)),
        ("ignore_case", |it, token| it.flag(&mut token.ignore_case)),
        ("priority", priority),
        ("soft", |it, token| it.flag(&mut token.soft)),
        ("push", push),
        ("pop", |it, token| it.flag(&mut token.pop)),
        ("scan", scan),
        ("after", after),
        ("classify", classify),
    ],
};

pub const EXTERN_TOKEN: Place<'_, TokenAttributes> = Place {
    name: "an extern token",
    attributes: &[
        ("name", |it, token| it.title(&mut token.title)),
        ("classify", |it, _| {
            Err(Diagnostic::error("an extern token cannot have `#[classify]`")
                .at(it.loc, "the function would be given the token's text, and it has none")
                .help("classify in your lexer; `push()` lets it read the context between tokens"))
        }),
    ],
};

impl<'a> Place<'a, ()> {
    pub fn without_attributes(name: &'a str) -> Self {
        Self { name, attributes: &[] }
    }
}

impl<T> Place<'_, T> {
    /// Reads the attributes of `node` into `target`. Gives whether all of them were sound.
    pub fn read(
        &self,
        file: &ScannedFile,
        node: &Node,
        target: &mut T,
        faults: &mut Vec<Diagnostic>,
    ) -> bool {
        let before = faults.len();
        let mut seen = Map::default();
        for attribute in Attribute::all(file, node) {
            let Text { text: name, loc } = &attribute.name;
            let result = match seen.insert(name.clone(), *loc) {
                Some(first) => Err(Diagnostic::duplicate(&format!("`{name}`"), *loc, first)),
                None => self.read_one(&attribute, target),
            };
            faults.extend(result.err());
        }
        faults.len() == before
    }

    pub fn read_one(&self, attribute: &Attribute<'_>, target: &mut T) -> Result<()> {
        match self.attributes.iter().find(|(name, _)| *name == attribute.name.text) {
            Some((_, set)) => set(attribute, target),
            None => Err(unknown(&attribute.name, self.name, &self.names())),
        }
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.attributes.iter().map(|(name, _)| *name).collect_vec()
    }
}

/// The error for an attribute that the `place`, which takes those that are `known`, does not take.
fn unknown(Text { text: name, loc }: &Text, place: &str, known: &[&str]) -> Diagnostic {
    let error = Diagnostic::error(format!("`{name}` is not an attribute of {place}"));
    let error = error.at(*loc, "");
    if let Some(help) = hints::for_attribute(name) {
        return error.help(help);
    }
    let error = match crate::base::text::closest(name, known.iter().copied()) {
        Some(near) => error.fix_with_help(
            Fix::new(format!("write `{near}`"), [TextEdit::replace(*loc, near)]),
            format!("did you mean `{near}`?"),
        ),
        None => error,
    };
    if FILE.names().contains(&name.as_str()) {
        error.help(format!("for the whole file, write `#![{name}…]` at the top level"))
    } else if known.is_empty() {
        error
    } else {
        error.note(format!("those are: {}", known.join(", ")))
    }
}

pub struct Attribute<'a> {
    pub name: Text,
    /// What follows the name, up to the `]`.
    rest: Cursor<'a>,
    /// The place of the whole `#[…]`.
    pub loc: Loc,
}

impl<'a> Attribute<'a> {
    /// `node` is an `Attribute` or a `FileAttribute`.
    pub fn new(file: &'a ScannedFile, node: &Node) -> Self {
        let name = &node.children[0];
        let rest = Cursor::new(file, name.lexemes.end..node.lexemes.end - 1);
        Self { name: values::name(file, name), rest, loc: file.loc(node) }
    }

    /// The attributes that stand on `node`.
    pub fn all(file: &'a ScannedFile, node: &Node) -> impl Iterator<Item = Self> {
        node.children_of(NodeKind::Attribute).map(move |attribute| Self::new(file, attribute))
    }

    /// Reads `#[name]`, with nothing more.
    fn flag(&self, flag: &mut bool) -> Result<()> {
        self.rest.expect_end("`]`")?;
        *flag = true;
        Ok(())
    }

    /// Reads `#[name]`, and notes its place.
    fn located_flag(&self, place: &mut Option<Loc>) -> Result<()> {
        self.rest.expect_end("`]`")?;
        *place = Some(self.loc);
        Ok(())
    }

    /// Reads `#[name = …]`.
    fn value<T>(&self, read: impl FnOnce(&mut Cursor<'a>) -> Result<T>) -> Result<T> {
        let mut rest = self.rest;
        let form = || format!("write `{} = …`", self.name.text);
        rest.expect("=").map_err(|error| error.help(form()))?;
        let value = read(&mut rest)?;
        rest.expect_end("`]`")?;
        Ok(value)
    }

    /// Reads `#[name(…)]`.
    fn argument<T>(&self, read: impl FnOnce(&mut Cursor<'a>) -> Result<T>) -> Result<T> {
        let mut rest = self.rest;
        let form = || format!("write `{}(…)`", self.name.text);
        let mut inside = rest.enter("(").map_err(|error| error.help(form()))?;
        let value = read(&mut inside)?;
        inside.expect_end("`)`")?;
        rest.expect_end("`]`")?;
        Ok(value)
    }

    fn string(&self) -> Result<Text> {
        self.value(|rest| {
            if !rest.is_string() {
                return Err(rest.expected("a string"));
            }
            values::string(rest.file, &rest.leaf(NodeKind::String))
        })
    }

    fn title(&self, title: &mut Option<String>) -> Result<()> {
        *title = Some(self.string()?.text);
        Ok(())
    }

    /// Refuses this attribute if the same one stands at `first`.
    fn only_once(&self, first: Option<Loc>) -> Result<()> {
        match first {
            Some(first) => {
                Err(Diagnostic::duplicate(&format!("`{}`", self.name.text), self.loc, first))
            }
            None => Ok(()),
        }
    }
}

/// `#![algorithm = "lalr"]`
fn algorithm(attribute: &Attribute<'_>, options: &mut Options) -> Result<()> {
    attribute.only_once(options.algorithm.map(|(_, loc)| loc))?;
    let name = attribute.string()?;
    let algorithm =
        Algorithm::named(&name.text).map_err(|e| Diagnostic::error(e).at(name.loc, ""))?;
    options.algorithm = Some((algorithm, attribute.loc));
    Ok(())
}

/// `#![expect(shift_reduce = 1, reduce_reduce = 0)]`
fn expect(attribute: &Attribute<'_>, options: &mut Options) -> Result<()> {
    attribute.only_once(options.expect.map(|expect| expect.loc))?;
    let mut expect = Expect { shift_reduce: 0, reduce_reduce: 0, loc: attribute.loc };
    attribute.argument(|inside| {
        while !inside.is_done() {
            let count = if inside.eat("shift_reduce") {
                &mut expect.shift_reduce
            } else if inside.eat("reduce_reduce") {
                &mut expect.reduce_reduce
            } else {
                return Err(inside.expected("`shift_reduce` or `reduce_reduce`"));
            };
            inside.expect("=")?;
            *count = values::number(inside, "a count")?;
            if !inside.eat(",") {
                break;
            }
        }
        Ok(())
    })?;
    options.expect = Some(expect);
    Ok(())
}

/// `#![ast]`, or `#![ast(compact, concrete, derive(A, b::B))]` with any of those arguments
fn ast(attribute: &Attribute<'_>, options: &mut Options) -> Result<()> {
    let ast = options.ast.get_or_insert(Ast {
        derives: Vec::new(),
        is_concrete: false,
        is_compact: false,
    });
    if attribute.rest.is_done() {
        return Ok(());
    }
    attribute.argument(|inside| {
        loop {
            if inside.eat("concrete") {
                ast.is_concrete = true;
            } else if inside.eat("compact") {
                ast.is_compact = true;
            } else if inside.eat("derive") {
                let mut list = inside.enter("(")?;
                while !list.is_done() {
                    ast.derives.push(path(&mut list, |at| at.is(","))?.text);
                    list.eat(",");
                }
            } else {
                return Err(inside.expected("`derive`, `compact` or `concrete`"));
            }
            if !inside.eat(",") || inside.is_done() {
                return Ok(());
            }
        }
    })
}

/// `#[prec(NAME)]`, `#[prec("-")]` or `#[prec()]`
fn prec(attribute: &Attribute<'_>, prec: &mut Option<Expr>) -> Result<()> {
    *prec = Some(attribute.argument(|inside| {
        if inside.is_done() {
            Ok(Expr::empty(attribute.loc))
        } else if inside.is_name() || inside.is_string() {
            token_symbol(inside)
        } else {
            Err(inside.expected("a symbol").help("name a member of a level in `precedence`"))
        }
    })?);
    Ok(())
}

/// `Goal == "a" | "b"`, or the same with `!=`
fn condition(cursor: &mut Cursor<'_>) -> Result<Condition> {
    let name = cursor.name_leaf(NodeKind::Name, "a parameter of the rule")?;
    let is_negated = cursor.eat("!=");
    if !is_negated && !cursor.eat("==") {
        return Err(cursor.expected("`==` or `!=`"));
    }
    let mut literals = Vec::new();
    while literals.is_empty() || cursor.eat("|") {
        if !cursor.is_string() {
            return Err(cursor.expected("a string"));
        }
        literals.push(values::literal(cursor.file, &cursor.leaf(NodeKind::String))?.text);
    }
    Ok(Condition { parameter: values::name(cursor.file, &name), is_negated, literals })
}

/// `#[priority = -1]`
fn priority(attribute: &Attribute<'_>, token: &mut TokenAttributes) -> Result<()> {
    token.priority = attribute.value(|rest| values::number(rest, "a whole number"))?;
    Ok(())
}

/// `#[push(Mode)]`
fn push(attribute: &Attribute<'_>, token: &mut TokenAttributes) -> Result<()> {
    let mode = attribute.argument(|inside| inside.name_leaf(NodeKind::Name, "a mode"))?;
    token.push = Some(values::name(attribute.rest.file, &mode));
    Ok(())
}

/// `#[scan(crate::long_bracket)]`
fn scan(attribute: &Attribute<'_>, token: &mut TokenAttributes) -> Result<()> {
    token.scan = Some(attribute.argument(|inside| path(inside, |_| false))?);
    Ok(())
}

/// `#[classify(crate::kind_of_name)]`
fn classify(attribute: &Attribute<'_>, token: &mut TokenAttributes) -> Result<()> {
    token.classify = Some(attribute.argument(|inside| path(inside, |_| false))?);
    Ok(())
}

/// `#[after(NAME, ")")]` or `#[after(not(NAME, ")"))]`
fn after(attribute: &Attribute<'_>, token: &mut TokenAttributes) -> Result<()> {
    token.after = Some(attribute.argument(|inside| {
        let is_negated = inside.is("not") && inside.next().is("(");
        let tokens = if is_negated {
            inside.bump();
            separated(&mut inside.enter("(")?, token_symbol)?
        } else {
            separated(inside, token_symbol)?
        };
        Ok(After { tokens, is_negated, loc: attribute.loc })
    })?);
    Ok(())
}

/// `#![indentation(newline = A, indent = B, dedent = C, brackets("(" ")", "[" "]"))]`
fn indentation(attribute: &Attribute<'_>, options: &mut Options) -> Result<()> {
    const KEYS: [&str; 3] = ["newline", "indent", "dedent"];
    const FORM: &str =
        "write `#![indentation(newline = NEWLINE, indent = INDENT, dedent = DEDENT)]`";
    attribute.only_once(options.indentation.as_ref().map(|it| it.loc))?;
    let (mut names, mut brackets) = ([None, None, None], Vec::new());
    let mut argument = |inside: &mut Cursor<'_>| {
        if inside.eat("brackets") {
            let pair = |list: &mut Cursor<'_>| {
                let opener = token_symbol(list)?;
                let help = r#"only a space stands within a pair: `brackets("(" ")", "[" "]")`"#;
                Ok([opener, token_symbol(list).map_err(|error| error.help(help))?])
            };
            let mut list = inside.enter("(")?;
            if !list.is_done() {
                brackets.extend(separated(&mut list, pair)?);
            }
            return Ok(());
        }
        let Some(key) = KEYS.iter().position(|key| inside.eat(key)) else {
            return Err(inside.expected("`newline`, `indent`, `dedent` or `brackets`"));
        };
        inside.expect("=")?;
        let name = inside.name_leaf(NodeKind::Name, "the name of a token")?;
        let name = values::name(inside.file, &name);
        match names[key].replace(name.clone()) {
            Some(Text { loc, .. }) => {
                Err(Diagnostic::duplicate(&format!("`{}`", KEYS[key]), name.loc, loc))
            }
            None => Ok(()),
        }
    };
    if !attribute.rest.is_done() {
        attribute.argument(|inside| separated(inside, &mut argument))?;
    }
    let mut name = |key: usize| {
        names[key].take().ok_or_else(|| {
            let error = Diagnostic::error(format!("`indentation` lacks `{} = …`", KEYS[key]));
            error.at(attribute.loc, "").help(FORM)
        })
    };
    let (newline, indent, dedent) = (name(0)?, name(1)?, name(2)?);
    options.indentation =
        Some(Indentation { newline, indent, dedent, brackets, loc: attribute.loc });
    Ok(())
}

/// Reads one or more items with commas between them, up to the cursor's end.
fn separated<'a, T>(
    cursor: &mut Cursor<'a>,
    mut read: impl FnMut(&mut Cursor<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    loop {
        items.push(read(cursor)?);
        if !cursor.eat(",") || cursor.is_done() {
            return cursor.expect_end("`,` or `)`").map(|()| items);
        }
    }
}

/// Reads the name or the literal of a token.
fn token_symbol(cursor: &mut Cursor<'_>) -> Result<Expr> {
    let (file, loc) = (cursor.file, cursor.loc());
    let kind = if cursor.is_name() {
        ExprKind::Name(values::name(file, &cursor.leaf(NodeKind::Name)).text, Vec::new())
    } else if cursor.is_string() {
        ExprKind::Literal(values::literal(file, &cursor.leaf(NodeKind::String))?.text)
    } else {
        return Err(cursor.expected("a token"));
    };
    Ok(Expr { kind, loc })
}

/// Reads a Rust path, up to the next lexeme that `stop` takes.
fn path<'a>(cursor: &mut Cursor<'a>, stop: impl Fn(&Cursor<'a>) -> bool) -> Result<Text> {
    let start = *cursor;
    cursor.skip_until(stop);
    code::check(start, *cursor, CodeKind::Path).map_err(|unsound| unsound.error)?;
    Ok(cursor.text_since(start))
}
