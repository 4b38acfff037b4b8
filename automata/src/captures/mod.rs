//! Finds the spans of a rule's named groups in a text that the rule has matched.
//!
//! The result is the path through the pattern's NFA that a backtracking matcher prefers, among those that
//! take the whole text. [`backtrack`] finds it fastest, but needs memory for each byte after a choice. So a
//! long text may go to [`pike_vm`]. Both take time linear in the text.

mod backtrack;
mod pike_vm;
mod program;
mod roles;
mod shortcuts;

use crate::pattern::tree::Tree;
use crate::runtime::{Evaluator, EvaluatorPool, Haystack};
use crate::{Budget, Nfa, Rule};
use program::{Program, Run, UNSET};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// The named groups of one rule.
#[derive(Debug)]
pub struct CaptureGroups {
    tree: Arc<Tree>,
    /// The distinct names, in order of first appearance.
    names: Vec<Box<str>>,
    /// By group: the index of its name.
    name_of: Vec<usize>,
    /// It is built when captures are first asked for.
    program: OnceLock<Program>,
    evaluators: EvaluatorPool,
}

impl CaptureGroups {
    /// Returns the groups of the rule's own pattern, if it has any.
    pub fn of(rule: &Rule) -> Option<CaptureGroups> {
        let tree = rule.has_captures().then(|| rule.pattern.tree.clone())?;
        let (mut names, mut indexes) = (Vec::new(), FxHashMap::default());
        let name_of = tree.names.iter().map(|name| {
            *indexes.entry(name).or_insert_with(|| {
                names.push(name.clone());
                names.len() - 1
            })
        });
        let name_of = name_of.collect();
        Some(CaptureGroups {
            names,
            name_of,
            program: OnceLock::new(),
            evaluators: EvaluatorPool::default(),
            tree,
        })
    }

    /// Returns the distinct names, in order of first appearance.
    pub fn names(&self) -> &[Box<str>] {
        &self.names
    }

    /// Returns, for each name, its span in `matched`, if its group took part. A scan gives its own
    /// `evaluator` for these groups, whose memos then last from token to token.
    pub fn spans(
        &self,
        haystack: &Haystack<'_>,
        matched: Range<usize>,
        evaluator: Option<&mut Evaluator>,
    ) -> Vec<Option<Range<usize>>> {
        let program = self.program.get_or_init(|| self.compile());
        let find = |evaluator: &mut Evaluator| {
            slots(Run {
                program,
                haystack,
                matched,
                evaluator,
                assumed: Vec::new(),
                deferred: None,
            })
        };
        let slots = match evaluator {
            Some(evaluator) => find(evaluator),
            None if program.has_look_arounds => self.evaluators.with(find),
            None => find(&mut Evaluator::default()),
        };
        let mut spans: Vec<Option<Range<usize>>> = vec![None; self.names.len()];
        for (&name, &[start, end]) in self.name_of.iter().zip(slots.as_chunks().0) {
            let is_latest = spans[name].as_ref().is_none_or(|it| (it.end, it.start) < (end, start));
            if end != UNSET && is_latest {
                spans[name] = Some(start..end);
            }
        }
        spans
    }

    fn compile(&self) -> Program {
        // The rule's own NFA is about as large, and has kept within the limits.
        let (nfa, slots) = Budget::without_limits(|budget| Nfa::with_slots(&self.tree, budget));
        Program::new(nfa, &slots, 2 * self.name_of.len())
    }
}

/// Returns the slots of the preferred path.
///
/// A look-ahead at the end may read far beyond the text, so it is first taken to fail. The rule is known to
/// have matched. So if no path is left, and only one such look-ahead was in the way, that one must pass.
fn slots(mut run: Run<'_>) -> Vec<usize> {
    run.deferred = Some(Vec::new());
    loop {
        let slots = backtrack::slots(&mut run).unwrap_or_else(|| pike_vm::slots(&mut run));
        match run.deferred.take().as_deref() {
            None | Some([]) => return slots,
            Some(&[only]) if slots.is_empty() => {
                run.assumed.push(only);
                run.deferred = Some(Vec::new());
            }
            Some(_) => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Pattern, Syntax};

    #[test]
    fn a_final_look_ahead_is_read_only_if_it_chooses_between_captures() {
        let text = "a".repeat(1000) + "b";
        for (pattern, first, reads) in [
            ("(?<x>a+(?=a*b))(?!a*c)|(?<y>#)", Some(0..2), false),
            ("(?<x>aa)(?=a*c)|(?<y>aa)", None, true),
        ] {
            let parsed = Pattern::parse(pattern, &Syntax::new(), &mut Budget::default()).unwrap();
            let (groups, mut evaluator) =
                (CaptureGroups::of(&Rule::new(parsed)).unwrap(), Evaluator::default());
            let spans = groups.spans(&Haystack::whole(text.as_bytes()), 0..2, Some(&mut evaluator));
            assert_eq!((&spans[0], evaluator.steps() > 0), (&first, reads), "{pattern}");
        }
    }

    #[test]
    fn both_matchers_find_the_preferred_path() {
        let cases: [(&str, &str, &[usize]); 6] = [
            ("(?<a>x*)(?<b>x+)", "xxx", &[0, 2, 2, 3]),
            ("(?<a>x*?)(?<b>x+)", "xxx", &[0, 0, 0, 3]),
            ("(?<a>k|kb)(?<b>y)?", "kb", &[0, 2, UNSET, UNSET]),
            ("(?:(?<a>x)|(?<b>y))+", "xyy", &[0, 1, 2, 3]),
            (r"(?<a>x\b|xy)(?<b>y?)", "xy", &[0, 2, 2, 2]),
            ("(?<a>x)", "y", &[]),
        ];
        for (pattern, text, expected) in cases {
            let parsed = Pattern::parse(pattern, &Syntax::new(), &mut Budget::default()).unwrap();
            let program = &CaptureGroups::of(&Rule::new(parsed)).unwrap().compile();
            let (haystack, evaluator) =
                (&Haystack::whole(text.as_bytes()), &mut Evaluator::default());
            let mut run = Run {
                program,
                haystack,
                matched: 0..text.len(),
                evaluator,
                assumed: Vec::new(),
                deferred: None,
            };
            assert_eq!(backtrack::slots(&mut run).unwrap(), expected, "{pattern}");
            assert_eq!(pike_vm::slots(&mut run), expected, "{pattern}");
        }
    }
}
