//! Following a page from top to bottom in a scratch folder, as its reader would.

use std::ops::Range;
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::output;
use super::page::{Block, Page, files_in, root};
use crate::support::Project;

/// All that an example may run beside morfa and what `sh` has built in, so that none comes to
/// need foma, Python or the network.
const PROGRAMS: [&str; 11] =
    ["sh", "cat", "cp", "cut", "git", "grep", "head", "ls", "mkdir", "sort", "tail"];

/// What the pages share: those programs, and a cache, so that no page compiles a sample again.
pub struct Machine(tempfile::TempDir);

pub struct Fault {
    pub line: usize,
    pub text: String,
    /// For a wrong output: the indices of its lines in the page, and what was printed instead.
    pub printed: Option<(Range<usize>, String)>,
}

struct Session<'a> {
    machine: &'a Machine,
    folder: PathBuf,
    status: i32,
    faults: Vec<Fault>,
}

impl Machine {
    pub fn new() -> Self {
        let machine = Self(tempfile::tempdir().unwrap());
        let (bin, path) = (machine.bin(), std::env::var_os("PATH").unwrap());
        std::fs::create_dir(&bin).unwrap();
        symlink(env!("CARGO_BIN_EXE_morfa"), bin.join("morfa")).unwrap();
        for name in PROGRAMS {
            let mut places = std::env::split_paths(&path).map(|folder| folder.join(name));
            let program = places.find(|program| program.is_file());
            symlink(program.unwrap_or_else(|| panic!("no `{name}`")), bin.join(name)).unwrap();
        }
        machine
    }

    fn bin(&self) -> PathBuf {
        self.0.path().join("bin")
    }

    pub fn follow(&self, page: &Page) -> Vec<Fault> {
        let (project, blocks) = (Project::new(&[]), page.blocks());
        let commands = blocks.iter().flat_map(|block| &block.lines).filter(|l| l.starts_with("$ "));
        for folder in ["examples", "lexicons"] {
            if commands.clone().any(|command| command.contains(&format!(" {folder}/"))) {
                for file in files_in(folder) {
                    project.write(&file, std::fs::read(root().join(&file)).unwrap());
                }
            }
        }
        let mut session =
            Session { machine: self, folder: project.path(""), status: 0, faults: Vec::new() };
        for block in &blocks {
            match (block.language, block.attribute("file"), block.attribute("warning")) {
                ("console", ..) => session.console(block),
                ("diff", Some(file), _) => session.edit(file, block),
                (_, Some(file), _) => session.save(file, &block.text()),
                (_, _, Some(warning)) => session.expect_warning(warning, block),
                _ => {}
            }
        }
        session.faults
    }
}

impl Session<'_> {
    fn console(&mut self, block: &Block) {
        let mut line = block.line;
        for lines in block.lines.chunk_by(|_, next| !next.starts_with("$ ")) {
            let Some(command) = lines[0].strip_prefix("$ ") else {
                return self.fault(line, "a console block must begin with `$ `".into());
            };
            let (shown, printed) = (lines[1..].join("\n"), self.run(command));
            if !output::matches(&shown, &printed) {
                self.faults.push(Fault {
                    line: line + 1,
                    text: format!("$ {command}\n--- shown\n{shown}\n--- printed\n{printed}"),
                    printed: Some((line + 1..line + lines.len(), printed)),
                });
            } else if self.status != 0 && !shown.contains(char::is_alphanumeric) {
                self.fault(line + 1, format!("$ {command}\nfails unseen:\n{printed}"));
            }
            line += lines.len();
        }
    }

    /// Standard output and standard error as one. The folder and `$?` carry over to the next command.
    fn run(&mut self, command: &str) -> String {
        let command = command.replace("cargo run -- ", "morfa ");
        let script =
            format!("trap 'pwd >&3' EXIT; exec 3>&2 2>&1; (exit {})\n{command}", self.status);
        let output = Command::new(self.machine.bin().join("sh"))
            .args(["-c", &script])
            .current_dir(&self.folder)
            .stdin(Stdio::null())
            .env_clear()
            .env("PATH", self.machine.bin())
            .env("HOME", self.machine.0.path())
            .env("GIT_CONFIG_NOSYSTEM", "1")
            .envs(["GIT_AUTHOR_NAME", "GIT_COMMITTER_NAME", "EMAIL"].map(|name| (name, "test")))
            .output()
            .unwrap();
        self.status = output.status.code().expect("killed by a signal");
        self.folder = String::from_utf8(output.stderr).unwrap().trim_end().into();
        String::from_utf8(output.stdout).unwrap()
    }

    fn save(&self, file: &str, text: &str) {
        let path = self.folder.join(file);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    fn edit(&mut self, file: &str, block: &Block) {
        let [old, new] = ['+', '-'].map(|other_side| {
            let lines = block.lines.iter().filter(|line| !line.starts_with(other_side));
            Vec::from_iter(lines.map(|line| line.get(1..).unwrap_or_default()))
        });
        let text = std::fs::read_to_string(self.folder.join(file)).unwrap_or_default();
        let mut lines = Vec::from_iter(text.lines());
        match Vec::from_iter((0..lines.len()).filter(|&at| lines[at..].starts_with(&old)))[..] {
            [at] => {
                lines.splice(at..at + old.len(), new);
                self.save(file, &(lines.join("\n") + "\n"));
            }
            _ => self.fault(block.line, format!("the edit must fit one place in {file}:\n{text}")),
        }
    }

    fn expect_warning(&mut self, warning: &str, block: &Block) {
        let file = format!("mistake.{}", block.language);
        self.save(&file, &block.text());
        let printed = self.run(&format!("morfa check {file}"));
        if !printed.contains(&format!("warning[{warning}]")) {
            self.fault(block.line, format!("no warning `{warning}` in:\n{printed}"));
        }
    }

    fn fault(&mut self, line: usize, text: String) {
        self.faults.push(Fault { line, text, printed: None });
    }
}
