//! Finds likely mistakes in a grammar, and measures its build.
//!
//! Each check is a module with a function `findings`, which reads the shared `CheckContext`.

mod backspaces;
mod context;
mod definitions;
mod finding;
mod lint_messages;
mod modes;
mod patterns;
mod report;
mod rules;
mod scanning;
mod size;
mod string_escapes;

use super::stage::Stage;
use crate::builder::Builder;
use crate::engine::{TableLayout, table};
use crate::lexer::Lexer;
use context::CheckContext;
pub use finding::{Code, Example, Finding};
use lexlift_automata::analysis::RuleAnalysis;
use lexlift_automata::{self as automata, Dfa, Nfa};
use lexlift_grammar::error::Error;
use lexlift_grammar::lower;
pub use report::{Report, StageCost, TableCost};
use std::time::{Duration, Instant};

impl Builder {
    /// Builds the rules, and reports likely mistakes in them, with sizes and times.
    ///
    /// This fails where [`build`](Self::build) does. The search is bounded by
    /// [`Limit::Work`](crate::Limit::Work); if it stops there, a note says so.
    ///
    /// ```
    /// use lexlift::{Lexer, analysis::Code};
    ///
    /// let report = Lexer::builder().regex("NAME", "[a-z]+").literal("IF", "if").check()?;
    /// let warning = &report.warnings()[0];
    /// assert_eq!((warning.code(), warning.rule_name()), (Code::NeverWins, Some("IF")));
    /// assert_eq!((warning.rivals(), warning.example().unwrap().text()), (&[0][..], &b"if"[..]));
    /// assert_eq!(report.states(), 2);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn check(&self) -> Result<Report, Error> {
        let (lexer, build_time) = timed(|| self.clone().build());
        let lexer = lexer?;
        let oversized_rule = lexer.oversized_rule();
        let lexer = oversized_rule.and_then(|_| size::build_whole(self)).unwrap_or(lexer);
        let (grammar, is_whole) = (&lexer.program.grammar, lexer.oversized_rule().is_none());
        let budget = &mut self.options.limits.budget.clone();
        let (lowered, parse_time) = timed(|| lower::rules(&grammar.spec, &grammar.modes, budget));
        let lowered = lowered?;
        let (nfa, time) = timed(|| Nfa::new(&lowered.rules, budget));
        let nfa = nfa.map_err(|error| lowered.locate(&grammar.spec, &error))?;
        let mut stages = vec![StageCost {
            stage: Stage::Nfa,
            states: nfa.state_count(),
            time: parse_time + time,
        }];
        stages.extend(is_whole.then(|| later_stages(&nfa, budget)).flatten().into_iter().flatten());
        let findings = findings(&lexer, &lowered.rules, &nfa, oversized_rule);
        let (warnings, notes) = findings.into_iter().partition(|found| found.is_warning);
        let dfa = &lexer.program.dfa;
        Ok(Report {
            warnings,
            notes,
            rules: lexer.rules().to_vec(),
            states: if is_whole { dfa.live_state_count() } else { 0 },
            byte_classes: dfa.classes().count(),
            stages,
            tables: TableLayout::ALL.iter().map(|&layout| table_cost(&lexer, layout)).collect(),
            build_time,
        })
    }
}

/// Measures subset construction and minimization. Returns `None` if they exceed a limit, which is
/// possible after a successful build because that may construct the DFA another way.
fn later_stages(nfa: &Nfa, budget: &mut automata::Budget) -> Option<[StageCost; 2]> {
    let (dfa, dfa_time) = timed(|| Dfa::from_nfa(nfa, budget).ok());
    let dfa = dfa?;
    let (minimal, time) = timed(|| dfa.minimize());
    Some([
        StageCost { stage: Stage::Dfa, states: dfa.live_state_count(), time: dfa_time },
        StageCost { stage: Stage::Minimal, states: minimal.live_state_count(), time },
    ])
}

fn table_cost(lexer: &Lexer, layout: TableLayout) -> TableCost {
    let (table, time) =
        timed(|| table::build(&lexer.program.dfa, &lexer.program.grammar.tags, layout));
    TableCost { layout, bytes: table.size_in_bytes(), time }
}

fn findings(
    lexer: &Lexer,
    lowered: &[automata::Rule],
    nfa: &Nfa,
    oversized_rule: Option<usize>,
) -> Vec<Finding> {
    let budget = &mut lexer.program.options.limits.budget.clone();
    let stages: (_, _, &automata::Dfa) = (lowered, nfa, &lexer.program.dfa);
    let analyse =
        || RuleAnalysis::new(stages, lexer.modes().len(), lexer.is_unicode(), budget).ok();
    let context =
        CheckContext::new(lexer, lexer.oversized_rule().is_none().then(analyse).flatten());
    let mut findings = rules::findings(&context, lowered);
    findings.extend(modes::findings(&context));
    findings.extend(definitions::findings(&context));
    findings.extend(backspaces::findings(&context));
    findings.extend(patterns::findings(&context, &lowered[..lexer.rules().len()]));
    findings.extend(scanning::findings(&context));
    findings.extend(oversized_rule.map(|rule| size::finding(&context, rule)));
    findings.extend(context.incomplete_note());
    findings.extend(context.look_around_note());
    findings.sort_by_key(|finding| (finding.code as u8, finding.line));
    findings
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    // On bare WebAssembly there is no clock, and asking for the time panics.
    let has_clock = !cfg!(all(target_family = "wasm", target_os = "unknown"));
    let start = has_clock.then(Instant::now);
    (work(), start.map_or(Duration::ZERO, |start| start.elapsed()))
}
