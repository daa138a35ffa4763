//! The file that a request is about, with the grammars that give its names their meaning.

use std::sync::Arc;

use crate::lsp::client::Client;
use crate::lsp::index::{Item, Mention, Namespace, Role};
use crate::lsp::project::{File, GrammarFiles, Workspace};

pub struct View<'a> {
    pub client: &'a Client,
    pub file: Arc<File>,
    /// There is at least one. Types and sets are those of the first.
    pub grammars: Vec<GrammarFiles>,
    /// `file`, and then each other file of those grammars once.
    pub files: Vec<Arc<File>>,
}

impl<'a> View<'a> {
    pub fn new(workspace: &mut Workspace, client: &'a Client, file: Arc<File>) -> Self {
        let grammars = workspace.grammars_of(&file);
        let mut view = Self { client, files: vec![file.clone()], file, grammars: Vec::new() };
        view.add(grammars);
        view
    }

    fn add(&mut self, grammars: Vec<GrammarFiles>) {
        for grammar in grammars {
            for file in grammar.files.iter() {
                if self.files.iter().all(|known| known.path != file.path) {
                    self.files.push(file.clone());
                }
            }
            self.grammars.push(grammar);
        }
    }

    /// Takes in every grammar that shares a file in which the name of `mention` stands. The name
    /// must change in all of them or in none.
    pub fn widen(&mut self, workspace: &mut Workspace, mention: &Mention) {
        let mut next = 1;
        while !mention.namespace.is_local()
            && let Some(file) = self.files.get(next).cloned()
        {
            next += 1;
            if file
                .index()
                .mentions
                .iter()
                .any(|it| it.namespace == mention.namespace && it.name == mention.name)
            {
                self.add(workspace.grammars_of(&file));
            }
        }
    }

    /// Every place where a name stands.
    pub fn mentions(&self, namespace: Namespace, name: &str) -> Vec<(&Arc<File>, &Mention)> {
        let files = if namespace.is_local() { &self.files[..1] } else { &self.files };
        let all =
            files.iter().flat_map(|file| file.index().mentions.iter().map(move |it| (file, it)));
        all.filter(|(_, it)| it.namespace == namespace && it.name == name).collect()
    }

    /// Where a name is declared. There are several places only in a faulty grammar, or in a file
    /// that several grammars share.
    pub fn declarations(&self, namespace: Namespace, name: &str) -> Vec<(&Arc<File>, &Mention)> {
        let mut all = self.mentions(namespace, name);
        let is_declared = all.iter().any(|(_, it)| it.role == Role::Declares);
        all.retain(|(_, it)| it.role == if is_declared { Role::Declares } else { Role::Ranks });
        all
    }

    /// The items that declare a name of `namespace`.
    pub fn items(&self, namespace: Namespace) -> impl Iterator<Item = (&Arc<File>, &Item)> {
        let all =
            self.files.iter().flat_map(|file| file.index().items.iter().map(move |it| (file, it)));
        all.filter(move |(_, item)| item.kind.namespace() == Some(namespace))
    }
}
