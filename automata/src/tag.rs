//! The number by which a lexer's engines report a match. It is defined here because the crate that
//! assigns tags and the crate that generates code for them share no other dependency.

/// A rule's number, chosen so that one comparison tells an engine what to do with a match.
///
/// In ascending order: the three reserved tags, the special rules, the skipped rules, the plain rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub u32);

impl Tag {
    /// No match.
    pub const NONE: Tag = Tag(0);
    /// Unmatched text. As a mark of lanes, an offset at which the exact engine must decide.
    pub const ERROR: Tag = Tag(1);
    /// Only a mark of lanes: the first byte of a lane.
    pub const SEAM: Tag = Tag(2);
    /// The lowest tag of a rule.
    pub const FIRST_RULE: Tag = Tag(3);

    /// Returns the tag as an index into a table.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
