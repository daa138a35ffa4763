//! Variants: the ways to write out a piece of EBNF as plain symbols.
//!
//! `"a" X?` has two variants. One has the symbols `"a"` and the values `Symbol(0), None`. The other
//! has `"a" X` and `Symbol(0), Some(Symbol(1))`. A variant of a whole alternative is a production.

use crate::base::Collect;
use crate::grammar::{Precedence, Symbol};
use crate::lower::model::lowered::{AppliedMarks, TreeNode};
use crate::lower::model::semantics::{Call, Callee, Value};

/// Plain symbols with all that reducing them does. Every index in the calls, the nodes and the
/// value counts from the start of this variant.
#[derive(Clone, Default)]
pub struct Variant<V> {
    pub symbols: Vec<Symbol>,
    pub calls: Vec<Call>,
    pub nodes: Vec<TreeNode>,
    /// The precedence of the last token or `#[prec]`. It is `Some(None)` if that has no level, and
    /// `None` if the variant has neither, so that an earlier token decides.
    pub precedence: Option<Option<Precedence>>,
    pub marks: AppliedMarks,
    pub value: V,
}

/// A variant with one value.
pub type Single = Variant<Value>;
/// A variant with a value for each member of a sequence.
pub type Sequence = Variant<Vec<Value>>;

impl<V> Variant<V> {
    pub fn map<W>(self, convert: impl FnOnce(V) -> W) -> Variant<W> {
        let Self { symbols, calls, nodes, precedence, marks, value } = self;
        Variant { symbols, calls, nodes, precedence, marks, value: convert(value) }
    }

    /// About how much memory the variant takes, counted in symbols.
    pub fn weight(&self) -> usize {
        let arguments: usize = self.calls.iter().map(|call| 1 + call.arguments.len()).sum();
        1 + self.symbols.len() + self.nodes.len() + arguments
    }
}

impl Single {
    pub fn empty(value: Value) -> Self {
        Sequence::default().map(|_| value)
    }

    pub fn symbol(symbol: Symbol) -> Self {
        Self { symbols: vec![symbol], ..Self::empty(Value::Symbol(0)) }
    }
}

impl Sequence {
    /// Appends a variant of the next member.
    pub fn push(&mut self, next: &Single) {
        let (symbols, calls) = (self.symbols.len(), self.calls.len());
        let shift = |range: &std::ops::Range<usize>| range.start + symbols..range.end + symbols;
        self.symbols.extend(&next.symbols);
        for call in &next.calls {
            let arguments =
                call.arguments.iter().map(|value| value.shifted(symbols, calls)).collect_vec();
            self.calls.push(Call { callee: call.callee, arguments, symbols: shift(&call.symbols) });
        }
        for node in &next.nodes {
            self.nodes.push(TreeNode { symbols: shift(&node.symbols), ..*node });
        }
        self.precedence = next.precedence.or(self.precedence);
        self.marks.forks.extend(&next.marks.forks);
        self.marks.priority = self.marks.priority.or(next.marks.priority);
        self.value.push(next.value.shifted(symbols, calls));
    }

    /// Makes the value that of the one member in `members`, or a tuple of several.
    pub fn pick(self, members: &[usize]) -> Single {
        self.map(|values| match members {
            [only] => values[*only].clone(),
            _ => Value::Tuple(members.iter().map(|&member| values[member].clone()).collect_vec()),
        })
    }

    /// Makes the value the result of a call that takes the values of `members`.
    pub fn call(mut self, callee: Callee, members: &[usize]) -> Single {
        let arguments = members.iter().map(|&member| self.value[member].clone()).collect_vec();
        self.calls.push(Call { callee, arguments, symbols: 0..self.symbols.len() });
        let result = Value::CallResult(self.calls.len() - 1);
        self.map(|_| result)
    }
}
