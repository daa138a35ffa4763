//! Adds the items of a grammar's files to one document.
//!
//! A faulty declaration is left out whole, and its words are noted in the document's `Damage`.

use unicode_ident::is_xid_continue;

use super::attributes::{self, Attribute, Place};
use super::{rules, values};
use crate::base::{Collect, Set};
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::grammar::Associativity;
use crate::source::Loc;
use crate::syntax::lr::cursor::Result;
use crate::syntax::lr::lossless::{Node, NodeKind, ScannedFile};
use crate::syntax::tree::{
    Docs, Document, ExprKind, External, Level, Options, Parameters, Pattern, RegexFragment, Text,
    Token, TokenAttributes,
};

/// How many bytes of docs and attributes the tokens of one item may repeat.
const MOST_SHARED: usize = 1 << 20;

/// The document while its files are being added.
#[derive(Default)]
pub struct Builder {
    pub document: Document,
    /// How many alternatives there have been.
    ranks: u32,
    /// The entry points that are inline, each with the place of its `#[inline]`.
    inline_entries: Vec<Text>,
    /// The place of the first `#![ignore_case]`.
    ignore_case: Option<Loc>,
}

/// What is gathered of one file until its end.
pub struct FileState<'a> {
    file: &'a ScannedFile,
    options: Options,
    docs: Docs,
    faults: Vec<Diagnostic>,
    /// Whether the last item was unreadable and ended like an attribute of the next.
    has_lost_attribute: bool,
}

impl<'a> FileState<'a> {
    pub fn new(file: &'a ScannedFile, faults: Vec<Diagnostic>) -> Self {
        Self {
            file,
            options: Options::default(),
            docs: Docs::new(),
            faults,
            has_lost_attribute: false,
        }
    }

    /// Reports any attribute of `node`, which takes none. Messages call it `name`.
    fn refuse_attributes(&mut self, node: &Node, name: &str) {
        Place::without_attributes(name).read(self.file, node, &mut (), &mut self.faults);
    }

    /// The attributes of a token, or `None` if one is faulty.
    fn token_attributes(
        &mut self,
        place: &Place<'_, TokenAttributes>,
        node: &Node,
    ) -> Option<TokenAttributes> {
        let written = Attribute::all(self.file, node).map(|it| Text { loc: it.loc, ..it.name });
        let mut read =
            TokenAttributes { written: written.collect_vec(), ..TokenAttributes::default() };
        place.read(self.file, node, &mut read, &mut self.faults).then_some(read)
    }
}

impl Builder {
    /// Adds one child of a file's root. If it is an import, this gives the name of the file, which
    /// the caller must add next.
    pub fn add_item(&mut self, state: &mut FileState<'_>, node: &Node) -> Option<Text> {
        let file = state.file;
        let has_lost_attribute =
            std::mem::replace(&mut state.has_lost_attribute, ends_like_attribute(file, node));
        match node.kind {
            // Without its `#[priority]` or `#[soft]`, a token could seem to tie with another.
            NodeKind::Tokens if has_lost_attribute => self.lose(file, node),
            NodeKind::FileDoc => values::add_doc_comment(file, node, &mut state.docs),
            NodeKind::FileAttribute => self.file_attribute(state, node),
            NodeKind::Rule => self.rule(state, node),
            NodeKind::Tokens => self.tokens(state, node, None),
            NodeKind::Fragments => self.fragments(state, node),
            NodeKind::Use => {
                state.refuse_attributes(node, "`use`");
                let code = node.child(NodeKind::UseCode);
                self.document.uses.extend(code.map(|code| values::verbatim(file, code)));
            }
            NodeKind::Import => {
                state.refuse_attributes(node, "`import`");
                let name = values::string(file, node.child(NodeKind::String)?);
                return self.keep(state, node, name);
            }
            NodeKind::TypeAlias => {
                state.refuse_attributes(node, "`type`");
                let name = values::name_in(file, node)?.text;
                let slot = match name.as_str() {
                    "Error" => &mut self.document.error_type,
                    "Location" => &mut self.document.location_type,
                    _ => &mut self.document.context_type,
                };
                set_type(state, node, slot, &format!("the type `{name}`"));
            }
            NodeKind::Parameters => self.parameters(state, node),
            NodeKind::Precedence => {
                state.refuse_attributes(node, "`precedence`");
                node.children_of(NodeKind::Level).for_each(|level| self.level(state, level));
            }
            NodeKind::Mode => {
                state.refuse_attributes(node, "`mode`");
                let name = values::name_in(file, node)?;
                let mode = if name.text == "main" { None } else { Some(name.text.as_str()) };
                node.children_of(NodeKind::Tokens)
                    .for_each(|entry| self.tokens(state, entry, mode));
                self.document.modes.push(name);
            }
            NodeKind::Extern => {
                state.refuse_attributes(node, "`extern`");
                set_type(state, node, &mut self.document.extern_type, "`extern`");
                for entry in node.children_of(NodeKind::ExternToken) {
                    self.extern_token(state, entry);
                }
            }
            _ => self.lose(file, node),
        }
        node.children_of(NodeKind::Unreadable).for_each(|lost| self.lose(file, lost));
        None
    }

    /// Takes over the attributes of a file, and gives its docs and its faults. A file ends after
    /// those that it imports, so its attributes win over theirs.
    pub fn end_file(&mut self, state: FileState<'_>) -> (Docs, Vec<Diagnostic>) {
        let (own, imported) = (state.options, std::mem::take(&mut self.document.options));
        self.document.options = Options {
            algorithm: own.algorithm.or(imported.algorithm),
            expect: own.expect.or(imported.expect),
            ast: own.ast.or(imported.ast),
            nodes: own.nodes || imported.nodes,
            ignore_case: own.ignore_case || imported.ignore_case,
            indentation: own.indentation.or(imported.indentation),
            fork: own.fork.or(imported.fork),
            empty_at_next_token: own.empty_at_next_token || imported.empty_at_next_token,
            reduce_before_errors: own.reduce_before_errors || imported.reduce_before_errors,
            keep_tokens: own.keep_tokens.or(imported.keep_tokens),
        };
        (state.docs, state.faults)
    }

    /// Warns of the attributes that can have no effect in the whole grammar.
    pub fn idle_attributes(&self) -> Vec<Diagnostic> {
        let idle = |attribute: &str, loc: Loc, why: &str| {
            let fix = Fix::new("remove it", [TextEdit::replace(loc, "")]);
            Diagnostic::advisory(format!("`{attribute}` has no effect here")).at(loc, why).fix(fix)
        };
        let mut warnings = Vec::new();
        if let (Some(loc), Some(_)) = (self.ignore_case, &self.document.extern_type) {
            warnings.push(idle("#![ignore_case]", loc, "the tokens come from another lexer"));
        }
        if self.inline_entries.is_empty() {
            return warnings;
        }
        let mut used = Set::default();
        for rule in &self.document.rules {
            rule.walk(|expr| {
                if let ExprKind::Name(name, _) = &expr.kind {
                    used.insert(name.as_str());
                }
            });
        }
        for entry in self.inline_entries.iter().filter(|entry| !used.contains(&*entry.text)) {
            warnings.push(idle("#[inline]", entry.loc, "no rule uses this entry point"));
        }
        warnings
    }

    /// Notes that the document lacks whatever `node` was meant to declare.
    fn lose(&mut self, file: &ScannedFile, node: &Node) {
        let damage = &mut self.document.damage;
        let text = &file.text[file.loc(node).range()];
        let words = text.split(|c| !is_xid_continue(c)).filter(|word| !word.is_empty());
        damage.lost_words.extend(words.map(str::to_owned));
        damage.has_lost_file |= text.starts_with("import") || text.contains(".lr\"");
    }

    /// The value of `result`. If it is an error, that is recorded and `node` is lost.
    fn keep<T>(&mut self, state: &mut FileState<'_>, node: &Node, result: Result<T>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(error) => {
                state.faults.push(error);
                self.lose(state.file, node);
                None
            }
        }
    }

    fn file_attribute(&mut self, state: &mut FileState<'_>, node: &Node) {
        let attribute = Attribute::new(state.file, node);
        state.faults.extend(attributes::FILE.read_one(&attribute, &mut state.options).err());
        if state.options.ignore_case {
            self.ignore_case.get_or_insert(attribute.loc);
        }
    }

    fn rule(&mut self, state: &mut FileState<'_>, node: &Node) {
        let Some(name) = values::name_in(state.file, node) else { return };
        let rule = rules::rule(state.file, node, name, &mut self.ranks, &mut state.faults);
        if rule.is_entry && rule.is_inline {
            let inline = Attribute::all(state.file, node).find(|it| it.name.text == "inline");
            self.inline_entries.extend(inline.map(|it| Text { loc: it.loc, ..rule.name.clone() }));
        }
        self.document.rules.push(rule);
    }

    fn parameters(&mut self, state: &mut FileState<'_>, node: &Node) {
        state.refuse_attributes(node, "`parameters`");
        let file = state.file;
        let loc = file.keyword(node).map_or(file.loc(node), |it| file.loc_of(&it.range));
        if let Some(first) = &self.document.parameters {
            return state.faults.push(Diagnostic::duplicate("`parameters`", loc, first.loc));
        }
        let code = |kind| node.children_of(kind).map(|it| values::verbatim(file, it)).collect_vec();
        let value = |it: &Node| {
            (values::name(file, &it.children[0]), values::verbatim(file, &it.children[1]))
        };
        self.document.parameters = Some(Parameters {
            generics: code(NodeKind::Generic),
            values: node.children_of(NodeKind::ValueParameter).map(value).collect_vec(),
            predicates: code(NodeKind::Predicate),
            loc,
        });
    }

    fn level(&mut self, state: &mut FileState<'_>, node: &Node) {
        state.refuse_attributes(node, "a level");
        let file = state.file;
        let (Some(keyword), Some(last)) = (file.keyword(node), node.children.last()) else {
            return;
        };
        let named = Associativity::ALL.into_iter().find(|it| it.name() == file.spelling(keyword));
        let members = (node.children.iter())
            .filter(|child| matches!(child.kind, NodeKind::Symbol | NodeKind::String))
            .map(|member| rules::expr(file, member));
        if let (Some(associativity), Some(members)) =
            (named, self.keep(state, node, members.try_collect_vec()))
        {
            let loc = file.loc_of(&keyword.range).to(file.loc(last));
            self.document.precedence.push(Level { associativity, members, loc });
        }
    }

    /// Adds the tokens of one `token` or `skip` item, which share its docs and attributes.
    fn tokens(&mut self, state: &mut FileState<'_>, node: &Node, mode: Option<&str>) {
        let file = state.file;
        let (Some(keyword), Some(mut attributes)) =
            (file.keyword(node), state.token_attributes(&attributes::TOKEN, node))
        else {
            return self.lose(file, node);
        };
        let declarations: Vec<&Node> = node.children_of(NodeKind::Token).collect_vec();
        if declarations.len() == 1 {
            attributes.insert_at =
                Some(Loc::new(file.id, keyword.range.start, keyword.range.start));
        }
        let docs = values::docs(file, node);
        let shared = docs.iter().map(|line| line.len() + 1).sum::<usize>()
            + attributes.written.iter().map(|it| it.loc.range().len()).sum::<usize>();
        for (before, declaration) in declarations.into_iter().enumerate() {
            if before * shared > MOST_SHARED {
                let message = format!(
                    "these tokens repeat more than {MOST_SHARED} bytes of docs and attributes"
                );
                let error = Diagnostic::error(message);
                state.faults.push(error.at(file.loc(declaration), "start a new item here"));
                return self.lose(file, node);
            }
            let Some(pattern) = self.keep(state, declaration, pattern(file, declaration)) else {
                continue;
            };
            self.document.tokens.push(Token {
                docs: docs.clone(),
                is_skip: file.spelling(keyword) == "skip",
                mode: mode.map(str::to_owned),
                attributes: attributes.clone(),
                ..Token::new(values::name_in(file, declaration), pattern, file.loc(declaration))
            });
        }
    }

    fn fragments(&mut self, state: &mut FileState<'_>, node: &Node) {
        state.refuse_attributes(node, "a fragment");
        let file = state.file;
        for (index, declaration) in node.children_of(NodeKind::Token).enumerate() {
            let pattern = self.keep(state, declaration, pattern(file, declaration)).flatten();
            if let (Some(name), Some(pattern)) = (values::name_in(file, declaration), pattern) {
                let docs = if index == 0 { values::docs(file, node) } else { Docs::new() };
                self.document.fragments.push(RegexFragment { name, docs, pattern });
            }
        }
    }

    fn extern_token(&mut self, state: &mut FileState<'_>, node: &Node) {
        let file = state.file;
        let attributes = state.token_attributes(&attributes::EXTERN_TOKEN, node);
        let literal = self.keep(state, node, pattern(file, node));
        let head = node.child(NodeKind::Name).or(node.child(NodeKind::String));
        let code = |kind| node.child(kind).map(|code| values::verbatim(file, code));
        let (Some(attributes), Some(literal), Some(head), Some(pattern)) =
            (attributes, literal, head, code(NodeKind::Pattern))
        else {
            return self.lose(file, node);
        };
        self.document.tokens.push(Token {
            attributes,
            docs: values::docs(file, node),
            external: Some(External { pattern, payload: code(NodeKind::Type) }),
            ..Token::new(values::name_in(file, node), literal, file.loc(head))
        });
    }
}

fn ends_like_attribute(file: &ScannedFile, node: &Node) -> bool {
    let last_line = || file.text[file.loc(node).range()].rsplit('\n').next().unwrap_or_default();
    node.kind == NodeKind::Unreadable && last_line().trim_start().starts_with(['#', '['])
}

/// The literal or the regex that a token's declaration has.
fn pattern(file: &ScannedFile, node: &Node) -> Result<Option<Pattern>> {
    if let Some(literal) = node.child(NodeKind::String) {
        return Ok(Some(Pattern::Literal(values::literal(file, literal)?)));
    }
    Ok(node.child(NodeKind::Regex).map(|regex| Pattern::Regex(values::regex(file, regex))))
}

/// Puts the type of `node` in `slot`, which only one item may fill. Messages call it `what`.
fn set_type(state: &mut FileState<'_>, node: &Node, slot: &mut Option<Text>, what: &str) {
    let ty = node.child(NodeKind::Type).map(|ty| values::verbatim(state.file, ty));
    match (&slot, ty) {
        (Some(first), Some(ty)) => {
            state.faults.push(Diagnostic::duplicate(what, ty.loc, first.loc))
        }
        (_, ty) => *slot = ty,
    }
}
