//! The Rust compiler's own lexer, with its tokens named as in `examples/grammars/rust_full.toml`.

use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind, strip_shebang, tokenize};
use std::ops::Range;

/// The names of the kinds in the grammar, in order.
pub const NAMES: [&str; 15] = [
    "SPACE",
    "PUNCTUATION",
    "SHEBANG",
    "DOC_COMMENT",
    "COMMENT",
    "UNKNOWN_PREFIX",
    "NAME",
    "RAW_NAME",
    "LIFETIME",
    "CHAR",
    "STRING",
    "RAW_STRING",
    "FLOAT",
    "INTEGER",
    "error",
];

/// An index in [`NAMES`].
#[derive(Clone, Copy)]
pub enum Kind {
    Space,
    Punctuation,
    Shebang,
    DocComment,
    Comment,
    UnknownPrefix,
    Name,
    RawName,
    Lifetime,
    Char,
    String,
    RawString,
    Float,
    Integer,
    Error,
}

/// Calls `emit` with each token. The compiler strips a byte-order mark and a shebang before it
/// calls its lexer, and so does this.
#[inline(always)]
pub fn scan(text: &str, mut emit: impl FnMut(Kind, Range<usize>)) {
    let mut start = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    if let Some(length) = strip_shebang(&text[start..]) {
        emit(Kind::Shebang, start..start + length);
        start += length;
    }
    for token in tokenize(&text[start..], FrontmatterAllowed::No) {
        let end = start + token.len as usize;
        emit(kind(token.kind), start..end);
        start = end;
    }
}

#[inline(always)]
fn kind(kind: TokenKind) -> Kind {
    use LiteralKind as L;
    use TokenKind as T;
    match kind {
        T::Whitespace => Kind::Space,
        T::Unknown | T::InvalidIdent | T::BlockComment { terminated: false, .. } => Kind::Error,
        T::LineComment { doc_style } | T::BlockComment { doc_style, .. } => {
            doc_style.map_or(Kind::Comment, |_| Kind::DocComment)
        }
        T::UnknownPrefix | T::UnknownPrefixLifetime | T::GuardedStrPrefix => Kind::UnknownPrefix,
        T::Ident => Kind::Name,
        T::RawIdent => Kind::RawName,
        T::Lifetime { .. } | T::RawLifetime => Kind::Lifetime,
        T::Literal { kind, .. } => match kind {
            L::Char { .. } | L::Byte { .. } => Kind::Char,
            L::Str { .. } | L::ByteStr { .. } | L::CStr { .. } => Kind::String,
            L::RawStr { .. } | L::RawByteStr { .. } | L::RawCStr { .. } => Kind::RawString,
            L::Float { .. } => Kind::Float,
            L::Int { .. } => Kind::Integer,
        },
        _ => Kind::Punctuation,
    }
}
