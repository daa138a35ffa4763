//! The calculator is a binary, so its parser is generated again here. `src/catching.lr` brings in
//! one of the tests' grammars.

fn main() -> lrbuild::Result<()> {
    lrbuild::build()?;
    lrbuild::Config::new().folder("../demo-calculator/src").build()
}
