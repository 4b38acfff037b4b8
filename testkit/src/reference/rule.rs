//! Matches one rule at one position.

use super::matcher::{Matcher, Search};
use super::syntax;
use crate::{Grammar, RuleSpec};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Match {
    /// The end of the `followed_by` text, or else of the token. Longest match compares this.
    pub context_end: usize,
    /// The end of the token.
    pub end: usize,
}

pub(super) struct RuleMatcher {
    head: Matcher,
    except: Option<Matcher>,
    not_followed_by: Option<Matcher>,
    followed_by: Option<Matcher>,
    is_lazy: bool,
}

impl RuleMatcher {
    pub fn new(grammar: &Grammar, rule: &RuleSpec) -> Self {
        let parse =
            |text: &Option<String>| text.as_ref().map(|text| syntax::parse(grammar, rule, text));
        let (head, tail) = (syntax::head(grammar, rule), parse(&rule.followed_by));
        RuleMatcher {
            is_lazy: syntax::is_lazy(grammar, rule),
            head: Matcher::new(&head),
            except: parse(&rule.except).as_ref().map(Matcher::new),
            not_followed_by: parse(&rule.not_followed_by).as_ref().map(Matcher::new),
            followed_by: tail.as_ref().map(Matcher::new),
        }
    }

    pub fn find(&self, search: &mut Search<'_>, start: usize) -> Option<Match> {
        let mut ends = search.ends(&self.head, start);
        if let Some(except) = &self.except {
            let mut excluded = search.ends(except, start);
            excluded.sort_unstable();
            ends.retain(|end| excluded.binary_search(end).is_err());
        }
        if let Some(class) = &self.not_followed_by {
            ends.retain(|&end| search.ends(class, end).is_empty());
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
}
