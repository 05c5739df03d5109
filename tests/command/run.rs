//! Runs `dlsp` in a folder, and checks what came of it.

use std::process::{Command, Stdio};

use crate::folder::Folder;

#[derive(Debug)]
pub(crate) struct Run {
    /// None when a signal ended it.
    pub(crate) status: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self::new();
        files.iter().for_each(|(name, text)| _ = folder.write(name, text));
        folder
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.prepared(env!("CARGO_BIN_EXE_dlsp"));
        command.args(arguments);
        command
    }

    pub(crate) fn dlsp(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// Runs a shell script in which `dlsp` is the program under test.
    #[cfg(unix)]
    pub(crate) fn shell(&self, script: &str) -> Run {
        let script = format!("dlsp() {{ \"$DLSP\" \"$@\"; }}\n{script}");
        Run::of(self.prepared("sh").args(["-c", &script]).env("DLSP", env!("CARGO_BIN_EXE_dlsp")))
    }

    fn prepared(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path()).stdin(Stdio::null()).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), out, err }
    }

    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "\n{}\n{}", self.out, self.err);
        self
    }

    /// Standard output is exactly this.
    #[track_caller]
    pub(crate) fn prints(self, expected: &str) -> Self {
        assert_eq!(self.out, expected, "\n{}", self.err);
        self
    }

    /// Standard output has this in it.
    #[track_caller]
    pub(crate) fn shows(self, part: &str) -> Self {
        assert!(self.out.contains(part), "{part:?} is not in\n{}", self.out);
        self
    }

    /// Standard error has this in it.
    #[track_caller]
    pub(crate) fn tells(self, part: &str) -> Self {
        assert!(self.err.contains(part), "{part:?} is not in\n{}", self.err);
        self
    }

    #[track_caller]
    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error} in\n{}\n{}", self.out, self.err))
    }
}
