use crate::{Import, Order, circles, imports};
use std::collections::BTreeSet;
use std::path::Path;

fn imports_of(source: &str) -> BTreeSet<Import> {
    imports(Path::new("lib.rs"), &|_| Some(source.to_owned()))
}

fn circles_of(source: &str) -> Vec<String> {
    let describe = |circle: &Vec<&Import>| {
        circle.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")
    };
    circles(&imports_of(source)).iter().map(describe).collect()
}

#[test]
fn a_circle_is_found_however_the_import_is_written() {
    for back in [
        "use crate::a::A;",
        "use super::a::{A as Other};",
        "use crate::A;",
        "use crate::*; fn f(_: A) {}",
        "use crate::a::{self}; fn f(_: a::A) {}",
        "fn f() { crate::a::A::new(); }",
        "fn f() { use crate::a::A; }",
        "fn f() { vec![(1, super::A::new())]; }",
        "pub use crate::a::A; fn f(_: Vec<A>) {}",
    ] {
        let source = format!("pub use a::A; mod a {{ use crate::b::B; }} mod b {{ {back} }}");
        assert_eq!(circles_of(&source), ["a uses b::B; b uses a::A"], "{back}");
    }
}

#[test]
fn a_circle_can_run_through_a_parent_or_between_folders() {
    assert_eq!(
        circles_of("mod a { use b::B; mod b { use super::A; } }"),
        ["a uses a::b::B; a::b uses a::A"]
    );
    assert_eq!(
        circles_of(
            "mod a { mod x { use crate::b::x::X; } mod y {} }
             mod b { mod x {} mod y { use crate::a::y::Y; } }"
        ),
        ["a::x uses b::x::X; b::y uses a::y::Y"]
    );
}

#[test]
fn re_exports_unit_tests_and_other_crates_are_not_imports() {
    let source = "mod a {
        pub use b::b;
        use std::fmt;
        mod b { use super::A; pub(in crate::a) fn b() {} }
        #[cfg(test)] mod tests { use crate::c::C; }
    }
    mod c { use crate::a::b; fn f() { crate::a::b(); } }";
    let found: Vec<_> = imports_of(source).iter().map(ToString::to_string).collect();
    assert_eq!(found, ["a::b uses a::A", "c uses a::b::b"]);
    assert!(circles_of(source).is_empty());
}

#[test]
fn an_order_allows_only_later_layers() {
    let imports = imports_of(
        "mod a { use crate::{b::B, c::C, d::D}; } mod b { use crate::c::C; }
         mod c { use crate::a::A; } mod d {}",
    );
    let violations = Order::parse("a > b, c").violations("", &imports);
    let found: Vec<_> = violations.iter().map(ToString::to_string).collect();
    assert_eq!(found, ["a uses d::D", "b uses c::C", "c uses a::A"]);
}

#[test]
fn a_path_through_the_root_is_told_apart() {
    let imports =
        imports_of("pub use a::A; mod a {} mod b { use crate::A; } mod c { use crate::a::A; }");
    let found: Vec<_> = imports.iter().map(|i| (i.from.as_str(), i.through_root)).collect();
    assert_eq!(found, [("b", true), ("c", false)]);
}

#[test]
fn every_file_of_a_module_is_read() {
    let files = [
        ("src/lib.rs", "mod a; mod b;"),
        ("src/a.rs", r#"#[cfg_attr(unix, path = "unix.rs")] mod os; #[path = "x.rs"] mod y;"#),
        ("src/a/os.rs", "use crate::b::Usual;"),
        ("src/unix.rs", "use crate::b::Unix;"),
        ("src/x.rs", "use crate::b::X;"),
        ("src/b/mod.rs", ""),
    ];
    let read = |path: &Path| {
        files.iter().find(|file| Path::new(file.0) == path).map(|file| file.1.to_owned())
    };
    let found: Vec<_> =
        imports(Path::new("src/lib.rs"), &read).iter().map(ToString::to_string).collect();
    assert_eq!(found, ["a::os uses b::Unix", "a::os uses b::Usual", "a::y uses b::X"]);
}
