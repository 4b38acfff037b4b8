//! The calling thread finishes a scan with no help from any other.

use crate::words;
use std::sync::{Arc, Barrier, mpsc};
use std::{process::Command, thread, time::Duration};

const WORDS: usize = 300_000;

fn count(threads: usize) -> usize {
    let (lexer, input) = (words().build().unwrap(), "ab ".repeat(WORDS));
    lexer.threads(threads).map(&input, |piece| piece.count()).unwrap().into_iter().sum()
}

#[test]
fn a_scan_finishes_while_the_global_pool_is_busy() {
    let workers = rayon_core::current_num_threads();
    let (busy, done) = (Arc::new(Barrier::new(workers + 1)), Arc::new(Barrier::new(workers + 1)));
    let barriers = [busy.clone(), done.clone()];
    rayon_core::spawn_broadcast(move |_| barriers.iter().for_each(|barrier| _ = barrier.wait()));
    busy.wait();
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send([count(2), count(0)]));
    let counts = receiver.recv_timeout(Duration::from_secs(120));
    done.wait();
    assert_eq!(counts, Ok([WORDS; 2]));
}

#[test]
fn a_pool_of_one_keeps_the_scan_on_its_thread() {
    let pool = rayon_core::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let (lexer, input) = (words().build().unwrap(), "ab ".repeat(WORDS));
    let indices = pool.install(|| lexer.threads(0).map(&input, |_| pool.current_thread_index()));
    let indices = indices.unwrap();
    assert!(indices.len() > 1 && indices.iter().all(|&index| index == Some(0)), "{indices:?}");
}

/// The test runs itself again in a child process, with a stack size for threads that no system
/// grants.
#[test]
#[cfg_attr(not(target_arch = "x86_64"), ignore = "an emulated program cannot run itself")]
fn a_scan_finishes_where_no_thread_can_start() {
    const STACK: (&str, &str) = ("RUST_MIN_STACK", "4000000000000000000");
    if std::env::var(STACK.0).is_ok_and(|size| size == STACK.1) {
        assert!(thread::Builder::new().spawn(|| ()).is_err());
        return assert_eq!([count(2), count(0), count(8)], [WORDS; 3]);
    }
    let mut again = Command::new(std::env::current_exe().unwrap());
    again.args(["--test-threads=1", "where_no_thread_can_start"]).env(STACK.0, STACK.1);
    let output = again.output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
}
