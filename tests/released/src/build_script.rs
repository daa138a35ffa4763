//! A build script as one could write it against version 0.1.0. Its argument picks what it calls.

use std::path::PathBuf;

use lrbuild::{Algorithm, Config};

fn main() -> lrbuild::Result<()> {
    let mut config = Config::new();
    let configured: &mut Config = match std::env::args().nth(1).unwrap_or_default().as_str() {
        "" => return lrbuild::build(),
        "folders" => config.folder("one").folder(PathBuf::from("other")),
        "out-dir" => config.out_dir("elsewhere"),
        "lr0" => config.algorithm(Algorithm::Lr0),
        "slr" => config.algorithm(Algorithm::Slr),
        "lalr" => config.algorithm(Algorithm::Lalr),
        "ielr" => config.algorithm(Algorithm::Ielr),
        "lr1" => config.algorithm(Algorithm::Lr1),
        "max-states" => config.max_states(2_usize),
        "max-lexer-states" => config.max_lexer_states(2_usize),
        "max-productions" => config.max_productions(2_usize),
        "max-file-bytes" => config.max_file_bytes(2_usize),
        "report" => config.report(true),
        "warnings-as-errors" => config.warnings_as_errors(true),
        other => panic!("there is no call `{other}`"),
    };
    configured.build()
}
