//! Searches for the closer of a rule with `until`.
//!
//! With the opener's captures filled in, a closer is runs of exact text, and between them assertions or
//! letters in either case. A *candidate* is an offset at which it may start. Each run has its own
//! [`Occurrences`], and one that comes too late moves the candidate up to it.
//!
//! **Invariant:** no closer starts before the candidate. Each part takes a fixed number of bytes or of
//! characters, so a later candidate asks for each run at a later offset, and no text is read twice for it.

use super::occurrences::Occurrences;
use lexlift_automata::runtime::{
    Automaton, Evaluator, Goal, Haystack, Matcher, Memos, Outcome, Search,
};
use lexlift_automata::utf8::{self, Decoded};
use lexlift_automata::{CloserPart, Tag};
use lexlift_grammar::grammar::Grammar;
use std::ops::Range;

pub(crate) struct CloserSearch {
    parts: Vec<Part>,
    /// An offset in the whole input.
    candidate: u64,
    /// Whether candidates are a character apart. A closer without text could otherwise cut one.
    steps_by_characters: bool,
}

enum Part {
    Exact(Occurrences),
    Pattern { mode: usize, max_length: usize },
}

pub(crate) enum Found {
    /// The closer ends here.
    End(usize),
    /// The text has no closer that is certain.
    Nothing,
}

impl CloserSearch {
    /// Returns a search for the closer of the rule with this `tag`, which has matched `opener`. `evaluator`
    /// serves that rule's captures.
    pub fn new(
        grammar: &Grammar,
        tag: Tag,
        haystack: &Haystack<'_>,
        opener: Range<usize>,
        evaluator: &mut Evaluator,
    ) -> Self {
        let rule = grammar.tags.labels[tag.index()].rule();
        let groups = rule.and_then(|rule| grammar.captures.get(&rule));
        let (mut spans, mut parts) = (None, Vec::new());
        for part in grammar.tags.effects[tag.index()].closer.iter().flat_map(|closer| &closer.parts)
        {
            let text: &[u8] = match part {
                &CloserPart::Pattern { mode, max_length } => {
                    parts.push(Part::Pattern { mode, max_length });
                    continue;
                }
                CloserPart::Literal(bytes) => bytes,
                CloserPart::Capture(name) => {
                    let span = groups.and_then(|groups| {
                        let spans = spans.get_or_insert_with(|| {
                            groups.spans(haystack, opener.clone(), Some(evaluator))
                        });
                        spans[groups.names().iter().position(|known| known == name)?].clone()
                    });
                    span.map_or(&[], |span| &haystack.text[span])
                }
            };
            match parts.last_mut() {
                _ if text.is_empty() => {}
                Some(Part::Exact(run)) => run.needle.extend(text),
                _ => parts.push(Part::Exact(Occurrences::new(text.to_vec()))),
            }
        }
        let has_text =
            parts.iter().any(|part| !matches!(part, Part::Pattern { max_length: 0, .. }));
        let steps_by_characters = grammar.spec.unicode && !has_text;
        CloserSearch { parts, candidate: haystack.absolute(opener.end), steps_by_characters }
    }

    /// Returns the closer's text, unless letters in it may have either case.
    pub fn exact_text(&self) -> Option<Vec<u8>> {
        let texts = self.parts.iter().map(|part| match part {
            Part::Exact(run) => Some(&run.needle[..]),
            Part::Pattern { max_length, .. } => (*max_length == 0).then_some(&[][..]),
        });
        Some(texts.collect::<Option<Vec<_>>>()?.concat())
    }

    /// Searches on. `matcher` runs the closer's NFA. Adds the bytes that are read to `steps`.
    pub fn advance(
        &mut self,
        matcher: &mut Matcher,
        haystack: &Haystack<'_>,
        steps: &mut u64,
    ) -> Found {
        loop {
            let candidate = haystack.relative(self.candidate);
            match self.try_at(candidate, matcher, haystack, steps) {
                Some(Ok(end)) => return Found::End(end),
                Some(Err(next)) if next <= haystack.text.len() => {
                    self.candidate = haystack.absolute(next)
                }
                Some(Err(_)) | None => return Found::Nothing,
            }
        }
    }

    /// Returns the end of the closer at `candidate`, or else the next candidate. Returns `None` if the text
    /// runs out first.
    fn try_at(
        &mut self,
        candidate: usize,
        matcher: &mut Matcher,
        haystack: &Haystack<'_>,
        steps: &mut u64,
    ) -> Option<Result<usize, usize>> {
        // The most bytes that the parts so far can take.
        let (mut at, mut reach) = (candidate, 0);
        for part in &mut self.parts {
            match part {
                Part::Exact(run) => {
                    let start = run.first_from(haystack, at, steps)?;
                    if start > at {
                        return Some(Err((candidate + 1).max(start.saturating_sub(reach))));
                    }
                    (at, reach) = (at + run.needle.len(), reach + run.needle.len());
                }
                &mut Part::Pattern { mode, max_length } => {
                    let mut search = Search::new(matcher.start(mode), mode, haystack, at);
                    let goal = Goal { earliest: true, allows_empty: true, stop: usize::MAX };
                    match search.advance(matcher, haystack, &Memos::default(), goal) {
                        Outcome::SomeMatch => (at, reach) = (search.end, reach + max_length),
                        Outcome::Undecided => return None,
                        Outcome::Ended | Outcome::Remembered => {
                            return self.after(candidate, haystack).map(Err);
                        }
                    }
                }
            }
        }
        Some(Ok(at))
    }

    /// Returns the candidate after one that has failed, or `None` if that needs more text.
    fn after(&self, candidate: usize, haystack: &Haystack<'_>) -> Option<usize> {
        match self.steps_by_characters.then(|| utf8::first(&haystack.text[candidate..])) {
            Some(Decoded::Char(c)) => Some(candidate + c.len_utf8()),
            Some(Decoded::Incomplete) if !haystack.complete => None,
            _ => Some(candidate + 1),
        }
    }
}
