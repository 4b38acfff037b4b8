//! What lexlift does to the process that it runs in. This is a program of its own because it counts
//! allocations and reads the memory map.

mod allocation;
mod guard_pages;
#[cfg(target_os = "linux")]
mod pages;
mod sharing;

use lexlift::{Builder, Rule};
use std::sync::{Mutex, MutexGuard};

/// Tests take turns, so that what one maps is not blamed on another.
fn serial_lock() -> MutexGuard<'static, ()> {
    static LOCK: Mutex<()> = Mutex::new(());
    LOCK.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

/// Keywords, operators and each kind of vector loop.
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

/// The same, with rules that look to either side, and a mode.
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
