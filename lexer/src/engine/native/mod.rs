//! The native engine: code that Cranelift generates from the plan of the DFA.

// lexer/Cargo.toml has the same condition on its dependency on the code generator.
#[cfg_attr(
    not(all(
        feature = "jit",
        any(target_arch = "x86_64", target_arch = "aarch64"),
        target_pointer_width = "64",
        target_endian = "little",
        any(
            windows,
            target_os = "linux",
            target_os = "android",
            target_os = "macos",
            target_os = "ios",
            target_os = "freebsd",
            target_os = "netbsd",
            target_os = "openbsd",
            target_os = "illumos",
        ),
    )),
    path = "unavailable.rs"
)]
mod backend;

use super::config::Options;
pub(super) use backend::{Code, Counts, PaddedCopy, UNAVAILABLE};
use lexlift_automata::{Dfa, RuleId};
use lexlift_grammar::error::Error;
use lexlift_grammar::grammar::Grammar;
use lexlift_grammar::tags::Effects;
use lexlift_plan::{Effect, Estimate, PlanInput};

/// Only this many states get code, which bounds the time to compile.
pub(super) const MAX_STATES: usize = 1024;

pub(super) fn compile(dfa: &Dfa, grammar: &Grammar, options: &Options) -> Result<Code, Error> {
    with_plan_input(dfa, grammar, options, |input| backend::compile(input, options))
}

/// Returns the code as assembly, labelled by state.
pub(super) fn assembly(dfa: &Dfa, grammar: &Grammar, options: &Options) -> Result<String, Error> {
    with_plan_input(dfa, grammar, options, |input| backend::assembly(input, options))
}

/// Returns the size of the code, and how it would fare on `sample` in `mode`.
pub(super) fn estimate(
    dfa: &Dfa,
    grammar: &Grammar,
    options: &Options,
    sample: &[u8],
    mode: usize,
) -> Estimate {
    with_plan_input(dfa, grammar, options, |input| Estimate::new(input, sample, mode))
}

fn with_plan_input<T>(
    dfa: &Dfa,
    grammar: &Grammar,
    options: &Options,
    work: impl FnOnce(&PlanInput<'_>) -> T,
) -> T {
    let tags = &grammar.tags;
    let effect = |effects: &Effects| {
        let &Effects { change, more, skip, .. } = effects;
        let change = change.map(|change| change.map(|mode| mode.index() as u16));
        (effects.is_simple() && (change.is_some() || more)).then_some(Effect { change, more, skip })
    };
    work(&PlanInput {
        effects: &tags.effects.iter().map(effect).collect::<Vec<_>>(),
        drops_characters: grammar.spec.unicode,
        dfa,
        tag_of: &|rule: RuleId| tags.of_rule(rule),
        first_skipped: tags.first_skipped,
        first_plain: tags.first_plain,
        max_states: options.tuning.hot_states.unwrap_or(MAX_STATES),
    })
}
