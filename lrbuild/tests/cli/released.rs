//! Every command, flag and JSON key of version 0.1.0 keeps working. `../released/calls.txt` lists
//! them.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use crate::support::Folder;

/// Adds `PATH:TYPE` for each value within `value`, as `calls.txt` writes them.
fn add_keys(value: &Value, path: &str, keys: &mut BTreeSet<String>) {
    // The nodes of a tree have the same keys at every depth.
    let path = path.replace(".children[].children", ".children");
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(items) => {
            items.iter().for_each(|item| add_keys(item, &format!("{path}[]"), keys));
            "array"
        }
        Value::Object(fields) => {
            fields.iter().for_each(|(key, field)| add_keys(field, &format!("{path}.{key}"), keys));
            "object"
        }
    };
    keys.insert(format!("{path}:{kind}"));
    // What was null may have any type now.
    keys.insert(format!("{path}:null"));
}

#[test]
fn the_released_calls_give_their_status_and_their_keys() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    let read = |name: &str| std::fs::read_to_string(source.join(name)).unwrap();
    let mut folder = Folder::with("out", "");
    for entry in std::fs::read_dir(&source).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        folder = folder.and(&name, read(&name));
    }
    let calls = read("calls.txt");
    let mut lines =
        calls.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).peekable();
    let mut count = 0;
    while let Some(line) = lines.next() {
        let (status, call) = line.split_once(' ').unwrap();
        std::fs::write(folder.path("out"), "").unwrap();
        let run = match call.split_once(" < ") {
            Some((arguments, input)) => folder.run_with(arguments, read(input)),
            None => folder.run(call),
        };
        assert_eq!(run.status.to_string(), status, "{call}: {}", run.stderr);
        if call.contains(" -o out") || call.contains(" --output out") {
            assert_ne!(folder.path("out").metadata().unwrap().len(), 0, "{call}");
        }
        let mut keys = BTreeSet::new();
        if call.ends_with("--format json") {
            add_keys(&run.json(), "", &mut keys);
        }
        while let Some(key) = lines.next_if(|line| line.starts_with(' ')) {
            assert!(keys.contains(key.trim()), "{call}: no `{}` in {}", key.trim(), run.stdout);
        }
        count += 1;
    }
    assert_eq!(count, 99);
}
