//! Writes a pattern with only classes, groups and repeats, which logos, re2c and flex read alike.

use regex_syntax::hir::{Class, Hir, HirKind};

/// Values below `min_byte` are left out of classes. Flex cannot read a class of characters that
/// are not all ASCII.
pub fn portable(syntax: &Hir, min_byte: u8) -> String {
    let each =
        |parts: &[Hir]| parts.iter().map(|part| portable(part, min_byte)).collect::<Vec<_>>();
    match syntax.kind() {
        HirKind::Literal(literal) => literal.0.iter().map(|b| format!(r"[\x{b:02x}]")).collect(),
        HirKind::Class(class) => ranges(class, min_byte.into()),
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

fn ranges(class: &Class, min: u32) -> String {
    let ranges: Vec<(u32, u32)> = match class {
        Class::Bytes(class) => class.iter().map(|r| (r.start().into(), r.end().into())).collect(),
        Class::Unicode(class) => class.iter().map(|r| (r.start().into(), r.end().into())).collect(),
    };
    let escape = |value: u32| match value {
        ..=0xff => format!(r"\x{value:02x}"),
        _ => format!(r"\U{value:08x}"),
    };
    let ranges = ranges.into_iter().filter(|&(_, last)| last >= min);
    let ranges = ranges.map(|(first, last)| format!("{}-{}", escape(first.max(min)), escape(last)));
    format!("[{}]", ranges.collect::<String>())
}
