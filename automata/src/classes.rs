//! Equivalence classes of bytes. An automaton treats all bytes of a class alike.

/// A partition of the 256 bytes. Classes are numbered in the order of their lowest byte.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ByteClasses {
    class_of: [u8; 256],
    count: usize,
}

impl ByteClasses {
    /// Groups the bytes that have the same key.
    #[doc(hidden)]
    pub fn by_key<K: std::hash::Hash + Eq>(mut key: impl FnMut(u8) -> K) -> Self {
        let mut class_ids = rustc_hash::FxHashMap::default();
        let class_of = std::array::from_fn(|byte| {
            let next_id = class_ids.len() as u8;
            *class_ids.entry(key(byte as u8)).or_insert(next_id)
        });
        ByteClasses { class_of, count: class_ids.len() }
    }

    /// Groups bytes like [`by_key`](Self::by_key), with an array in place of a hash table.
    pub(crate) fn by_small_key(key: impl Fn(u8) -> u8) -> Self {
        let (mut class_ids, mut count) = ([None; 256], 0);
        let class_of = std::array::from_fn(|byte| {
            *class_ids[usize::from(key(byte as u8))].get_or_insert_with(|| {
                count += 1;
                (count - 1) as u8
            })
        });
        ByteClasses { class_of, count }
    }

    /// Returns the common refinement: two bytes share a class only if they do in both inputs.
    pub(crate) fn refined_by(&self, other: &ByteClasses) -> Self {
        ByteClasses::by_key(|byte| (self.get(byte), other.get(byte)))
    }

    /// Returns the class of a byte.
    #[inline]
    pub fn get(&self, byte: u8) -> usize {
        usize::from(self.class_of[usize::from(byte)])
    }

    /// Returns the number of classes.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// Returns the class of every byte, indexed by byte.
    #[inline]
    pub fn as_table(&self) -> &[u8; 256] {
        &self.class_of
    }

    /// Returns the lowest byte of each class.
    pub fn representatives(&self) -> Vec<u8> {
        let mut lowest = Vec::with_capacity(self.count);
        for byte in 0..=255 {
            if self.get(byte) == lowest.len() {
                lowest.push(byte);
            }
        }
        lowest
    }

    /// Returns the most readable byte of each class, the most readable first. Examples that are
    /// shown to users are made of these.
    #[doc(hidden)]
    pub fn readable(&self) -> Vec<u8> {
        let preferred = [b'a'..=b'z', b'0'..=b'9', b'A'..=b'Z', b'!'..=b'~', b' '..=b' '];
        let bytes = preferred.into_iter().flatten().chain("\n\té".bytes()).chain(0..=255);
        let mut seen = [false; 256];
        bytes.filter(|&byte| !std::mem::replace(&mut seen[self.get(byte)], true)).collect()
    }
}
