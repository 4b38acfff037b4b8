//! Lints for the two ways in which a lazy repeat affects the rest of its rule.
//!
//! A lazy repeat makes the whole rule match as a backtracking matcher does. So an earlier branch
//! wins over a longer one, and the repeat runs past its closing delimiter where the rest of the
//! rule fails. Both are found by editing the text of the pattern and comparing languages, which
//! also gives an example.

use super::{Lint, LintKind};
use crate::pattern::walk::{self, Flags};
use crate::pattern::{parser::offsets, tree::is_nullable};
use crate::{Budget, Error, Language, Pattern, Rule, Syntax};
use regex_syntax::ast::Ast;
use regex_syntax::hir::{Hir, HirKind};
use std::ops::Range;

/// A class that matches nothing.
const FAIL: &str = "[a&&b]";

/// Returns the first mistake that a lazy repeat causes in `rule`, whose own pattern was parsed from
/// `text`.
pub fn check_lazy_repeats(
    rule: &Rule,
    text: &str,
    syntax: &Syntax,
    budget: &mut Budget,
) -> Result<Option<Lint>, Error> {
    // The expanded text has lost any look-around. Under first match, order is what the author asked for.
    if !rule.pattern.is_lazy() || !rule.pattern.tree.look_arounds.is_empty() || rule.is_first {
        return Ok(None);
    }
    let (expansion, ast) = syntax.expand(text, budget)?;
    let parts = LazyParts::of(&ast, syntax.flags(), |offset| expansion.opens_definition(offset));
    if parts.branches.is_empty() && parts.enclosing.is_empty() {
        return Ok(None);
    }
    let matched = Language::of_rule(rule, budget)?;
    let mut search = Search { rule, text: expansion.text(), syntax, budget, matched };
    let found = match search.first_mistake(&parts) {
        // An edit can land in a comment at the end of the pattern, and then does not parse.
        Err(error) if error.limit().is_none() => None,
        found => found?,
    };
    Ok(found.map(|(kind, span)| {
        let (definition, span) = expansion.origin(span);
        Lint { kind, definition: definition.map(str::to_owned), span }
    }))
}

/// A part of the expanded text, and the flags in effect at its start.
#[derive(Clone)]
struct Part {
    span: Range<usize>,
    flags: Flags,
}

/// The parts of a pattern that the search edits.
#[derive(Default)]
struct LazyParts {
    lazy_repeats: Vec<Range<usize>>,
    /// Each branch but the first of its alternation, with the offset at which that alternation
    /// starts.
    branches: Vec<(Part, usize)>,
    /// The groups and branches that contain a lazy repeat, inner ones first, each with whether it
    /// is a definition.
    enclosing: Vec<(Part, bool)>,
}

impl LazyParts {
    fn of(ast: &Ast, flags: Flags, is_definition: impl Fn(usize) -> bool) -> LazyParts {
        let mut parts = LazyParts::default();
        // The branches that are still to be visited, last first, each with the start of its
        // alternation.
        let mut pending_branches: Vec<(&Ast, usize)> = Vec::new();
        walk::nodes(ast, flags, |node, flags| {
            let part = Part { span: offsets(node.span()), flags };
            if let Some((_, start)) =
                pending_branches.pop_if(|(branch, _)| std::ptr::eq(*branch, node))
            {
                parts.branches.extend((part.span.start > start).then(|| (part.clone(), start)));
                parts.enclosing.push((part.clone(), false));
            }
            parts.lazy_repeats.extend(flags.is_lazy_repeat(node).then(|| part.span.clone()));
            match node {
                Ast::Alternation(all) => {
                    pending_branches
                        .extend(all.asts.iter().rev().map(|branch| (branch, part.span.start)));
                }
                Ast::Group(_) => {
                    parts.enclosing.push((part.clone(), is_definition(part.span.start)))
                }
                _ => {}
            }
        });
        let lazy = &parts.lazy_repeats;
        parts.enclosing.retain(|(Part { span, .. }, _)| {
            let first = lazy.partition_point(|repeat| repeat.start < span.start);
            lazy[first..].iter().take_while(|r| r.start < span.end).any(|r| r.end <= span.end)
        });
        parts.enclosing.reverse();
        parts
    }
}

struct Search<'a> {
    rule: &'a Rule,
    text: &'a str,
    syntax: &'a Syntax,
    budget: &'a mut Budget,
    /// The strings that the rule matches in full.
    matched: Language,
}

type MistakeAt = (LintKind, Range<usize>);

impl Search<'_> {
    fn first_mistake(&mut self, parts: &LazyParts) -> Result<Option<MistakeAt>, Error> {
        for (part, is_definition) in &parts.enclosing {
            if let Some(example) = self.overrun(part, *is_definition)? {
                return Ok(Some((LintKind::Overrun(example), part.span.clone())));
            }
        }
        for (branch, alternation) in &parts.branches {
            if let Some(example) = self.shadowed(branch, *alternation)? {
                return Ok(Some((LintKind::OrderedChoice(example), branch.span.clone())));
            }
        }
        let example = self.truncated(&parts.lazy_repeats)?;
        Ok(example.map(|text| (LintKind::OrderedChoice(text), parts.lazy_repeats[0].clone())))
    }

    /// Returns a string that the rule matches only because `part` continues past a point where it
    /// could end.
    fn overrun(&mut self, part: &Part, is_definition: bool) -> Result<Option<Vec<u8>>, Error> {
        let alone = self.parse(&self.standalone(part))?;
        // A repeat without delimiters of its own is meant to be delimited by the parts around it.
        if is_lazy_at(alone.hir(), true) || !is_definition && is_lazy_at(alone.hir(), false) {
            return Ok(None);
        }
        let closed = Language::new(&alone, self.budget)?;
        let all = Language::new(&alone.ignoring_laziness(), self.budget)?;
        let Some(long) = all.shortest_outside(&closed, self.budget)? else { return Ok(None) };
        let mut prefixes = (0..long.len()).map(|end| &long[..end]);
        let Some(short) = prefixes.find(|prefix| closed.contains(prefix)) else { return Ok(None) };
        let with_long = self.all_strings(&self.edit(part.span.clone(), &literal_pattern(&long)))?;
        let with_short =
            self.all_strings(&self.edit(part.span.clone(), &literal_pattern(short)))?;
        with_long
            .intersection(&self.matched, self.budget)?
            .shortest_outside(&with_short, self.budget)
    }

    /// Returns a string that the rule would match if `branch`, which now adds nothing, came first.
    fn shadowed(&mut self, branch: &Part, alternation: usize) -> Result<Option<Vec<u8>>, Error> {
        let start = branch.span.start;
        if self.matched_by(&self.edit(start..start, FAIL))? != self.matched {
            return Ok(None);
        }
        let moved = self.edit(alternation..alternation, &format!("{}|", self.standalone(branch)));
        self.matched_by(&moved)?.shortest_outside(&self.matched, self.budget)
    }

    /// Returns a string of the branches without a lazy repeat that the rule does not match in full,
    /// but would if it had only those branches.
    fn truncated(&mut self, lazy_repeats: &[Range<usize>]) -> Result<Option<Vec<u8>>, Error> {
        let (mut greedy, mut copied) = (String::new(), 0);
        for repeat in lazy_repeats {
            greedy.extend([&self.text[copied..repeat.start], FAIL]);
            copied = repeat.start;
        }
        greedy.push_str(&self.text[copied..]);
        let lost =
            self.all_strings(&greedy)?.difference(&self.matched_by(&greedy)?, self.budget)?;
        lost.shortest_outside(&self.matched, self.budget)
    }

    /// Returns the text of `part` as a pattern of its own, with its flags.
    fn standalone(&self, part: &Part) -> String {
        format!("(?{}:{})", part.flags, &self.text[part.span.clone()])
    }

    fn edit(&self, span: Range<usize>, replacement: &str) -> String {
        [&self.text[..span.start], replacement, &self.text[span.end..]].concat()
    }

    fn parse(&mut self, text: &str) -> Result<Pattern, Error> {
        Pattern::parse(text, self.syntax, self.budget)
    }

    /// Returns the strings that the rule would match with `text` as its pattern.
    fn matched_by(&mut self, text: &str) -> Result<Language, Error> {
        Language::of_rule(&Rule { pattern: self.parse(text)?, ..self.rule.clone() }, self.budget)
    }

    /// Returns the strings that the rule would match with `text` as its pattern, if no repeat were
    /// lazy.
    fn all_strings(&mut self, text: &str) -> Result<Language, Error> {
        let pattern = self.parse(text)?.ignoring_laziness();
        let followed_by = self.rule.followed_by.as_ref().map(Pattern::ignoring_laziness);
        Language::of_rule(&Rule { pattern, followed_by, ..self.rule.clone() }, self.budget)
    }
}

/// Returns a pattern that matches exactly `bytes`.
fn literal_pattern(bytes: &[u8]) -> String {
    let escapes: String = bytes.iter().map(|byte| format!(r"\x{byte:02X}")).collect();
    format!("(?-iu:{escapes})")
}

/// Returns whether a lazy repeat can be the first part of `hir` to consume text, or the last if
/// `is_end`.
fn is_lazy_at(hir: &Hir, is_end: bool) -> bool {
    let mut pending = vec![hir];
    while let Some(hir) = pending.pop() {
        match hir.kind() {
            HirKind::Repetition(repeat) if !repeat.greedy => return true,
            HirKind::Concat(parts) => {
                let mut ordered: Vec<&Hir> = parts.iter().collect();
                if is_end {
                    ordered.reverse();
                }
                // An assertion delimits a repeat, just as text does.
                let is_delimiter =
                    |hir: &&Hir| !is_nullable(hir) || matches!(hir.kind(), HirKind::Look(_));
                let delimiter = ordered.iter().position(is_delimiter).unwrap_or(parts.len());
                pending.extend(ordered.into_iter().take(delimiter + 1));
            }
            kind => pending.extend(kind.subs()),
        }
    }
    false
}
