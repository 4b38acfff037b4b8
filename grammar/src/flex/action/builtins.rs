//! Flex's own macros and functions, and their effects on the scanner.

use crate::flex::c_code::tokens::{Token, is_call};

const MODE_CHANGES: [&str; 4] = ["BEGIN", "yybegin", "yy_push_state", "yy_pop_state"];
const OTHER_SCANNER_CALLS: [&str; 12] = [
    "REJECT",
    "YY_FLUSH_BUFFER",
    "YY_NEW_FILE",
    "switch_streams",
    "yy_set_bol",
    "yyinput",
    "yyless",
    "yymore",
    "yyreject",
    "yysetbol",
    "yyterminate",
    "yyunput",
];

/// The functions that switch buffers, without the `yy` that a prefix replaces.
const BUFFER_FUNCTIONS: [&str; 8] = [
    "_switch_to_buffer",
    "push_buffer_state",
    "pop_buffer_state",
    "_flush_buffer",
    "_scan_buffer",
    "_scan_bytes",
    "_scan_string",
    "restart",
];
/// How many of the first `BUFFER_FUNCTIONS` end as no other function does. These are recognized
/// after any prefix, since flex's `-P` can set one that the file does not show.
const DISTINCTIVE_SUFFIXES: usize = 3;

/// What a use of a macro or function may do.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct CallEffects<'c> {
    /// The name of a flex builtin by which it may change the mode.
    pub mode_change: Option<&'c str>,
    /// The name of a flex builtin by which it may otherwise control the scanner.
    pub scanner_call: Option<&'c str>,
    pub rejects: bool,
    /// Whether it may jump out of the action.
    pub may_exit: bool,
    /// The `return` or `goto` by which it may do so.
    pub jump: Option<&'c str>,
}

impl<'c> CallEffects<'c> {
    /// Returns the effects of the token at index `at`, if it is a flex builtin.
    pub fn of_builtin(tokens: &[Token<'c>], at: usize, prefix: Option<&str>) -> Option<Self> {
        let name = tokens[at].text;
        let is_member = at > 0 && matches!(tokens[at - 1].text, "." | "->");
        let is_plain_call = !is_member && is_call(tokens, at);
        let is_scanner_call = OTHER_SCANNER_CALLS.contains(&name)
            || (is_plain_call && matches!(name, "input" | "unput"))
            || switches_buffers(name, prefix, is_plain_call);
        let effects = CallEffects {
            mode_change: MODE_CHANGES.contains(&name).then_some(name),
            scanner_call: is_scanner_call.then_some(name),
            rejects: matches!(name, "REJECT" | "yyreject"),
            may_exit: matches!(name, "REJECT" | "yyreject" | "yyterminate"),
            jump: None,
        };
        (effects != CallEffects::default()).then_some(effects)
    }

    /// Adds the effects of `other`, and returns whether any was new. Only a macro inherits jumps,
    /// since a jump in a function does not leave the action.
    pub fn merge(&mut self, other: Self, is_macro: bool) -> bool {
        let before = *self;
        self.mode_change = self.mode_change.or(other.mode_change);
        self.scanner_call = self.scanner_call.or(other.scanner_call);
        self.rejects |= other.rejects;
        self.may_exit |= is_macro && other.may_exit;
        self.jump = self.jump.or(other.jump.filter(|_| is_macro));
        *self != before
    }
}

fn switches_buffers(name: &str, prefix: Option<&str>, is_plain_call: bool) -> bool {
    BUFFER_FUNCTIONS.iter().enumerate().any(|(index, stem)| {
        name.strip_suffix(stem).is_some_and(|start| {
            let is_likely = index < DISTINCTIVE_SUFFIXES || start.ends_with("yy");
            start == "yy" || Some(start) == prefix || is_plain_call && is_likely
        })
    })
}
