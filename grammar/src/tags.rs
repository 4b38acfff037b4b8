//! Gives each rule its [`Tag`], and lists what the scanner must know of each tag.
//!
//! A *special rule* does more than yield a token: it changes the mode, or has `more`, trailing context or
//! `until`. An engine may leave its matches to the scanner. A *plain rule* is neither special nor skipped.

use crate::error::Error;
use crate::ids::{self, Kind, Mode};
use crate::lower::{self, Lowered};
use crate::names::Names;
use crate::spec::{ModeChange, RuleFields, Spec};
use lexlift_automata::{Budget, Closer, RuleId, Split, Tag};
use rustc_hash::FxHashSet;

/// The kind and the rule that a tag stands for.
#[derive(Clone, Copy, Debug)]
pub struct Label {
    /// The kind of its tokens.
    pub kind: Kind,
    /// The rule's index; `u32::MAX` for unmatched text.
    rule: u32,
}

impl Label {
    /// Returns the rule's index, or `None` for unmatched text.
    #[inline]
    pub fn rule(self) -> Option<usize> {
        (self.rule != u32::MAX).then_some(self.rule as usize)
    }
}

/// What a match of a special rule does.
#[derive(Debug, Default)]
pub struct Effects {
    /// With `followed_by`: how to find where the token ends within the match.
    pub split: Option<Split>,
    /// With `until`: what ends the token.
    pub closer: Option<Box<Closer>>,
    /// Whether a `pop` comes before `change`.
    pub pops_first: bool,
    /// The change of mode.
    pub change: Option<ModeChange<Mode>>,
    /// Whether the text joins the next match.
    pub more: bool,
    /// Whether the token is left out of the token stream.
    pub skip: bool,
    /// Whether the rule has `more`, and the next match may be of a rule with captures. The scanner must
    /// find that match, since no engine records where in the token it starts.
    pub precedes_captures: bool,
}

impl Effects {
    /// Returns whether `change`, `more` and `skip` say it all. An engine applies no other effects.
    #[inline]
    pub fn is_simple(&self) -> bool {
        self.split.is_none() && self.closer.is_none() && !self.pops_first && !self.precedes_captures
    }

    /// Returns the changes of mode, in order.
    #[inline]
    pub fn changes(&self) -> impl Iterator<Item = ModeChange<Mode>> + use<> {
        self.pops_first.then_some(ModeChange::Pop).into_iter().chain(self.change)
    }
}

/// The tags of a grammar.
#[derive(Debug)]
pub struct Tags {
    of_rule: Vec<Tag>,
    /// By tag.
    pub labels: Vec<Label>,
    /// By tag: whether its tokens are skipped.
    pub is_skipped: Vec<bool>,
    /// By tag, below `first_skipped`.
    pub effects: Vec<Effects>,
    /// The lowest tag that is not reserved or special.
    pub first_skipped: Tag,
    /// The lowest tag of a plain rule.
    pub first_plain: Tag,
    /// By mode: the tag of the earliest rule with `at_end`. It is empty if no rule has that.
    pub at_end: Vec<Option<Tag>>,
    /// Whether any match ends a run of unmatched text: no rule has `more` or `until`, or may be empty.
    pub any_match_ends_error: bool,
}

impl Tags {
    pub(crate) fn new(
        spec: &Spec,
        lowered: &Lowered,
        kinds: &Names,
        modes: &Names,
        budget: &mut Budget,
    ) -> Result<Tags, Error> {
        let unmatched = Label { kind: ids::kind(kinds.len() - 1), rule: u32::MAX };
        let with_captures = lowered.rules.iter().filter(|rule| rule.has_captures());
        let capture_modes: FxHashSet<usize> =
            with_captures.flat_map(|rule| rule.live_modes()).map(|&mode| mode.into()).collect();
        let mut effects = Vec::from_iter((0..Tag::FIRST_RULE.0).map(|_| Effects::default()));
        // The special, the skipped and the plain rules.
        let mut classes: [Vec<usize>; 3] = Default::default();
        for (index, (automaton, &origin)) in lowered.rules.iter().zip(&lowered.origins).enumerate()
        {
            let rule = spec.rule(origin);
            let split = Split::of(automaton, budget);
            let change = last_change(rule, modes);
            let precedes_captures = rule.more
                && match change {
                    None => {
                        automaton.live_modes().iter().any(|&it| capture_modes.contains(&it.into()))
                    }
                    Some(ModeChange::Pop) => !capture_modes.is_empty(),
                    Some(ModeChange::Begin(to) | ModeChange::Push(to)) => {
                        capture_modes.contains(&to.index())
                    }
                };
            let own = Effects {
                split: split.map_err(|error| spec.in_rule(origin, lower::convert(&error)))?,
                closer: lowered.closers.get(&index).cloned().map(Box::new),
                pops_first: rule.changes.len() > 1,
                change,
                more: rule.more,
                skip: rule.skip,
                precedes_captures,
            };
            let is_special = !rule.at_end && (!own.is_simple() || own.more || own.change.is_some());
            classes[if is_special { 0 } else { 2 - usize::from(rule.skip) }].push(index);
            effects.extend(is_special.then_some(own));
        }
        let mut labels = vec![unmatched; Tag::FIRST_RULE.index()];
        let mut of_rule = vec![Tag::NONE; lowered.rules.len()];
        let [first_skipped, first_plain, _] = classes.map(|class| {
            for index in class {
                of_rule[index] = Tag(labels.len() as u32);
                let origin = lowered.origins[index];
                let kind = kinds.number(spec.rule(origin).name()).map_or(unmatched.kind, ids::kind);
                labels.push(Label { kind, rule: origin as u32 });
            }
            Tag(labels.len() as u32)
        });
        let mut at_end = Vec::new();
        for (index, _) in spec.rule_fields().enumerate().filter(|(_, rule)| rule.at_end) {
            at_end.resize(modes.len(), None);
            for &mode in lowered.rules[index].live_modes() {
                at_end[usize::from(mode)].get_or_insert(of_rule[index]);
            }
        }
        let any_match_ends_error =
            !spec.rule_fields().any(|rule| rule.more || rule.allow_empty || rule.until.is_some());
        let is_skipped = |label: &Label| label.rule().is_some_and(|rule| spec.rule(rule).skip);
        Ok(Tags {
            of_rule,
            is_skipped: labels.iter().map(is_skipped).collect(),
            labels,
            effects,
            first_skipped,
            first_plain,
            at_end,
            any_match_ends_error,
        })
    }

    /// Returns the index in the spec of an automaton's rule.
    pub fn origin(&self, rule: RuleId) -> usize {
        self.labels[self.of_rule(rule).index()].rule as usize
    }

    /// Returns the effects of the spec's rule with this index, if it is special.
    #[inline]
    pub fn effects_of(&self, rule: usize) -> Option<&Effects> {
        self.effects.get(self.of_rule.get(rule)?.index())
    }

    /// Returns a rule's tag.
    #[inline]
    pub fn of_rule(&self, rule: RuleId) -> Tag {
        self.of_rule[rule.index()]
    }

    /// Returns the lowest tag whose matches an engine puts in the batch.
    #[inline]
    pub fn first_kept(&self, keep_skipped: bool) -> Tag {
        if keep_skipped { self.first_skipped } else { self.first_plain }
    }
}

/// Returns the rule's `begin` or `push`, or else its `pop`.
fn last_change(rule: &RuleFields, modes: &Names) -> Option<ModeChange<Mode>> {
    Some(match rule.changes.iter().min_by_key(|change| matches!(change, ModeChange::Pop))? {
        ModeChange::Begin(mode) => ModeChange::Begin(ids::mode(modes.number(&mode.value)?)),
        ModeChange::Push(mode) => ModeChange::Push(ids::mode(modes.number(&mode.value)?)),
        ModeChange::Pop => ModeChange::Pop,
    })
}
