//! Numbers the kinds and the modes of a spec.

use crate::error::Error;
use crate::spec::{self, ERROR, EVERY_MODE, INITIAL, ModeChange, Spec};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A `Mode` is a `u16`.
const MAX_MODES: usize = 1 << 16;

/// A set of names, numbered from 0 in order of first appearance.
#[derive(Debug, Default)]
pub struct Names {
    list: Vec<Arc<str>>,
    numbers: FxHashMap<Arc<str>, usize>,
}

impl Names {
    fn with_capacity(count: usize) -> Self {
        let numbers = FxHashMap::with_capacity_and_hasher(count, Default::default());
        Names { list: Vec::with_capacity(count), numbers }
    }

    /// Returns the number of names.
    #[expect(clippy::len_without_is_empty, reason = "there is always `error` or `INITIAL`")]
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Returns the name with this number.
    pub fn name(&self, number: usize) -> Option<&str> {
        self.list.get(number).map(|name| &**name)
    }

    /// Returns the number of `name`.
    pub fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    fn add(&mut self, name: &str) {
        if self.number(name).is_none() {
            let name: Arc<str> = name.into();
            self.numbers.insert(name.clone(), self.list.len());
            self.list.push(name);
        }
    }
}

/// Numbers the names of the rules, and then `error`. Fails if the spec is empty, or if a name is
/// empty or reserved.
pub fn kinds(spec: &Spec) -> Result<Names, Error> {
    if spec.rules.is_empty() && spec.modes.is_empty() {
        return Err(spec.error("there are no rules"));
    }
    let mut kinds = Names::with_capacity(spec.rules.len() + 1);
    for (index, rule) in spec.rule_fields().enumerate() {
        let refuse = |why: &str| spec.in_rule(index, Error::new(why).at(rule.name.span.clone()));
        match rule.name() {
            "" => return Err(refuse("a rule needs a name")),
            ERROR => return Err(refuse("the name `error` is reserved for unmatched text")),
            name => kinds.add(name),
        }
    }
    kinds.add(ERROR);
    Ok(kinds)
}

/// Numbers the modes, `INITIAL` first. Fails if a rule has too many mode changes, or enters a mode that
/// is not declared and in which no rule is live.
pub fn modes(spec: &Spec) -> Result<Names, Error> {
    let mut modes = Names::default();
    modes.add(INITIAL);
    let mut has_every_mode_rule = false;
    for mode in
        spec.modes.iter().chain(spec.rule_fields().flat_map(|rule| rule.modes.iter().flatten()))
    {
        match mode.value.as_str() {
            EVERY_MODE => has_every_mode_rule = true,
            name => modes.add(name),
        }
    }
    for (index, rule) in spec.rule_fields().enumerate() {
        let pops = rule.changes.iter().filter(|change| matches!(change, ModeChange::Pop)).count();
        if pops > 1 || rule.changes.len() - pops > 1 {
            let error = Error::new("a rule takes only one of `begin` and `push`, and one `pop`");
            return Err(spec.in_rule(index, error));
        }
        let Some(target) = rule.target() else { continue };
        let name = target.value.as_str();
        if modes.number(name).is_none() && (name == EVERY_MODE || !has_every_mode_rule) {
            let nearest =
                spec::nearest(name, modes.list.iter().map(|mode| &**mode)).unwrap_or(INITIAL);
            let (name, nearest) = (name.escape_debug(), nearest.escape_debug());
            let error = Error::new(format!(
                "no rule is live in a mode `{name}`; the nearest is `{nearest}`"
            ));
            return Err(spec.in_rule(index, error.at(target.span.clone())));
        }
        modes.add(name);
    }
    if modes.len() > MAX_MODES {
        return Err(spec.error(format!("there are more than {MAX_MODES} modes")));
    }
    Ok(modes)
}
