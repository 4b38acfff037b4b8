//! Writes a pattern with only classes, groups and repeats, which logos, re2c and flex read alike.

use regex_syntax::hir::{Class, Hir, HirKind};

/// Bytes below `min_byte` are left out of classes.
pub fn portable(syntax: &Hir, min_byte: u8) -> String {
    let each =
        |parts: &[Hir]| parts.iter().map(|part| portable(part, min_byte)).collect::<Vec<_>>();
    match syntax.kind() {
        HirKind::Literal(literal) => literal.0.iter().map(|b| format!(r"[\x{b:02x}]")).collect(),
        HirKind::Class(class) => bytes(class, min_byte),
        HirKind::Capture(group) => portable(&group.sub, min_byte),
        HirKind::Concat(parts) => each(parts).concat(),
        HirKind::Alternation(parts) => format!("({})", each(parts).join("|")),
        HirKind::Repetition(repeat) if repeat.greedy => {
            let operator = match (repeat.min, repeat.max) {
                (0, Some(1)) => "?".to_owned(),
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (min, None) => format!("{{{min},}}"),
                (min, Some(max)) => format!("{{{min},{max}}}"),
            };
            format!("({}){operator}", portable(&repeat.sub, min_byte))
        }
        _ => panic!("not every peer can express {syntax}"),
    }
}

fn bytes(class: &Class, min_byte: u8) -> String {
    let class = match class {
        Class::Bytes(class) => class.clone(),
        Class::Unicode(class) => class.to_byte_class().expect("a class of ASCII"),
    };
    let ranges = class.iter().filter(|range| range.end() >= min_byte);
    let ranges = ranges.map(|r| format!(r"\x{:02x}-\x{:02x}", r.start().max(min_byte), r.end()));
    format!("[{}]", ranges.collect::<String>())
}
