//! A formatter for MiniJava that keeps comments. It prints the file that it is given.
//!
//! It walks the lossless tree. Nodes say where lines break and how far they are indented, and each
//! token brings its comments along. Nothing recurses, so any depth of nesting will do.

use std::process::ExitCode;

use anyhow::Context;
use demo_minijava::parser::nodes::Statement;
use demo_minijava::parser::{ProgramParser, SyntaxKind as Kind};
use lrbuild_runtime::{Tree, WalkEvent};

type Node<'a> = lrbuild_runtime::Node<'a, 'a, Kind>;

/// Indentation stops growing here, so that the output stays linear in size.
const DEEPEST_INDENT: usize = 64;

fn main() -> anyhow::Result<ExitCode> {
    let path = std::env::args().nth(1).context("usage: minijava-fmt FILE")?;
    let text = std::fs::read_to_string(&path).with_context(|| format!("cannot read {path}"))?;
    let (tree, errors) = ProgramParser::new().tree(&text);
    for error in &errors {
        eprintln!("{}", error.render(&text, &path));
    }
    if !errors.is_empty() {
        return Ok(ExitCode::FAILURE);
    }
    std::io::Write::write_all(&mut std::io::stdout(), format(&tree).as_bytes())?;
    Ok(ExitCode::SUCCESS)
}

fn format(tree: &Tree<'_, Kind>) -> String {
    let mut printer = Printer { source: tree.text(), ..Printer::default() };
    for event in tree.root().preorder() {
        match event {
            WalkEvent::Enter(token) if token.is_token() => printer.token(token),
            WalkEvent::Enter(node) => {
                printer.gap = printer.gap.max(gap_before_node(node));
                printer.indent += usize::from(hangs(node));
            }
            WalkEvent::Leave(node) => printer.indent -= usize::from(hangs(node)),
        }
    }
    printer.out + "\n"
}

/// What separates two tokens. Where several are asked for, the widest wins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Space,
    Line,
    BlankLine,
}

/// Whether `node` is a branch of an `if` or the body of a `while`.
fn is_body(node: Node<'_>) -> bool {
    let owner = || node.parent().and_then(Statement::cast);
    node.kind() == Kind::Statement
        && matches!(owner(), Some(Statement::If(_) | Statement::While(_)))
}

/// Whether `node` is a body with no braces, which is indented on a line of its own.
fn hangs(node: Node<'_>) -> bool {
    let is_else_if = || node.parent().and_then(|it| it.field("otherwise")) == Some(node);
    is_body(node)
        && match node.label() {
            Some("Block") => false,
            Some("If") => !is_else_if(),
            _ => true,
        }
}

fn gap_before_node(node: Node<'_>) -> Gap {
    let is_first = || node.previous_token().is_some_and(|token| token.kind() == Kind::L_BRACE);
    match node.kind() {
        Kind::Statement if is_body(node) && !hangs(node) => Gap::Space,
        Kind::Class | Kind::Method if !is_first() => Gap::BlankLine,
        Kind::Method | Kind::Field | Kind::Statement => Gap::Line,
        _ => Gap::None,
    }
}

fn gap_between(previous: Node<'_>, token: Node<'_>) -> Gap {
    let parent = token.parent();
    match (previous.kind(), token.kind()) {
        (Kind::R_BRACE, Kind::ELSE_KW) => Gap::Space,
        (Kind::L_BRACE, _) | (_, Kind::R_BRACE | Kind::ELSE_KW | Kind::RETURN_KW) => Gap::Line,
        (Kind::L_PAREN | Kind::L_BRACKET | Kind::DOT | Kind::BANG, _) => Gap::None,
        (_, Kind::R_PAREN | Kind::L_BRACKET | Kind::R_BRACKET) => Gap::None,
        (_, Kind::SEMICOLON | Kind::COMMA | Kind::DOT) => Gap::None,
        (Kind::IF_KW | Kind::WHILE_KW, _) => Gap::Space,
        // A bracket that does not start its node opens a list of arguments.
        (_, Kind::L_PAREN) if parent.and_then(Node::first_token) != Some(token) => Gap::None,
        _ => Gap::Space,
    }
}

#[derive(Default)]
struct Printer<'a> {
    source: &'a str,
    out: String,
    indent: usize,
    /// The gap that the nodes since the last token have asked for.
    gap: Gap,
    /// The last token or comment that was printed.
    last: Option<Node<'a>>,
}

impl<'a> Printer<'a> {
    fn token(&mut self, token: Node<'a>) {
        let own = token.previous_token().map_or(Gap::None, |it| gap_between(it, token));
        let mut gap = own.max(std::mem::take(&mut self.gap));
        for comment in token.comments_before() {
            // A blank line goes above the comments, which belong to what follows them.
            self.print(comment, gap.max(self.gap_in_source(comment)).max(Gap::Space));
            gap = Gap::None;
        }
        if token.kind() == Kind::R_BRACE {
            (self.indent, gap) = (self.indent - 1, Gap::Line);
        }
        let follows_comment = self.last.is_some_and(Node::is_comment);
        if follows_comment || (gap >= Gap::Line && token.kind() != Kind::R_BRACE) {
            gap = gap.max(self.gap_in_source(token));
        }
        self.print(token, gap);
        self.indent += usize::from(token.kind() == Kind::L_BRACE);
        for comment in token.comments_after() {
            self.print(comment, self.gap_in_source(comment).max(Gap::Space));
        }
    }

    /// The gap that the author has left before `leaf`.
    fn gap_in_source(&self, leaf: Node<'_>) -> Gap {
        let blanks = &self.source[self.last.map_or(0, |last| last.span().end)..leaf.span().start];
        match blanks.matches('\n').count().max(blanks.matches('\r').count()) {
            0 if blanks.is_empty() => Gap::None,
            0 => Gap::Space,
            1 => Gap::Line,
            _ => Gap::BlankLine,
        }
    }

    fn print(&mut self, leaf: Node<'a>, gap: Gap) {
        match gap {
            _ if self.out.is_empty() => {}
            Gap::None => {}
            Gap::Space => self.out.push(' '),
            Gap::Line | Gap::BlankLine => {
                self.out += if gap == Gap::Line { "\n" } else { "\n\n" };
                self.out += &"    ".repeat(self.indent.min(DEEPEST_INDENT));
            }
        }
        self.out += leaf.text().trim_end();
        self.last = Some(leaf);
    }
}
