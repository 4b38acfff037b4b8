//! Summarizes an action, statement by statement.
//!
//! A statement is translated only if it always runs: it is at the top level, outside any `#if`, and
//! no earlier statement can have left the action.

use super::builtins::CallEffects;
use super::helpers::Helpers;
use super::statements;
use super::summary::{ActionSummary, UnsupportedEffect};
use crate::error::Quoted;
use crate::flex::c_code::blocks::Code;
use crate::flex::c_code::tokens::{Category, Token, tokenize};
use crate::flex::conditions::Conditions;
use crate::spec::ModeChange;

/// The most effects that one warning lists.
const MAX_UNSUPPORTED: usize = 6;

/// Summarizes `code`. Only a rule's action `is_translated`; in other code, every effect on the
/// scanner is unsupported.
pub(in crate::flex) fn summarize(
    code: &Code,
    is_translated: bool,
    conditions: &Conditions,
    helpers: &Helpers<'_>,
) -> ActionSummary {
    let mut tokens = tokenize(&code.text, code.line, true);
    tokens.retain(|token| token.category != Category::Directive);
    let mut summarizer = Summarizer {
        conditions,
        helpers,
        is_translated,
        summary: ActionSummary { has_no_other_effect: true, ..ActionSummary::default() },
        exits: Exits::default(),
        first_change: None,
        first_more: None,
    };
    for statement in statements::split(&tokens) {
        if summarizer.read_statement(statement) {
            break;
        }
    }
    summarizer.finish(&tokens)
}

/// The ways in which the statements so far may leave the action.
#[derive(Default)]
struct Exits {
    /// The value of each `return`, if it is a constant.
    returned: Vec<Option<String>>,
    /// Whether there is any other exit, such as a `break` or a `return` in a macro.
    has_other_exit: bool,
    has_goto: bool,
    always_returns: bool,
}

impl Exits {
    fn may_have_exited(&self) -> bool {
        self.has_other_exit || !self.returned.is_empty()
    }
}

struct Summarizer<'r> {
    conditions: &'r Conditions,
    helpers: &'r Helpers<'r>,
    is_translated: bool,
    summary: ActionSummary,
    exits: Exits,
    /// The first translated mode change and `yymore`, to report if a later statement invalidates
    /// them.
    first_change: Option<Token<'r>>,
    first_more: Option<Token<'r>>,
}

impl<'r> Summarizer<'r> {
    /// Reads one statement. Returns true if no statement after it can run.
    fn read_statement(&mut self, statement: &[Token<'r>]) -> bool {
        let Some(&first) = statement.first() else { return false };
        let is_in_ifdef = statement.iter().any(|token| token.is_in_ifdef);
        if self.is_translated && !is_in_ifdef && !self.exits.may_have_exited() {
            if let Some(change) = statements::mode_change(statement, self.conditions) {
                self.change_mode(change, first);
                return false;
            } else if statements::is_more(statement) {
                self.first_more.get_or_insert(first);
                return false;
            } else if matches!(first.text, "break" | "YY_BREAK") {
                return true;
            }
        }
        self.summary.has_no_other_effect = false;
        (0..statement.len()).for_each(|at| self.inspect_token(statement, at));
        self.exits.has_other_exit |= statements::may_break_out(statement);
        self.exits.always_returns = first.text == "return" && !is_in_ifdef;
        self.exits.always_returns && !self.exits.has_goto
    }

    /// Combines `next` with the mode change so far. A rule has only one, so a pair that no single
    /// change can express is unsupported.
    fn change_mode(&mut self, next: ModeChange<usize>, call: Token<'r>) {
        use ModeChange::{Begin, Pop, Push};
        self.first_change.get_or_insert(call);
        self.summary.change = Some(match (self.summary.change, next) {
            (None, _) | (Some(Begin(_)), Begin(_) | Pop) => next,
            (Some(Push(_)), Begin(mode)) => Push(mode),
            (Some(Pop), Push(mode)) => Begin(mode),
            _ => {
                self.summary.is_mode_unknown = true;
                self.add_unsupported(
                    format!("`{}` after another mode change", call.text),
                    call.line,
                );
                next
            }
        });
    }

    /// Records what the token at index `at` may do, in a statement that is not translated.
    fn inspect_token(&mut self, statement: &[Token<'r>], at: usize) {
        let Token { category: Category::Name, text: name, line, .. } = statement[at] else {
            return;
        };
        if name == "return" {
            let is_end = |token: &Token<'_>| matches!(token.text, ";" | "}" | "return");
            let value = statement[at + 1..].split(is_end).next().unwrap_or_default();
            self.exits.returned.push(statements::constant(value));
        } else if name == "goto" {
            (self.exits.has_goto, self.exits.has_other_exit) = (true, true);
            self.add_unsupported("`goto`".into(), line);
        } else if let Some(effects) = self.helpers.builtin(statement, at) {
            let is_translatable = effects.mode_change.is_some() || name == "yymore";
            let how = match is_translatable && self.is_translated {
                true if at > 0 || self.exits.may_have_exited() || statement[0].is_in_ifdef => {
                    "a conditional "
                }
                true => "a computed ",
                false => "",
            };
            self.record_effects(effects, line, |call| format!("{how}`{call}`"));
        } else if let Some(effects) = self.helpers.effects(statement, at) {
            self.record_effects(effects, line, |call| format!("`{call}` inside {}", Quoted(name)));
        } else if let Some(mode) = statements::condition_passed(&statement[at..], self.conditions) {
            self.summary.is_mode_unknown = true;
            let (name, mode) = (Quoted(name), Quoted(mode));
            self.add_unsupported(
                format!("{name}, which is given the start condition {mode}"),
                line,
            );
        }
    }

    fn record_effects(
        &mut self,
        effects: CallEffects<'_>,
        line: usize,
        describe: impl Fn(&str) -> String,
    ) {
        self.summary.is_mode_unknown |= effects.mode_change.is_some();
        self.summary.rejects |= effects.rejects;
        self.exits.has_other_exit |= effects.may_exit;
        // Outside a rule's action, as at `<<EOF>>`, `yyterminate` does what would happen anyway.
        let scanner_call =
            effects.scanner_call.filter(|&call| self.is_translated || call != "yyterminate");
        for call in effects.mode_change.into_iter().chain(scanner_call) {
            self.add_unsupported(describe(call), line);
        }
    }

    fn add_unsupported(&mut self, what: String, line: usize) {
        self.summary.has_no_other_effect = false;
        let unsupported = &mut self.summary.unsupported;
        if unsupported.len() < MAX_UNSUPPORTED
            && unsupported.iter().all(|effect| effect.what != what)
        {
            unsupported.push(UnsupportedEffect { what, line });
        }
    }

    fn finish(mut self, tokens: &[Token<'_>]) -> ActionSummary {
        if let Some(call) = self.first_change.filter(|_| self.summary.is_mode_unknown) {
            self.summary.change = None;
            self.add_unsupported(format!("`{}`, which that may undo", call.text), call.line);
        }
        match self.first_more {
            Some(call) if self.exits.may_have_exited() => {
                self.add_unsupported("`yymore` in an action that may return".into(), call.line);
            }
            call => self.summary.more = call.is_some(),
        }
        let Exits { returned, has_other_exit, always_returns, .. } = self.exits;
        let ends_input = |value: &Option<String>| {
            matches!(value.as_deref(), Some("0" | "YY_NULL" | "EOF" | "YYEOF"))
        };
        let is_certain = always_returns && !has_other_exit;
        let kind = returned.first().filter(|first| returned.iter().all(|value| value == *first));
        let kind = kind.cloned().flatten().filter(|_| is_certain);
        ActionSummary {
            kind: kind.filter(|name| !statements::is_variable(name, tokens)),
            may_return_token: !returned.iter().all(ends_input),
            ..self.summary
        }
    }
}
