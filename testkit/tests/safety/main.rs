//! Memory safety and use of memory. These tests have a binary of their own because they count
//! allocations and read the memory map of the process.

mod allocation;
mod guard_pages;
#[cfg(target_os = "linux")]
mod pages;
mod sharing;

use lexlift::{Builder, Rule};
use std::sync::{Mutex, MutexGuard};

/// Makes tests run one at a time, so that one test's mappings are not counted in another.
fn serial_lock() -> MutexGuard<'static, ()> {
    static LOCK: Mutex<()> = Mutex::new(());
    LOCK.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

/// Returns rules with keywords, operators and each kind of vector loop.
fn language() -> Builder {
    Builder::new()
        .literal("IF", "if")
        .literal("LONG", "sixteen_letters_")
        .regex("NAME", "[a-z_é][a-z0-9_é]*")
        .regex("NUMBER", r"[0-9]+(\.[0-9]+)?")
        .regex("STRING", r#""([^"\\]|\\.)*""#)
        .regex("BOUNDED", "%{1,100}")
        .regex("CYCLE", "(&~)+")
        .skip("COMMENT", "#[^\n]*")
        .skip("SPACE", "[ \t\n]+")
        .regex("SIGN", r"[(;]|<<?=?|\.\.\.")
}

/// Returns `language` plus rules with lookahead and lookbehind, and a second mode.
fn language_with_context() -> Builder {
    language()
        .regex("DIRECTIVE", "^@+$")
        .regex("MARK", r"\b!+\B")
        .rule(Rule::regex("CALL", "[a-z]+").followed_by(r" *\("))
        .rule(Rule::literal("OPEN", "[").modes(["*"]).push("raw"))
        .rule(Rule::regex("RAW", r"[^\[\]]+").modes(["raw"]).more())
        .rule(Rule::literal("CLOSE", "]").modes(["raw"]).pop())
}

const LINE: &str = "if (größe <<= 1.5... \"a \\\" b\" [x[y]] sixteen_letters_!! f (; # note\n@@\n";
