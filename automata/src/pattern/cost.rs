//! Estimates the time and memory that regex-syntax will need to translate a pattern.
//!
//! Two bytes such as `\w` become kilobytes of ranges, a union of classes sorts all their ranges,
//! and case folding visits each character of a class. Translation cannot be interrupted, so its
//! cost is charged to the budget in advance.
//!
//! The *width* of a class is the number of characters that case folding visits: those in the ranges
//! that contain a cased letter.

use crate::{Budget, Error};
use regex_syntax::ast::{
    self, Ast, ClassPerl, ClassPerlKind, ClassSetBinaryOp, ClassSetItem, ClassUnicode,
    ClassUnicodeKind, Flag, Flags,
};

pub(super) const STEPS_PER_NODE: usize = 60;
pub(super) const BYTES_PER_NODE: usize = 176;
const STEPS_PER_RANGE: usize = 10;
const BYTES_PER_RANGE: usize = 8;
const RANGES_PER_PROPERTY: usize = 800;
/// The width assumed for a Unicode property.
const PROPERTY_WIDTH: usize = 150_000;
const MAX_WIDTH: usize = 0x11_0000;

/// Charges `budget` for translating `ast`, given the flags in effect at its start.
pub(super) fn charge(
    ast: &Ast,
    unicode: bool,
    ignore_case: bool,
    budget: &mut Budget,
) -> Result<(), Error> {
    ast::visit(
        ast,
        CostEstimator { budget, unicode, ignore_case, non_ascii_ranges: 0, widths: Vec::new() },
    )
}

/// Charges for each node as it is visited. Once a flag is turned on it counts as on to the end of
/// the pattern, which can only overestimate.
struct CostEstimator<'a> {
    budget: &'a mut Budget,
    unicode: bool,
    ignore_case: bool,
    /// The number of non-ASCII ranges listed in classes so far. Any union may have to sort them
    /// all.
    non_ascii_ranges: usize,
    /// The width so far of each open bracketed class.
    widths: Vec<usize>,
}

impl CostEstimator<'_> {
    fn apply_flags(&mut self, flags: &Flags) {
        self.unicode |= flags.flag_state(Flag::Unicode) == Some(true);
        self.ignore_case |= flags.flag_state(Flag::CaseInsensitive) == Some(true);
    }

    fn charge_table_lookup(&mut self, ranges: usize) -> Result<(), Error> {
        let ranges = if self.unicode { ranges } else { 0 };
        self.budget.spend(ranges * STEPS_PER_RANGE + self.non_ascii_ranges)?;
        self.budget.reserve_for_pattern(ranges * BYTES_PER_RANGE)
    }

    fn charge_case_folding(&mut self, width: usize) -> Result<(), Error> {
        self.budget.spend(if self.unicode && self.ignore_case { 2 * width } else { 0 })
    }

    /// Adds the width of a member to the innermost open class, if there is one.
    fn add_width(&mut self, width: usize, negated: bool) {
        if let Some(open) = self.widths.last_mut() {
            *open = if negated { MAX_WIDTH } else { MAX_WIDTH.min(*open + width) };
        }
    }

    fn perl_class(&mut self, class: &ClassPerl) -> Result<(), Error> {
        let (ranges, width) = match class.kind {
            ClassPerlKind::Space => (10, 0),
            ClassPerlKind::Digit => (80, 0),
            ClassPerlKind::Word => (RANGES_PER_PROPERTY, PROPERTY_WIDTH),
        };
        self.add_width(width, class.negated);
        self.charge_table_lookup(ranges)
    }

    fn property(&mut self, class: &ClassUnicode) -> Result<(), Error> {
        let name = match &class.kind {
            ClassUnicodeKind::OneLetter(_) => "",
            ClassUnicodeKind::Named(name) | ClassUnicodeKind::NamedValue { value: name, .. } => {
                name
            }
        };
        let letters: String = name.chars().filter(char::is_ascii_alphabetic).collect();
        let is_any = letters.to_ascii_lowercase().ends_with("any");
        let width = if is_any { MAX_WIDTH } else { PROPERTY_WIDTH };
        self.add_width(width, class.is_negated());
        self.charge_case_folding(width)?;
        // The `Age` property is the union of the tables of all Unicode versions up to the given
        // one.
        let is_age = name.contains(|c: char| c.is_ascii_digit());
        self.budget.spend(if is_age { 30 * RANGES_PER_PROPERTY * STEPS_PER_RANGE } else { 0 })?;
        self.charge_table_lookup(RANGES_PER_PROPERTY)
    }

    fn range(&mut self, low: char, high: char) -> Result<(), Error> {
        self.add_width(high as usize - low as usize + 1, false);
        self.non_ascii_ranges += usize::from(self.unicode && !high.is_ascii());
        // Inserting a range only shifts the others in memory, many in one step.
        self.budget.spend(self.non_ascii_ranges / 16)?;
        self.budget.reserve_for_pattern(BYTES_PER_RANGE)
    }

    fn close_bracket(&mut self, negated: bool) -> Result<(), Error> {
        let width = self.widths.pop().unwrap_or_default();
        self.add_width(width, negated);
        self.charge_case_folding(width)?;
        self.budget.spend(self.non_ascii_ranges)
    }
}

impl ast::Visitor for CostEstimator<'_> {
    type Output = ();
    type Err = Error;

    fn finish(self) -> Result<(), Error> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Error> {
        self.budget.spend(STEPS_PER_NODE)?;
        match ast {
            // Adjacent characters are merged into one node.
            Ast::Literal(_) if !self.ignore_case => return self.budget.reserve_for_pattern(4),
            Ast::Flags(set) => self.apply_flags(&set.flags),
            Ast::Group(group) => {
                group.flags().into_iter().for_each(|flags| self.apply_flags(flags))
            }
            Ast::ClassPerl(class) => self.perl_class(class)?,
            Ast::ClassUnicode(class) => self.property(class)?,
            Ast::ClassBracketed(_) => self.widths.push(0),
            _ => {}
        }
        self.budget.reserve_for_pattern(BYTES_PER_NODE)
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Error> {
        match ast {
            Ast::ClassBracketed(class) => self.close_bracket(class.negated),
            _ => Ok(()),
        }
    }

    /// Charges for a union, since branches that are all classes are merged one by one.
    fn visit_alternation_in(&mut self) -> Result<(), Error> {
        self.budget.spend(self.non_ascii_ranges)
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Error> {
        if let ClassSetItem::Bracketed(_) = item {
            self.widths.push(0);
        }
        self.budget.spend(STEPS_PER_NODE)
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Error> {
        match item {
            ClassSetItem::Literal(only) => self.range(only.c, only.c),
            ClassSetItem::Range(range) => self.range(range.start.c, range.end.c),
            ClassSetItem::Perl(class) => self.perl_class(class),
            ClassSetItem::Unicode(class) => self.property(class),
            ClassSetItem::Bracketed(class) => self.close_bracket(class.negated),
            ClassSetItem::Ascii(class) => {
                self.add_width(128, class.negated);
                self.charge_table_lookup(4)
            }
            ClassSetItem::Empty(_) | ClassSetItem::Union(_) => Ok(()),
        }
    }

    fn visit_class_set_binary_op_post(&mut self, _: &ClassSetBinaryOp) -> Result<(), Error> {
        self.charge_case_folding(self.widths.last().copied().unwrap_or_default())?;
        self.budget.spend(4 * (self.non_ascii_ranges + RANGES_PER_PROPERTY))
    }
}
