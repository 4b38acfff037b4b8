//! Finds patterns and literals that are valid but probably do not match what was intended.

use super::context::CheckContext;
use super::finding::{Code, Finding};
use super::{lint_messages, string_escapes};
use lexlift_automata::lint::{self, Lint, PatternLints};
use lexlift_automata::{self as automata, Budget, Syntax};
use lexlift_grammar::lower;
use lexlift_grammar::source::Field;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// Lints every pattern and definition. A flex file is skipped, since its patterns have been
/// translated and mean what they do in flex.
pub(super) fn findings(context: &CheckContext<'_>, lowered: &[automata::Rule]) -> Vec<Finding> {
    let (spec, Ok(syntax)) = (context.spec, lower::syntax(context.spec)) else { return Vec::new() };
    if spec.flex.is_some() {
        return Vec::new();
    }
    let mut linter = Linter {
        context,
        definitions: spec.definitions.iter().map(|(name, body)| (&*name.value, body)).collect(),
        visited: FxHashSet::default(),
        budget: context.lexer.program.options.limits.budget.clone(),
        findings: Vec::new(),
        is_incomplete: false,
    };
    let syntax_of = |rule: usize| {
        syntax.clone().ignore_case(spec.rule(rule).ignore_case.unwrap_or(spec.ignore_case))
    };
    for (index, rule) in spec.rule_fields().enumerate() {
        linter.literal(index);
        let syntax = syntax_of(index);
        rule.patterns().for_each(|field| linter.with_definitions(field, Some(index), &syntax));
    }
    for (name, body) in &spec.definitions {
        if linter.visited.insert(&name.value) {
            linter.with_definitions(body, None, &syntax);
        }
    }
    // These build automata, so they come last in case the budget runs out.
    for (index, rule) in lowered.iter().enumerate() {
        linter.check_lazy_repeats(index, rule, &syntax_of(index));
    }
    let message = "the check passes a limit, so mistakes in some patterns may have been missed";
    let note = linter.is_incomplete.then(|| context.note(Code::Incomplete, message.into()).build());
    linter.findings.into_iter().chain(note).collect()
}

struct Linter<'a> {
    context: &'a CheckContext<'a>,
    definitions: FxHashMap<&'a str, &'a Field>,
    /// The definitions that have been linted. Each is reported once, with the first rule that uses
    /// it.
    visited: FxHashSet<&'a str>,
    budget: Budget,
    findings: Vec<Finding>,
    is_incomplete: bool,
}

impl<'a> Linter<'a> {
    fn literal(&mut self, index: usize) {
        let (spec, rule) = (self.context.spec, self.context.spec.rule(index));
        let (field, text) = (&rule.pattern, &rule.pattern.value);
        if !rule.is_literal {
            return;
        }
        if lint::looks_like_regex(text, rule.skip) {
            let message = lint_messages::for_literal(text);
            self.warn(Code::RegexAsLiteral, message, Some(index), field, 0..text.len());
        }
        if let Some((range, message)) = string_escapes::in_literal(spec, field) {
            self.warn(Code::StringEscape, message, Some(index), field, range);
        }
    }

    /// Lints `pattern`, and each definition that it uses and that has not been visited.
    fn with_definitions(&mut self, pattern: &'a Field, rule: Option<usize>, syntax: &Syntax) {
        let mut pending = vec![pattern];
        while let Some(field) = pending.pop() {
            self.spelling(field, rule, syntax);
            let names = Syntax::references(&field.value).into_iter();
            let unvisited = names.filter(|name| self.visited.insert(name));
            pending.extend(unvisited.filter_map(|name| self.definitions.get(name)));
        }
    }

    fn spelling(&mut self, field: &Field, rule: Option<usize>, syntax: &Syntax) {
        let Ok(spelling) = PatternLints::new(&field.value, syntax, &mut self.budget) else {
            self.is_incomplete = true;
            return;
        };
        for (range, message) in string_escapes::in_pattern(self.context.spec, field, &spelling) {
            self.warn(Code::StringEscape, message, rule, field, range);
        }
        // Report each kind of mistake once per pattern.
        let mut kinds = FxHashSet::default();
        for lint in spelling.lints.iter().filter(|l| kinds.insert(std::mem::discriminant(&l.kind)))
        {
            self.report(lint, rule, field);
        }
    }

    fn check_lazy_repeats(&mut self, index: usize, lowered: &automata::Rule, syntax: &Syntax) {
        let pattern = &self.context.spec.rule(index).pattern;
        match lint::check_lazy_repeats(lowered, &pattern.value, syntax, &mut self.budget) {
            Ok(None) => {}
            Ok(Some(lint)) => {
                let definition = lint.definition.as_deref().and_then(|d| self.definitions.get(d));
                self.report(&lint, Some(index), definition.unwrap_or(&pattern));
            }
            Err(_) => self.is_incomplete = true,
        }
    }

    fn report(&mut self, lint: &Lint, rule: Option<usize>, field: &Field) {
        let (code, message) = lint_messages::for_lint(&lint.kind, &field.value[lint.span.clone()]);
        self.warn(code, message, rule, field, lint.span.clone());
    }

    /// Adds a warning about `range` of the value of `field`.
    fn warn(
        &mut self,
        code: Code,
        message: String,
        rule: Option<usize>,
        field: &Field,
        range: Range<usize>,
    ) {
        let context = self.context;
        let builder = match rule {
            Some(rule) => context
                .warning(code, format!("rule {}: {message}", context.rule_name(rule)))
                .rule(rule),
            None => context.warning(code, message),
        };
        let span = context.spec.source.as_ref().and_then(|source| field.span_of(range, source));
        self.findings.push(builder.at(span).build());
    }
}
