//! Translates each assertion of the pattern syntax into one-sided conditions.

use crate::condition::{Condition, Side};
use crate::pattern::byte_class;
use regex_syntax::hir::{Class, HirKind, Look};
use std::sync::LazyLock;

/// A conjunction: conditions that must all have the given answers.
pub(super) type Case = Vec<(Condition, bool)>;

static UNICODE_WORD: LazyLock<Class> =
    LazyLock::new(|| match regex_syntax::parse(r"\w").map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(class)) => class,
        _ => unreachable!("regex-syntax is built with its Unicode tables"),
    });

/// Returns the cases in which `look` holds. They are mutually exclusive.
pub(super) fn cases(look: Look) -> Vec<Case> {
    let behind = |bytes: &[(u8, u8)]| Condition::neighbour_in(Side::Behind, &byte_class(bytes));
    let ahead = |bytes: &[(u8, u8)]| Condition::neighbour_in(Side::Ahead, &byte_class(bytes));
    let (any, lf, cr) = (&[(0, 255)], &[(b'\n', b'\n')], &[(b'\r', b'\r')]);
    let not_lf = &[(0, b'\n' - 1), (b'\n' + 1, 255)];
    match look {
        Look::Start => vec![vec![(behind(any), false)]],
        Look::End => vec![vec![(ahead(any), false)]],
        Look::StartLF => vec![vec![(behind(not_lf), false)]],
        Look::EndLF => vec![vec![(Condition::line_end(), true)]],
        Look::StartCRLF => {
            vec![vec![(behind(not_lf), false)], vec![(behind(cr), true), (ahead(lf), false)]]
        }
        Look::EndCRLF => vec![
            vec![(ahead(any), false)],
            vec![(ahead(cr), true)],
            vec![(ahead(lf), true), (behind(cr), false)],
        ],
        _ => word_cases(look),
    }
}

/// Returns the cases of a word boundary assertion.
fn word_cases(look: Look) -> Vec<Case> {
    const YES: Option<bool> = Some(true);
    const NO: Option<bool> = Some(false);
    // For each case: whether a word character must come before, and after. `None` allows either.
    let wanted: &[[Option<bool>; 2]] = match look {
        Look::WordAscii | Look::WordUnicode => &[[YES, NO], [NO, YES]],
        Look::WordAsciiNegate | Look::WordUnicodeNegate => &[[YES, YES], [NO, NO]],
        Look::WordStartAscii | Look::WordStartUnicode => &[[NO, YES]],
        Look::WordEndAscii | Look::WordEndUnicode => &[[YES, NO]],
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => &[[NO, None]],
        _ => &[[None, NO]],
    };
    let ascii_word = byte_class(&[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')]);
    let unicode = regex_syntax::hir::LookSet::singleton(look).contains_word_unicode();
    let word = if unicode { &*UNICODE_WORD } else { &ascii_word };
    let case = |answers: &[Option<bool>; 2]| {
        let sides = [Side::Behind, Side::Ahead].into_iter().zip(*answers);
        sides
            .filter_map(|(side, answer)| Some((Condition::neighbour_in(side, word), answer?)))
            .collect()
    };
    wanted.iter().map(case).collect()
}
