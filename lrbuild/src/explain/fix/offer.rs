//! Words a fix and its cost, and gives the same as data.

use super::action_order::Reordering;
use super::candidates::{Candidate, Remedy};
use super::change::Change;
use super::cost::Cost;
use super::{spelling, text_edits};
use crate::base::text::count;
use crate::diagnostic::{Cause, Diagnostic, Fix, Loss};
use crate::explain::causes::Case;
use crate::explain::groups::Shape;
use crate::explain::subject::Subject;
use crate::grammar::Grammar;
use crate::settings::Algorithm;

/// A fix, and the help that a report shows for it.
pub struct Offer {
    fix: Fix,
    help: String,
    /// Whether it only accepts the conflicts.
    is_last_resort: bool,
}

impl Offer {
    pub fn add_to(diagnostic: Diagnostic, offer: Self) -> Diagnostic {
        diagnostic.fix_with_help(offer.fix, offer.help)
    }

    /// Whether this offer of a fork is to be shown before `other`. Of two fixes that are equally
    /// safe, the one that costs nothing at run time comes first.
    pub fn goes_before(&self, other: &Self) -> bool {
        self.rank() < other.rank() || (self.rank() == other.rank() && other.is_last_resort)
    }

    /// The lower, the safer.
    pub fn rank(&self) -> u8 {
        match self.fix.loss {
            Loss::Nothing => 0,
            Loss::Unknown => 1,
            Loss::Input(_) => 2,
        }
    }
}

/// A candidate that has removed the conflicts of its case.
pub struct Tried<'a> {
    pub case: &'a Case<'a>,
    pub candidate: &'a Candidate,
    /// The grammar after the change.
    pub grammar: &'a Grammar,
    /// How many conflicts of other cases went too.
    pub others: usize,
    pub cost: Cost,
    pub reordering: Option<Reordering>,
}

impl Tried<'_> {
    pub fn offer(&self, subject: &Subject<'_>) -> Offer {
        let change = &self.candidate.change;
        let purpose = self.purpose(subject);
        let mut help = tried(subject, &purpose, change, self.others);
        let order = self.reordering.as_ref().map(|reordering| order_remark(subject, reordering));
        for remark in order.into_iter().chain(cost_remark(subject, &self.cost)) {
            help += &format!(";\n{remark}");
        }
        let message = format!("{purpose}, {}", spelling::summary(subject, change));
        let mut fix = Fix::new(message, text_edits::of_change(subject, change));
        fix.reorders_actions = self.reordering.is_some();
        Offer { fix: fix.with_loss(loss(subject, &self.cost)), help, is_last_resort: false }
    }

    fn purpose(&self, subject: &Subject<'_>) -> String {
        match self.candidate.remedy {
            Remedy::StrongerAlgorithm => {
                "to build the automaton with all the power of LR(1)".into()
            }
            Remedy::Inlining => "to put the choice off until the parser has seen enough".into(),
            Remedy::OperatorInlining => "to let the precedence of the operators decide".into(),
            Remedy::Precedence => self.chosen_reading(subject),
        }
    }

    /// Says which reading the new precedence picks.
    fn chosen_reading(&self, subject: &Subject<'_>) -> String {
        let (member, readings) = (self.case.shown(), &self.case.evidence.readings);
        let conflict = member.conflict;
        let settled = conflict.settled_by(self.grammar);
        let reading = match readings.iter().position(|reading| settled.allows(reading.action)) {
            Some(winner) => format!("reading {}", winner + 1),
            None => "neither reading".into(),
        };
        let has_order = self.candidate.change.tightest.len() > 1;
        let order = if has_order { ", with later levels binding tighter" } else { "" };
        let is_infix = self.grammar.productions[conflict.reductions[0]].symbols.len() == 3;
        match self.case.group.shape {
            _ if settled.forbidden => format!("for {reading}{order}"),
            Shape::Dangling if settled.shift => {
                let token = subject.token_name(conflict.token);
                format!("for {reading}, where each {token} belongs to the nearest")
            }
            Shape::Operators(_) if is_infix && member.is_reflexive(subject) => {
                let sign = subject.token_text(conflict.token);
                if settled.shift {
                    format!("for {reading}, a {sign} (b {sign} c){order}")
                } else {
                    format!("for {reading}, (a {sign} b) {sign} c{order}")
                }
            }
            _ => format!("for {reading}{order}"),
        }
    }
}

/// The start of the help for a change that has passed its trial.
fn tried(subject: &Subject<'_>, purpose: &str, change: &Change, others: usize) -> String {
    let others = match others {
        0 => String::new(),
        others => format!(" with {}", count(others, "other")),
    };
    let instruction = spelling::instruction(subject, change);
    format!("{purpose}, {instruction}\ntried: this conflict goes{others}, and no new one comes")
}

/// Marks that have made forks of the conflicts of their case.
pub struct TriedFork<'a> {
    pub case: &'a Case<'a>,
    pub change: &'a Change,
    /// How many conflicts of other cases went too.
    pub others: usize,
    /// Whether those may include some at which an input is ambiguous.
    pub reaches_further: bool,
}

impl TriedFork<'_> {
    pub fn offer(&self, subject: &Subject<'_>) -> Offer {
        let mut purpose = "to let the parser read on until one reading is left".to_owned();
        if !self.change.priorities.is_empty() {
            purpose += ", and take reading 1 where both fit";
        }
        let (remark, loss) = self.ambiguity_remark();
        let help = format!("{};\n{remark}", tried(subject, &purpose, self.change, self.others));
        let message = format!("{purpose}, {}", spelling::summary(subject, self.change));
        let fix = Fix::new(message, text_edits::of_change(subject, self.change));
        Offer { fix: fix.with_loss(loss), help, is_last_resort: false }
    }

    /// A fork loses no reading, but an input that is left with two is an error.
    fn ambiguity_remark(&self) -> (String, Loss) {
        const PROVED: &str = "it is proved that no input is ambiguous here";
        const ERROR: &str = "an error of the kind `Ambiguous`";
        let remark = match self.case.evidence.cause {
            Cause::Lookahead if !self.reaches_further => return (PROVED.into(), Loss::Nothing),
            Cause::Lookahead => format!("{PROVED}, but not at the other conflicts that go"),
            Cause::Ambiguous => {
                format!("any input that the priority leaves ambiguous gives {ERROR}")
            }
            _ => format!(
                "it is not proved that no input is ambiguous here;\nany that is gives {ERROR}"
            ),
        };
        (remark, Loss::Unknown)
    }
}

/// Offers to accept the conflicts as they are. The help starts with `lead`.
pub fn accept_conflicts(subject: &Subject<'_>, lead: &str, cost: &Cost) -> Offer {
    let lines = spelling::expect(subject);
    let mut help = format!("{lead}{}", spelling::indented(&lines));
    if let Some(remark) = cost_remark(subject, cost) {
        help += &format!("\n{remark}");
    }
    let message = format!("accept the conflicts as they are, with `{}`", lines.join(" "));
    let fix = Fix::new(message, text_edits::expect(subject));
    Offer { fix: fix.with_loss(loss(subject, cost)), help, is_last_resort: true }
}

/// Offers the algorithm that decides as LR(1) does.
pub fn use_ielr(subject: &Subject<'_>) -> Offer {
    let (purpose, change) = ("to decide as LR(1) does", Change::algorithm(Algorithm::Ielr));
    let message = format!("{purpose}, {}", spelling::summary(subject, &change));
    Offer {
        fix: Fix::new(message, text_edits::of_change(subject, &change)),
        help: format!("{purpose}, {}", spelling::instruction(subject, &change)),
        is_last_resort: false,
    }
}

fn loss(subject: &Subject<'_>, cost: &Cost) -> Loss {
    match cost {
        Cost::Nothing => Loss::Nothing,
        Cost::NoneFound | Cost::NotSearched => Loss::Unknown,
        Cost::Loses(input) => Loss::Input(subject.spellings(&input.tokens)),
    }
}

fn cost_remark(subject: &Subject<'_>, cost: &Cost) -> Option<String> {
    match cost {
        Cost::Nothing => None,
        Cost::NoneFound => {
            Some("the search found no input that this loses, but there may be one".into())
        }
        Cost::NotSearched => {
            Some("but any input that fits only a losing reading becomes an error".into())
        }
        Cost::Loses(input) => {
            Some(format!("but that loses input; this becomes an error: {}", subject.input(input)))
        }
    }
}

fn order_remark(subject: &Subject<'_>, reordering: &Reordering) -> String {
    let delayed = subject.rule_name(reordering.delayed);
    let overtaker = match reordering.overtaker {
        Some(rule) => format!("`{}`", subject.rule_name(rule)),
        None => "the inline rule before it".into(),
    };
    format!(
        "but the order of actions changes: those of `{delayed}` then run after those of {overtaker}"
    )
}
