//! Reads a crate's source into its modules: what each defines, imports and mentions.
//!
//! Code under `#[cfg(test)]` is left out, and all other `cfg`s count as set.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Ident, Item, UseTree};

/// An index into the list that [`read`] gives.
pub type ModuleId = usize;

pub const ROOT: ModuleId = 0;

/// A path as it was written, such as `super::page::Page`.
pub struct Mention {
    pub segments: Vec<String>,
    pub line: usize,
}

#[derive(Default)]
pub struct Module {
    /// The file that holds it, from the source folder. An inline module shares its parent's.
    pub file: String,
    /// The name of the top-level module that it lies in. The crate's root lies in none.
    pub stage: Option<String>,
    pub parent: Option<ModuleId>,
    pub children: BTreeMap<String, ModuleId>,
    /// The module that defines each item. That is this one, except for an exported macro.
    pub items: BTreeMap<String, ModuleId>,
    /// Whether a macro call stands among its items. That may define any name, as `index_type!` does.
    pub has_macro_items: bool,
    /// Each name that a `use` brings in, with its path. A `use` in a function counts too.
    pub aliases: Vec<(String, Vec<String>)>,
    /// The path before each `::*`.
    pub globs: Vec<Vec<String>>,
    /// Every path in its `use` items, its code and its macro calls.
    pub mentions: Vec<Mention>,
}

/// The modules of the library in `source`, starting with its root.
pub fn read(source: &Path) -> Vec<Module> {
    let mut reader = Reader {
        source,
        modules: vec![Module::default()],
        current: ROOT,
        folder: source.to_owned(),
    };
    reader.read_file(&source.join("lib.rs"));
    reader.modules
}

struct Reader<'a> {
    source: &'a Path,
    modules: Vec<Module>,
    current: ModuleId,
    /// Where the files of the current module's children lie.
    folder: PathBuf,
}

impl Reader<'_> {
    fn module(&mut self) -> &mut Module {
        &mut self.modules[self.current]
    }

    fn read_file(&mut self, path: &Path) {
        let name = path.strip_prefix(self.source).unwrap_or(path).to_string_lossy();
        let text = std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{name}: {error}"));
        let file = syn::parse_file(&text).unwrap_or_else(|error| panic!("{name}: {error}"));
        self.module().file = name.replace('\\', "/");
        if !is_for_tests(&file.attrs) {
            self.visit_file(&file);
        }
    }

    /// The file of `mod name;`, once `self.folder` is that module's own folder.
    fn file_of(&self, item: &syn::ItemMod, parent_file: &str) -> PathBuf {
        if let Some(path) = item.attrs.iter().find_map(path_attribute) {
            return self.source.join(parent_file).with_file_name(path);
        }
        let beside = self.folder.with_extension("rs");
        if beside.exists() { beside } else { self.folder.join("mod.rs") }
    }

    fn read_use(&mut self, mut path: Vec<String>, tree: &UseTree) {
        let (last, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.read_use(path, &step.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.read_use(path.clone(), tree));
            }
            UseTree::Glob(glob) => {
                self.mention(path.clone(), glob.star_token.span.start().line);
                return self.module().globs.push(path);
            }
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        if last != "self" {
            path.push(last.to_string());
        }
        self.mention(path.clone(), last.span().start().line);
        let alias = alias.or_else(|| path.last().cloned()).unwrap_or_default();
        self.module().aliases.push((alias, path));
    }

    fn mention(&mut self, segments: Vec<String>, line: usize) {
        self.module().mentions.push(Mention { segments, line });
    }

    /// A macro's arguments have no syntax tree, so each `a::b::c` among them counts as a path.
    fn read_tokens(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = tokens.as_slice();
        while let [first, tail @ ..] = rest {
            rest = tail;
            match first {
                TokenTree::Group(group) => self.read_tokens(group.stream()),
                TokenTree::Ident(start) => {
                    let mut segments = vec![start.to_string()];
                    while let [TokenTree::Punct(colon), _, TokenTree::Ident(next), tail @ ..] = rest
                        && (colon.as_char(), colon.spacing()) == (':', Spacing::Joint)
                    {
                        segments.push(next.to_string());
                        rest = tail;
                    }
                    self.mention(segments, start.span().start().line);
                }
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }
}

impl<'ast> Visit<'ast> for Reader<'_> {
    fn visit_item(&mut self, item: &'ast Item) {
        let (attributes, name) = head(item);
        if is_for_tests(attributes) {
            return;
        }
        if let Some(name) = name {
            let is_exported = attributes.iter().any(|a| a.path().is_ident("macro_export"));
            let owner = if is_exported { ROOT } else { self.current };
            self.modules[owner].items.insert(name.to_string(), self.current);
        }
        self.module().has_macro_items |= matches!(item, Item::Macro(_)) && name.is_none();
        visit::visit_item(self, item);
    }

    fn visit_impl_item_fn(&mut self, function: &'ast syn::ImplItemFn) {
        if !is_for_tests(&function.attrs) {
            visit::visit_impl_item_fn(self, function);
        }
    }

    fn visit_item_mod(&mut self, item: &'ast syn::ItemMod) {
        let (name, parent, child) = (item.ident.to_string(), self.current, self.modules.len());
        let file = self.module().file.clone();
        let stage = self.module().stage.clone().or_else(|| Some(name.clone()));
        self.module().children.insert(name.clone(), child);
        self.modules.push(Module {
            file: file.clone(),
            stage,
            parent: Some(parent),
            ..Module::default()
        });
        self.current = child;
        self.folder.push(name);
        match &item.content {
            Some((_, items)) => items.iter().for_each(|item| self.visit_item(item)),
            None => self.read_file(&self.file_of(item, &file)),
        }
        self.folder.pop();
        self.current = parent;
    }

    fn visit_item_use(&mut self, item: &'ast syn::ItemUse) {
        if item.leading_colon.is_none() {
            self.read_use(Vec::new(), &item.tree);
        }
    }

    fn visit_path(&mut self, path: &'ast syn::Path) {
        if let (None, Some(first)) = (&path.leading_colon, path.segments.first()) {
            let segments = path.segments.iter().map(|segment| segment.ident.to_string());
            self.mention(segments.collect(), first.ident.span().start().line);
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &'ast syn::Macro) {
        self.visit_path(&call.path);
        self.read_tokens(call.tokens.clone());
    }

    fn visit_meta_list(&mut self, list: &'ast syn::MetaList) {
        self.read_tokens(list.tokens.clone());
    }
}

/// An item's attributes, and the name that it defines unless it is a module.
fn head(item: &Item) -> (&[Attribute], Option<&Ident>) {
    match item {
        Item::Const(item) => (&item.attrs, Some(&item.ident)),
        Item::Enum(item) => (&item.attrs, Some(&item.ident)),
        Item::Fn(item) => (&item.attrs, Some(&item.sig.ident)),
        Item::Static(item) => (&item.attrs, Some(&item.ident)),
        Item::Struct(item) => (&item.attrs, Some(&item.ident)),
        Item::Trait(item) => (&item.attrs, Some(&item.ident)),
        Item::Type(item) => (&item.attrs, Some(&item.ident)),
        Item::Union(item) => (&item.attrs, Some(&item.ident)),
        Item::Macro(item) => (&item.attrs, item.ident.as_ref()),
        Item::Impl(item) => (&item.attrs, None),
        Item::Mod(item) => (&item.attrs, None),
        Item::Use(item) => (&item.attrs, None),
        _ => (&[], None),
    }
}

/// Whether one of the attributes is `cfg(test)` or `cfg(all(test, …))`.
fn is_for_tests(attributes: &[Attribute]) -> bool {
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    conditions.filter_map(|attribute| attribute.meta.require_list().ok()).any(|list| {
        let condition = list.tokens.to_string().replace(' ', "");
        condition == "test" || condition.starts_with("all(test,")
    })
}

fn path_attribute(attribute: &Attribute) -> Option<String> {
    let pair = attribute.meta.require_name_value().ok()?;
    match &pair.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. })
            if pair.path.is_ident("path") =>
        {
            Some(text.value())
        }
        _ => None,
    }
}
