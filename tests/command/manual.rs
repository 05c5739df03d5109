//! The help and the manual say what the program does.

use std::path::{Path, PathBuf};

use crate::folder::Folder;

const REFERENCE: &str = "\n## Reference\n";

fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn read(path: &str) -> String {
    std::fs::read_to_string(project_file(path)).unwrap().replace("\r\n", "\n")
}

/// Each command with its help.
fn helps() -> Vec<(String, String)> {
    let folder = Folder::new();
    let overview = folder.dlsp(&["-h"]).exits(0).out;
    let listed = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    let help = |command: &str| folder.dlsp(&[command, "-h"]).exits(0).out.replace("dlsp.exe", "dlsp");
    listed.filter(|command| *command != "help").map(|command| (command.to_owned(), help(command))).collect()
}

#[test]
fn the_reference_is_current() {
    let manual = read("docs/commands.md");
    let section = |(command, help): &(String, String)| {
        // The options that the commands share are described once, above the reference.
        let own: Vec<_> = help.split("\n\n").filter(|paragraph| !paragraph.starts_with("Reasoning:")).collect();
        format!("\n### dlsp {command}\n\n```text\n{}```\n", own.join("\n\n"))
    };
    let sections: String = helps().iter().map(section).collect();
    let current = [manual.split(REFERENCE).next().unwrap(), REFERENCE, &sections].concat();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(project_file("docs/commands.md"), &current).unwrap();
    } else {
        assert!(
            manual == current,
            "docs/commands.md is stale; run `UPDATE_DOCS=1 cargo test the_reference_is_current`"
        );
    }
}

#[cfg(unix)]
#[test]
fn every_command_has_examples_that_run() {
    for (command, help) in helps().into_iter().filter(|(command, _)| command != "lsp") {
        let folder = Folder::with(&[("family.dl", &read("examples/family.dl"))]);
        ["rules.dl", "adults.rq", "terms.txt"]
            .iter()
            .for_each(|file| _ = folder.write(file, read(&format!("examples/{file}"))));
        let (_, examples) = help.split_once("Examples:\n").unwrap_or_else(|| panic!("{command} has no examples"));
        for example in examples.lines().take_while(|line| line.starts_with("  dlsp")) {
            folder.shell(example).exits(0);
        }
    }
}

/// A `console` block is a session in one folder. `$ cat FILE` shows a file, and makes it if it is not there yet.
#[cfg(unix)]
#[test]
fn the_sessions_in_the_manual_are_real() {
    for page in [
        "docs/commands.md",
        "docs/explanations.md",
        "docs/formats.md",
        "docs/questions.md",
        "docs/releases.md",
        "docs/rules.md",
        "docs/tutorial.md",
    ] {
        let (manual, folder) = (read(page), Folder::new());
        let blocks = manual.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
        let steps: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
        assert!(steps.len() > 2, "{page}");
        for step in steps {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            if let Some(file) = command.strip_prefix("cat ").filter(|file| !folder.path().join(file).exists()) {
                folder.write(file, format!("{shown}\n"));
            }
            assert_eq!(folder.shell(&format!("{command} 2>&1")).out.trim_end(), shown, "{page}: {command}");
        }
    }
}

#[test]
fn completions_know_the_commands_and_their_values() {
    Folder::new().dlsp(&["completions", "bash"]).exits(0).shows("classify").shows("text json sarif github");
}

/// Each example opens with a comment that gives commands to try, from the root of the repository.
#[cfg(unix)]
#[test]
fn the_examples_do_what_their_comments_say() {
    let folder = Folder::new();
    std::os::unix::fs::symlink(project_file("examples"), folder.path().join("examples")).unwrap();
    for (example, status, shown) in [
        ("family.dl", 0, "    Parent\n"),
        ("rules.dl", 0, "ann     carl"),
        ("birds.dl", 1, "Why Penguin is unsatisfiable, which drags down 2 other concepts"),
        ("library/catalogue.dl", 0, "Novelist\n        • writer"),
    ] {
        let path = format!("examples/{example}");
        folder.dlsp(&["check", &path]).exits(status);
        let text = read(&path);
        let commands: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("#   ")).collect();
        folder.shell(&commands.join("\n")).exits(0).shows(shown);
    }
}

/// `script` gives it a terminal.
#[cfg(target_os = "linux")]
#[test]
fn with_no_command_a_terminal_gets_the_help_and_a_pipe_the_server() {
    let folder = Folder::new();
    folder.shell("script -qec '\"$DLSP\"' /dev/null").exits(0).shows("classify").shows("Exit status");
    let request = r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}"#;
    let send = format!("printf 'Content-Length: {}\\r\\n\\r\\n%s' '{request}'", request.len());
    folder.shell(&format!("{send} | dlsp")).shows("hoverProvider");
}
