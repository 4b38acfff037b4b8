//! Runs the Rust blocks of the README and of `docs/` as documentation tests.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Library;

#[cfg(doctest)]
#[doc = include_str!("../docs/editing.md")]
struct Editing;

#[cfg(doctest)]
#[doc = include_str!("../docs/streams.md")]
struct Streams;

#[cfg(doctest)]
#[doc = include_str!("../docs/flex.md")]
struct Flex;

#[cfg(doctest)]
#[doc = include_str!("../docs/limits.md")]
struct Limits;

#[cfg(doctest)]
#[doc = include_str!("../docs/architecture.md")]
struct Architecture;

#[test]
fn every_page_with_rust_code_is_included_above() {
    use std::fs;
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs")).unwrap() {
        let entry = entry.unwrap();
        let page = format!("docs/{}", entry.file_name().display());
        if page.ends_with(".md") && fs::read_to_string(entry.path()).unwrap().contains("```rust") {
            let include = format!("include_str!(\"../{page}\")");
            assert!(include_str!("guide.rs").contains(&include), "add {page} to examples/guide.rs");
        }
    }
}
