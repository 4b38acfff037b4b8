//! Scans on several threads.

mod agreement;
mod calling_thread;
mod closures;
mod speculation;

use lexlift::tuning::Tuning;
use lexlift::{Builder, Engine, Lexer, Rule};

/// Returns a lexer that speculates on every piece of `size` bytes, even on one thread.
fn in_pieces(rules: &Builder, size: usize) -> Lexer {
    let tuning = Tuning { piece_size: Some(size), ..Tuning::default() };
    rules.clone().engine(Engine::Table).tuning(tuning).build().unwrap()
}

fn words() -> Builder {
    Builder::new().regex("WORD", "[a-z]+").skip("SPACE", " +")
}

/// Returns rules for nested comments, and for strings with interpolated code.
fn nesting() -> Builder {
    words()
        .rule(Rule::literal("OPEN", "/*").modes(["INITIAL", "comment"]).push("comment").skip())
        .rule(Rule::literal("CLOSE", "*/").modes(["comment"]).pop().skip())
        .rule(Rule::regex("REMARK", "[^*/]+|.").modes(["comment"]).skip())
        .rule(Rule::literal("QUOTE", "'").push("string"))
        .rule(Rule::literal("UNQUOTE", "'").modes(["string"]).pop())
        .rule(Rule::regex("TEXT", "[^'{]+").modes(["string"]))
        .rule(Rule::literal("LEFT", "{").modes(["INITIAL", "string"]).push("INITIAL"))
        .rule(Rule::literal("RIGHT", "}").pop())
}

/// Returns about `length` bytes of randomly chosen `parts`.
fn mix(parts: &[&str], length: usize) -> String {
    let mut text = String::new();
    for byte in lexlift_testkit::random_bytes(1, length) {
        if text.len() < length {
            text += parts[usize::from(byte) % parts.len()];
        }
    }
    text
}
