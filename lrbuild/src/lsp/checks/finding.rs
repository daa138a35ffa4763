//! A diagnostic with the files that it is about, and its place in their present versions.

use std::ops::Range;
use std::sync::Arc;

use gen_lsp_types as lsp;

use crate::base::text::clipped;
use crate::base::{Index, Map};
use crate::diagnostic::{Diagnostic, Footer, Severity};
use crate::lsp::client::Client;
use crate::lsp::project::{File, Files, Workspace};
use crate::lsp::text::Difference;
use crate::source::{FileId, Loc, Sources};

/// A message is cut after this many characters, since it may quote a symbol of any length.
const LONGEST_MESSAGE: usize = 10_000;

#[derive(Clone)]
pub struct Finding {
    pub diagnostic: Diagnostic,
    /// The versions that the diagnostic's places refer to.
    pub files: Files,
    /// The program that says it: `lrbuild`, `rustc` or `clippy`.
    pub source: &'static str,
    /// rustc's number of the error, or its name of the lint.
    pub code: Option<String>,
}

impl Finding {
    pub fn new(diagnostic: Diagnostic, files: Files) -> Self {
        Self { diagnostic, files, source: "lrbuild", code: None }
    }

    /// Where it is shown. One with no label stands at the start of the first file.
    pub fn loc(&self) -> Loc {
        self.diagnostic.labels.first().map_or(Loc::new(FileId(0), 0, 0), |label| label.loc)
    }

    pub fn file(&self) -> &Arc<File> {
        &self.files[self.loc().file.index()]
    }

    /// Its files, for `render`. They are named from the current folder.
    pub fn sources(&self) -> Sources {
        let here = std::env::current_dir().and_then(|it| it.canonicalize()).unwrap_or_default();
        let mut sources = Sources::default();
        for file in self.files.iter() {
            let name = file.path.strip_prefix(&here).unwrap_or(&file.path).to_string_lossy();
            // The mark keeps the text from being taken for another encoding.
            let added = sources.add(&name, format!("\u{FEFF}{}", file.text.as_str()).as_bytes());
            debug_assert!(added.is_ok());
        }
        sources
    }
}

/// Moves places from the versions that findings refer to into the present ones.
pub struct Relocator<'a> {
    workspace: &'a mut Workspace,
    /// For each old version that has been seen, the present one and how they differ.
    known: Map<*const File, Option<(Arc<File>, Difference)>>,
}

impl<'a> Relocator<'a> {
    pub fn new(workspace: &'a mut Workspace) -> Self {
        Self { workspace, known: Map::default() }
    }

    /// The present place of `loc`, unless its text has changed.
    pub fn place(&mut self, finding: &Finding, loc: Loc) -> Option<(Arc<File>, Range<usize>)> {
        let old = finding.files.get(loc.file.index())?;
        let (file, difference) = (self.known.entry(Arc::as_ptr(old)))
            .or_insert_with(|| {
                let new = self.workspace.file(&old.path)?;
                let difference = Difference::between(old.text.as_str(), new.text.as_str());
                Some((new, difference))
            })
            .as_ref()?;
        let is_same = difference.old.is_empty() && difference.new.is_empty();
        Some((file.clone(), if is_same { loc.range() } else { difference.follow(&loc.range())? }))
    }

    /// The finding as the client is sent it, unless the text that it is about has changed.
    pub fn diagnostic(&mut self, finding: &Finding, client: &Client) -> Option<lsp::Diagnostic> {
        let Diagnostic { severity, message, labels, footers, .. } = &finding.diagnostic;
        let (file, range) = self.place(finding, finding.loc())?;
        let mut lines = vec![message.clone()];
        lines.extend(labels.first().map(|it| it.text.clone()).filter(|text| !text.is_empty()));
        let mut related = Vec::new();
        for label in labels.iter().skip(1) {
            let Some((file, range)) = self.place(finding, label.loc) else { continue };
            let message = if label.text.is_empty() { "and here" } else { &label.text }.to_owned();
            if client.takes_related_information {
                let location = client.location(&file, &range);
                related.push(lsp::DiagnosticRelatedInformation { location, message });
            } else {
                let line = file.text.line_of(range.start) + 1;
                lines.push(format!("{}:{line}: {message}", file.name()));
            }
        }
        lines.extend(footers.iter().map(|footer| match footer {
            Footer::Note(text) => format!("note: {text}"),
            Footer::Help(text) => format!("help: {text}"),
        }));
        Some(lsp::Diagnostic {
            range: file.text.range(&range, client.encoding),
            severity: Some(match severity {
                Severity::Error => lsp::DiagnosticSeverity::Error,
                Severity::Warning => lsp::DiagnosticSeverity::Warning,
            }),
            code: finding.code.clone().map(lsp::Code::String),
            source: Some(finding.source.to_owned()),
            message: lsp::Message::String(clipped(&lines.join("\n"), LONGEST_MESSAGE).into_owned()),
            related_information: (!related.is_empty()).then_some(related),
            ..Default::default()
        })
    }
}
