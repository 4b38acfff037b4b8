//! Finds the occurrences of a text, overlapping ones too, in input that may arrive a byte at a time.
//!
//! `memmem` does nearly all of the work. But it cannot go on from a partial match, and starting it again
//! within one would take quadratic time for a long text such as `aaa...a`. There the automaton of Knuth,
//! Morris and Pratt takes over, until no partial match is left.

use lexlift_automata::runtime::Haystack;
use memchr::memmem;

/// **Invariant:** the input before `at` ends with `needle[..matched]`, and with no longer start of the
/// needle that begins where an occurrence is still wanted.
pub(super) struct Occurrences {
    /// It is not empty.
    pub needle: Vec<u8>,
    /// By length of a start of the needle: that of its longest proper suffix which is a start too. It is
    /// filled when first needed.
    borders: Vec<usize>,
    /// An offset in the whole input.
    at: u64,
    matched: usize,
}

impl Occurrences {
    pub fn new(needle: Vec<u8>) -> Self {
        Occurrences { needle, borders: Vec::new(), at: 0, matched: 0 }
    }

    /// Returns the start of the first occurrence at or after `from`, which must not be less than in the
    /// last call. Adds the bytes that it reads to `steps`.
    pub fn first_from(
        &mut self,
        haystack: &Haystack<'_>,
        from: usize,
        steps: &mut u64,
    ) -> Option<usize> {
        let (text, length) = (haystack.text, self.needle.len());
        if self.at <= haystack.absolute(from) {
            (self.at, self.matched) = (haystack.absolute(from), 0);
        }
        let mut at = haystack.relative(self.at);
        let found = loop {
            if at < from + self.matched {
                self.matched = self.border(self.matched);
            } else if self.matched == length {
                break Some(at - length);
            } else if at >= text.len() {
                break None;
            } else if self.matched == 0 && text.len() - at >= 2 * length {
                let rest = &text[at..];
                // Without an occurrence, one may still begin in the last bytes.
                let (read, matched) = memmem::find(rest, &self.needle)
                    .map_or((rest.len() - length + 1, 0), |start| (start + length, length));
                (at, self.matched) = (at + read, matched);
                *steps += (read + length) as u64;
            } else {
                while self.matched > 0 && self.needle[self.matched] != text[at] {
                    self.matched = self.border(self.matched);
                }
                self.matched += usize::from(self.needle[self.matched] == text[at]);
                (at, *steps) = (at + 1, *steps + 1);
            }
        };
        self.at = haystack.absolute(at);
        found
    }

    fn border(&mut self, length: usize) -> usize {
        let Occurrences { needle, borders, .. } = self;
        while borders.len() <= length {
            let Some(last) = borders.len().checked_sub(1).filter(|&last| last > 0) else {
                borders.push(0);
                continue;
            };
            let mut border = borders[last];
            while border > 0 && needle[border] != needle[last] {
                border = borders[border];
            }
            borders.push(border + usize::from(needle[border] == needle[last]));
        }
        borders[length]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_occurrence_is_found_however_the_text_arrives() {
        let strings = |length: usize| {
            (0..1 << length)
                .map(move |bits: u32| Vec::from_iter((0..length).map(|i| (bits >> i & 1) as u8)))
        };
        for (needle, text) in
            (1..=4).flat_map(strings).flat_map(|it| strings(9).map(move |text| (it.clone(), text)))
        {
            let expected = Vec::from_iter((0..9).filter(|&at| text[at..].starts_with(&needle)));
            for chunk in [1, 9] {
                let (mut occurrences, mut found) = (Occurrences::new(needle.clone()), Vec::new());
                for visible in (chunk..=9).step_by(chunk) {
                    let haystack = Haystack::whole(&text[..visible]);
                    let after = |found: &[usize]| found.last().map_or(0, |last| last + 1);
                    while let Some(at) = occurrences.first_from(&haystack, after(&found), &mut 0) {
                        found.push(at);
                    }
                }
                assert_eq!(found, expected, "{needle:?} in {text:?}");
            }
        }
    }
}
