//! Two automata that read the same text.

use super::Language;
use super::machine::Machine;
use crate::{Budget, ByteClasses, Error, StateId};

type Pair = (StateId, StateId);

pub(super) struct Product<'a> {
    left: &'a Language,
    right: &'a Language,
    /// Whether a string belongs, given whether each side has it. False if neither does.
    combine: fn(bool, bool) -> bool,
}

impl<'a> Product<'a> {
    pub fn new(left: &'a Language, right: &'a Language, combine: fn(bool, bool) -> bool) -> Self {
        Product { left, right, combine }
    }

    /// The pair is dead as soon as a side that it cannot do without is.
    fn pair(&self, left: StateId, right: StateId) -> Pair {
        let hopeless = left == StateId::DEAD && !(self.combine)(false, true)
            || right == StateId::DEAD && !(self.combine)(true, false);
        if hopeless { Pair::default() } else { (left, right) }
    }
}

impl Machine for Product<'_> {
    type State = Pair;

    fn classes(&self) -> ByteClasses {
        self.left.dfa.classes.refined_by(&self.right.dfa.classes)
    }

    fn initial(&self, _: &mut Budget) -> Result<Pair, Error> {
        Ok(self.pair(self.left.start(), self.right.start()))
    }

    fn next(&self, &(left, right): &Pair, byte: u8, _: &mut Budget) -> Result<Pair, Error> {
        Ok(self.pair(self.left.dfa.next(left, byte), self.right.dfa.next(right, byte)))
    }

    fn is_final(&self, &(left, right): &Pair) -> bool {
        (self.combine)(self.left.accepts(left), self.right.accepts(right))
    }
}
