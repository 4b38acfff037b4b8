//! Compiles a pattern to the NFA of `regex-automata`. The order of that NFA's alternatives defines
//! which match is preferred.

use super::syntax::{Group, Pattern};
use regex_automata::nfa::thompson::{NFA, WhichCaptures};
use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};
use std::collections::BTreeMap;

pub(super) struct Matcher {
    pub nfa: NFA,
    /// What to do on entering a group of the NFA, by its index.
    pub checks: BTreeMap<u32, Check>,
}

/// What the NFA cannot express, and holds as an empty group.
pub(super) enum Check {
    Ahead { inner: Matcher, negated: bool },
    Behind { inner: Matcher, negated: bool, max_length: usize },
    Backreference(String),
}

impl Matcher {
    pub fn new(pattern: &Pattern) -> Self {
        Matcher::of_part(pattern, &pattern.hir).0
    }

    /// Returns the matcher of `hir`, and a bound on the length of its matches.
    fn of_part(pattern: &Pattern, hir: &Hir) -> (Matcher, usize) {
        let mut checks = BTreeMap::new();
        let hir = extract_checks(pattern, hir, &mut checks);
        let which = match hir.properties().explicit_captures_len() {
            0 => WhichCaptures::None,
            _ => WhichCaptures::All,
        };
        let config = NFA::config().utf8(false).which_captures(which);
        let nfa = NFA::compiler().configure(config).build_from_hir(&hir);
        let max_length = hir.properties().maximum_len().unwrap_or(usize::MAX);
        (Matcher { nfa: nfa.expect("no size limit is set"), checks }, max_length)
    }
}

/// Returns `hir` with each look-around emptied, so that a loop treats it as it does `\b`.
fn extract_checks(pattern: &Pattern, hir: &Hir, checks: &mut BTreeMap<u32, Check>) -> Hir {
    let mut extract = |part: &Hir| extract_checks(pattern, part, checks);
    match hir.kind() {
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(extract).collect()),
        HirKind::Alternation(parts) => Hir::alternation(parts.iter().map(extract).collect()),
        HirKind::Repetition(it) => {
            Hir::repetition(Repetition { sub: extract(&it.sub).into(), ..*it })
        }
        HirKind::Capture(Capture { index, sub, .. }) => {
            let group =
                |sub: Hir| Hir::capture(Capture { index: *index, name: None, sub: sub.into() });
            let check = match pattern.groups.get(index) {
                None => return extract(sub),
                Some(Group::Named(_)) => return group(extract(sub)),
                Some(Group::Backreference(name)) => Check::Backreference(name.clone()),
                Some(&Group::LookAround { behind, negated }) => {
                    let (inner, max_length) = Matcher::of_part(pattern, sub);
                    match behind {
                        true => Check::Behind { inner, negated, max_length },
                        false => Check::Ahead { inner, negated },
                    }
                }
            };
            checks.insert(*index, check);
            group(Hir::empty())
        }
        _ => hir.clone(),
    }
}
