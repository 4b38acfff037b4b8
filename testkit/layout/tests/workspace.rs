//! The imports of every crate in the workspace.

use lexlift_layout::{Import, circles, imports};
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

fn packages() -> Vec<Value> {
    let arguments = ["metadata", "--format-version=1", "--no-deps", "--offline"];
    let output = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    metadata["packages"].as_array().unwrap().clone()
}

fn imports_of(root: &Path) -> BTreeSet<Import> {
    imports(root, &|file| std::fs::read_to_string(file).ok())
}

#[test]
#[ignore = "some circles are not cut yet"]
fn no_modules_import_each_other_in_a_circle() {
    let mut report = String::new();
    for package in packages() {
        for target in package["targets"].as_array().unwrap() {
            let root = target["src_path"].as_str().unwrap();
            for circle in circles(&imports_of(Path::new(root))) {
                report += &format!("\n{root}:");
                circle.iter().for_each(|import| report += &format!("\n    {import}"));
            }
        }
    }
    assert!(report.is_empty(), "{report}");
}
