//! The product construction: two DFAs that read the same text.

use super::implicit::ImplicitDfa;
use crate::{Budget, ByteClasses, Dfa, Error, StateId};

type Pair = (StateId, StateId);

pub(super) struct Product<'a> {
    left: &'a Dfa,
    right: &'a Dfa,
    /// Maps whether each side accepts a string to whether the product does. It must return false if
    /// neither does.
    combine: fn(bool, bool) -> bool,
}

impl<'a> Product<'a> {
    pub fn new(left: &'a Dfa, right: &'a Dfa, combine: fn(bool, bool) -> bool) -> Self {
        Product { left, right, combine }
    }

    /// Returns the product state, which is the dead state if a side that must accept is dead.
    fn pair(&self, left: StateId, right: StateId) -> Pair {
        let is_dead = left == StateId::DEAD && !(self.combine)(false, true)
            || right == StateId::DEAD && !(self.combine)(true, false);
        if is_dead { Pair::default() } else { (left, right) }
    }
}

impl ImplicitDfa for Product<'_> {
    type State = Pair;

    fn classes(&self) -> ByteClasses {
        self.left.classes.refined_by(&self.right.classes)
    }

    fn start_state(&self, _: &mut Budget) -> Result<Pair, Error> {
        Ok(self.pair(self.left.start(0), self.right.start(0)))
    }

    fn next(&self, &(left, right): &Pair, byte: u8, _: &mut Budget) -> Result<Pair, Error> {
        Ok(self.pair(self.left.next(left, byte), self.right.next(right, byte)))
    }

    fn is_match(&self, &(left, right): &Pair) -> bool {
        (self.combine)(self.left.is_accepting(left), self.right.is_accepting(right))
    }
}
