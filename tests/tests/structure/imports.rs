//! Resolves the paths of a crate to the files that define their items.
//!
//! A path is followed through every re-export, so a file that only re-exports is imported by none.
//! A method call names no path, so an `impl` block in another file than its type's is not seen.

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use crate::modules::{self, Module, ModuleId, ROOT};

/// A path in one file that names an item of another.
pub struct Import {
    pub from: Place,
    pub to: Place,
    pub line: usize,
    pub path: String,
}

pub struct Place {
    pub file: String,
    /// The top-level module that the file belongs to, or `None` for the crate's root.
    pub stage: Option<String>,
}

impl fmt::Display for Import {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{} imports {} from {}", self.from.file, self.line, self.path, self.to.file)
    }
}

pub struct Crate {
    /// The names of the top-level modules that have files of their own.
    pub stages: BTreeSet<String>,
    /// File by file, and within a file in the order of the text.
    pub imports: Vec<Import>,
}

/// Reads the library whose `lib.rs` lies in `source`.
pub fn read(source: &Path) -> Crate {
    let modules = modules::read(source);
    let place = |id: ModuleId| {
        let Module { file, stage, .. } = &modules[id];
        let stage = if *file == modules[ROOT].file { None } else { stage.clone() };
        Place { file: file.clone(), stage }
    };
    let mut imports = Vec::new();
    for (id, module) in modules.iter().enumerate() {
        for mention in &module.mentions {
            let mut resolver = Resolver { modules: &modules, open: Vec::new() };
            for target in resolver.path(id, &mention.segments) {
                if let Target::ItemOf(owner) = target
                    && modules[owner].file != module.file
                {
                    let (line, path) = (mention.line, mention.segments.join("::"));
                    imports.push(Import { from: place(id), to: place(owner), line, path });
                }
            }
        }
    }
    Crate { stages: (0..modules.len()).filter_map(|id| place(id).stage).collect(), imports }
}

/// What a name stands for. One name may stand for both, as in `mod load; use load::load;`.
#[derive(Clone, Copy)]
enum Target {
    Module(ModuleId),
    ItemOf(ModuleId),
}

struct Resolver<'a> {
    modules: &'a [Module],
    /// The `use` paths that are being followed, with their modules. None is followed within itself.
    open: Vec<(ModuleId, &'a [String])>,
}

impl<'a> Resolver<'a> {
    /// What `segments` stands for in the module `scope`: nothing, if it leaves the crate.
    fn path(&mut self, scope: ModuleId, segments: &[String]) -> Vec<Target> {
        let mut targets = vec![Target::Module(scope)];
        for (index, segment) in segments.iter().enumerate() {
            // What follows an item is its variant or its method, and lies in the same place.
            let Some(module) = module_among(&targets) else { break };
            targets = match segment.as_str() {
                "crate" => vec![Target::Module(ROOT)],
                "self" => vec![Target::Module(module)],
                "super" => Vec::from_iter(self.modules[module].parent.map(Target::Module)),
                name => self.name(module, name),
            };
            if targets.is_empty() && index > 0 && self.modules[module].has_macro_items {
                targets.push(Target::ItemOf(module));
            }
        }
        targets
    }

    fn name(&mut self, scope: ModuleId, name: &str) -> Vec<Target> {
        let module = &self.modules[scope];
        let mut targets = Vec::new();
        targets.extend(module.children.get(name).copied().map(Target::Module));
        targets.extend(module.items.get(name).copied().map(Target::ItemOf));
        for (_, path) in module.aliases.iter().filter(|(alias, _)| alias == name) {
            targets.extend(self.follow(scope, path, |_, found| found));
        }
        if targets.is_empty() {
            for path in &module.globs {
                targets.extend(self.follow(scope, path, |resolver, found| {
                    module_among(&found).map_or(Vec::new(), |source| resolver.name(source, name))
                }));
            }
        }
        targets
    }

    /// Resolves the path of a `use`, and passes the result through `then`.
    fn follow(
        &mut self,
        scope: ModuleId,
        path: &'a [String],
        then: impl FnOnce(&mut Self, Vec<Target>) -> Vec<Target>,
    ) -> Vec<Target> {
        if self.open.contains(&(scope, path)) {
            return Vec::new();
        }
        self.open.push((scope, path));
        let found = self.path(scope, path);
        let targets = then(self, found);
        self.open.pop();
        targets
    }
}

fn module_among(targets: &[Target]) -> Option<ModuleId> {
    targets.iter().find_map(|target| match *target {
        Target::Module(module) => Some(module),
        Target::ItemOf(_) => None,
    })
}
