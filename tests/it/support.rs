//! Running the binary on files in a scratch folder.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A working folder, and a cache of its own.
pub struct Project(tempfile::TempDir, tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap_or(Path::new("."))).unwrap();
        std::fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_morfa"));
        command.args(arguments).current_dir(self.0.path()).env("XDG_CACHE_HOME", self.1.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        let output = std::thread::scope(|scope| {
            // The program may end without reading it all.
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        Run {
            status: output.status.code().expect("killed by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Runs a pipeline, with `morfa` standing for the binary under test.
    #[track_caller]
    pub fn shell(&self, line: &str) -> String {
        let line = format!("morfa() {{ \"$0\" \"$@\"; }}; {line}");
        let mut command = Command::new("sh");
        command.args(["-ec", &line, env!("CARGO_BIN_EXE_morfa")]).current_dir(self.0.path());
        command.env("XDG_CACHE_HOME", self.1.path());
        let output = command.output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The one-line messages of `morfa check`.
    pub fn check(&self, arguments: &[&str]) -> String {
        self.run(&[&["check", "--message-format", "short"], arguments].concat()).stderr
    }

    pub fn analyze(&self, grammar: &str, word: &str) -> Vec<String> {
        self.look_up("analyze", grammar, word)
    }

    pub fn generate(&self, grammar: &str, analysis: &str) -> Vec<String> {
        self.look_up("generate", grammar, analysis)
    }

    fn look_up(&self, direction: &str, grammar: &str, input: &str) -> Vec<String> {
        let output = self.pipe(&[direction, "--exact", grammar], format!("{input}\n")).success();
        let results = output.lines().filter_map(|line| line.split('\t').nth(1));
        results.filter(|&result| result != "+?").map(str::to_owned).collect()
    }
}

/// Whether a peer's program can be run. CI must have it.
pub fn is_installed(tool: &str) -> bool {
    let is_there = Command::new(tool).arg("-h").output().is_ok();
    if !is_there {
        assert!(std::env::var_os("CI").is_none(), "CI needs `{tool}`: .ci/run installs it");
        // Written past the test harness, which would swallow it.
        let note = format!("note: a test was skipped, as `{tool}` is not installed\n");
        std::io::stderr().write_all(note.as_bytes()).unwrap();
    }
    is_there
}

impl Run {
    /// Standard output of a run that must have exited 0.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// Standard error of a run that must have exited 2.
    #[track_caller]
    pub fn failure(self) -> String {
        assert_eq!(self.status, 2, "{}{}", self.stdout, self.stderr);
        self.stderr
    }
}
