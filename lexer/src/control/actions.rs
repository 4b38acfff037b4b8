//! Closures, attached to the rules and modes of a lexer.

use super::lookup::{kind_named, unknown_name};
use super::matched::Match;
use crate::input::Text;
use crate::lexer::Lexer;
use crate::scan::ScanOptions;
use lexlift_grammar::error::{self, Error};
use lexlift_grammar::ids::Mode;
use lexlift_grammar::spec::{ERROR, EVERY_MODE, ModeChange, RuleFields};
use std::{fmt, sync::Arc};

pub(super) type Action<V, S, T> = dyn Fn(&mut Match<'_, V, T>, &mut S) -> Option<V> + Send + Sync;
type OptionalAction<V, S, T> = Option<Arc<Action<V, S, T>>>;

/// A lexer with closures that turn matches into values of type `V`, with a state of type `S`.
///
/// A closure returns `Some(value)` for a token or `None` for none, and can control the scan through
/// its [`Match`]. It runs on skipped rules too. The `begin`, `push`, `pop` and `more` of its rule
/// take effect first, except in a flex file: there the closure replaces all that was translated
/// from the C action. A later closure for a rule replaces an earlier one.
///
/// The same actions [`run`](Self::run) on a slice, on a [`stream`](Self::stream) of chunks, and on a
/// [`reader`](Self::reader).
///
/// ```
/// #[derive(Debug, PartialEq)]
/// enum Value {
///     Number(u8),
///     Bad,
/// }
///
/// let lexer = lexlift::Lexer::builder().regex("NUMBER", "[0-9]+").skip("NEWLINE", "\n").build()?;
/// let actions = lexer
///     .actions(|_, _: &mut u32| Some(Value::Bad))
///     .on("NUMBER", |found, _| Some(found.text().parse().map_or(Value::Bad, Value::Number)))?
///     .on("NEWLINE", |_, lines| {
///         *lines += 1;
///         None
///     })?;
/// let mut run = actions.run("7\n700\n", 0);
/// let values: Vec<_> = run.by_ref().map(|lexeme| lexeme.into_value()).collect();
/// assert_eq!((values, run.into_state()), (vec![Value::Number(7), Value::Bad], 2));
/// # Ok::<(), lexlift::Error>(())
/// ```
#[must_use]
pub struct Actions<V, S = (), T: ?Sized = str> {
    pub(super) lexer: Lexer,
    pub(super) default: Arc<Action<V, S, T>>,
    pub(super) unmatched: RuleHandler<V, S, T>,
    /// Shared with streams, so that starting one takes no time in proportion to the rules.
    pub(super) by_rule: Arc<[RuleHandler<V, S, T>]>,
    /// The action for the end of the input in each mode.
    end_by_mode: Vec<OptionalAction<V, S, T>>,
    /// The action for the end of the input in the modes that have none of their own.
    default_end: OptionalAction<V, S, T>,
    /// Whether [`Run`](crate::Run) applies `more` and mode changes, rather than the scanner. The
    /// scanner is faster, but it scans a batch ahead. That is correct only if no closure must run
    /// between a match and its effects.
    pub(super) applies_effects: bool,
    /// Whether any rule has `allow_empty`.
    allows_empty: bool,
}

/// What to do with a match of one rule.
pub(super) struct RuleHandler<V, S, T: ?Sized> {
    pub action: OptionalAction<V, S, T>,
    pub pops_first: bool,
    pub change: Option<ModeChange<Mode>>,
    pub at_end: bool,
    pub more: bool,
    pub skip: bool,
}

impl<V, S, T: ?Sized> Clone for RuleHandler<V, S, T> {
    fn clone(&self) -> Self {
        RuleHandler { action: self.action.clone(), ..*self }
    }
}

impl Lexer {
    /// Returns a set of [`Actions`] for `str` input. `default` runs on each token that gets no
    /// closure of its own, unmatched text included.
    pub fn actions<V, S>(
        &self,
        default: impl Fn(&mut Match<'_, V>, &mut S) -> Option<V> + Send + Sync + 'static,
    ) -> Actions<V, S> {
        Actions::new(self, Arc::new(default))
    }

    /// Works as [`actions`](Self::actions), for `[u8]` input.
    pub fn byte_actions<V, S>(
        &self,
        default: impl Fn(&mut Match<'_, V, [u8]>, &mut S) -> Option<V> + Send + Sync + 'static,
    ) -> Actions<V, S, [u8]> {
        Actions::new(self, Arc::new(default))
    }
}

impl<V, S, T: Text + ?Sized> Actions<V, S, T> {
    fn new(lexer: &Lexer, default: Arc<Action<V, S, T>>) -> Self {
        let handler = |index: Option<usize>| {
            let rule = index.map(|index| lexer.spec().rule(index));
            let effects = index.and_then(|index| lexer.program.grammar.tags.effects_of(index));
            RuleHandler {
                action: None,
                pops_first: effects.is_some_and(|effects| effects.pops_first),
                change: effects.and_then(|effects| effects.change),
                at_end: rule.is_some_and(|rule| rule.at_end),
                more: rule.is_some_and(|rule| rule.more),
                skip: rule.is_some_and(|rule| rule.skip),
            }
        };
        let by_rule = (0..lexer.rules().len()).map(Some).map(handler).collect();
        Actions {
            lexer: lexer.clone(),
            unmatched: handler(None),
            default,
            by_rule,
            end_by_mode: vec![None; lexer.modes().len()],
            default_end: None,
            applies_effects: false,
            allows_empty: lexer.spec().rule_fields().any(|rule| rule.allow_empty),
        }
    }

    /// Attaches `action` to every rule with this name, or with `"error"` to unmatched text.
    pub fn on(
        mut self,
        name: &str,
        action: impl Fn(&mut Match<'_, V, T>, &mut S) -> Option<V> + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        kind_named(&self.lexer, name)?;
        if name == ERROR {
            self.unmatched.action = Some(Arc::new(action));
        } else {
            self.attach(Arc::new(action), |_, rule| rule.name() == name);
        }
        Ok(self)
    }

    /// Attaches `action` to the rule with this index in [`Lexer::rules`].
    pub fn on_rule(
        mut self,
        index: usize,
        action: impl Fn(&mut Match<'_, V, T>, &mut S) -> Option<V> + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        if self.attach(Arc::new(action), |other, _| other == index) {
            return Ok(self);
        }
        Err(error::new(format!("no rule has the index {index}; there are {}", self.by_rule.len())))
    }

    /// Attaches `action` to the rules on this [line](crate::Rule::line) of the spec, or to the
    /// `<<EOF>>` rule there.
    pub fn on_line(
        mut self,
        line: usize,
        action: impl Fn(&mut Match<'_, V, T>, &mut S) -> Option<V> + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let action: Arc<Action<V, S, T>> = Arc::new(action);
        let mut found = self.attach(action.clone(), |_, rule| rule.line() == Some(line));
        let end_rules = self.lexer.flex_report().map_or(&[][..], |report| report.end_rules());
        for rule in end_rules.iter().filter(|rule| rule.line() == line) {
            found = true;
            for mode in rule.modes().filter_map(|name| self.lexer.mode(name)) {
                self.end_by_mode[mode.index()] = Some(action.clone());
            }
        }
        if found { Ok(self) } else { Err(error::new(format!("no rule begins on line {line}"))) }
    }

    /// Runs `action`, with empty text, when the input ends in `mode`; `"*"` stands for all modes
    /// that get none of their own. If it enters another mode or pops one, the input ends again there.
    pub fn on_end(
        mut self,
        mode: &str,
        action: impl Fn(&mut Match<'_, V, T>, &mut S) -> Option<V> + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let names = self.lexer.modes().map(|mode| self.lexer.mode_name(mode));
        let slot = match self.lexer.mode(mode) {
            Some(mode) => &mut self.end_by_mode[mode.index()],
            None if mode == EVERY_MODE => &mut self.default_end,
            None => return Err(unknown_name("mode", mode, names)),
        };
        *slot = Some(Arc::new(action));
        Ok(self)
    }

    /// Returns the same actions, for a stream to own.
    pub(super) fn share(&self) -> Self {
        Actions {
            lexer: self.lexer.clone(),
            default: self.default.clone(),
            unmatched: self.unmatched.clone(),
            by_rule: self.by_rule.clone(),
            end_by_mode: self.end_by_mode.clone(),
            default_end: self.default_end.clone(),
            applies_effects: self.applies_effects,
            allows_empty: self.allows_empty,
        }
    }

    pub(super) fn scan_options(&self) -> ScanOptions {
        ScanOptions {
            keep_skipped: true,
            ignore_changes: self.applies_effects,
            ignore_more: self.applies_effects,
            // This makes each `resume` scan anew, so it is off where no match can be empty.
            report_empty: self.applies_effects && self.allows_empty,
            ..ScanOptions::default()
        }
    }

    pub(super) fn end_action(&self, mode: Mode) -> Option<&Action<V, S, T>> {
        let own = self.end_by_mode.get(mode.index()).and_then(Option::as_deref);
        own.or(self.default_end.as_deref())
    }

    /// Attaches `action` to each rule that `is_chosen`. Returns whether there was any.
    fn attach(
        &mut self,
        action: Arc<Action<V, S, T>>,
        is_chosen: impl Fn(usize, &RuleFields) -> bool,
    ) -> bool {
        let mut found = false;
        for (index, rule) in self.lexer.spec().rule_fields().enumerate() {
            if is_chosen(index, rule) {
                found = true;
                let handler = &mut Arc::make_mut(&mut self.by_rule)[index];
                handler.action = Some(action.clone());
                // The closure replaces the C action of a flex rule, and all that was translated
                // from it.
                if rule.action.is_some() {
                    (handler.change, handler.more) = (None, false);
                }
                let replaces_change = rule.action.is_some() && !rule.changes.is_empty();
                self.applies_effects |= rule.more || rule.allow_empty || replaces_change;
            }
        }
        found
    }
}

impl<V, S, T: ?Sized> fmt::Debug for Actions<V, S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Actions").field("lexer", &self.lexer).finish_non_exhaustive()
    }
}
