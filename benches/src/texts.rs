//! An input in memory, laid out so that every lexer scans the same bytes.

use std::{cell::RefCell, ops::Range, rc::Rc, str::Utf8Error};

/// re2c stops at a NUL, and flex needs two.
pub const PADDING: [u8; 2] = [0; 2];

/// One text or many, each scanned by itself. Clones share the bytes.
#[derive(Clone)]
pub struct Texts {
    /// Flex writes to its input, and then restores it.
    padded: Rc<RefCell<Vec<u8>>>,
    spans: Rc<[Range<usize>]>,
}

impl Texts {
    pub fn whole(text: &[u8]) -> Texts {
        Texts::new([text])
    }

    pub fn files(files: &[Vec<u8>]) -> Texts {
        Texts::new(files.iter().map(Vec::as_slice))
    }

    pub fn lines(text: &[u8]) -> Texts {
        Texts::new(text.split_inclusive(|&byte| byte == b'\n'))
    }

    fn new<'t>(texts: impl IntoIterator<Item = &'t [u8]>) -> Texts {
        let (mut padded, mut spans) = (Vec::new(), Vec::new());
        for text in texts {
            spans.push(padded.len()..padded.len() + text.len());
            padded.extend(text);
            padded.extend(PADDING);
        }
        Texts { padded: Rc::new(RefCell::new(padded)), spans: spans.into() }
    }

    pub fn bytes(&self) -> usize {
        self.spans.iter().map(Range::len).sum()
    }

    pub fn has_nul(&self) -> bool {
        self.digest(|text| text.contains(&0).into()) > 0
    }

    pub fn to_strings(&self) -> Result<Vec<String>, Utf8Error> {
        let padded = self.padded.borrow();
        self.spans.iter().map(|span| Ok(str::from_utf8(&padded[span.clone()])?.into())).collect()
    }

    /// Sums what `scan` gives for each text.
    #[inline]
    pub fn digest(&self, scan: impl Fn(&[u8]) -> u64) -> u64 {
        let padded = self.padded.borrow();
        self.spans.iter().map(|span| scan(&padded[span.clone()])).fold(0, u64::wrapping_add)
    }

    /// As `digest`, with the [`PADDING`] at the end of each text.
    pub fn digest_padded(&self, scan: impl Fn(&mut [u8]) -> u64) -> u64 {
        let mut padded = self.padded.borrow_mut();
        let one = |span: &Range<usize>| scan(&mut padded[span.start..span.end + PADDING.len()]);
        self.spans.iter().map(one).fold(0, u64::wrapping_add)
    }
}
