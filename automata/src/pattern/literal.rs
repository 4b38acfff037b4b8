//! Builds the pattern of a literal. Most rules are keywords and operators, which need no parser.

use super::{Syntax, cost};
use crate::{Budget, Error, Limit};
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir};

pub(super) fn hir(text: &str, syntax: &Syntax, budget: &mut Budget) -> Result<Hir, Error> {
    budget.check(Limit::Expansion, text.len())?;
    let nodes = if syntax.ignore_case { 1 + text.len() } else { 1 };
    budget.spend(nodes * cost::STEPS_PER_NODE + text.len())?;
    budget.reserve_for_pattern(nodes * cost::BYTES_PER_NODE + text.len())?;
    Ok(match (syntax.ignore_case, syntax.unicode) {
        (false, _) => Hir::literal(text.as_bytes()),
        (true, false) => Hir::concat(text.bytes().map(byte_in_any_case).collect()),
        (true, true) => Hir::concat(text.chars().map(character_in_any_case).collect()),
    })
}

fn byte_in_any_case(byte: u8) -> Hir {
    let cases = [byte.to_ascii_uppercase(), byte.to_ascii_lowercase()];
    Hir::class(Class::Bytes(ClassBytes::new(cases.map(|byte| ClassBytesRange::new(byte, byte)))))
}

fn character_in_any_case(c: char) -> Hir {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    class.case_fold_simple();
    Hir::class(Class::Unicode(class))
}
