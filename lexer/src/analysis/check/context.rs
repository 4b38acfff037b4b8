//! The state that all checks share, and the builder of their findings.

use super::finding::{Code, Example, Finding};
use crate::analysis::quote::quote;
use crate::lexer::Lexer;
use lexlift_automata::RuleId;
use lexlift_automata::analysis::{self as rule_analysis, Overlaps, RuleAnalysis};
use lexlift_grammar::ids;
use lexlift_grammar::source::Lines;
use lexlift_grammar::spec::Spec;
use std::ops::Range;

/// The most rules that one message names.
const MAX_NAMES: usize = 4;

/// The grammar being checked, and the results of analysing its rules.
pub(super) struct CheckContext<'a> {
    pub lexer: &'a Lexer,
    pub spec: &'a Spec,
    /// The analysis of all rules, or `None` if it exceeded the work limit or there is no whole DFA.
    pub analysis: Option<RuleAnalysis<'a>>,
    /// For each rule, how it overlaps the others, or `None` if the work limit was exceeded first.
    pub overlaps: Vec<Option<Overlaps>>,
    /// For each rule, whether it wins on some input. True where that is not known.
    pub can_win: Vec<bool>,
    lines: Lines,
}

impl<'a> CheckContext<'a> {
    pub fn new(lexer: &'a Lexer, analysis: Option<RuleAnalysis<'a>>) -> Self {
        let (spec, dfa) = (&lexer.spec(), &lexer.program.dfa);
        let mut can_win: Vec<bool> = spec
            .rule_fields()
            .map(|rule| rule.at_end || lexer.oversized_rule().is_some())
            .collect();
        let winners: Vec<RuleId> = match analysis.as_ref().filter(|analysis| analysis.is_exact()) {
            Some(analysis) => {
                let wins = analysis.winners().into_iter().enumerate();
                wins.filter_map(|(rule, wins)| wins.then_some(RuleId::new(rule))).collect()
            }
            None => dfa.states().filter_map(|state| dfa.accept(state)).collect(),
        };
        winners
            .into_iter()
            .for_each(|rule| can_win[lexer.program.grammar.tags.origin(rule)] = true);
        let mut overlaps: Vec<Option<Overlaps>> = spec.rule_fields().map(|_| None).collect();
        if let Some(analysis) = &analysis {
            // Rules that may get a warning come first, in case the budget runs out.
            let mut order: Vec<usize> = (0..spec.rules.len()).collect();
            order.sort_by_key(|&rule| (!analysis.may_be_empty(rule), can_win[rule]));
            let budget = &mut lexer.program.options.limits.budget.clone();
            order
                .into_iter()
                .for_each(|rule| overlaps[rule] = analysis.overlaps(rule, budget).ok());
        }
        let text = spec.source.as_ref().map_or("", |source| &source.text);
        CheckContext { lexer, spec, analysis, overlaps, can_win, lines: Lines::new(text) }
    }

    /// Returns the note that says what the work limit left unchecked, if anything.
    pub fn incomplete_note(&self) -> Option<Finding> {
        let missing = self.overlaps.iter().filter(|rule| rule.is_none()).count();
        let consequence = match self.analysis {
            Some(_) if missing == 0 => return None,
            Some(_) => format!("{missing} of the rules were not compared with the others"),
            None => "findings may be missing, and have no examples".to_owned(),
        };
        let cause = match self.lexer.oversized_rule() {
            Some(_) => "there is no whole DFA to check",
            None => "the check passes the work limit",
        };
        Some(self.note(Code::Incomplete, format!("{cause}, so {consequence}")).build())
    }

    /// Returns the note that says what look-around leaves unchecked, if there is any.
    pub fn look_around_note(&self) -> Option<Finding> {
        let message = "the check does not follow look-around of several characters, so findings that \
                       depend on it may be missing";
        let is_left_out = self.analysis.is_some() && self.lexer.program.has_long_look_around;
        is_left_out.then(|| self.note(Code::Incomplete, message.to_owned()).build())
    }

    /// Returns the index in the spec of a rule of the automaton.
    pub fn origin(&self, rule: RuleId) -> usize {
        self.lexer.program.grammar.tags.origin(rule)
    }

    pub fn warning(&self, code: Code, message: String) -> FindingBuilder<'_> {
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
        FindingBuilder { context: self, finding }
    }

    pub fn note(&self, code: Code, message: String) -> FindingBuilder<'_> {
        let mut builder = self.warning(code, message);
        builder.finding.is_warning = false;
        builder
    }

    pub fn rule_name(&self, rule: usize) -> String {
        quote(self.spec.rule(rule).name())
    }

    /// Lists rules for a message. Many rules can share a name, so each is given with its line.
    pub fn list_rules(&self, rules: &[usize]) -> String {
        let cite = |&rule: &usize| match self.spec.rule(rule).line() {
            Some(line) => format!("{} (line {line})", self.rule_name(rule)),
            None => self.rule_name(rule),
        };
        let mut parts: Vec<String> = rules.iter().take(MAX_NAMES).map(cite).collect();
        parts
            .extend((rules.len() > MAX_NAMES).then(|| format!("{} more", rules.len() - MAX_NAMES)));
        match parts.split_last() {
            Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
            _ => parts.concat(),
        }
    }

    /// Describes `example` for a message, with the surrounding text and the mode that reproduce it.
    pub fn describe_example(&self, example: &rule_analysis::Example) -> String {
        let mut description = quote(&example.text);
        for (word, text) in [("after", &example.before), ("before", &example.after)] {
            description.extend((!text.is_empty()).then(|| format!(" {word} {}", quote(text))));
        }
        let mode = self.lexer.mode_name(ids::mode(example.mode));
        description.extend((example.mode != 0).then(|| format!(" in mode {}", quote(mode))));
        description
    }
}

/// A finding under construction.
#[must_use]
pub(super) struct FindingBuilder<'a> {
    context: &'a CheckContext<'a>,
    finding: Finding,
}

impl FindingBuilder<'_> {
    pub fn rule(mut self, index: usize) -> Self {
        let rule = self.context.spec.rule(index);
        self.finding.rule = Some((index, rule.name().to_owned()));
        let mut builder = self.at(rule.origin.as_ref().map(|(_, span)| span.clone()));
        builder.finding.line = rule.line();
        builder
    }

    pub fn at(mut self, span: Option<Range<usize>>) -> Self {
        if let Some((source, span)) = self.context.spec.source.clone().zip(span) {
            self.finding.line = Some(self.context.lines.of(span.start));
            self.finding.spec = Some((source, span));
        }
        self
    }

    pub fn rivals(mut self, rivals: Vec<usize>) -> Self {
        self.finding.rivals = rivals;
        self
    }

    pub fn example(mut self, example: Option<&rule_analysis::Example>) -> Self {
        self.finding.example = example.map(|example| Example {
            mode: self.context.lexer.mode_name(ids::mode(example.mode)).to_owned(),
            input: example.input(),
            span: example.before.len()..example.before.len() + example.text.len(),
        });
        self
    }

    pub fn build(self) -> Finding {
        self.finding
    }
}
