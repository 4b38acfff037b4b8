//! Reads an action statement by statement.

use super::builtins::Effects;
use super::helpers::Helpers;
use super::statements;
use super::summary::{Doubt, Reading};
use crate::error::Quoted;
use crate::flex::c_code::blocks::Code;
use crate::flex::c_code::tokens::{Class, Token, tokenize};
use crate::flex::conditions::Conditions;
use crate::spec::ModeChange;

const MOST_DOUBTS_LISTED: usize = 6;

/// Reads `code`. Unless it `is_followed`, all its steering is in doubt.
pub(in crate::flex) fn read(
    code: &Code,
    is_followed: bool,
    conditions: &Conditions,
    helpers: &Helpers<'_>,
) -> Reading {
    let mut tokens = tokenize(&code.text, code.line, true);
    tokens.retain(|token| token.class != Class::Directive);
    let mut reader = Reader {
        conditions,
        helpers,
        is_followed,
        reading: Reading { is_silent: true, ..Reading::default() },
        flow: Flow::default(),
        first_change: None,
        first_more: None,
    };
    for statement in statements::split(&tokens) {
        if reader.ends_action(statement) {
            break;
        }
    }
    reader.finish(&tokens)
}

/// The ways out of the action so far.
#[derive(Default)]
struct Flow {
    /// The value of each `return`, if it is a constant.
    returned: Vec<Option<String>>,
    /// It may be left in another way, or by a `return` in a macro.
    has_other_exit: bool,
    has_goto: bool,
    always_returns: bool,
}

impl Flow {
    fn may_have_left(&self) -> bool {
        self.has_other_exit || !self.returned.is_empty()
    }
}

struct Reader<'r> {
    conditions: &'r Conditions,
    helpers: &'r Helpers<'r>,
    is_followed: bool,
    reading: Reading,
    flow: Flow,
    first_change: Option<Token<'r>>,
    first_more: Option<Token<'r>>,
}

impl<'r> Reader<'r> {
    /// Reads one statement, and says whether none after it can run.
    fn ends_action(&mut self, statement: &[Token<'r>]) -> bool {
        let Some(&first) = statement.first() else { return false };
        let is_guarded = statement.iter().any(|token| token.is_guarded);
        if self.is_followed && !is_guarded && !self.flow.may_have_left() {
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
        self.reading.is_silent = false;
        (0..statement.len()).for_each(|at| self.look_at(statement, at));
        self.flow.has_other_exit |= statements::may_break_out(statement);
        self.flow.always_returns = first.text == "return" && !is_guarded;
        self.flow.always_returns && !self.flow.has_goto
    }

    /// A rule has one mode change, so two must amount to one.
    fn change_mode(&mut self, next: ModeChange<usize>, call: Token<'r>) {
        use ModeChange::{Begin, Pop, Push};
        self.first_change.get_or_insert(call);
        self.reading.change = Some(match (self.reading.change, next) {
            (None, _) | (Some(Begin(_)), Begin(_) | Pop) => next,
            (Some(Push(_)), Begin(mode)) => Push(mode),
            (Some(Pop), Push(mode)) => Begin(mode),
            _ => {
                self.reading.is_mode_unknown = true;
                self.doubt(format!("`{}` after another mode change", call.text), call.line);
                next
            }
        });
    }

    /// Notes what a token may do, in a statement whose meaning is not certain.
    fn look_at(&mut self, statement: &[Token<'r>], at: usize) {
        let Token { class: Class::Name, text: name, line, .. } = statement[at] else { return };
        if name == "return" {
            let is_end = |token: &Token<'_>| matches!(token.text, ";" | "}" | "return");
            let value = statement[at + 1..].split(is_end).next().unwrap_or_default();
            self.flow.returned.push(statements::constant(value));
        } else if name == "goto" {
            (self.flow.has_goto, self.flow.has_other_exit) = (true, true);
            self.doubt("`goto`".into(), line);
        } else if let Some(effects) = self.helpers.builtin(statement, at) {
            let is_readable = effects.mode_change.is_some() || name == "yymore";
            let how = match is_readable && self.is_followed {
                true if at > 0 || self.flow.may_have_left() || statement[0].is_guarded => {
                    "a conditional "
                }
                true => "a computed ",
                false => "",
            };
            self.note(effects, line, |call| format!("{how}`{call}`"));
        } else if let Some(effects) = self.helpers.effects(statement, at) {
            self.note(effects, line, |call| format!("`{call}` inside {}", Quoted(name)));
        } else if let Some(mode) = statements::condition_passed(&statement[at..], self.conditions) {
            self.reading.is_mode_unknown = true;
            let (name, mode) = (Quoted(name), Quoted(mode));
            self.doubt(format!("{name}, which is given the start condition {mode}"), line);
        }
    }

    fn note(&mut self, effects: Effects<'_>, line: usize, describe: impl Fn(&str) -> String) {
        self.reading.is_mode_unknown |= effects.mode_change.is_some();
        self.reading.rejects |= effects.rejects;
        self.flow.has_other_exit |= effects.leaves;
        // Where no rule's text is at stake, stopping is what happens anyway.
        let steering = effects.steering.filter(|&call| self.is_followed || call != "yyterminate");
        for call in effects.mode_change.into_iter().chain(steering) {
            self.doubt(describe(call), line);
        }
    }

    fn doubt(&mut self, what: String, line: usize) {
        self.reading.is_silent = false;
        let doubts = &mut self.reading.doubts;
        if doubts.len() < MOST_DOUBTS_LISTED && doubts.iter().all(|doubt| doubt.what != what) {
            doubts.push(Doubt { what, line });
        }
    }

    fn finish(mut self, tokens: &[Token<'_>]) -> Reading {
        if let Some(call) = self.first_change.filter(|_| self.reading.is_mode_unknown) {
            self.reading.change = None;
            self.doubt(format!("`{}`, which that may undo", call.text), call.line);
        }
        match self.first_more {
            Some(call) if self.flow.may_have_left() => {
                self.doubt("`yymore` in an action that may return".into(), call.line);
            }
            call => self.reading.more = call.is_some(),
        }
        let Flow { returned, has_other_exit, always_returns, .. } = self.flow;
        let ends_input = |value: &Option<String>| {
            matches!(value.as_deref(), Some("0" | "YY_NULL" | "EOF" | "YYEOF"))
        };
        let is_certain = always_returns && !has_other_exit;
        let kind = returned.first().filter(|first| returned.iter().all(|value| value == *first));
        let kind = kind.cloned().flatten().filter(|_| is_certain);
        Reading {
            kind: kind.filter(|name| !statements::is_variable(name, tokens)),
            may_give_token: !returned.iter().all(ends_input),
            ..self.reading
        }
    }
}
