//! Visits the nodes of a syntax tree, each with the flags in effect there.

use regex_syntax::ast::{self, Ast, Flag};
use std::fmt;

const LETTERS: [(Flag, char); 7] = [
    (Flag::CaseInsensitive, 'i'),
    (Flag::MultiLine, 'm'),
    (Flag::DotMatchesNewLine, 's'),
    (Flag::SwapGreed, 'U'),
    (Flag::Unicode, 'u'),
    (Flag::CRLF, 'R'),
    (Flag::IgnoreWhitespace, 'x'),
];

/// The flags that are on. They display as in `(?is-mUuRx:...)`, with every flag named.
#[derive(Clone, Copy, Default)]
pub(crate) struct Flags(u8);

impl Flags {
    pub fn has(self, flag: Flag) -> bool {
        self.0 >> flag as u8 & 1 == 1
    }

    pub fn with(self, flag: Flag, is_on: bool) -> Flags {
        Flags(self.0 & !(1 << flag as u8) | u8::from(is_on) << flag as u8)
    }

    /// Returns whether `node` is a lazy repeat under these flags.
    pub fn is_lazy_repeat(self, node: &Ast) -> bool {
        matches!(node, Ast::Repetition(repeat) if repeat.greedy == self.has(Flag::SwapGreed))
    }

    fn after(self, changes: &ast::Flags) -> Flags {
        LETTERS.iter().fold(self, |flags, &(flag, _)| {
            changes.flag_state(flag).map_or(flags, |is_on| flags.with(flag, is_on))
        })
    }
}

impl fmt::Display for Flags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letters = |is_on: bool| -> String {
            LETTERS.iter().filter(|pair| self.has(pair.0) == is_on).map(|pair| pair.1).collect()
        };
        let off = letters(false);
        write!(f, "{}{}{off}", letters(true), if off.is_empty() { "" } else { "-" })
    }
}

/// Calls `visit` on each node before its children, without recursion. It does not enter classes.
pub(crate) fn nodes<'a>(ast: &'a Ast, mut flags: Flags, mut visit: impl FnMut(&'a Ast, Flags)) {
    enum Step<'a> {
        Enter(&'a Ast),
        /// The end of a group, after which these flags are in effect again.
        Restore(Flags),
    }
    let mut pending = vec![Step::Enter(ast)];
    while let Some(step) = pending.pop() {
        let node = match step {
            Step::Enter(node) => node,
            Step::Restore(outer) => {
                flags = outer;
                continue;
            }
        };
        visit(node, flags);
        match node {
            Ast::Flags(set) => flags = flags.after(&set.flags),
            Ast::Group(group) => {
                pending.extend([Step::Restore(flags), Step::Enter(&group.ast)]);
                flags = group.flags().map_or(flags, |changes| flags.after(changes));
            }
            Ast::Repetition(repeat) => pending.push(Step::Enter(&repeat.ast)),
            Ast::Concat(concat) => pending.extend(concat.asts.iter().rev().map(Step::Enter)),
            Ast::Alternation(choice) => pending.extend(choice.asts.iter().rev().map(Step::Enter)),
            _ => {}
        }
    }
}
