//! Writes each grammar again for logos and, in an optimised build, for re2c and flex if installed.

mod c_scanners;
#[path = "../src/grammar/mod.rs"]
mod grammar;
mod logos;
mod pattern;

use c_scanners::Generator;
use std::{env, fs, io, path::PathBuf, process::Command};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let mut generators = vec![];
    let mut versions = Vec::from_iter(version(&env::var("RUSTC").expect("cargo sets it")));
    if env::var("PROFILE").is_ok_and(|profile| profile == "release") {
        for generator in [Generator::Re2c, Generator::Flex] {
            if let Some(version) = version(generator.name()) {
                generators.push(generator);
                versions.push(version);
            }
        }
    }
    println!("cargo::rustc-env=TOOL_VERSIONS={}", versions.join(", "));

    let (mut items, mut table, mut c_files) = (String::new(), String::new(), Vec::new());
    let examples = grammar::EXAMPLES.map(|(name, _)| name);
    for name in examples.into_iter().chain([grammar::RUST_MODES, grammar::TEXT]) {
        let grammar = grammar::load(name);
        items += &logos::scanner(name, &grammar);
        table += &format!("({name:?}, \"logos\", Scanner::Rust(logos_{name}::scan)),\n");
        for generator in generators.iter().filter(|generator| generator.can_express(&grammar)) {
            let tool = generator.name();
            c_files.push(generator.generate(name, &grammar, &out)?);
            items += &format!(
                "unsafe extern \"C\" {{ fn {tool}_{name}(text: *mut u8, length: usize) -> u64; }}\n"
            );
            table += &format!("({name:?}, {tool:?}, Scanner::C({tool}_{name})),\n");
        }
    }
    if !c_files.is_empty() {
        cc::Build::new().files(c_files).warnings(false).compile("scanners");
    }
    let code = format!("{items}const SCANNERS: &[(&str, &str, Scanner)] = &[\n{table}];\n");
    fs::write(out.join("scanners.rs"), code)
}

/// The name and version of a tool, if it is installed.
fn version(tool: &str) -> Option<String> {
    let output = Command::new(tool).arg("--version").output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    output.status.success().then(|| text.split_whitespace().take(2).collect::<Vec<_>>().join(" "))
}
