//! Matches one rule at one position.

use super::look;
use super::matcher::Matcher;
use super::search::{NamedSpan, Search};
use super::syntax::{Group, Pattern};
use crate::{Grammar, RuleSpec};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Match {
    /// The end of the `followed_by` text, or else of the token. Longest match compares this.
    pub context_end: usize,
    /// The end of the token, or with `until` of its opener.
    pub end: usize,
}

pub(super) struct RuleMatcher {
    head: Matcher,
    /// The index and the name of each named group of `head`.
    names: Vec<(u32, String)>,
    except: Option<Matcher>,
    not_followed_by: Option<Matcher>,
    followed_by: Option<Matcher>,
    until: Option<Matcher>,
    is_lazy: bool,
    is_first_match: bool,
    is_unicode: bool,
}

impl RuleMatcher {
    pub fn new(grammar: &Grammar, rule: &RuleSpec) -> Self {
        let head = Pattern::head(grammar, rule);
        let [except, not_followed_by, followed_by, until] =
            [&rule.except, &rule.not_followed_by, &rule.followed_by, &rule.until]
                .map(|text| text.as_ref().map(|text| Pattern::new(grammar, rule, text)));
        let names = head.groups.iter().filter_map(|(&index, group)| match group {
            Group::Named(name) => Some((index, name.clone())),
            _ => None,
        });
        RuleMatcher {
            head: Matcher::new(&head),
            names: names.collect(),
            except: except.as_ref().map(Matcher::new),
            not_followed_by: not_followed_by.as_ref().map(Matcher::new),
            followed_by: followed_by.as_ref().map(Matcher::new),
            until: until.as_ref().map(Matcher::new),
            is_lazy: head.is_lazy
                || followed_by.is_some_and(|it| it.is_lazy)
                || not_followed_by.is_some_and(|it| it.is_lazy && !it.is_class()),
            is_first_match: grammar.is_first_match(),
            is_unicode: grammar.is_unicode(),
        }
    }

    /// Returns the rule's one match from `start`, which may be empty.
    pub fn find(&self, search: &mut Search<'_>, start: usize) -> Option<Match> {
        let mut ends = search.ends(&self.head, start);
        if let Some(except) = &self.except {
            let mut excluded = search.ends(except, start);
            excluded.sort_unstable();
            ends.retain(|end| excluded.binary_search(end).is_err());
        }
        if let Some(forbidden) = &self.not_followed_by {
            ends.retain(|&end| search.first_end(forbidden, end, &[]).is_none());
        }
        if self.is_first_match {
            let end = ends.into_iter().find(|&end| {
                self.followed_by.iter().all(|tail| search.first_end(tail, end, &[]).is_some())
            })?;
            return Some(Match { context_end: end, end });
        }
        let mut candidates = Vec::new();
        for end in ends {
            let context_ends =
                self.followed_by.as_ref().map_or(vec![end], |tail| search.ends(tail, end));
            candidates
                .extend(context_ends.into_iter().map(|context_end| Match { context_end, end }));
        }
        let preferred = candidates.first()?.context_end;
        candidates
            .into_iter()
            .filter(|candidate| !self.is_lazy || candidate.context_end == preferred)
            .max()
    }

    /// Returns the captures of the rule's own text `span`, in order of their names' first appearance.
    pub fn captures(&self, search: &mut Search<'_>, span: Range<usize>) -> Vec<NamedSpan<'_>> {
        if self.names.is_empty() {
            return Vec::new();
        }
        let (span_of, mut captures) = (search.groups(&self.head, span), Vec::new());
        for (_, name) in &self.names {
            let namesakes = self.names.iter().filter(|(_, other)| other == name);
            let spans = namesakes.filter_map(|&(index, _)| span_of(index));
            if let Some(last) = spans.max_by_key(|span| (span.end, span.start))
                && !captures.contains(&(name.as_str(), last.clone()))
            {
                captures.push((name.as_str(), last));
            }
        }
        captures
    }

    /// Returns the end of the token whose own pattern matched up to `from`, or `None` if its `until`
    /// never matches.
    pub fn token_end(
        &self,
        search: &mut Search<'_>,
        from: usize,
        captures: &[NamedSpan<'_>],
    ) -> Option<usize> {
        let Some(closer) = &self.until else { return Some(from) };
        let mut next_char = from;
        (from..=search.text.len()).find_map(|start| {
            let is_at_char = start == next_char;
            if is_at_char {
                next_char += look::char_length(&search.text[start..], self.is_unicode);
            }
            search.first_end(closer, start, captures).filter(|&end| end > start || is_at_char)
        })
    }
}
