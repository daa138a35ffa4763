//! Runs the `console` blocks of the workbench's pages.

use crate::support::replay;

#[test]
fn the_pages_show_what_the_commands_print() {
    assert!(replay(include_str!("../../../../docs/first-to-lalr.md")) >= 8);
    assert!(replay(include_str!("../../../../docs/workbench.md")) >= 5);
}
