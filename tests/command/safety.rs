//! Full disks, kills, closed pipes and hostile labels.

use std::io::{self, BufRead, BufReader, Write};
use std::os::fd::OwnedFd;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::net::UnixStream;
use std::process::Stdio;

use super::HOSTILE_LABEL;
use super::run::Run;
use crate::folder::Folder;

/// Each of these rewrites `a.dl`.
const WRITERS: [&str; 3] =
    ["dlsp convert a.dl -o a.dl --inferred", "dlsp fmt a.dl", "dlsp repair a.dl 'A <= B' --apply 1"];

fn long_file() -> String {
    (0..300).map(|number| format!("C{number}   ⊑ A\n")).chain(["A ⊑ B\n".to_owned()]).collect()
}

/// A limit on the size of files makes a write fail midway, as a full disk does.
#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    for writer in WRITERS {
        let folder = Folder::with(&[("a.dl", &long_file())]);
        folder.shell(&format!("trap '' XFSZ; ulimit -f 1; {writer}")).exits(2).tells("cannot write");
        assert_eq!(folder.read("a.dl"), long_file());
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}

/// Unless its signal is ignored, the same limit kills the process in the middle of the write.
#[test]
fn a_kill_while_writing_leaves_the_old_file() {
    for writer in WRITERS {
        let folder = Folder::with(&[("a.dl", &long_file())]);
        folder.shell(&format!("ulimit -c 0; ulimit -f 1; {writer} >/dev/null; kill -l $?")).prints("XFSZ\n");
        assert_eq!(folder.read("a.dl"), long_file());
    }
}

#[test]
fn a_rewritten_file_keeps_its_links_and_permissions() {
    let folder = Folder::with(&[("a.dl", "A ⊑ B\n"), ("real.ofn", "old")]);
    let (real, link) = (folder.path().join("real.ofn"), folder.path().join("link.ofn"));
    symlink(&real, &link).unwrap();
    std::fs::set_permissions(&real, PermissionsExt::from_mode(0o600)).unwrap();
    folder.dlsp(&["convert", "a.dl", "-o", "link.ofn"]).exits(0);
    assert!(link.is_symlink() && folder.read("real.ofn").contains("SubClassOf(:A :B)"));
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

/// A repair that spans two files, of which only the second is too large to write.
#[test]
fn a_repair_changes_all_its_files_or_none() {
    let small = "import \"b.dl\"\nA ⊑ B ⊓ D\n";
    let folder = Folder::with(&[("a.dl", small), ("b.dl", &long_file())]);
    let repair = "dlsp repair a.dl 'A <= B' --apply 1";
    folder.shell(&format!("trap '' XFSZ; ulimit -f 1; {repair}")).exits(2).tells("b.dl");
    assert_eq!([folder.read("a.dl"), folder.read("b.dl")], [small.to_owned(), long_file()]);
    folder.shell(repair).exits(0).shows("a.dl:2").shows("b.dl:301");
}

/// The command warns once it has read the file, and then waits at a full output until the file has been saved.
#[test]
fn a_repair_does_not_overwrite_what_was_saved_during_the_search() {
    let folder = Folder::with(&[("a.dl", "A ⊑ ⊥\nB ⊑ (\n")]);
    let (mut reader, mut full) = UnixStream::pair().unwrap();
    full.set_nonblocking(true).unwrap();
    while full.write(&[b' '; 1024]).is_ok() {}
    full.set_nonblocking(false).unwrap();
    let mut command = folder.command(&["repair", "a.dl", "--apply", "1", "--format", "json"]);
    let mut child = command.stdout(OwnedFd::from(full)).stderr(Stdio::piped()).spawn().unwrap();
    drop(command);

    let mut messages = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(messages.next().unwrap().contains("error[syntax]"));
    folder.write("a.dl", "A ⊑ ⊥\nB ⊑ C\n");
    io::copy(&mut reader, &mut io::sink()).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(2));
    assert_eq!(messages.next().unwrap(), "error: a.dl: nothing was written: the file has changed since it was read");
    assert_eq!(folder.read("a.dl"), "A ⊑ ⊥\nB ⊑ C\n");
}

/// Each command that writes to standard output, with its status on [`PRINTED`].
const PRINTERS: [(&str, i32); 14] = [
    ("check a.dl --format github", 1),
    ("check a.dl --format json", 1),
    ("classify a.dl", 0),
    ("classify a.dl --format json", 0),
    ("ask a.dl A", 0),
    ("model a.dl", 0),
    ("trace a.dl A", 0),
    ("diff /dev/null a.dl", 1),
    ("info a.dl", 0),
    ("explain a.dl", 0),
    ("repair a.dl", 0),
    ("fmt --check a.dl", 1),
    ("completions zsh", 0),
    ("--help", 0),
];
const PRINTED: &str = "A  ⊑ ⊥\n";

#[test]
fn a_closed_pipe_ends_the_command_quietly_with_its_own_status() {
    let folder = Folder::with(&[("a.dl", PRINTED)]);
    for (command, status) in PRINTERS {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let arguments: Vec<_> = command.split(' ').collect();
        assert_eq!(Run::of(folder.command(&arguments).stdout(writer)).exits(status).err, "", "{command}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_an_error() {
    let folder = Folder::with(&[("a.dl", PRINTED)]);
    for (command, _) in PRINTERS {
        folder.shell(&format!("dlsp {command} >/dev/full")).exits(2).tells("cannot write the output");
    }
}

#[test]
fn a_label_stays_text_in_every_output() {
    let raw = "# \u{1b}[2J\u{9b}\u{202e}";
    let text = format!("concept A @label {HOSTILE_LABEL}\nconcept B @label {HOSTILE_LABEL}\nA ⊑ ⊥ {raw}\nB ⊑ C\n");
    let folder = Folder::with(&[("a\n::error::.dl", &text)]);
    for command in [
        "check",
        "check --format github",
        "check --format json",
        "check --format sarif",
        "classify",
        "classify --format dot",
        "classify --format json",
        "explain",
        "repair",
        "model",
        "info",
    ] {
        let run = folder.shell(&format!("dlsp {command} a*.dl 2>&1"));
        assert!(run.out.len() > 20 && !run.out.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{command}: {:?}", run.out);
        assert!(!run.out.lines().any(|line| line.trim_start().starts_with("::error::")), "{command}: {}", run.out);
    }
    folder.shell("dlsp classify a*.dl --format dot").shows(r#"::error::x \" ]; &amp;lt;"#);
    folder.shell("dlsp check a*.dl --format github").shows("file=a%0A%3A%3Aerror%3A%3A.dl,").shows("100%25");
    let sarif = folder.shell("dlsp check a*.dl --format sarif").json();
    assert!(sarif["runs"][0]["results"][0]["message"]["text"].as_str().unwrap().contains(r"\[a\](b)"));
    let label = folder.shell("dlsp classify a*.dl --format json").json()["concepts"][1]["label"].take();
    assert_eq!(label, "\u{1b}[2J\u{9b}\n::error::x \" ]; &lt; [a](b) 100%");
}

#[test]
fn a_listed_file_is_no_command_to_a_ci_runner() {
    Folder::with(&[("::error::.dl", "A⊑B")]).dlsp(&["fmt", "--check", "."]).exits(1).prints("./::error::.dl\n");
}
