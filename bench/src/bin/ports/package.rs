//! The files of a crate, edited in memory. An edit finds its place by a name, and so needs no copy of
//! the code around that.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

#[derive(Clone, Default)]
pub struct Package(BTreeMap<PathBuf, Vec<u8>>);

impl Package {
    pub fn read(folder: &Path) -> Result<Self> {
        let (mut package, mut unread) = (Self::default(), vec![folder.to_owned()]);
        while let Some(path) = unread.pop() {
            if path.is_dir() {
                unread.extend(path.read_dir()?.flatten().map(|entry| entry.path()));
            } else {
                package.0.insert(path.strip_prefix(folder)?.to_owned(), fs::read(&path)?);
            }
        }
        Ok(package)
    }

    /// Writes only the files that differ, so that Cargo builds nothing twice.
    pub fn write(&self, folder: &Path) -> Result<()> {
        for (file, bytes) in &self.0 {
            let path = folder.join(file);
            if fs::read(&path).ok().as_ref() != Some(bytes) {
                fs::create_dir_all(path.parent().context("a file lies in a folder")?)?;
                fs::write(path, bytes)?;
            }
        }
        Ok(())
    }

    pub fn put(&mut self, file: &str, text: &str) {
        self.0.insert(file.into(), text.into());
    }

    pub fn remove(&mut self, file: &str) {
        self.0.remove(Path::new(file));
    }

    fn edit(&mut self, file: &str, anchor: &str, edit: impl FnOnce(&str) -> String) -> Result<()> {
        let bytes = self.0.get(Path::new(file)).with_context(|| format!("there is no {file}"))?;
        let text = str::from_utf8(bytes)?;
        ensure!(text.contains(anchor), "{file} has no `{anchor}`");
        let edited = edit(text);
        self.put(file, &edited);
        Ok(())
    }

    pub fn append(&mut self, file: &str, more: &str) -> Result<()> {
        self.edit(file, "", |text| format!("{text}\n{more}"))
    }

    pub fn replace(&mut self, file: &str, old: &str, new: &str) -> Result<()> {
        self.edit(file, old, |text| text.replace(old, new))
    }

    pub fn remove_lines(&mut self, file: &str, anchor: &str) -> Result<()> {
        self.edit(file, anchor, |text| {
            text.split_inclusive('\n').filter(|line| !line.contains(anchor)).collect()
        })
    }

    /// Removes from the blank line before `anchor` up to the next `end`: a table of a manifest, or
    /// an item with its attributes.
    pub fn remove_block(&mut self, file: &str, anchor: &str, end: &str) -> Result<()> {
        self.edit(file, anchor, |text| {
            let (before, after) = text.split_once(anchor).unwrap_or_default();
            let before = before.rsplit_once("\n\n").map_or("", |(kept, _)| kept);
            format!("{before}\n\n{}", after.split_once(end).map_or("", |(_, kept)| kept))
        })
    }
}
