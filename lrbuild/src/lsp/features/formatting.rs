//! Formats a file as `lrbuild fmt` does.

use gen_lsp_types as lsp;

use crate::lsp::client::Client;
use crate::lsp::project::File;
use crate::lsp::text::Difference;
use crate::source::FileId;

/// The edits, or `None` for a file with faults of syntax.
pub fn edits(file: &File, client: &Client) -> Option<Vec<lsp::TextEdit>> {
    let old = file.text.as_str();
    let new = crate::format::format(FileId(0), old).ok()?;
    let difference = Difference::between(old, &new);
    let edit = || file.text.edit(&difference.old, &new[difference.new.clone()], client.encoding);
    Some((old != new).then(edit).into_iter().collect())
}
