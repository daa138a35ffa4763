//! `fragment NAME = …;`, and `{NAME}` in a regex.
//!
//! `regex-syntax` knows no such names. So each is masked by a group of the same length, which keeps
//! the places of all faults right, and the fragment's syntax tree is later put into that group.

use std::cell::Cell;
use std::ops::Range;

use regex_syntax::ast::{self, Ast};

use super::habits;
use crate::base::graph::Graph;
use crate::base::{Collect, Map, PushAll};
use crate::diagnostic::Diagnostic;
use crate::lower::lexicon::Lexicon;
use crate::lower::should_be_used;
use crate::source::Loc;
use crate::syntax::tree::{self, Text};

/// The longest pattern, in bytes. One `\w` in it is some kilobytes of ranges.
pub const LONGEST: usize = 1 << 16;

/// How deep a pattern may nest with its fragments. `regex-syntax` has the same limit for one regex.
const DEEPEST: usize = 250;

pub fn too_long(pattern: &Text) -> Diagnostic {
    Diagnostic::error(format!("this pattern is longer than {LONGEST} bytes")).at(pattern.loc, "")
}

/// A regex whose fragments have not been put in.
pub struct Template {
    pub ast: Ast,
    /// The offset of each `{NAME}`, in order, and the index of its fragment.
    references: Vec<(usize, usize)>,
    /// Its length in bytes and its depth, with its fragments written out.
    pub length: usize,
    depth: usize,
}

impl Template {
    pub fn names_fragments(&self) -> bool {
        !self.references.is_empty()
    }
}

pub struct Fragments<'a> {
    lexicon: &'a Lexicon,
    by_name: Map<&'a str, usize>,
    /// A fragment has none if it has an error, or names one that has.
    templates: Vec<Option<Template>>,
    is_named: Vec<Cell<bool>>,
}

impl<'a> Fragments<'a> {
    /// Reads all fragments. `check` gives the error of a regex that no pattern can hold.
    pub fn read(
        lexicon: &'a Lexicon,
        check: &mut dyn FnMut(&Ast, &Text) -> Option<Diagnostic>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let all = &lexicon.fragments;
        let (templates, is_named) = all.iter().map(|_| (None, Cell::new(false))).unzip();
        let mut fragments = Self { lexicon, by_name: Map::default(), templates, is_named };
        for (index, fragment) in all.iter().enumerate() {
            let Text { text: name, loc } = &fragment.name;
            let first = *fragments.by_name.entry(name).or_insert(index);
            if first != index {
                let what = format!("the fragment `{name}`");
                diagnostics.push(Diagnostic::duplicate(&what, *loc, all[first].name.loc));
            }
        }
        let (mut parsed, mut edges) = (Vec::new(), Vec::new());
        for (index, fragment) in all.iter().enumerate() {
            let template = match &fragment.pattern {
                tree::Pattern::Literal(Text { text, loc }) => fragments
                    .parse(&Text { text: regex_syntax::escape(text), loc: *loc }, diagnostics),
                tree::Pattern::Regex(regex) => {
                    fragments.parse(regex, diagnostics).filter(|template| {
                        diagnostics.extend(habits::warnings(&template.ast, regex));
                        check(&template.ast, regex).map(|error| diagnostics.push(error)).is_none()
                    })
                }
            };
            let named = template.iter().flat_map(|template| &template.references);
            edges.push_all(named.map(|&(_, other)| (index as u32, other as u32)));
            parsed.push(template);
        }
        let graph = Graph::new(all.len(), &edges);
        for cycle in graph.cycles() {
            diagnostics.push(fragments.cycle_error(cycle));
        }
        // Each fragment comes after those that it names. One in a cycle finds some of them missing.
        graph.components(|members| {
            let index = members[0] as usize;
            let template = parsed[index].take();
            fragments.templates[index] =
                template.and_then(|it| fragments.measured(it, all[index].name.loc, diagnostics));
        });
        fragments
    }

    fn cycle_error(&self, mut cycle: Vec<u32>) -> Diagnostic {
        cycle.sort_unstable();
        let name = |index: u32| &self.lexicon.fragments[index as usize].name;
        let Text { text, loc } = name(cycle[0]);
        let error = Diagnostic::error(format!("the fragment `{text}` names itself")).at(*loc, "");
        let others = cycle[1..].iter().take(3).map(|&other| name(other).loc);
        others.fold(error, |error, loc| error.at(loc, "by way of this")).help(
            "a regex cannot nest: repeat with `*`, or use a rule, a mode or `#[scan]` for what does",
        )
    }

    /// Parses a pattern's regex. If that fails, an error has been reported, for it or for a fragment.
    pub fn template(&self, regex: &Text, diagnostics: &mut Vec<Diagnostic>) -> Option<Template> {
        let template = self.parse(regex, diagnostics)?;
        self.measured(template, regex.loc, diagnostics)
    }

    fn parse(&self, regex: &Text, diagnostics: &mut Vec<Diagnostic>) -> Option<Template> {
        let (mut ast, names) = parse(regex).map_err(|error| diagnostics.push(error)).ok()?;
        let (mut references, mut is_sound) = (Vec::new(), true);
        for Name { range, is_reference } in names {
            let name = &regex.text[range.start + 1..range.end - 1];
            let start = regex.loc.start as usize;
            let loc = Loc::new(regex.loc.file, start + range.start, start + range.end);
            let index = self.by_name.get(name).copied();
            index.inspect(|&index| self.is_named[index].set(true));
            match (index, is_reference) {
                (Some(index), true) => references.push((range.start, index)),
                (Some(_), false) => diagnostics.push(in_class(name, loc)),
                (None, true) => {
                    let is_reported = !is_sound || self.lexicon.damage.may_declare(name);
                    diagnostics.extend((!is_reported).then(|| self.unknown(name, loc)));
                    is_sound = false;
                }
                (None, false) => {}
            }
        }
        let depth = depth(&mut ast);
        is_sound.then_some(Template { ast, references, length: regex.text.len(), depth })
    }

    fn unknown(&self, name: &str, loc: Loc) -> Diagnostic {
        let error = Diagnostic::error(format!("there is no fragment `{name}`")).at(loc, "");
        if self.lexicon.tokens.iter().any(|token| token.name.as_deref() == Some(name)) {
            let note = format!("`{name}` is a token, and a regex can name only fragments");
            let help =
                format!("write `fragment {name} = …;` and `token {name} = r\"{{{name}}}\";`");
            return error.note(note).help(help);
        }
        let known = self.lexicon.fragments.iter().take(1000).map(|it| it.name.text.as_str());
        match crate::base::text::closest(name, known) {
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error.help(format!(
                "declare it, `fragment {name} = r\"…\";`, or write `\\{{` for a brace"
            )),
        }
    }

    /// `template` with the size of its fragments added, if they are sound and that is not too much.
    fn measured(
        &self,
        mut template: Template,
        loc: Loc,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Template> {
        let mut deepest = 0;
        for &(_, index) in &template.references {
            let fragment = self.templates[index].as_ref()?;
            template.length += fragment.length;
            deepest = deepest.max(fragment.depth);
        }
        template.depth += deepest;
        let fault = if template.length > LONGEST {
            format!("is longer than {LONGEST} bytes")
        } else if template.depth > DEEPEST && template.names_fragments() {
            format!("nests more than {DEEPEST} deep")
        } else {
            return Some(template);
        };
        diagnostics
            .push(Diagnostic::error(format!("with its fragments, this {fault}")).at(loc, ""));
        None
    }

    /// The syntax tree of `template`, with each fragment in the group that masks its name.
    pub fn written_out(&self, template: &Template) -> Ast {
        let mut ast = template.ast.clone();
        self.fill(&mut ast, &template.references);
        ast
    }

    fn fill(&self, ast: &mut Ast, references: &[(usize, usize)]) {
        if let Ast::Group(group) = ast
            && let Ok(found) = references.binary_search_by_key(&group.span.start.offset, |it| it.0)
            && let Some(fragment) = &self.templates[references[found].1]
        {
            *group.ast = self.written_out(fragment);
        } else {
            parts(ast).iter_mut().for_each(|part| self.fill(part, references));
        }
    }

    pub fn unused(&self) -> Vec<Diagnostic> {
        let names = self.lexicon.fragments.iter().map(|fragment| &fragment.name);
        let unused = names.zip(&self.is_named).filter(|(_, is_named)| !is_named.get());
        let warning = |Text { text, loc }: &Text| {
            let warning = Diagnostic::advisory(format!("the fragment `{text}` is never used"));
            should_be_used(text, *loc)
                .then(|| warning.at(*loc, format!("no regex has `{{{text}}}`")))
        };
        unused.filter_map(|(name, _)| warning(name)).collect_vec()
    }
}

fn in_class(name: &str, loc: Loc) -> Diagnostic {
    Diagnostic::advisory(format!("`{{{name}}}` is not the fragment here"))
        .at(loc, "in a class, these are just the braces and the letters")
        .help(format!("write a choice, as in `({{{name}}}|[…])`"))
}

/// A name in braces. It is no reference if it stands in a class or in a comment.
struct Name {
    range: Range<usize>,
    is_reference: bool,
}

/// The syntax tree of `regex` with its references masked, and all its names in braces.
fn parse(regex: &Text) -> Result<(Ast, Vec<Name>), Diagnostic> {
    if regex.text.len() > LONGEST {
        return Err(too_long(regex));
    }
    let mut names = names_in_braces(&regex.text);
    let parse_masked = |names: &[Name]| {
        let mut masked = regex.text.clone();
        for Name { range, .. } in names.iter().filter(|name| name.is_reference) {
            masked.replace_range(range.clone(), &format!("({})", "x".repeat(range.len() - 2)));
        }
        let ast = ast::parse::Parser::new().parse(&masked);
        ast.map_err(|error| habits::invalid(&error.into(), regex))
    };
    // A regex that is valid as it stands has no reference.
    let plain = parse_masked(&names);
    if plain.is_ok() || names.is_empty() {
        return Ok((plain?, names));
    }
    names.iter_mut().for_each(|name| name.is_reference = true);
    let mut groups = Vec::new();
    group_offsets(&mut parse_masked(&names)?, &mut groups);
    for name in &mut names {
        name.is_reference = groups.binary_search(&name.range.start).is_ok();
    }
    Ok((parse_masked(&names)?, names))
}

/// Each `{name}` that is not part of an escape, as it is in `\p{Greek}`. None is a reference yet.
fn names_in_braces(regex: &str) -> Vec<Name> {
    let (mut names, mut characters) = (Vec::new(), regex.char_indices().peekable());
    while let Some((start, c)) = characters.next() {
        if c == '\\' {
            if characters.next().is_some_and(|(_, escaped)| "pPxuUb".contains(escaped)) {
                characters.next_if(|(_, next)| *next == '{');
            }
        } else if c == '{'
            && characters.next_if(|&(_, c)| c == '_' || unicode_ident::is_xid_start(c)).is_some()
        {
            while characters.next_if(|&(_, c)| unicode_ident::is_xid_continue(c)).is_some() {}
            if let Some((end, _)) = characters.next_if(|(_, next)| *next == '}') {
                names.push(Name { range: start..end + 1, is_reference: false });
            }
        }
    }
    names
}

/// The expressions that `ast` is made of. The parser of regexes bounds how deep they nest.
fn parts(ast: &mut Ast) -> &mut [Ast] {
    match ast {
        Ast::Group(group) => std::slice::from_mut(&mut group.ast),
        Ast::Repetition(repetition) => std::slice::from_mut(&mut repetition.ast),
        Ast::Concat(concat) => &mut concat.asts,
        Ast::Alternation(alternation) => &mut alternation.asts,
        _ => &mut [],
    }
}

fn depth(ast: &mut Ast) -> usize {
    1 + parts(ast).iter_mut().map(depth).max().unwrap_or(0)
}

/// Adds the offset of each group, in order.
fn group_offsets(ast: &mut Ast, offsets: &mut Vec<usize>) {
    if let Ast::Group(group) = ast {
        offsets.push(group.span.start.offset);
    }
    parts(ast).iter_mut().for_each(|part| group_offsets(part, offsets));
}
