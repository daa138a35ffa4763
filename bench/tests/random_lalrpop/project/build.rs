//! Builds each case with both tools. One that LALRPOP refuses is left out.

use std::path::{Path, PathBuf};

fn main() {
    println!("cargo::rerun-if-changed=cases");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let mut list = String::new();
    for entry in Path::new("cases").read_dir().unwrap() {
        let folder = entry.unwrap().path();
        let name = folder.file_name().unwrap().to_str().unwrap();
        let grammar = folder.join(format!("{name}_original.lalrpop"));
        if lalrpop::Configuration::new().set_out_dir(&out).process_file(&grammar).is_err() {
            continue;
        }
        assert!(folder.join(format!("{name}.lr")).exists(), "{name} could not be imported");
        lrbuild::Config::new().folder(&folder).build().unwrap();
        let text = std::fs::read_to_string(&grammar).unwrap();
        let source = if text.contains("extern") { "tokens" } else { "text" };
        let method = if text.contains(":!>") { "recover" } else { "parse" };
        list += &format!("case!({name}, {method}, {source}),\n");
    }
    std::fs::write(out.join("cases.rs"), format!("[{list}]")).unwrap();
}
