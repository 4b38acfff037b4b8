//! Describes the machine and the tools that a run used.

use lexlift_benches::TOOL_VERSIONS;
use std::{env, fs, thread};

/// Sets of x86 vector instructions, widest first, each with the flags that lexlift asks for.
const VECTOR_SETS: [(&str, &[&str]); 3] = [
    ("AVX-512", &["avx512bw", "avx512_vbmi2", "bmi1", "popcnt"]),
    ("AVX2", &["avx2"]),
    ("SSSE3", &["ssse3"]),
];

pub fn describe(rounds: usize) -> String {
    let mut facts = Vec::from_iter(processor());
    if let (Some(family), Some(model)) = (cpu_info("cpu family"), cpu_info("model")) {
        facts.push(format!("family {family} model {model}"));
    }
    facts.extend(vector_instructions());
    let cores = thread::available_parallelism().map_or(1, usize::from);
    facts.push(format!("{cores} {}cores", if has_flag("hypervisor") { "virtual " } else { "" }));
    facts.push(format!("{} {}", env::consts::ARCH, env::consts::OS));
    format!("Machine: {}.\nTools: {TOOL_VERSIONS}. Rounds: {rounds}.\n", facts.join(", "))
}

pub fn processor() -> Option<String> {
    cpu_info("model name")
}

/// The widest set of x86 vector instructions that lanes can use here.
pub fn vector_instructions() -> Option<String> {
    let widest = VECTOR_SETS.iter().find(|(_, flags)| flags.iter().copied().all(has_flag));
    widest.map(|(name, _)| name.to_string())
}

fn has_flag(flag: &str) -> bool {
    cpu_info("flags").is_some_and(|flags| flags.split(' ').any(|found| found == flag))
}

/// A field of `/proc/cpuinfo`, which only Linux has.
fn cpu_info(name: &str) -> Option<String> {
    let info = fs::read_to_string("/proc/cpuinfo").ok()?;
    let mut fields = info.lines().filter_map(|line| line.split_once(':'));
    fields.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim().to_owned())
}
