//! Short cases, many to a file. `tests/cbc/README.md` gives the format.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::support::{Finished, assert_none, cbc, files, run};

#[derive(Default)]
pub struct Case {
    pub title: String,
    pub options: String,
    sections: BTreeMap<String, String>,
}

impl Case {
    pub fn all(folder: &str) -> Vec<Self> {
        let (mut cases, mut section) = (Vec::<Self>::new(), String::new());
        for path in files(folder, "txt") {
            for line in std::fs::read_to_string(&path).unwrap().lines() {
                if let Some(heading) = line.strip_prefix("=== ") {
                    let (title, options) = heading.split_once(" | ").unwrap_or((heading, ""));
                    let title = format!("{}: {title}", path.file_name().unwrap().display());
                    cases.push(Self { title, options: options.into(), ..Self::default() });
                    section = "file case".into();
                } else if let Some(name) = line.strip_prefix("--- ") {
                    assert!(
                        name.starts_with("file ")
                            || ["input", "output", "messages", "stderr"].contains(&name),
                        "{line}"
                    );
                    section = name.into();
                } else {
                    let text =
                        cases.last_mut().unwrap().sections.entry(section.clone()).or_default();
                    *text +=
                        &line.strip_suffix('∎').map_or_else(|| format!("{line}\n"), String::from);
                }
            }
        }
        cases
    }

    pub fn section(&self, name: &str) -> &str {
        self.sections.get(name).map_or("", String::as_str)
    }

    /// A new folder that holds its files.
    pub fn folder(&self) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in &self.sections {
            if let Some(path) = name.strip_prefix("file ").map(|name| folder.path().join(name)) {
                std::fs::create_dir_all(path.parent().unwrap()).unwrap();
                std::fs::write(path, text).unwrap();
            }
        }
        folder
    }

    fn run(&self, options: &[&str]) -> Finished {
        let (folder, mut command) = (self.folder(), cbc());
        command
            .current_dir(&folder)
            .args(options)
            .args(self.options.split_whitespace())
            .arg("case");
        run(&mut command, self.section("input"))
    }

    fn fault(&self, finished: &Finished, error_status: i32) -> Option<String> {
        let (output, messages, stderr) =
            (self.section("output"), self.section("messages"), self.section("stderr"));
        let reports = if stderr.is_empty() {
            matches(messages, &finished.errors)
        } else {
            stderr == finished.errors
        };
        let status =
            error_status * i32::from(messages.contains("error: ") || stderr.contains("error: "));
        (finished.output != output || !reports || finished.status != Some(status)).then(|| {
            let found =
                format!("status {:?}\n{}{}", finished.status, finished.output, finished.errors);
            format!(
                "{}\n--- expected status {status}\n{output}{messages}{stderr}--- found {found}",
                self.title
            )
        })
    }
}

/// Whether each message in `stderr` has the place and level of its line in `expected`, and holds
/// the rest of that line.
fn matches(expected: &str, stderr: &str) -> bool {
    const LEVELS: [&str; 3] = ["error: ", "warning: ", "note: "];
    let mut found: Vec<(String, &str)> = Vec::new();
    for line in stderr.lines() {
        if let Some(level) = LEVELS.iter().find(|level| line.starts_with(**level)) {
            found.push((level.to_string(), line));
        } else if let (Some(site), Some((head, _))) =
            (line.trim_start().strip_prefix("--> "), found.last_mut())
        {
            *head = format!("{site}: {head}");
        } else if found.is_empty() {
            return false;
        }
    }
    let agree = |(wanted, (head, message)): (&str, &(String, &str))| {
        wanted.strip_prefix(head).is_some_and(|part| message.contains(part))
    };
    expected.lines().count() == found.len() && expected.lines().zip(&found).all(agree)
}

/// Each case of C-BC, and its run. Some are slow, and the tests of compiled files need them too.
pub static C_BC: LazyLock<Vec<(Finished, Case)>> = LazyLock::new(|| {
    Case::all("tests/cbc/transcripts").into_iter().map(|case| (case.run(&[]), case)).collect()
});

#[test]
fn c_bc() {
    assert_none(C_BC.iter().filter_map(|(finished, case)| case.fault(finished, 1)));
}

#[test]
fn gnu() {
    let cases = Case::all("tests/gnu/transcripts");
    assert_none(cases.iter().filter_map(|case| case.fault(&case.run(&["--dialect", "gnu"]), 0)));
}

#[test]
fn dc() {
    let cases = Case::all("tests/dc/transcripts");
    assert_none(cases.iter().filter_map(|case| case.fault(&case.run(&["--dialect", "dc"]), 0)));
}
