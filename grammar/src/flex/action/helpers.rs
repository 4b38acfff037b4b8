//! What flex's own calls do, and what the file's macros and functions hide of them.

use super::tokens::{Class, Token, nesting, tokenize};
use crate::flex::file::Code;
use rustc_hash::FxHashMap;

const MODE_CHANGES: [&str; 4] = ["BEGIN", "yybegin", "yy_push_state", "yy_pop_state"];
const OTHER_STEERING: [&str; 12] = [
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

/// Functions that switch buffers, without the `yy` that a prefix replaces. No other function ends as
/// the first three do, so they are known whatever the prefix, which flex's `-P` can also set.
const PREFIXED: [&str; 8] = [
    "_switch_to_buffer",
    "push_buffer_state",
    "pop_buffer_state",
    "_flush_buffer",
    "_scan_buffer",
    "_scan_bytes",
    "_scan_string",
    "restart",
];
const UNMISTAKABLE: usize = 3;

/// What using a name may do.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Effects<'c> {
    /// One of flex's calls that changes the mode.
    pub mode_change: Option<&'c str>,
    /// One of flex's other calls that steer the scanner.
    pub steering: Option<&'c str>,
    pub rejects: bool,
    /// It may leave the action.
    pub leaves: bool,
    /// A `return` or `goto` by which it may do so.
    pub jump: Option<&'c str>,
}

impl<'c> Effects<'c> {
    /// Those of the token `at`, if that is one of flex's calls.
    fn of_builtin(tokens: &[Token<'c>], at: usize, prefix: Option<&str>) -> Option<Self> {
        let name = tokens[at].text;
        let is_member = at > 0 && matches!(tokens[at - 1].text, "." | "->");
        let is_plain_call = !is_member && is_call(tokens, at);
        let steers = OTHER_STEERING.contains(&name)
            || (is_plain_call && matches!(name, "input" | "unput"))
            || switches_buffers(name, prefix, is_plain_call);
        let effects = Effects {
            mode_change: MODE_CHANGES.contains(&name).then_some(name),
            steering: steers.then_some(name),
            rejects: matches!(name, "REJECT" | "yyreject"),
            leaves: matches!(name, "REJECT" | "yyreject" | "yyterminate"),
            jump: None,
        };
        (effects != Effects::default()).then_some(effects)
    }

    /// Takes on `other`, and says whether that added anything.
    fn absorb(&mut self, other: Self, is_macro: bool) -> bool {
        let before = *self;
        self.mode_change = self.mode_change.or(other.mode_change);
        self.steering = self.steering.or(other.steering);
        self.rejects |= other.rejects;
        self.leaves |= is_macro && other.leaves;
        self.jump = self.jump.or(other.jump.filter(|_| is_macro));
        *self != before
    }
}

fn switches_buffers(name: &str, prefix: Option<&str>, is_plain_call: bool) -> bool {
    PREFIXED.iter().enumerate().any(|(index, stem)| {
        name.strip_suffix(stem).is_some_and(|start| {
            let is_likely = index < UNMISTAKABLE || start.ends_with("yy");
            start == "yy" || Some(start) == prefix || is_plain_call && is_likely
        })
    })
}

pub(super) fn is_call(tokens: &[Token<'_>], at: usize) -> bool {
    tokens.get(at + 1).is_some_and(|next| next.text == "(")
}

#[derive(Clone, Copy, Default)]
pub(super) struct Helper<'c> {
    pub effects: Effects<'c>,
    pub line: usize,
    is_macro: bool,
}

/// The macros and functions of a file, by name.
#[derive(Default)]
pub(in crate::flex) struct Helpers<'c> {
    prefix: Option<&'c str>,
    by_name: FxHashMap<&'c str, Helper<'c>>,
    /// The text of each macro, from its last definition.
    bodies: FxHashMap<&'c str, Vec<Token<'c>>>,
    /// For a name, the helpers that mention it, and whether as a call.
    users: FxHashMap<&'c str, Vec<(&'c str, bool)>>,
}

impl<'c> Helpers<'c> {
    /// Finds macros in all the code, and functions in the `outer`.
    pub fn new(
        prefix: Option<&'c str>,
        outer: &'c [Code],
        inner: impl Iterator<Item = &'c Code>,
    ) -> Self {
        let mut helpers = Helpers { prefix, ..Helpers::default() };
        for code in outer {
            let tokens = tokenize(&code.text, code.line, true);
            helpers.find_macros(&tokens);
            helpers.find_functions(&tokens);
        }
        for code in inner.filter(|code| code.text.contains("define")) {
            helpers.find_macros(&tokenize(&code.text, code.line, true));
        }
        helpers.spread_effects();
        helpers
    }

    /// Whether any changes the mode. The parser may call one that no action does.
    pub fn change_modes(&self) -> bool {
        self.by_name.values().any(|helper| helper.effects.mode_change.is_some())
    }

    pub(super) fn named(&self, name: &str) -> Option<&Helper<'c>> {
        self.by_name.get(name)
    }

    pub(super) fn body_of_macro(&self, name: &str) -> &[Token<'c>] {
        self.bodies.get(name).map_or(&[], Vec::as_slice)
    }

    /// The effects of the token `at`, if that is one of flex's calls.
    pub(super) fn builtin<'t>(&self, tokens: &[Token<'t>], at: usize) -> Option<Effects<'t>> {
        Effects::of_builtin(tokens, at, self.prefix)
    }

    /// Those of the token `at`, if that uses a helper.
    pub(super) fn effects(&self, tokens: &[Token<'_>], at: usize) -> Option<Effects<'c>> {
        let helper = self.named(tokens[at].text)?;
        (helper.is_macro || is_call(tokens, at)).then_some(helper.effects)
    }

    fn find_macros(&mut self, tokens: &[Token<'c>]) {
        for token in tokens {
            if let Some(text) = token.directive().and_then(|text| text.strip_prefix("define"))
                && let [name, body @ ..] = &tokenize(text, token.line, false)[..]
            {
                self.add(name, body, true);
                self.bodies.insert(name.text, body.to_vec());
            }
        }
    }

    /// A function is a brace after a name with parentheses. Other braces are looked into.
    fn find_functions(&mut self, tokens: &[Token<'c>]) {
        let (mut name, mut at) = (None, 0);
        while let Some(token) = tokens.get(at) {
            let is_group = token.text == "(" || (token.text == "{" && name.is_some());
            let end = if is_group { group_end(tokens, at) } else { at + 1 };
            match (token.text, at.checked_sub(1).map(|before| &tokens[before])) {
                ("(", Some(before)) if before.class == Class::Name => name = Some(before),
                ("{", _) => {
                    name.take().into_iter().for_each(|name| self.add(name, &tokens[at..end], false))
                }
                (";", Some(Token { text: ")", .. })) | ("=" | "namespace" | "class", _) => {
                    name = None
                }
                _ => {}
            }
            at = end;
        }
    }

    fn add(&mut self, name: &Token<'c>, body: &[Token<'c>], is_macro: bool) {
        let helper = self.by_name.entry(name.text).or_default();
        (helper.line, helper.is_macro) = (name.line, helper.is_macro || is_macro);
        let leaves = super::statements::may_leave(body);
        let jump = body.iter().map(|token| token.text).find(|&it| it == "return" || it == "goto");
        helper.effects.absorb(Effects { leaves, jump, ..Effects::default() }, is_macro);
        for (at, token) in body.iter().enumerate().filter(|(_, token)| token.class == Class::Name) {
            match Effects::of_builtin(body, at, self.prefix) {
                Some(effects) => _ = helper.effects.absorb(effects, is_macro),
                None => {
                    let is_call = is_call(body, at) || (is_macro && body.len() == 1);
                    self.users.entry(token.text).or_default().push((name.text, is_call));
                }
            }
        }
    }

    /// Gives each helper the effects of those that it uses.
    fn spread_effects(&mut self) {
        let mut changed: Vec<&str> = self.by_name.keys().copied().collect();
        while let Some(name) = changed.pop() {
            let used = self.by_name[name];
            for &(user, is_call) in self.users.get(name).into_iter().flatten() {
                if let Some(helper) = self.by_name.get_mut(user)
                    && (used.is_macro || is_call)
                    && helper.effects.absorb(used.effects, helper.is_macro)
                {
                    changed.push(user);
                }
            }
        }
    }
}

/// The index after the bracket that closes the one at `start`.
fn group_end(tokens: &[Token<'_>], start: usize) -> usize {
    let mut depth = 0;
    let closes = |token: &Token<'_>| {
        depth += nesting(token.text);
        depth == 0
    };
    tokens[start..].iter().position(closes).map_or(tokens.len(), |length| start + length + 1)
}
