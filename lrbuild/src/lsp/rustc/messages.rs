//! Turns the JSON lines of Cargo into findings in grammars.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use gen_lsp_types::Position;
use serde_json::Value;

use super::module::{Fit, Module, Place};
use crate::base::{Index, Map, Set};
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::lsp::checks::Finding;
use crate::lsp::project::{File, Workspace, uri};
use crate::lsp::text::Encoding;
use crate::source::{FileId, Loc};

/// What one line of Cargo's output says.
pub enum Translated {
    /// A diagnostic whose place is in a generated module, moved to the grammar.
    InGrammar(Box<Finding>),
    /// Any other diagnostic, as rustc has rendered it.
    InRust(String),
}

/// Reads the output of one run. All files are read from the disk, as rustc has read them.
#[derive(Default)]
pub struct Translator {
    disk: Workspace,
    /// Each file that a diagnostic has named, and whether it is a generated module.
    modules: Map<PathBuf, Option<Rc<Module>>>,
    /// A module repeats the grammar's types, and Cargo compiles it once for each target.
    seen: Set<String>,
}

/// The files of one finding.
#[derive(Default)]
struct FileList(Vec<Arc<File>>);

impl FileList {
    fn loc(&mut self, file: &Arc<File>, range: &Range<usize>) -> Loc {
        let known = self.0.iter().position(|it| Arc::ptr_eq(it, file));
        let index = known.unwrap_or_else(|| {
            self.0.push(file.clone());
            self.0.len() - 1
        });
        Loc::new(FileId::new(index), range.start, range.end)
    }
}

/// One of rustc's spans.
struct Span<'a> {
    json: &'a Value,
    file: Arc<File>,
    range: Range<usize>,
    /// The module that `file` is, if it is one.
    module: Option<Rc<Module>>,
}

impl Span<'_> {
    fn place(&self) -> Place {
        match &self.module {
            Some(module) => module.place(&self.range),
            None => Place { file: self.file.clone(), range: self.range.clone(), fit: Fit::Near },
        }
    }

    fn label(&self) -> &str {
        text(&self.json["label"])
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

impl Translator {
    /// Gives nothing for a line that is no diagnostic, or that repeats one.
    pub fn translate(&mut self, line: &str) -> Option<Translated> {
        let json: Value = serde_json::from_str(line).ok()?;
        if json["reason"] != "compiler-message" {
            return None;
        }
        let (message, package) =
            (&json["message"], Path::new(text(&json["manifest_path"])).parent()?);
        let (key, translated) = match self.finding(message, package) {
            Some(finding) => {
                let key = format!(
                    "{:?}",
                    (&finding.file().path, finding.loc(), &finding.diagnostic.message)
                );
                (key, Translated::InGrammar(Box::new(finding)))
            }
            None => {
                let rendered = text(&message["rendered"]).to_owned();
                (rendered.clone(), Translated::InRust(rendered))
            }
        };
        self.seen.insert(key).then_some(translated)
    }

    fn finding(&mut self, message: &Value, package: &Path) -> Option<Finding> {
        let mut spans = self.spans(message, package);
        let primary =
            spans.iter().position(|it| it.json["is_primary"] == true && it.module.is_some())?;
        let primary = spans.remove(primary);
        let mut diagnostic = match text(&message["level"]) {
            "warning" => Diagnostic::warning(text(&message["message"])),
            level if level.starts_with("error") => Diagnostic::error(text(&message["message"])),
            _ => return None,
        };
        let (files, place) = (&mut FileList::default(), primary.place());
        diagnostic = diagnostic.at(files.loc(&place.file, &place.range), primary.label());
        if place.fit == Fit::None {
            diagnostic =
                diagnostic.at(files.loc(&primary.file, &primary.range), "in the generated module");
        }
        for span in &spans {
            diagnostic = with_label(diagnostic, files, span, span.label());
        }
        for child in list(&message["children"]) {
            diagnostic = self.with_child(diagnostic, files, child, package);
        }
        let code = message["code"]["code"].as_str().map(str::to_owned);
        let is_clippy = code.as_ref().is_some_and(|code| code.starts_with("clippy::"));
        let files = std::mem::take(&mut files.0).into();
        Some(Finding {
            diagnostic,
            files,
            source: if is_clippy { "clippy" } else { "rustc" },
            code,
        })
    }

    /// Adds a note or a help, and the fix that it suggests if that can be made in the grammar.
    fn with_child(
        &mut self,
        diagnostic: Diagnostic,
        files: &mut FileList,
        child: &Value,
        package: &Path,
    ) -> Diagnostic {
        let (message, spans) = (text(&child["message"]), self.spans(child, package));
        let suggested: Vec<(&Span<'_>, &str)> = spans
            .iter()
            .filter_map(|span| Some((span, span.json["suggested_replacement"].as_str()?)))
            .collect();
        if suggested.is_empty() {
            return match spans
                .iter()
                .find(|span| span.module.is_none() || span.place().fit == Fit::Exact)
            {
                Some(span) => with_label(diagnostic, files, span, message),
                None if child["level"] == "help" => diagnostic.help(message),
                None => diagnostic.note(message),
            };
        }
        // Several suggestions for one place are choices, and else they are parts of one edit.
        let are_choices = suggested.windows(2).all(|pair| pair[0].0.range == pair[1].0.range);
        suggested.chunks(if are_choices { 1 } else { suggested.len() }).fold(
            diagnostic,
            |diagnostic, parts| {
                let title = match parts {
                    [(_, code)] if !code.trim().is_empty() && !code.trim().contains('\n') => {
                        format!("{message}: `{}`", code.trim())
                    }
                    _ => message.to_owned(),
                };
                match parts
                    .iter()
                    .map(|(span, code)| edit(files, span, code))
                    .collect::<Option<Vec<_>>>()
                {
                    Some(edits) => diagnostic.fix(Fix::new(title, edits)),
                    None => diagnostic.help(title),
                }
            },
        )
    }

    /// The spans of a message whose files can be read. One in a macro's definition is moved to the
    /// call of the macro, if that is in a module.
    fn spans<'a>(&mut self, message: &'a Value, package: &Path) -> Vec<Span<'a>> {
        let mut spans = Vec::new();
        for json in list(&message["spans"]) {
            let calls = std::iter::successors(Some(json), |span| span["expansion"].get("span"));
            let mut all: Vec<Span<'_>> =
                calls.filter_map(|span| self.span(span, package)).collect();
            let best = all.iter().position(|span| span.module.is_some()).unwrap_or(0);
            spans.extend((best < all.len()).then(|| Span { json, ..all.swap_remove(best) }));
        }
        spans
    }

    fn span<'a>(&mut self, json: &'a Value, package: &Path) -> Option<Span<'a>> {
        // rustc names files from the root of the Cargo workspace, which is not in the message.
        let paths =
            package.ancestors().map(|folder| uri::identity(&folder.join(text(&json["file_name"]))));
        let mut files: Vec<Arc<File>> = paths.filter_map(|path| self.disk.file(&path)).collect();
        let best = files.iter().position(|file| file.path.starts_with(package)).unwrap_or(0);
        let file = (best < files.len()).then(|| files.swap_remove(best))?;
        let open = || Module::open(&mut self.disk, file.clone(), package).map(Rc::new);
        let module = self.modules.entry(file.path.clone()).or_insert_with(open).clone();
        let file = module.as_ref().map_or(file, |module| module.file.clone());
        let offset = |line: &str, column: &str| {
            let [line, character] = [line, column]
                .map(|key| (json[key].as_u64().unwrap_or(1) as u32).saturating_sub(1));
            file.text.offset(Position { line, character }, Encoding::Utf32)
        };
        let (start, end) = (offset("line_start", "column_start"), offset("line_end", "column_end"));
        Some(Span { json, range: start..end.max(start), file, module })
    }
}

/// Adds a label. If it has no place of its own in the grammar, its text becomes a note.
fn with_label(
    diagnostic: Diagnostic,
    files: &mut FileList,
    span: &Span<'_>,
    label: &str,
) -> Diagnostic {
    let place = span.place();
    match place.fit {
        Fit::None if label.is_empty() => diagnostic,
        Fit::None => diagnostic.note(label),
        _ => diagnostic.at(files.loc(&place.file, &place.range), label),
    }
}

/// A suggested edit of the module, as an edit of the grammar.
fn edit(files: &mut FileList, span: &Span<'_>, code: &str) -> Option<TextEdit> {
    let module = span.module.as_ref()?;
    if span.range.is_empty() && code.starts_with("use ") {
        let place = module.place_for_use();
        return Some(TextEdit::replace(
            files.loc(&place.file, &place.range),
            format!("{}\n", code.trim()),
        ));
    }
    // Code of several lines would bring the module's comments along.
    let place =
        Some(span.place()).filter(|place| place.fit == Fit::Exact && !code.contains(".lr:"))?;
    Some(TextEdit::replace(files.loc(&place.file, &place.range), code))
}
