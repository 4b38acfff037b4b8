//! Decodes input to UTF-8, if it has a byte-order mark (BOM) or the user names its encoding.
//!
//! No read here waits for more bytes than it needs, since the input may be interactive.

use encoding_rs::{Decoder, DecoderResult, UTF_8};
use std::collections::VecDeque;
use std::io::{self, Read};
use std::str::FromStr;

const BOMS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
const CHUNK: usize = 64 << 10;

#[derive(Clone, Copy)]
pub enum Encoding {
    /// Pass all bytes through, including a BOM.
    None,
    /// Use the encoding that a BOM names, or else this one. UTF-8 is passed through unchecked.
    Assume(&'static encoding_rs::Encoding),
}

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let name = name.to_ascii_lowercase();
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        match name.as_str() {
            "none" => Ok(Encoding::None),
            "auto" => Ok(Encoding::Assume(UTF_8)),
            label => (find(label).or_else(|| find(&label.replace('-', ""))))
                .map(Encoding::Assume)
                .ok_or("expected auto, none, or a name such as latin1, utf-16le or shift_jis"),
        }
    }
}

impl Encoding {
    /// Returns `bytes` without a BOM, or `None` if they need decoding.
    pub fn as_utf8(self, bytes: &[u8]) -> Option<&[u8]> {
        let (encoding, bom_length) = self.detect(bytes);
        (encoding == UTF_8).then(|| &bytes[bom_length..])
    }

    /// Returns the encoding of input that starts with `head`, and the length of its BOM.
    fn detect(self, head: &[u8]) -> (&'static encoding_rs::Encoding, usize) {
        match self {
            Encoding::None => (UTF_8, 0),
            Encoding::Assume(other) => encoding_rs::Encoding::for_bom(head).unwrap_or((other, 0)),
        }
    }
}

/// A reader that decodes `source` to UTF-8.
pub struct Decoded<R> {
    source: R,
    /// `Some` until `detect_bom` has run.
    requested: Option<Encoding>,
    /// `None` if bytes are passed through.
    decoder: Option<Decoder>,
    /// Bytes read from `source` and not yet decoded.
    raw: Vec<u8>,
    /// Decoded bytes not yet returned.
    ready: VecDeque<u8>,
    has_ended: bool,
    malformed: u64,
}

impl<R: Read> Decoded<R> {
    pub fn new(source: R, requested: Encoding) -> Self {
        let (raw, ready) = (Vec::new(), VecDeque::new());
        let requested = matches!(requested, Encoding::Assume(_)).then_some(requested);
        Decoded { source, requested, decoder: None, raw, ready, has_ended: false, malformed: 0 }
    }

    /// Returns the name of the encoding and the number of malformed sequences, if there were any.
    pub fn malformed_sequences(&self) -> Option<(&'static str, u64)> {
        let decoder = self.decoder.as_ref().filter(|_| self.malformed > 0)?;
        Some((decoder.encoding().name(), self.malformed))
    }

    pub fn source(&self) -> &R {
        &self.source
    }

    pub fn has_ended(&self) -> bool {
        self.has_ended && self.ready.is_empty()
    }

    /// Reads from `source` once, and appends to `raw`.
    fn read_source(&mut self, max_length: usize) -> io::Result<()> {
        let old_length = self.raw.len();
        self.raw.resize(old_length + max_length, 0);
        let read = self.source.read(&mut self.raw[old_length..]);
        self.raw.truncate(old_length + read.as_ref().map_or(0, |&length| length));
        self.has_ended = read? == 0;
        Ok(())
    }

    fn detect_bom(&mut self, requested: Encoding) -> io::Result<()> {
        let is_proper_prefix =
            |raw: &[u8], bom: &[u8]| raw.len() < bom.len() && bom.starts_with(raw);
        while !self.has_ended && BOMS.iter().any(|bom| is_proper_prefix(&self.raw, bom)) {
            self.read_source(4 << 10)?;
        }
        let (encoding, bom_length) = requested.detect(&self.raw);
        self.raw.drain(..bom_length);
        self.decoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        self.requested = None;
        self.decode();
        Ok(())
    }

    /// Decodes `raw` into `ready`.
    fn decode(&mut self) {
        let Some(decoder) = &mut self.decoder else {
            return self.ready.extend(self.raw.drain(..));
        };
        let (mut rest, mut output) = (&self.raw[..], [0; 4 << 10]);
        loop {
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(rest, &mut output, self.has_ended);
            rest = &rest[read..];
            self.ready.extend(&output[..written]);
            match result {
                DecoderResult::InputEmpty => return self.raw.clear(),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => {
                    self.ready.extend("\u{fffd}".as_bytes());
                    self.malformed += 1;
                }
            }
        }
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(requested) = self.requested {
            self.detect_bom(requested)?;
        }
        while self.ready.is_empty() && !self.has_ended {
            if self.decoder.is_none() {
                let length = self.source.read(buffer)?;
                self.has_ended = length == 0 && !buffer.is_empty();
                return Ok(length);
            }
            self.read_source(CHUNK)?;
            self.decode();
        }
        self.ready.read(buffer)
    }
}
