//! The imports of every crate in the workspace, against the orders in docs/architecture.md.

use lexlift_layout::{Import, Order, circles, imports};
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

const ARCHITECTURE: &str = include_str!("../../../docs/architecture.md");

/// The lines `scope: order` of the page's block of orders.
fn documented_orders() -> Vec<(&'static str, Order)> {
    let lines = ARCHITECTURE.lines().skip_while(|line| !line.starts_with("crates:"));
    let lines = lines.take_while(|line| !line.starts_with("```"));
    let split = |line: &'static str| line.split_once(':').expect("a scope and an order");
    let orders: Vec<_> =
        lines.map(split).map(|(scope, order)| (scope, Order::parse(order))).collect();
    assert!(
        orders.iter().any(|(scope, _)| *scope == "lexer/src"),
        "the block of orders is missing"
    );
    orders
}

fn packages() -> Vec<Value> {
    let arguments = ["metadata", "--format-version=1", "--no-deps", "--offline"];
    let output = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    metadata["packages"].as_array().unwrap().clone()
}

fn in_workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn imports_of(root: &Path) -> BTreeSet<Import> {
    imports(root, &|file| std::fs::read_to_string(file).ok())
}

fn assert_no_faults(faults: &[String]) {
    assert!(faults.is_empty(), "see CONTRIBUTING.md on imports:\n{}", faults.join("\n"));
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let mut faults = Vec::new();
    for package in packages() {
        for target in package["targets"].as_array().unwrap() {
            let root = target["src_path"].as_str().unwrap();
            for circle in circles(&imports_of(Path::new(root))) {
                let steps: Vec<_> = circle.iter().map(ToString::to_string).collect();
                faults.push(format!("{root}: {}", steps.join("; ")));
            }
        }
    }
    assert_no_faults(&faults);
}

#[test]
fn published_crates_depend_only_on_later_ones() {
    let mut orders = documented_orders();
    orders.retain(|(scope, _)| *scope == "crates");
    let mut faults = Vec::new();
    for package in packages().iter().filter(|package| package["publish"].is_null()) {
        let from = package["name"].as_str().unwrap();
        for dependency in package["dependencies"].as_array().unwrap() {
            let to = dependency["name"].as_str().unwrap();
            let is_ours = dependency["path"].is_string() && dependency["kind"] != "dev";
            if is_ours && !orders.iter().any(|(_, order)| order.allows(from, to)) {
                faults.push(format!("{from} depends on {to}"));
            }
        }
    }
    assert_no_faults(&faults);
}

#[test]
fn modules_import_only_later_ones() {
    let mut faults = Vec::new();
    for (folder, order) in documented_orders().into_iter().filter(|(scope, _)| *scope != "crates") {
        let (package, below_src) = folder.split_once("/src").expect("a folder of sources");
        let parent = below_src.trim_start_matches('/').replace('/', "::");
        let imports = imports_of(&in_workspace(package).join("src/lib.rs"));
        let violations = order.violations(&parent, &imports);
        faults.extend(violations.iter().map(|import| format!("{folder}: {import}")));
        let exists = |name: &str| {
            let module = in_workspace(folder).join(name);
            module.is_dir() || module.with_extension("rs").is_file()
        };
        let missing = order.names().filter(|name| !exists(name));
        faults.extend(missing.map(|name| format!("{folder} has no module {name}")));
    }
    assert_no_faults(&faults);
}

/// `use crate::Lexer` would hide from a reader which layer is imported.
#[test]
fn imports_in_the_library_name_the_module() {
    let imports = imports_of(&in_workspace("lexer/src/lib.rs"));
    assert!(imports.iter().any(|import| import.from == "builder" && import.to == "lexer"));
    let through_root = imports.iter().filter(|import| import.through_root);
    assert_no_faults(
        &through_root.map(|import| format!("{import} through the root")).collect::<Vec<_>>(),
    );
}
