//! Writes the plan of each mode as a function.
//!
//! In that function the token begins at `start`, and `at` is the next byte to read. With `TRIVIA`
//! it returns trivia as it does tokens, and without it skips them.

use super::plan::{Accept, Branch, Flow, Plan, Tail};
use super::unfold;
use crate::base::Collect;
use crate::emit::code::Code;
use crate::emit::docs::{code_span, doc};
use crate::emit::function::{Function, INLINE_WHEN_OPTIMISED};
use crate::emit::input::Input;

const GIVE_UP: &str = "return Lexeme::unsure(start)";

fn lex_function(name: &str) -> Function {
    Function::new(&format!("fn {name}"))
        .attribute(INLINE_WHEN_OPTIMISED)
        .generics(&["const TRIVIA: bool".to_owned()])
        .returns("Lexeme")
}

/// Writes the method `Language::lex`, which calls the function of the current mode.
pub fn dispatch(out: &mut Code, input: &Input<'_>) {
    lex_function("lex")
        .receiver("&self")
        .parameter("mode", "u32")
        .parameter("bytes", "&[u8]")
        .parameter("at", "usize")
        .define(out, |out| {
            out.block("match mode", |out| {
                for id in input.lexer.modes.ids() {
                    out.line(&format!("{0} => lex_{0}::<TRIVIA>(bytes, at),", id.0));
                }
                out.line("_ => Lexeme::unsure(at),");
            });
        });
}

pub fn modes(out: &mut Code, input: &Input<'_>) {
    for (id, mode) in input.lexer.modes.entries() {
        let function = lex_function(&format!("lex_{}", id.0));
        let name = code_span(&input.lowered.lexicon.modes[id]);
        out.gap();
        doc(out, &format!("Reads a token in the mode {name}, or leaves it to the tables."));
        match unfold::plan(input, mode) {
            Some(plan) => function
                .parameter("bytes", "&[u8]")
                .parameter("mut at", "usize")
                .define(out, |out| body(out, &plan)),
            None => function
                .parameter("_", "&[u8]")
                .parameter("at", "usize")
                .define_as(out, "Lexeme::unsure(at)"),
        }
    }
}

fn body(out: &mut Code, plan: &Plan) {
    let kinds: Vec<String> = plan.single_bytes.iter().map(u16::to_string).collect_vec();
    doc(out, "The kind of each token of one byte, which needs no further look.");
    out.filled_list("static SINGLES: [u16; 256] = [", &kinds, "];");
    let has_trivia = plan.first_bytes.iter().any(|arm| reaches_trivia(&arm.then))
        || plan.tails.iter().any(|tail| reaches_trivia(&tail.then));
    if has_trivia {
        out.block("'token: loop", |out| token(out, plan));
    } else {
        token(out, plan);
    }
}

fn reaches_trivia(flow: &Flow) -> bool {
    match flow {
        Flow::Accept(accept) => accept.is_trivia,
        Flow::Branch(branch) => {
            reaches_trivia(&branch.otherwise)
                || branch.arms.iter().any(|arm| reaches_trivia(&arm.then))
        }
        Flow::GiveUp | Flow::Repeat(_) | Flow::Tail(_) => false,
    }
}

fn token(out: &mut Code, plan: &Plan) {
    if plan.skips_space {
        // One space is the commonest trivia. Passing it without a branch would make each token wait
        // for two loads, which costs more than the branch does.
        out.line("let mut next = bytes.get(at);");
        out.block("if !TRIVIA && next == Some(&b' ')", |out| {
            out.line("at += 1;");
            out.line("next = bytes.get(at);");
        });
    } else {
        out.line("let next = bytes.get(at);");
    }
    out.line("let start = at;");
    out.line(&format!("let Some(&byte) = next else {{ {GIVE_UP} }};"));
    out.line("at += 1;");
    out.block("if let Some(single @ 1..) = SINGLES.get(byte as usize)", |out| {
        out.line("return Lexeme::new(*single as u32, start, at);");
    });
    with_tails(out, plan, &plan.tails);
}

/// Writes the `match` on the first byte inside a labelled block for each tail. A `break` out of
/// such a block is the jump to that tail, whose code follows the block.
fn with_tails(out: &mut Code, plan: &Plan, tails: &[Tail]) {
    if let [inner @ .., tail] = tails {
        out.block(&format!("'state_{}:", tail.state.0), |out| with_tails(out, plan, inner));
        return statements(out, &tail.then);
    }
    out.block("match byte", |out| {
        for arm in &plan.first_bytes {
            match_arm(out, &arm.bytes.pattern(), &arm.then);
        }
        if plan.first_bytes.iter().map(|arm| arm.bytes.len()).sum::<usize>() < 256 {
            match_arm(out, "_", &Flow::GiveUp);
        }
    });
}

/// The expression for `flow`, if it is a single jump.
fn jump(flow: &Flow) -> Option<String> {
    match flow {
        Flow::GiveUp => Some(GIVE_UP.to_owned()),
        Flow::Repeat(state) => Some(format!("continue 'state_{}", state.0)),
        Flow::Tail(state) => Some(format!("break 'state_{}", state.0)),
        Flow::Accept(end) if !end.may_go_on && !end.is_trivia => Some(return_token(*end)),
        Flow::Accept(_) | Flow::Branch(_) => None,
    }
}

fn match_arm(out: &mut Code, pattern: &str, flow: &Flow) {
    match jump(flow) {
        Some(jump) => out.line(&format!("{pattern} => {jump},")),
        None => out.block(&format!("{pattern} =>"), |out| statements(out, flow)),
    }
}

fn statements(out: &mut Code, flow: &Flow) {
    match flow {
        Flow::Accept(end) => accept(out, *end),
        Flow::Branch(inner) if inner.is_loop => {
            out.block(&format!("'state_{}: loop", inner.state.0), |out| branch(out, inner));
        }
        Flow::Branch(inner) => branch(out, inner),
        Flow::GiveUp | Flow::Repeat(_) | Flow::Tail(_) => {
            out.line(&format!("{};", jump(flow).unwrap_or_default()));
        }
    }
}

fn branch(out: &mut Code, branch: &Branch) {
    branch.run.write_skip(out);
    if branch.arms.is_empty() {
        return statements(out, &branch.otherwise);
    }
    out.block("match bytes.get(at)", |out| {
        for arm in &branch.arms {
            let pattern = format!("Some({})", arm.bytes.pattern());
            // Giving up does not read `at`, and rustc would warn of the assignment.
            if matches!(arm.then, Flow::GiveUp) {
                match_arm(out, &pattern, &arm.then);
            } else {
                out.block(&format!("{pattern} =>"), |out| {
                    out.line("at += 1;");
                    statements(out, &arm.then);
                });
            }
        }
        match_arm(out, "_", &branch.otherwise);
    });
}

fn accept(out: &mut Code, accept: Accept) {
    if accept.may_go_on {
        out.block("if let Some(0x80..) = bytes.get(at)", |out| out.line(&format!("{GIVE_UP};")));
    }
    let statement = format!("{};", return_token(accept));
    if accept.is_trivia {
        out.block("if TRIVIA", |out| out.line(&statement));
        out.line("continue 'token;");
    } else {
        out.line(&statement);
    }
}

fn return_token(Accept { kind, is_trivia, keywords, .. }: Accept) -> String {
    let kind = match keywords {
        Some(table) if !is_trivia => {
            format!("__data::KEYWORDS_{table}.kind(bytes, start, at, {kind})")
        }
        _ => kind.to_string(),
    };
    format!("return Lexeme::new({kind}, start, at)")
}
