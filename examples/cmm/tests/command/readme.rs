//! The README's commands print what it shows.

use std::process::Command;

const README: &str = include_str!("../../README.md");

/// The contents of the fenced blocks in `language`.
fn blocks(language: &str) -> impl Iterator<Item = &'static str> {
    let fenced = README.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| {
        let (tag, contents) = block.split_once('\n')?;
        (tag == language).then_some(contents)
    })
}

#[test]
fn the_examples_run_as_shown() {
    let scratch = tempfile::tempdir().unwrap();
    for file in blocks("c") {
        let name = file.split(' ').nth(1).expect("a file opens with its name in a comment");
        std::fs::write(scratch.path().join(name), file).unwrap();
    }

    let steps: Vec<_> = blocks("console").flat_map(|block| block.split("$ ").skip(1)).collect();
    assert!(!steps.is_empty());
    for step in steps {
        let (line, shown) = step.split_once('\n').unwrap();
        let mut words = line.split(' ');
        let mut command = match words.next().unwrap() {
            "cmm" => crate::cmm(),
            built if built.starts_with("./") => Command::new(scratch.path().join(built)),
            installed => Command::new(installed),
        };
        let output = command.args(words).current_dir(&scratch).output().unwrap();
        assert_eq!(output.status.success(), !shown.starts_with("error"), "{line}");
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(printed.trim_end(), shown.trim_end(), "{line}");
    }
}
