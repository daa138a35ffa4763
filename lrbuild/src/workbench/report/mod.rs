//! The report: one HTML file that needs nothing else.
//!
//! The file holds the analyses as JSON, and its script builds only the view in hand. So a grammar
//! with thousands of states opens as quickly as a small one.

mod contents;
mod data;
mod layout;
mod railroads;

pub use contents::{RecordedParse, Report};

const STYLE: &str = include_str!("page/style.css");

const SCRIPT: &str = concat!(
    include_str!("page/base.js"),
    include_str!("page/grammar.js"),
    include_str!("page/drawing.js"),
    include_str!("page/states.js"),
    include_str!("page/tables.js"),
    include_str!("page/stepper.js"),
    include_str!("page/main.js"),
);

impl Report<'_> {
    pub fn html(&self) -> String {
        // With no `<` in it, no text of the grammar can end the element that holds the data.
        let data = data::of(self).to_string().replace('<', "\\u003c");
        format!(include_str!("page/frame.html"), style = STYLE, data = data, script = SCRIPT)
    }
}
