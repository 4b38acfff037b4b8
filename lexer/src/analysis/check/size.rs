//! Reports rules whose DFA is built lazily.

use super::context::CheckContext;
use super::finding::{Code, Finding};
use crate::builder::Builder;
use crate::lexer::Lexer;
use lexlift_automata as automata;
use lexlift_grammar::limits::Limit;

/// Builds `rules` again without giving up early, if that gives a whole DFA.
pub(super) fn build_whole(rules: &Builder) -> Option<Lexer> {
    let size = rules.options.limits.budget.get(automata::Limit::DfaSize);
    rules.clone().limit(Limit::DfaSize, size).build().ok()
}

pub(super) fn finding(context: &CheckContext<'_>, rule: usize) -> Finding {
    let message = format!(
        "rule {} makes the DFA so large that most of it is built while scanning, which is slower",
        context.rule_name(rule)
    );
    let finding = match context.lexer.oversized_rule() {
        None => context.note(Code::LargeDfa, message + "; with `dfa-size` set, it is built whole"),
        Some(_) => context.warning(
            Code::LargeDfa,
            message
                + "; the usual cause is a long counted repeat, of a Unicode class or after a loop \
                       over the same characters, or many look-arounds at one place",
        ),
    };
    finding.rule(rule).build()
}
