//! Rewrites `return` and `?` in an action that cannot fail.
//!
//! In LALRPOP both leave such an action with a value of the rule's type. Here they leave it with a
//! `Result`, as they do a fallible one.

use syn::visit::{self, Visit};

use super::code::Code;

/// `text` must be a valid expression of bounded depth. `ty` is its type, if an action can name
/// that.
pub fn keep_exits(text: &str, ty: Option<&str>) -> String {
    let code = Code::new(text);
    if !code.indices().any(|at| matches!(code.get(at), "return" | "?")) {
        return text.to_owned();
    }
    let mut exits = Exits::default();
    syn::parse_str::<syn::Expr>(text).iter().for_each(|expr| exits.visit_expr(expr));
    if exits.needs_closure {
        let block = if code.is_block() { text.to_owned() } else { format!("{{ {text} }}") };
        return format!("(|| {}{block})()", ty.map_or(String::new(), |ty| format!("-> {ty} ")));
    }
    let mut edits = Vec::new();
    for at in code.indices().filter(|&at| exits.returns.contains(&code.bytes(at..at + 1).start)) {
        let end = operand_end(&code, at + 1);
        if end == at + 1 {
            edits.push(code.replace(at..end, "return Ok(())"));
            continue;
        }
        let value = code.bytes(at + 1..end);
        edits.push((value.start..value.start, "Ok(".to_owned()));
        edits.push((value.end..value.end, ")".to_owned()));
    }
    code.edited(edits)
}

/// The index after the operand of a `return`, which starts at `at`.
fn operand_end(code: &Code<'_>, start: usize) -> usize {
    let mut at = start;
    loop {
        let is_whole = || {
            at == start || syn::parse_str::<syn::Expr>(&code.text[code.bytes(start..at)]).is_ok()
        };
        match code.get(at) {
            "" | ";" | ")" | "]" | "}" => return at,
            // A comma may also stand in `f::<A, B>` and in `|a, b|`.
            "," if is_whole() => return at,
            _ => at = code.closer(at).unwrap_or(at) + 1,
        }
    }
}

#[derive(Default)]
struct Exits {
    /// The offset of each `return` that leaves the action.
    returns: Vec<usize>,
    /// Whether something else may leave it: a `?`, or a `return` among the arguments of a macro.
    needs_closure: bool,
}

impl Visit<'_> for Exits {
    fn visit_expr(&mut self, expr: &syn::Expr) {
        match expr {
            syn::Expr::Closure(_) | syn::Expr::Async(_) => return,
            syn::Expr::Return(it) => self.returns.push(it.return_token.span.byte_range().start),
            syn::Expr::Try(_) => self.needs_closure = true,
            _ => {}
        }
        visit::visit_expr(self, expr);
    }

    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_macro(&mut self, call: &syn::Macro) {
        let text = call.tokens.to_string();
        let code = Code::new(&text);
        self.needs_closure |= code.indices().any(|at| matches!(code.get(at), "return" | "?"));
    }
}
