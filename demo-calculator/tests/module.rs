//! The calculator's generated module, as a file that people commit and read.

const MODULE: &str = include_str!(concat!(env!("OUT_DIR"), "/calc.rs"));

#[test]
fn the_module_is_short() {
    assert!(MODULE.len() < 80_000, "it has {} bytes", MODULE.len());
}

#[test]
fn what_a_reader_wants_comes_first() {
    let parts = [
        "pub struct InputParser",
        "pub enum SyntaxKind",
        "impl __Actions",
        "mod __reductions",
        "mod __data",
    ];
    assert!(parts.map(|part| MODULE.find(part).expect(part)).is_sorted());
}
