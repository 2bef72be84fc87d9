//! A scratch folder in which commands run.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub const WORDS: &str = "%%\n[a-z]+ ECHO;\n[ \\n]\n";

pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        folder.write(name, contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lexgen"));
        command.args(arguments).current_dir(self.0.path()).stdin(Stdio::null());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn lexgen(&self, arguments: &[&str]) -> Run {
        run(&mut self.command(arguments))
    }

    pub fn piped(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        run(self.command(arguments).stdin(self.input(input)))
    }

    pub fn input(&self, input: impl AsRef<[u8]>) -> File {
        self.write("input", input);
        File::open(self.path("input")).unwrap()
    }

    /// Compiles a file with rustc alone, which must have nothing to say.
    pub fn rustc(&self, source: &str) -> Command {
        let program = self.path(&format!("program{}", std::env::consts::EXE_SUFFIX));
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        let compiled = run(rustc.arg(self.path(source)).args(["--edition", "2021", "-o"]).arg(&program));
        assert!(compiled.status == 0 && compiled.err.is_empty(), "{}", compiled.err);
        Command::new(program)
    }
}

pub fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

impl Run {
    /// Standard output, of a run that had nothing to complain of.
    #[track_caller]
    pub fn clean(self) -> String {
        assert!(self.status == 0 && self.err.is_empty(), "{}: {}", self.status, self.err);
        self.out
    }

    #[track_caller]
    pub fn fails(&self, status: i32, message: &str) {
        assert!(self.status == status && self.err.contains(message), "{}: {}", self.status, self.err);
    }
}
