//! What regex-syntax will spend on a pattern, known before it starts.
//!
//! Two bytes such as `\w` become kilobytes of ranges, and folding the case of a wide class visits
//! each character in it. Neither can be interrupted, so both are paid for in advance.

use super::Syntax;
use regex_syntax::ast::{self, Ast, ClassSetItem, Flag, Flags};

const PER_NODE: usize = 40;
const PER_UNICODE_CLASS: usize = 10_000;
const FOLDING_A_NAMED_CLASS: usize = 150_000;
const FOLDING_EVERYTHING: usize = 0x11_0000;

pub(super) fn of_translating(ast: &Ast, syntax: &Syntax) -> usize {
    let meter = Meter { unicode: syntax.unicode, folds: syntax.ignore_case, steps: 0 };
    ast::visit(ast, meter).unwrap_or_else(|never| match never {})
}

/// A flag that is once turned on counts as on from there, which can only overestimate.
struct Meter {
    unicode: bool,
    folds: bool,
    steps: usize,
}

impl Meter {
    fn note_flags(&mut self, flags: &Flags) {
        self.unicode |= flags.flag_state(Flag::Unicode) == Some(true);
        self.folds |= flags.flag_state(Flag::CaseInsensitive) == Some(true);
    }

    fn add(&mut self, to_look_up: usize, to_fold: usize) {
        let unicode_steps = to_look_up + if self.folds { to_fold } else { 0 };
        self.steps =
            self.steps.saturating_add(PER_NODE + if self.unicode { unicode_steps } else { 0 });
    }

    fn add_named_class(&mut self, negated: bool) {
        self.add(
            PER_UNICODE_CLASS,
            if negated { FOLDING_EVERYTHING } else { FOLDING_A_NAMED_CLASS },
        );
    }
}

impl ast::Visitor for Meter {
    type Output = usize;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<usize, Self::Err> {
        Ok(self.steps)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        match ast {
            Ast::Flags(set) => self.note_flags(&set.flags),
            Ast::Group(group) => group.flags().into_iter().for_each(|flags| self.note_flags(flags)),
            Ast::ClassPerl(_) => self.add(PER_UNICODE_CLASS, 0),
            Ast::ClassUnicode(_) => self.add_named_class(false),
            _ => {}
        }
        self.add(0, 0);
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Self::Err> {
        match item {
            ClassSetItem::Perl(class) => self.add_named_class(class.negated),
            ClassSetItem::Unicode(class) => self.add_named_class(class.is_negated()),
            ClassSetItem::Range(range) => {
                self.add(0, range.end.c as usize - range.start.c as usize)
            }
            ClassSetItem::Bracketed(class) if class.negated => self.add(0, FOLDING_EVERYTHING),
            ClassSetItem::Ascii(class) if class.negated => self.add(0, FOLDING_EVERYTHING),
            _ => self.add(0, 0),
        }
        Ok(())
    }
}
