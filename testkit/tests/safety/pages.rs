//! Executable memory: its permissions, its release, and the fallback if it is denied.

use crate::{LINE, language, serial_lock};
use lexlift::{Builder, Engine};
use lexlift_testkit::{Setup, TestInput};
use std::{env, fs, process::Command, thread};

/// Returns the total size of the anonymous mappings whose permissions, such as `r-xp`, are
/// `wanted`.
fn mapped(wanted: fn(&str) -> bool) -> usize {
    let size = |line: &str| {
        let fields: Vec<&str> = line.split_whitespace().collect();
        let address = |hex| usize::from_str_radix(hex, 16).unwrap();
        let (start, end) = fields[0].split_once('-').unwrap();
        (fields[4] == "0" && wanted(fields[1])).then(|| address(end) - address(start))
    };
    fs::read_to_string("/proc/self/maps").unwrap().lines().filter_map(size).sum()
}

fn executable() -> usize {
    mapped(|permissions| permissions.contains('x'))
}

#[test]
fn no_page_is_writable_and_executable() {
    let _guard = serial_lock();
    let (before, rules) = (executable(), language());
    let build = || (0..10).map(|_| Setup::plain(Engine::Jit).build(&rules)).collect::<Vec<_>>();
    let assert_none = || assert_eq!(mapped(|permissions| permissions.contains("wx")), 0);
    let lexers = thread::scope(|scope| {
        let building = scope.spawn(build);
        while !building.is_finished() {
            assert_none();
        }
        building.join().unwrap()
    });
    assert_none();
    assert!(executable() > before, "the code of {} lexers is not in the map", lexers.len());
}

#[test]
fn ten_thousand_lexers_leak_no_memory() {
    let _guard = serial_lock();
    let count = env::var("LEXLIFT_LEXERS").map_or(10_000, |count| count.parse().unwrap());
    let rules = Builder::new().unicode(false).literal("A", "a").engine(Engine::Jit);
    let build_and_drop = |count: usize| {
        for _ in 0..count {
            assert_eq!(rules.clone().build().unwrap().tokens("aa").count(), 2);
        }
    };
    build_and_drop(20);
    let (code, all) = (executable(), mapped(|_| true));
    let heap = allocation_counter::measure(|| build_and_drop(count)).bytes_current;
    let grown = mapped(|_| true).saturating_sub(all);
    println!("{count} lexers: {heap} bytes left on the heap, {grown} more bytes mapped");
    assert_eq!((heap, executable()), (0, code));
    assert!(grown < 2 << 20, "{grown} more bytes are mapped");
}

#[allow(unsafe_code)]
fn prctl(option: i32, value: libc::c_ulong) -> i32 {
    const UNUSED: libc::c_ulong = 0;
    // SAFETY: the options used here take no pointers.
    unsafe { libc::prctl(option, value, UNUSED, UNUSED, UNUSED) }
}

/// The denial cannot be undone, so the test runs itself again in a child process.
#[test]
fn auto_falls_back_and_jit_fails_where_executable_memory_is_denied() {
    const IN_CHILD: &str = "LEXLIFT_DENY_EXECUTABLE_MEMORY";
    let _guard = serial_lock();
    if env::var_os(IN_CHILD).is_some() {
        assert_eq!(prctl(libc::PR_SET_MDWE, libc::PR_MDWE_REFUSE_EXEC_GAIN.into()), 0);
        return scan_without_executable_memory();
    }
    if prctl(libc::PR_GET_MDWE, 0) < 0 {
        return eprintln!("skipped: PR_SET_MDWE needs Linux 6.3, and qemu lacks it");
    }
    let mut child = Command::new(env::current_exe().unwrap());
    let output =
        child.arg("where_executable_memory_is_denied").env(IN_CHILD, "1").output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && printed.contains("1 passed"), "{printed}");
}

fn scan_without_executable_memory() {
    let (rules, input) = (language(), TestInput::new(LINE.repeat(100)));
    let error = rules.clone().engine(Engine::Jit).build().unwrap_err();
    assert!(error.to_string().contains("executable memory"), "{error}");

    let expected = input.tokens(&Setup::plain(Engine::Table).build(&rules));
    let auto = Setup::plain(Engine::Auto).with(|t| t.compile_after = Some(100)).build(&rules);
    for _ in 0..3 {
        assert!(input.tokens(&auto) == expected);
    }
    assert_eq!(auto.engine(), Engine::Table);
    assert!(auto.engine_reason().contains("executable memory"), "{}", auto.engine_reason());
}
