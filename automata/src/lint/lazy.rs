//! The two ways in which a lazy repeat reaches beyond the part of a rule that it stands in.
//!
//! It makes the whole rule match as a backtracking engine does. So an earlier choice wins over a
//! longer one, and the repeat runs on past its closer where the rest of the rule fails. Both are
//! found by editing the text of the pattern and comparing languages, which also gives an example.

use super::{Lint, Mistake};
use crate::pattern::walk::{self, Flags};
use crate::pattern::{is_nullable, parser::offsets};
use crate::{Budget, Error, Language, Pattern, Rule, Syntax};
use regex_syntax::ast::Ast;
use regex_syntax::hir::{Hir, HirKind};
use std::ops::Range;

/// A class that matches nothing.
const FAIL: &str = "[a&&b]";

/// The first such mistake in `rule`, whose own pattern was parsed from `text`.
pub fn laziness(
    rule: &Rule,
    text: &str,
    syntax: &Syntax,
    budget: &mut Budget,
) -> Result<Option<Lint>, Error> {
    if !rule.pattern.is_lazy() {
        return Ok(None);
    }
    let (expansion, ast) = syntax.expand(text, budget)?;
    let shape = Shape::of(&ast, syntax.flags(), |offset| expansion.opens_definition(offset));
    if shape.branches.is_empty() && shape.units.is_empty() {
        return Ok(None);
    }
    let matched = Language::of_rule(rule, budget)?;
    let mut search = Search { rule, text: expansion.text(), syntax, budget, matched };
    let found = match search.first_mistake(&shape) {
        // An edit can land in a comment at the end of the pattern, and then does not parse.
        Err(error) if error.limit().is_none() => None,
        found => found?,
    };
    Ok(found.map(|(mistake, span)| {
        let (definition, span) = expansion.origin(span);
        Lint { mistake, definition: definition.map(str::to_owned), span }
    }))
}

/// A part of the expanded text, and the flags that hold at its start.
#[derive(Clone)]
struct Part {
    span: Range<usize>,
    flags: Flags,
}

#[derive(Default)]
struct Shape {
    lazy_repeats: Vec<Range<usize>>,
    /// Each choice but the first of its alternation, and where that alternation starts.
    branches: Vec<(Part, usize)>,
    /// Parts with a lazy repeat that read as one thing, each with whether it is a definition. The
    /// others are choices and groups. Inner ones come first.
    units: Vec<(Part, bool)>,
}

impl Shape {
    fn of(ast: &Ast, flags: Flags, is_definition: impl Fn(usize) -> bool) -> Shape {
        let mut shape = Shape::default();
        // The choices that are still to be visited, last first, with the start of their alternation.
        let mut choices: Vec<(&Ast, usize)> = Vec::new();
        walk::nodes(ast, flags, |node, flags| {
            let part = Part { span: offsets(node.span()), flags };
            if let Some((_, start)) = choices.pop_if(|(choice, _)| std::ptr::eq(*choice, node)) {
                shape.branches.extend((part.span.start > start).then(|| (part.clone(), start)));
                shape.units.push((part.clone(), false));
            }
            shape.lazy_repeats.extend(flags.make_lazy(node).then(|| part.span.clone()));
            match node {
                Ast::Alternation(all) => {
                    choices.extend(all.asts.iter().rev().map(|choice| (choice, part.span.start)));
                }
                Ast::Group(_) => shape.units.push((part.clone(), is_definition(part.span.start))),
                _ => {}
            }
        });
        let lazy = &shape.lazy_repeats;
        shape.units.retain(|(Part { span, .. }, _)| {
            let first = lazy.partition_point(|repeat| repeat.start < span.start);
            lazy[first..].iter().take_while(|r| r.start < span.end).any(|r| r.end <= span.end)
        });
        shape.units.reverse();
        shape
    }
}

struct Search<'a> {
    rule: &'a Rule,
    text: &'a str,
    syntax: &'a Syntax,
    budget: &'a mut Budget,
    /// What the rule matches from end to end.
    matched: Language,
}

type Found = Option<(Mistake, Range<usize>)>;

impl Search<'_> {
    fn first_mistake(&mut self, shape: &Shape) -> Result<Found, Error> {
        for (unit, is_definition) in &shape.units {
            if let Some(example) = self.overrun(unit, *is_definition)? {
                return Ok(Some((Mistake::Overrun(example), unit.span.clone())));
            }
        }
        for (branch, alternation) in &shape.branches {
            if let Some(example) = self.shadowed(branch, *alternation)? {
                return Ok(Some((Mistake::OrderedChoice(example), branch.span.clone())));
            }
        }
        let example = self.cut_short(&shape.lazy_repeats)?;
        Ok(example.map(|text| (Mistake::OrderedChoice(text), shape.lazy_repeats[0].clone())))
    }

    /// A string that the rule matches only because `unit` goes on past a place where it could end.
    fn overrun(&mut self, unit: &Part, is_definition: bool) -> Result<Option<Vec<u8>>, Error> {
        let alone = self.parse(&self.alone(unit))?;
        // Without an opener and a closer of its own, a repeat is meant to lean on its neighbours.
        if is_lazy_at(alone.hir(), true) || !is_definition && is_lazy_at(alone.hir(), false) {
            return Ok(None);
        }
        let closed = Language::new(&alone, self.budget)?;
        let all = Language::new(&alone.ignoring_laziness(), self.budget)?;
        let Some(long) = all.shortest_outside(&closed, self.budget)? else { return Ok(None) };
        let mut prefixes = (0..long.len()).map(|end| &long[..end]);
        let Some(short) = prefixes.find(|prefix| closed.contains(prefix)) else { return Ok(None) };
        let with_long = self.all_strings(&self.edit(unit.span.clone(), &spelled(&long)))?;
        let with_short = self.all_strings(&self.edit(unit.span.clone(), &spelled(short)))?;
        with_long
            .intersection(&self.matched, self.budget)?
            .shortest_outside(&with_short, self.budget)
    }

    /// A string that the rule would match if `branch`, which now adds nothing, came first.
    fn shadowed(&mut self, branch: &Part, alternation: usize) -> Result<Option<Vec<u8>>, Error> {
        let start = branch.span.start;
        if self.matched_by(&self.edit(start..start, FAIL))? != self.matched {
            return Ok(None);
        }
        let moved = self.edit(alternation..alternation, &format!("{}|", self.alone(branch)));
        self.matched_by(&moved)?.shortest_outside(&self.matched, self.budget)
    }

    /// A string of the choices without a lazy repeat, which the rule would match if it had no others.
    fn cut_short(&mut self, lazy_repeats: &[Range<usize>]) -> Result<Option<Vec<u8>>, Error> {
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

    fn alone(&self, part: &Part) -> String {
        format!("(?{}:{})", part.flags, &self.text[part.span.clone()])
    }

    fn edit(&self, span: Range<usize>, replacement: &str) -> String {
        [&self.text[..span.start], replacement, &self.text[span.end..]].concat()
    }

    fn parse(&mut self, text: &str) -> Result<Pattern, Error> {
        Pattern::parse(text, self.syntax, self.budget)
    }

    /// What the rule would match with `text` as its pattern.
    fn matched_by(&mut self, text: &str) -> Result<Language, Error> {
        Language::of_rule(&Rule { pattern: self.parse(text)?, ..self.rule.clone() }, self.budget)
    }

    /// The same if nothing in it were lazy.
    fn all_strings(&mut self, text: &str) -> Result<Language, Error> {
        let pattern = self.parse(text)?.ignoring_laziness();
        let followed_by = self.rule.followed_by.as_ref().map(Pattern::ignoring_laziness);
        Language::of_rule(&Rule { pattern, followed_by, ..self.rule.clone() }, self.budget)
    }
}

/// A pattern for exactly `bytes`.
fn spelled(bytes: &[u8]) -> String {
    let escapes: String = bytes.iter().map(|byte| format!(r"\x{byte:02X}")).collect();
    format!("(?-iu:{escapes})")
}

/// Whether a lazy repeat can be the first thing in `hir` that takes text, or else the last.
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
                // An assertion closes a repeat as well as text does.
                let is_solid =
                    |hir: &&Hir| !is_nullable(hir) || matches!(hir.kind(), HirKind::Look(_));
                let solid = ordered.iter().position(is_solid).unwrap_or(parts.len());
                pending.extend(ordered.into_iter().take(solid + 1));
            }
            kind => pending.extend(kind.subs()),
        }
    }
    false
}
