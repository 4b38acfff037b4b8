//! Helpers: the macros and functions that a flex file defines, and their effects on the scanner.

use super::builtins::CallEffects;
use super::statements;
use crate::flex::c_code::blocks::Code;
use crate::flex::c_code::tokens::{Category, Token, depth_change, is_call, tokenize};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default)]
pub(super) struct Helper<'c> {
    pub effects: CallEffects<'c>,
    pub line: usize,
    is_macro: bool,
}

/// The macros and functions of a file, by name.
#[derive(Default)]
pub(in crate::flex) struct Helpers<'c> {
    prefix: Option<&'c str>,
    by_name: FxHashMap<&'c str, Helper<'c>>,
    /// The body of each macro, from its last definition.
    bodies: FxHashMap<&'c str, Vec<Token<'c>>>,
    /// For each name, the helpers that mention it, and whether they call it.
    users: FxHashMap<&'c str, Vec<(&'c str, bool)>>,
}

impl<'c> Helpers<'c> {
    /// Finds the macros in all the code, and the functions in the `outer` code.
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
        helpers.propagate_effects();
        helpers
    }

    /// Returns whether any helper changes the mode. Those that no action uses count too, since the
    /// parser may call them.
    pub fn any_changes_mode(&self) -> bool {
        self.by_name.values().any(|helper| helper.effects.mode_change.is_some())
    }

    pub(super) fn named(&self, name: &str) -> Option<&Helper<'c>> {
        self.by_name.get(name)
    }

    pub(super) fn body_of_macro(&self, name: &str) -> &[Token<'c>] {
        self.bodies.get(name).map_or(&[], Vec::as_slice)
    }

    /// Returns the effects of the token at index `at`, if it is a flex builtin.
    pub(super) fn builtin<'t>(&self, tokens: &[Token<'t>], at: usize) -> Option<CallEffects<'t>> {
        CallEffects::of_builtin(tokens, at, self.prefix)
    }

    /// Returns the effects of the token at index `at`, if it uses a helper.
    pub(super) fn effects(&self, tokens: &[Token<'_>], at: usize) -> Option<CallEffects<'c>> {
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

    /// Finds each `name(...) {...}`. The search goes on inside other braces, such as a namespace's.
    fn find_functions(&mut self, tokens: &[Token<'c>]) {
        let (mut name, mut at) = (None, 0);
        while let Some(token) = tokens.get(at) {
            let is_group = token.text == "(" || (token.text == "{" && name.is_some());
            let end = if is_group { group_end(tokens, at) } else { at + 1 };
            match (token.text, at.checked_sub(1).map(|before| &tokens[before])) {
                ("(", Some(before)) if before.category == Category::Name => name = Some(before),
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
        let may_exit = statements::may_exit(body);
        let jump = body.iter().map(|token| token.text).find(|&it| it == "return" || it == "goto");
        helper.effects.merge(CallEffects { may_exit, jump, ..CallEffects::default() }, is_macro);
        for (at, token) in
            body.iter().enumerate().filter(|(_, token)| token.category == Category::Name)
        {
            match CallEffects::of_builtin(body, at, self.prefix) {
                Some(effects) => _ = helper.effects.merge(effects, is_macro),
                None => {
                    let is_call = is_call(body, at) || (is_macro && body.len() == 1);
                    self.users.entry(token.text).or_default().push((name.text, is_call));
                }
            }
        }
    }

    /// Gives each helper the effects of those that it uses, up to a fixed point. Effects are only
    /// ever added, so this ends even if helpers are recursive.
    fn propagate_effects(&mut self) {
        let mut changed: Vec<&str> = self.by_name.keys().copied().collect();
        while let Some(name) = changed.pop() {
            let used = self.by_name[name];
            for &(user, is_call) in self.users.get(name).into_iter().flatten() {
                if let Some(helper) = self.by_name.get_mut(user)
                    && (used.is_macro || is_call)
                    && helper.effects.merge(used.effects, helper.is_macro)
                {
                    changed.push(user);
                }
            }
        }
    }
}

/// Returns the index after the bracket that closes the one at `start`.
fn group_end(tokens: &[Token<'_>], start: usize) -> usize {
    let mut depth = 0;
    let closes = |token: &Token<'_>| {
        depth += depth_change(token.text);
        depth == 0
    };
    tokens[start..].iter().position(closes).map_or(tokens.len(), |length| start + length + 1)
}
