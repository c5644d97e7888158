//! A user's package, whose own code is built again and again while its dependencies stay built.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use wait4::Wait4;

use crate::project::root;
use crate::timing::timed_command;

#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    Ours,
    Lalrpop,
}

pub struct Package {
    pub name: &'static str,
    pub tool: Tool,
    /// The name and the text of each file under `src`.
    pub files: Vec<(&'static str, String)>,
}

/// Of Cargo and all that it runs.
#[derive(Clone, Copy)]
pub struct Cost {
    pub processor_seconds: f64,
    pub wall_seconds: f64,
    /// Of the largest process. This one counts too, as it was when it started Cargo.
    pub peak_bytes: u64,
}

/// The packages lie beside this program, so that a later run finds their dependencies built.
fn home() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name("packages"))
}

impl Package {
    /// Builds in one of Cargo's own profiles, as it comes.
    pub fn build(&self, profile: &str) -> Result<Cost> {
        // A build with no grammar leaves nothing to do but the package's own code.
        self.write_project()?;
        self.write_sources(&[("main.rs", "fn main() {}".into())])?;
        timed_command(&mut self.cargo("build", profile)?)?;
        self.write_sources(&self.files)?;

        let start = Instant::now();
        let mut cargo = self.cargo("build", profile)?.stderr(Stdio::piped()).spawn()?;
        let said = cargo.stderr.take().map(std::io::read_to_string).transpose()?;
        let ended = cargo.wait4()?;
        ensure!(
            ended.status.success(),
            "cannot build {}:\n{}",
            self.name,
            said.unwrap_or_default()
        );
        Ok(Cost {
            processor_seconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
            wall_seconds: start.elapsed().as_secs_f64(),
            peak_bytes: ended.rusage.maxrss,
        })
    }

    /// What the program prints, once it is built.
    pub fn run(&self, profile: &str, argument: &str) -> Result<String> {
        Ok(timed_command(self.cargo("run", profile)?.args(["--", argument]))?.0)
    }

    fn cargo(&self, subcommand: &str, profile: &str) -> Result<Command> {
        let mut cargo = Command::new("cargo");
        cargo
            .args([subcommand, "--quiet", "--profile", profile])
            .current_dir(home()?.join(self.name));
        cargo.env("CARGO_TARGET_DIR", home()?.join("target")).env("CARGO_INCREMENTAL", "0");
        Ok(cargo)
    }

    fn write_project(&self) -> Result<()> {
        let (folder, name, library) =
            (home()?.join(self.name), self.name, root().join("regex-grammar"));
        let mut manifest = format!(
            "[workspace]\n[package]\nname = {name:?}\nedition = '2024'\n\
             [dependencies]\nregex-grammar.path = {library:?}\n"
        );
        fs::create_dir_all(&folder)?;
        if self.tool == Tool::Lalrpop {
            manifest += "lalrpop-util = '0.23'\nlogos = '0.16'\n\
                         [build-dependencies]\nlalrpop = { version = '0.23', default-features = false }\n";
            fs::write(folder.join("build.rs"), include_str!("../../programs/run_lalrpop.rs"))?;
        }
        fs::write(folder.join("Cargo.lock"), include_str!("../../Cargo.lock"))?;
        Ok(fs::write(folder.join("Cargo.toml"), manifest)?)
    }

    fn write_sources(&self, files: &[(&str, String)]) -> Result<()> {
        let folder = home()?.join(self.name).join("src");
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir(&folder)?;
        files.iter().try_for_each(|(name, text)| Ok(fs::write(folder.join(name), text)?))
    }
}
