//! The names that a `use` item brings into scope.

/// One name that a `use` item brings into scope.
pub struct Import {
    /// The name in scope, which is `*` for a glob.
    pub name: String,
    pub path: String,
}

/// What the valid `use` item `text` imports.
pub fn imports(text: &str) -> Vec<Import> {
    fn walk(tree: &syn::UseTree, prefix: &str, found: &mut Vec<Import>) {
        let mut add = |ident: &syn::Ident, name: Option<&syn::Ident>| {
            let path = match prefix.strip_suffix("::") {
                Some(parent) if ident == "self" => parent.to_owned(),
                _ => format!("{prefix}{ident}"),
            };
            let last = path.rsplit("::").next().unwrap_or_default().to_owned();
            found.push(Import { name: name.map_or(last, ToString::to_string), path });
        };
        match tree {
            syn::UseTree::Path(path) => {
                walk(&path.tree, &format!("{prefix}{}::", path.ident), found)
            }
            syn::UseTree::Name(name) => add(&name.ident, None),
            syn::UseTree::Rename(rename) => add(&rename.ident, Some(&rename.rename)),
            syn::UseTree::Glob(_) => {
                found.push(Import { name: "*".into(), path: format!("{prefix}*") })
            }
            syn::UseTree::Group(group) => group.items.iter().for_each(|t| walk(t, prefix, found)),
        }
    }
    let mut found = Vec::new();
    if let Ok(item) = syn::parse_str::<syn::ItemUse>(text) {
        walk(&item.tree, if item.leading_colon.is_some() { "::" } else { "" }, &mut found);
    }
    found
}
