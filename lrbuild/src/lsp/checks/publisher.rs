//! The findings for the grammars that are open, and what the client has been told of them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use gen_lsp_types as lsp;

use super::finding::{Finding, Relocator};
use super::stages::{Report, Stage, Stages};
use crate::diagnostic::Severity;
use crate::lsp::client::Client;
use crate::lsp::project::{GrammarFiles, Workspace};
use crate::lsp::threads::CancelOnDrop;

/// How long a report waits for the next stage, so that a small grammar gets only one for each edit.
/// One with an error waits less.
const PATIENCE: Duration = Duration::from_millis(250);
const PATIENCE_WITH_ERRORS: Duration = Duration::from_millis(20);

/// What is known of one grammar.
struct Entry {
    grammar: GrammarFiles,
    _guard: CancelOnDrop,
    /// The last stage that has reported on this version.
    stage: Option<Stage>,
    is_done: bool,
    findings: Vec<Finding>,
    /// What only the later stages found in an earlier version. It is shown until they report again,
    /// so that a conflict does not blink at each key.
    earlier: Vec<Finding>,
    /// What the first stage found in the version that `findings` is about.
    faults: Vec<Finding>,
    /// When to tell the client, if there is news.
    due: Option<Instant>,
}

#[derive(Default)]
pub struct Publisher {
    entries: BTreeMap<PathBuf, Entry>,
    /// rustc's findings, by the folder of their package.
    of_rustc: BTreeMap<PathBuf, Vec<Finding>>,
    /// The last message about each file.
    published: BTreeMap<PathBuf, lsp::PublishDiagnosticsParams>,
}

impl Publisher {
    /// Makes these the grammars that are checked. All work on other versions is cancelled.
    pub fn set_grammars(&mut self, grammars: Vec<GrammarFiles>, stages: &Stages) {
        let mut old = std::mem::take(&mut self.entries);
        for grammar in grammars {
            let root = grammar.root().path.clone();
            if self.entries.contains_key(&root) {
                continue;
            }
            let entry = match old.remove(&root) {
                Some(entry) if entry.grammar.is_same(&grammar) => entry,
                before => {
                    let guard = CancelOnDrop::default();
                    stages.check(grammar.clone(), guard.token());
                    let (findings, earlier, faults) =
                        before.map(|it| (it.findings, it.earlier, it.faults)).unwrap_or_default();
                    let (stage, is_done, due) = (None, false, None);
                    Entry { grammar, _guard: guard, stage, is_done, findings, earlier, faults, due }
                }
            };
            self.entries.insert(root, entry);
        }
        // A file that has left one grammar may be in another, which must then speak for it.
        if !old.is_empty() {
            self.make_all_due();
        }
    }

    pub fn grammars(&self) -> impl Iterator<Item = &GrammarFiles> {
        self.entries.values().map(|entry| &entry.grammar)
    }

    pub fn add(&mut self, report: Report) {
        if report.cancel.is_cancelled() {
            return;
        }
        let Some(entry) = self.entries.get_mut(&report.root) else {
            return;
        };
        let before = std::mem::replace(&mut entry.findings, report.findings);
        if report.stage == Stage::Faults && !report.is_last {
            let faults = std::mem::replace(&mut entry.faults, entry.findings.clone());
            let is_late =
                |it: &Finding| faults.iter().all(|fault| fault.diagnostic != it.diagnostic);
            entry.earlier.extend(before.into_iter().filter(is_late));
        } else {
            entry.earlier.clear();
            if report.stage == Stage::Faults {
                entry.faults = entry.findings.clone();
            }
        }
        (entry.stage, entry.is_done) = (Some(report.stage), report.is_last);
        let has_errors = entry.findings.iter().any(|it| it.diagnostic.severity == Severity::Error);
        let due = Instant::now()
            + match (report.is_last, has_errors) {
                (true, _) => Duration::ZERO,
                (false, true) => PATIENCE_WITH_ERRORS,
                (false, false) => PATIENCE,
            };
        entry.due = Some(entry.due.map_or(due, |earlier| earlier.min(due)));
    }

    pub fn set_rustc_findings(&mut self, package: PathBuf, findings: Vec<Finding>) {
        self.of_rustc.insert(package, findings);
        self.make_all_due();
    }

    pub fn clear_rustc_findings(&mut self) {
        self.of_rustc.clear();
        self.make_all_due();
    }

    fn make_all_due(&mut self) {
        for entry in self.entries.values_mut().filter(|entry| entry.stage.is_some()) {
            entry.due.get_or_insert_with(Instant::now);
        }
    }

    /// When `due_messages` should next be called.
    pub fn due(&self) -> Option<Instant> {
        self.entries.values().filter_map(|entry| entry.due).min()
    }

    /// Whether some grammar is still being checked.
    #[cfg(any(test, lrbuild_fuzz))]
    pub fn is_busy(&self) -> bool {
        self.entries.values().any(|entry| !entry.is_done)
    }

    /// Whether a stage that has yet to report may bring a fix for these bytes of a file.
    pub fn awaits_fixes(&self, path: &Path, bytes: &Range<usize>) -> bool {
        let is_there = |finding: &Finding| {
            let loc = finding.loc().range();
            finding.file().path == path && loc.start <= bytes.end && bytes.start <= loc.end
        };
        let mut busy = self.entries.values().filter(|it| !it.is_done && it.grammar.has(path));
        busy.any(|it| it.stage < Some(Stage::Conflicts) || it.findings.iter().any(is_there))
    }

    /// The findings in a file whose fixes hold: those on its present version, and rustc's.
    pub fn fixable<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = &'a Finding> {
        let current = self.entries.values().filter(|entry| entry.stage.is_some());
        let all = current.flat_map(|entry| &entry.findings).chain(self.of_rustc.values().flatten());
        all.filter(move |finding| finding.file().path == path)
    }

    /// The messages that are due. A file that has left all grammars gets an empty list.
    pub fn due_messages(
        &mut self,
        workspace: &mut Workspace,
        client: &Client,
    ) -> Vec<lsp::PublishDiagnosticsParams> {
        let (now, mut paths) = (Instant::now(), BTreeSet::new());
        for entry in self.entries.values_mut() {
            if entry.due.take_if(|due| *due <= now).is_some() {
                paths.extend(entry.grammar.files.iter().map(|file| file.path.clone()));
            }
        }
        let mut messages = Vec::new();
        self.published.retain(|path, published| {
            let is_kept = self.entries.values().any(|entry| entry.grammar.has(path));
            if !is_kept {
                let (uri, diagnostics) = (published.uri.clone(), Vec::new());
                messages.push(lsp::PublishDiagnosticsParams { uri, version: None, diagnostics });
            }
            is_kept
        });
        for path in paths {
            let Some(file) = workspace.file(&path) else { continue };
            let diagnostics = self.diagnostics(&path, &mut Relocator::new(workspace), client);
            let (uri, version) = (file.uri.clone(), file.version);
            let message = lsp::PublishDiagnosticsParams { uri, version, diagnostics };
            match self.published.get(&path) {
                Some(published) if *published == message => continue,
                None if version.is_none() && message.diagnostics.is_empty() => continue,
                // The client may take two spellings of a URI for two files.
                Some(published) if published.uri != message.uri => {
                    let (uri, diagnostics) = (published.uri.clone(), Vec::new());
                    messages.push(lsp::PublishDiagnosticsParams {
                        uri,
                        version: None,
                        diagnostics,
                    });
                }
                _ => {}
            }
            self.published.insert(path, message.clone());
            messages.push(message);
        }
        messages
    }

    fn diagnostics(
        &self,
        path: &Path,
        relocator: &mut Relocator<'_>,
        client: &Client,
    ) -> Vec<lsp::Diagnostic> {
        let ours = self.entries.values().flat_map(|it| it.findings.iter().chain(&it.earlier));
        let mut diagnostics = Vec::new();
        for finding in ours.chain(self.of_rustc.values().flatten()) {
            // A file that two grammars import is reported on twice.
            if finding.file().path == path
                && let Some(diagnostic) = relocator.diagnostic(finding, client)
                && !diagnostics.contains(&diagnostic)
            {
                diagnostics.push(diagnostic);
            }
        }
        diagnostics
    }
}
