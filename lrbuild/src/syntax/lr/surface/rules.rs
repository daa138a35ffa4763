//! The meaning of a rule's node.

use super::{attributes, values};
use crate::base::Collect;
use crate::diagnostic::Diagnostic;
use crate::syntax::lr::cursor::{Cursor, Result};
use crate::syntax::lr::hints;
use crate::syntax::lr::lossless::{Element, Node, NodeKind, ScannedFile};
use crate::syntax::rust::LexemeKind;
use crate::syntax::tree::{Alternative, Arrow, Binding, Expr, ExprKind, Part, Repeat, Rule, Text};

/// The rule called `name`, with all of it that is sound. `ranks` counts the grammar's alternatives.
pub fn rule(
    file: &ScannedFile,
    node: &Node,
    name: Text,
    ranks: &mut u32,
    faults: &mut Vec<Diagnostic>,
) -> Rule {
    let is_entry = file.keyword(node).is_some();
    let mut rule = Rule { docs: values::docs(file, node), is_entry, ..Rule::new(name) };
    rule.is_damaged = !attributes::RULE.read(file, node, &mut rule, faults);
    for child in &node.children {
        match child.kind {
            NodeKind::Restriction => rule.restriction = Some(values::without_trivia(file, child)),
            NodeKind::Parameter => rule.parameters.push(values::name(file, child)),
            NodeKind::Type => rule.ty = Some(values::verbatim(file, child)),
            NodeKind::Alternative => {
                *ranks += 1;
                let mut own = attributes::OfAlternative::default();
                rule.is_damaged |= !attributes::ALTERNATIVE.read(file, child, &mut own, faults);
                let mistake = own.mistake.take();
                if rule.is_inline
                    && let Some(message) = &mistake
                {
                    faults.push(mistake_in_inline_rule(message));
                }
                match alternative(file, child, *ranks, own) {
                    Ok(alternative) => {
                        rule.mistakes.extend(mistake.map(|it| (rule.alternatives.len(), it)));
                        rule.alternatives.push(alternative);
                    }
                    Err(error) => {
                        faults.push(error);
                        rule.is_damaged = true;
                    }
                }
                if let Some(action) = child.children.last()
                    && action.kind == NodeKind::Action
                    && file.text[file.loc(action).range()].contains("<>")
                {
                    faults.extend(hints::placeholder_in_macro(Cursor::over(file, action)));
                }
            }
            NodeKind::BadAlternative | NodeKind::BadType | NodeKind::Unreadable => {
                rule.is_damaged = true;
            }
            _ => {}
        }
    }
    rule
}

fn alternative(
    file: &ScannedFile,
    node: &Node,
    rank: u32,
    attributes::OfAlternative { prec, marks, condition, .. }: attributes::OfAlternative,
) -> Result<Alternative> {
    let (mut parts, mut arrow) = (Vec::new(), Arrow::None);
    // The place of the symbols grows from the first part to the last.
    let mut loc = None;
    for child in &node.children {
        match child.kind {
            NodeKind::Part => {
                loc = Some(loc.unwrap_or(file.loc(child)).to(file.loc(child)));
                let part = part(file, child)?;
                if part.binding.is_some() || !part.expr.is_empty() {
                    parts.push(part);
                }
            }
            NodeKind::Action if is_fallible(file, node) => {
                arrow = Arrow::Fallible(values::verbatim(file, child));
            }
            NodeKind::Action => arrow = Arrow::Action(values::verbatim(file, child)),
            NodeKind::Label => arrow = Arrow::Hook(values::name(file, child)),
            _ => {}
        }
    }
    let loc = loc.unwrap_or(file.loc(node));
    let docs = values::docs(file, node);
    Ok(Alternative { loc, rank, docs, prec, marks, condition, parts, arrow })
}

/// Whether the arrow of `alternative` is `=>?`. Any other `?` belongs to one of its children.
fn is_fallible(file: &ScannedFile, alternative: &Node) -> bool {
    let is_mark = |it| matches!(it, Element::Lexeme(own) if own.kind == LexemeKind::Punct(b'?'));
    file.elements(alternative).any(is_mark)
}

fn part(file: &ScannedFile, node: &Node) -> Result<Part> {
    let [binding, symbol] = node.children.as_slice() else {
        return Ok(Part { binding: None, expr: expr(file, &node.children[0])? });
    };
    let name = values::name(file, &binding.children[0]);
    let is_mut = file.keyword(binding).is_some();
    let binding = if name.text == "_" { None } else { Some(Binding { name, is_mut }) };
    Ok(Part { binding, expr: expr(file, symbol)? })
}

/// The meaning of a `Symbol`, a `Marker`, a `String`, a `Group` or a `Repeat`.
pub fn expr(file: &ScannedFile, node: &Node) -> Result<Expr> {
    let kind = match node.kind {
        NodeKind::Symbol => {
            let name = values::name(file, &node.children[0]);
            ExprKind::Name(name.text, exprs(file, &node.children[1..])?)
        }
        NodeKind::Marker => {
            let word = file.spelling(&file.lexemes[node.lexemes.end - 1]);
            ExprKind::Name(format!("@{word}"), Vec::new())
        }
        NodeKind::Group => {
            let mut choices = Vec::new();
            for choice in &node.children {
                let mut sequence = exprs(file, &choice.children)?;
                sequence.retain(|expr| !expr.is_empty());
                choices.push(sequence);
            }
            ExprKind::Group(choices)
        }
        NodeKind::Repeat => {
            let repeat = match file.lexemes[node.lexemes.end - 1].kind {
                LexemeKind::Punct(b'?') => Repeat::Optional,
                LexemeKind::Punct(b'*') => Repeat::Any,
                _ => Repeat::Some,
            };
            ExprKind::Repeat(Box::new(expr(file, &node.children[0])?), repeat)
        }
        _ => ExprKind::Literal(values::literal(file, node)?.text),
    };
    Ok(Expr { kind, loc: file.loc(node) })
}

fn exprs(file: &ScannedFile, nodes: &[Node]) -> Result<Vec<Expr>> {
    nodes.iter().map(|node| expr(file, node)).try_collect_vec()
}

fn mistake_in_inline_rule(message: &Text) -> Diagnostic {
    Diagnostic::error("an alternative of an inline rule cannot have `#[error]`")
        .at(message.loc, "this is reported when its alternative is reduced")
        .help("an inline rule is never reduced by itself; take `#[inline]` off the rule")
}
