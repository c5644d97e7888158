//! The toolkit as a stranger gets it: one dependency, from git.

use std::path::Path;
use std::process::Command;

#[test]
#[ignore = "needs git and the registry, and tests what is committed"]
fn a_crate_with_one_dependency_builds_and_runs() {
    run_calculator("regex_grammar");
}

#[test]
#[ignore = "needs git and the registry, and tests what is committed"]
fn the_dependency_may_have_another_name() {
    run_calculator("equations");
}

fn run_calculator(dependency: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let manifest = format!(
        "[package]\nname = 'calc'\nedition = '2021'\n\n[dependencies]\n\
         {dependency} = {{ package = 'regex-grammar', git = 'file://{}' }}\n",
        root.display()
    );
    std::fs::write(folder.path().join("Cargo.toml"), manifest).unwrap();
    std::fs::create_dir(folder.path().join("src")).unwrap();
    let source = include_str!("../../tests/toolkit/calc.rs").replace("regex_grammar", dependency);
    std::fs::write(folder.path().join("src/main.rs"), source).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    let output = cargo.args(["run", "--quiet"]).current_dir(&folder).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let message = "1:5: expected number, \"-\", \"(\" or \"max\", found \"*\"\n";
    assert_eq!(String::from_utf8_lossy(&output.stdout), message);
}
