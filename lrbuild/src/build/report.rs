//! `NAME.report.txt`: each state's kernel and actions, as in yacc's `y.output`.

use std::fmt::Write;

use crate::base::Collect;
use crate::grammar::Symbol;
use crate::pipeline::Analysis;

pub fn states(analysis: &Analysis) -> String {
    let (grammar, automaton) = (&analysis.lowered.grammar, &analysis.automaton);
    let mut text = format!("{}: {} states\n", automaton.algorithm, automaton.states.len());
    let mut conflicts = automaton.conflicts.iter().peekable();
    for (id, state) in automaton.states.entries() {
        let _ = writeln!(text, "\nstate {}", id.0);
        for item in state.kernel.iter().map(|&item| automaton.items[item]) {
            let _ = writeln!(text, "  {}", grammar.show(item.production, Some(item.dot as usize)));
        }
        let shifts = state.shifts.iter().map(|&(token, target)| (Symbol::Token(token), target));
        for (symbol, target) in
            shifts.chain(state.gotos.iter().map(|&(rule, target)| (Symbol::Rule(rule), target)))
        {
            let _ = writeln!(text, "    on {} go to {}", grammar.name(symbol), target.0);
        }
        for reduction in &state.reductions {
            let tokens: Vec<&str> = reduction
                .lookahead
                .iter()
                .map(|token| grammar.tokens[token].name.as_str())
                .collect_vec();
            let _ = writeln!(
                text,
                "    on {} reduce {}",
                tokens.join(" "),
                grammar.show(reduction.production, None)
            );
        }
        if state.accepts {
            text.push_str("    on $ accept\n");
        }
        while let Some(conflict) = conflicts.next_if(|conflict| conflict.state == id) {
            let _ = writeln!(text, "    conflict on {}", grammar.tokens[conflict.token].name);
        }
        for fork in automaton.forks_in(id) {
            let _ = writeln!(text, "    fork on {}", grammar.tokens[fork.token].name);
        }
    }
    text
}
