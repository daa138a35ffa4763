//! Finds the name under which a package depends on the runtime.
//!
//! With `rt = { package = "lrbuild-runtime" }` in the manifest, a module must say `::rt`. Cargo does
//! not tell a build script of that, and has already refused any manifest that cannot be read here.

use std::path::{Path, PathBuf};

use toml::de::{DeTable, DeValue};

use super::cargo;
use crate::base::{Collect, Set};
use crate::syntax::rust::escaped;

const PACKAGE: &str = "lrbuild-runtime";
const IDENTIFIER: &str = crate::emit::RUNTIME;

/// The runtime's identifier in the package whose folder and manifest these are.
///
/// It stays `lrbuild_runtime` unless there is exactly one other name. A package that has none, or
/// that has several versions, can then choose with `extern crate … as lrbuild_runtime`.
pub fn runtime_name(package: &Path, manifest: &str) -> String {
    let Some(manifest) = parse(manifest) else { return IDENTIFIER.to_owned() };
    let dependencies = dependencies(&manifest);
    if dependencies.iter().any(|(key, _)| identifier(key) == IDENTIFIER) {
        return IDENTIFIER.to_owned();
    }
    let inherits = |entry: &DeValue<'_>| get(entry, &["workspace"]).is_some();
    let inherited = if dependencies.iter().any(|(_, entry)| inherits(entry)) {
        keys_in_workspace(package, &manifest)
    } else {
        Vec::new()
    };
    let mut names = Set::default();
    for (key, entry) in dependencies {
        if is_runtime(entry) || (inherits(entry) && inherited.iter().any(|name| name == key)) {
            names.insert(identifier(key));
        }
    }
    match names.iter().next() {
        Some(name) if names.len() == 1 => escaped(name),
        _ => IDENTIFIER.to_owned(),
    }
}

/// The key and the entry of each dependency that a module may be compiled with, on any target.
fn dependencies<'a, 'text>(manifest: &'a DeValue<'text>) -> Vec<(&'a str, &'a DeValue<'text>)> {
    let targets = entries(manifest, &["target"]).into_iter().map(|(_, target)| target);
    let mut all = Vec::new();
    for section in std::iter::once(manifest).chain(targets) {
        for table in ["dependencies", "dev-dependencies", "dev_dependencies"] {
            all.extend(entries(section, &[table]));
        }
    }
    all
}

/// The keys that `[workspace.dependencies]` gives to the runtime.
fn keys_in_workspace(package: &Path, manifest: &DeValue<'_>) -> Vec<String> {
    let candidates: Vec<PathBuf> =
        match get(manifest, &["package", "workspace"]).and_then(DeValue::as_str) {
            Some(root) => vec![package.join(root)],
            None => package.ancestors().map(Path::to_owned).collect_vec(),
        };
    for folder in candidates {
        let path = folder.join("Cargo.toml");
        let text = std::fs::read_to_string(&path).unwrap_or_default();
        let Some(root) = parse(&text) else { continue };
        if get(&root, &["workspace"]).is_some() && !excludes(&root, &folder, package) {
            cargo::watch(&path);
            let all = entries(&root, &["workspace", "dependencies"]).into_iter();
            return all
                .filter(|(_, entry)| is_runtime(entry))
                .map(|(key, _)| key.into())
                .collect_vec();
        }
    }
    Vec::new()
}

/// Whether the workspace in `folder` leaves `package` out. Cargo then looks further up.
fn excludes(root: &DeValue<'_>, folder: &Path, package: &Path) -> bool {
    let lists = |key| {
        let paths =
            get(root, &["workspace", key]).and_then(DeValue::as_array).into_iter().flatten();
        paths
            .filter_map(|path| path.get_ref().as_str())
            .any(|path| package.starts_with(folder.join(path)))
    };
    lists("exclude") && !lists("members")
}

fn is_runtime(entry: &DeValue<'_>) -> bool {
    get(entry, &["package"]).and_then(DeValue::as_str) == Some(PACKAGE)
}

fn identifier(key: &str) -> String {
    key.replace('-', "_")
}

fn parse(text: &str) -> Option<DeValue<'_>> {
    DeTable::parse(text).ok().map(|table| DeValue::Table(table.into_inner()))
}

/// The value that these keys lead to, through nested tables.
fn get<'a, 'text>(value: &'a DeValue<'text>, keys: &[&str]) -> Option<&'a DeValue<'text>> {
    keys.iter().try_fold(value, |value, &key| Some(value.get(key)?.get_ref()))
}

/// The entries of the table that these keys lead to. There are none if there is no such table.
fn entries<'a, 'text>(
    value: &'a DeValue<'text>,
    keys: &[&str],
) -> Vec<(&'a str, &'a DeValue<'text>)> {
    let table = get(value, keys).and_then(DeValue::as_table).into_iter().flatten();
    table.map(|(key, entry)| (&**key.get_ref(), entry.get_ref())).collect_vec()
}

#[cfg(test)]
mod tests {
    use super::runtime_name;

    const RENAMED: &str = r#"{ package = "lrbuild-runtime", version = "0.1" }"#;

    /// The name in the package `outer/inner/p`. `files` holds the other manifests, by their folders.
    fn name(manifest: &str, files: &[(&str, &str)]) -> String {
        let root = tempfile::tempdir().unwrap();
        for (folder, text) in files.iter().chain([&("outer/inner/p", manifest)]) {
            std::fs::create_dir_all(root.path().join(folder)).unwrap();
            std::fs::write(root.path().join(folder).join("Cargo.toml"), text).unwrap();
        }
        runtime_name(&root.path().join("outer/inner/p"), manifest)
    }

    #[test]
    fn a_name_is_found_in_every_table_that_a_module_is_compiled_with() {
        for (manifest, expected) in [
            (format!("[dependencies]\nmy-rt = {RENAMED}"), "my_rt"),
            ("[dependencies.rt]\npackage = 'lrbuild-runtime'".to_owned(), "rt"),
            (format!("[dev-dependencies]\nrt = {RENAMED}"), "rt"),
            (format!("[target.'cfg(unix)'.dependencies]\nrt = {RENAMED}"), "rt"),
            (format!("[dependencies]\nrt = {RENAMED}\n[dev-dependencies]\nrt = {RENAMED}"), "rt"),
            (format!("[dependencies]\nyield = {RENAMED}"), "r#yield"),
        ] {
            assert_eq!(name(&manifest, &[]), expected, "{manifest}");
        }
    }

    #[test]
    fn the_usual_name_stays_unless_there_is_exactly_one_other() {
        for manifest in [
            String::new(),
            "dependencies = 1".to_owned(),
            format!("[build-dependencies]\nrt = {RENAMED}"),
            format!("[dependencies]\nold = {RENAMED}\nlrbuild-runtime = '0.2'"),
            format!("[dependencies]\nold = {RENAMED}\nnew = {RENAMED}"),
        ] {
            assert_eq!(name(&manifest, &[]), "lrbuild_runtime", "{manifest}");
        }
    }

    #[test]
    fn an_inherited_name_comes_from_the_package_s_own_workspace() {
        let member = "[dependencies]\na.workspace = true\nb = { workspace = true }\n";
        let [a, b] = ["a", "b"].map(|key| format!("[workspace.dependencies]\n{key} = {RENAMED}\n"));
        assert_eq!(name(&format!("{member}{a}"), &[("outer", &b)]), "a");
        assert_eq!(name(member, &[("outer/inner", "[package]"), ("outer", &b)]), "b");
        assert_eq!(name(member, &[("outer/inner", &a), ("outer", &b)]), "a");
        let excluding = format!("[workspace]\nexclude = ['p']\n{a}");
        assert_eq!(name(member, &[("outer/inner", &excluding), ("outer", &b)]), "b");
        let pointing = format!("[package]\nworkspace = '../../../aside'\n{member}");
        assert_eq!(name(&pointing, &[("aside", &a), ("outer", &b)]), "a");
    }
}
