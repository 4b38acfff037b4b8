//! The grammar under check, what the search found out about it, and the wording of findings.

use super::finding::{Code, Example, Finding};
use crate::analysis::words::quote;
use crate::lexer::Lexer;
use lexlift_automata::survey::{self, Contest, Survey};
use lexlift_grammar::ids;
use lexlift_grammar::source::Lines;
use lexlift_grammar::spec::Spec;
use std::ops::Range;

/// Rules that one message names.
const MOST_NAMES: usize = 4;

pub(super) struct Subject<'a> {
    pub lexer: &'a Lexer,
    pub spec: &'a Spec,
    /// Missing, as any contest may be, if the work limit was passed.
    pub survey: Option<Survey<'a>>,
    /// By rule.
    pub contests: Vec<Option<Contest>>,
    /// By rule. Where that is not known, true.
    pub can_win: Vec<bool>,
    lines: Lines,
}

impl<'a> Subject<'a> {
    pub fn new(lexer: &'a Lexer, survey: Option<Survey<'a>>) -> Self {
        let (spec, dfa) = (&lexer.spec(), &lexer.program.dfa);
        let can_win =
            survey.as_ref().filter(|survey| survey.is_exact()).map(Survey::winners).unwrap_or_else(
                || {
                    let mut accepted = vec![false; spec.rules.len()];
                    let rules = dfa.states().filter_map(|state| dfa.accept(state));
                    rules.for_each(|rule| accepted[rule.index()] = true);
                    accepted
                },
            );
        let mut contests: Vec<Option<Contest>> = spec.rule_fields().map(|_| None).collect();
        if let Some(survey) = &survey {
            // Should the budget run out, it has gone to the warnings first.
            let mut order: Vec<usize> = (0..spec.rules.len()).collect();
            order.sort_by_key(|&rule| (!survey.may_be_empty(rule), can_win[rule]));
            let budget = &mut lexer.program.options.limits.budget.clone();
            order.into_iter().for_each(|rule| contests[rule] = survey.contest(rule, budget).ok());
        }
        let text = spec.source.as_ref().map_or("", |source| &source.text);
        Subject { lexer, spec, survey, contests, can_win, lines: Lines::new(text) }
    }

    /// The note that says what the work limit left undone.
    pub fn shortfall(&self) -> Option<Finding> {
        let missing = self.contests.iter().filter(|contest| contest.is_none()).count();
        let undone = match self.survey {
            Some(_) if missing == 0 => return None,
            Some(_) => format!("{missing} of the rules were not compared with the others"),
            None => "findings may be missing, and have no examples".to_owned(),
        };
        Some(
            self.note(Code::Incomplete, format!("the check passes the work limit, so {undone}"))
                .done(),
        )
    }

    pub fn warning(&self, code: Code, message: String) -> Draft<'_> {
        let finding = Finding {
            code,
            is_warning: true,
            message,
            rule: None,
            rivals: Vec::new(),
            example: None,
            line: None,
            spec: None,
        };
        Draft { subject: self, finding }
    }

    pub fn note(&self, code: Code, message: String) -> Draft<'_> {
        let mut draft = self.warning(code, message);
        draft.finding.is_warning = false;
        draft
    }

    pub fn name(&self, rule: usize) -> String {
        quote(self.spec.rule(rule).name())
    }

    /// Names rules in a sentence. Many rules can share a name, so each has its line.
    pub fn list(&self, rules: &[usize]) -> String {
        let cite = |&rule: &usize| match self.spec.rule(rule).line() {
            Some(line) => format!("{} (line {line})", self.name(rule)),
            None => self.name(rule),
        };
        let mut parts: Vec<String> = rules.iter().take(MOST_NAMES).map(cite).collect();
        parts.extend(
            (rules.len() > MOST_NAMES).then(|| format!("{} more", rules.len() - MOST_NAMES)),
        );
        match parts.split_last() {
            Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
            _ => parts.concat(),
        }
    }

    /// An example in words, with whatever else it takes to repeat it.
    pub fn show(&self, example: &survey::Example) -> String {
        let mut words = quote(&example.text);
        for (word, text) in [("after", &example.before), ("before", &example.after)] {
            words.extend((!text.is_empty()).then(|| format!(" {word} {}", quote(text))));
        }
        let mode = self.lexer.mode_name(ids::mode(example.mode));
        words.extend((example.mode != 0).then(|| format!(" in mode {}", quote(mode))));
        words
    }
}

/// A finding that is being put together.
#[must_use]
pub(super) struct Draft<'a> {
    subject: &'a Subject<'a>,
    finding: Finding,
}

impl Draft<'_> {
    pub fn rule(mut self, index: usize) -> Self {
        let rule = self.subject.spec.rule(index);
        self.finding.rule = Some((index, rule.name().to_owned()));
        let mut draft = self.at(rule.origin.as_ref().map(|(_, place)| place.clone()));
        draft.finding.line = rule.line();
        draft
    }

    pub fn at(mut self, place: Option<Range<usize>>) -> Self {
        if let Some((source, place)) = self.subject.spec.source.clone().zip(place) {
            self.finding.line = Some(self.subject.lines.of(place.start));
            self.finding.spec = Some((source, place));
        }
        self
    }

    pub fn rivals(mut self, rivals: Vec<usize>) -> Self {
        self.finding.rivals = rivals;
        self
    }

    pub fn example(mut self, example: Option<&survey::Example>) -> Self {
        self.finding.example = example.map(|example| Example {
            mode: self.subject.lexer.mode_name(ids::mode(example.mode)).to_owned(),
            input: example.input(),
            span: example.before.len()..example.before.len() + example.text.len(),
        });
        self
    }

    pub fn done(self) -> Finding {
        self.finding
    }
}
