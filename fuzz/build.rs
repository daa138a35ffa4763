//! The calculator is a binary, so its parser is generated again here. `src/catching.lr` is for
//! fuzzing alone.

fn main() -> lrbuild::Result<()> {
    lrbuild::build()?;
    lrbuild::Config::new().folder("../demo-calculator/src").build()
}
