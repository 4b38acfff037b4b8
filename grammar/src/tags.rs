//! Gives each rule its [`Tag`], and lists what the scanner must know of each tag.
//!
//! A *special rule* does more than yield a token: it changes the mode, or has `more` or `followed_by`.
//! An engine may leave its matches to the scanner. A *plain rule* is neither special nor skipped.

use crate::error::Error;
use crate::ids::{Kind, Mode};
use crate::names::Names;
use crate::spec::{ModeChange, RuleFields, Spec};
use crate::{ids, lower};
use lexlift_automata::{self as automata, Budget, RuleId, Split, Tag};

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
    /// The change of mode.
    pub change: Option<ModeChange<Mode>>,
    /// Whether the text joins the next match.
    pub more: bool,
    /// Whether the token is left out of the token stream.
    pub skip: bool,
}

/// The tags of a grammar.
#[derive(Debug)]
pub struct Tags {
    of_rule: Vec<Tag>,
    /// By tag.
    pub labels: Vec<Label>,
    /// By tag, below `first_skipped`.
    pub effects: Vec<Effects>,
    /// The lowest tag that is not reserved or special.
    pub first_skipped: Tag,
    /// The lowest tag of a plain rule.
    pub first_plain: Tag,
    /// Whether any match ends a run of unmatched text: no rule has `more` or may be empty.
    pub any_match_ends_error: bool,
}

impl Tags {
    pub(crate) fn new(
        spec: &Spec,
        lowered: &[automata::Rule],
        kinds: &Names,
        modes: &Names,
        budget: &mut Budget,
    ) -> Result<Tags, Error> {
        let unmatched = Label { kind: ids::kind(kinds.len() - 1), rule: u32::MAX };
        let mut labels = vec![unmatched; Tag::FIRST_RULE.index()];
        labels.reserve(spec.rules.len());
        let mut of_rule = vec![Tag::NONE; spec.rules.len()];
        let mut number = |belongs: &dyn Fn(&RuleFields) -> bool| {
            for (index, rule) in spec.rule_fields().enumerate().filter(|(_, rule)| belongs(rule)) {
                of_rule[index] = Tag(labels.len() as u32);
                let kind = kinds.number(rule.name()).map_or(unmatched.kind, ids::kind);
                labels.push(Label { kind, rule: index as u32 });
            }
            Tag(labels.len() as u32)
        };
        let is_special =
            |rule: &RuleFields| rule.more || rule.followed_by.is_some() || !rule.changes.is_empty();
        let first_skipped = number(&is_special);
        let first_plain = number(&|rule| !is_special(rule) && rule.skip);
        number(&|rule| !is_special(rule) && !rule.skip);

        let mut effects_of = |index: usize| {
            let split = Split::of(&lowered[index], budget);
            let split = split.map_err(|error| spec.in_rule(index, lower::convert(&error)))?;
            let rule = spec.rule(index);
            Ok(Effects {
                split,
                change: mode_change(rule, modes),
                more: rule.more,
                skip: rule.skip,
            })
        };
        let effects = labels[..first_skipped.index()]
            .iter()
            .map(|label| label.rule().map_or(Ok(Effects::default()), &mut effects_of))
            .collect::<Result<_, Error>>()?;
        let any_match_ends_error = !spec.rule_fields().any(|rule| rule.more || rule.allow_empty);
        Ok(Tags { of_rule, labels, effects, first_skipped, first_plain, any_match_ends_error })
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

fn mode_change(rule: &RuleFields, modes: &Names) -> Option<ModeChange<Mode>> {
    Some(match rule.changes.first()? {
        ModeChange::Begin(mode) => ModeChange::Begin(ids::mode(modes.number(&mode.value)?)),
        ModeChange::Push(mode) => ModeChange::Push(ids::mode(modes.number(&mode.value)?)),
        ModeChange::Pop => ModeChange::Pop,
    })
}
