//! Full disks, kills, closed pipes, huge inputs and hostile labels.

use std::os::unix::fs::{PermissionsExt, symlink};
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

#[test]
fn a_closed_pipe_ends_the_command_quietly_with_its_own_status() {
    let folder = Folder::with(&[("a.dl", "A ⊑ ⊥\n")]);
    for (arguments, status) in
        [(&["classify", "a.dl"][..], 0), (&["completions", "zsh"], 0), (&["check", "a.dl", "--format", "json"], 1)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(Run::of(folder.command(arguments).stdout(Stdio::from(writer))).exits(status).err, "");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_an_error() {
    Folder::with(&[("a.dl", "A ⊑ B\n")])
        .shell("dlsp classify a.dl >/dev/full")
        .exits(2)
        .tells("cannot write the output");
}

/// The cap on memory is below the size of either file's content.
#[cfg(target_os = "linux")]
#[test]
fn a_file_past_the_size_limit_is_refused_without_holding_it() {
    let folder = Folder::new();
    std::fs::File::create(folder.path().join("sparse.dl")).unwrap().set_len(513 << 20).unwrap();
    folder
        .shell("head -c 9000000 /dev/zero | gzip > part; for _ in $(seq 60); do cat part; done > bomb.owl.gz")
        .exits(0);
    for file in ["sparse.dl", "bomb.owl.gz"] {
        let script = format!("ulimit -d 450000; RAYON_NUM_THREADS=1 dlsp classify {file}");
        folder.shell(&script).exits(2).tells("the file holds more than 512 MiB");
    }
}

#[test]
fn a_label_stays_text_in_every_output() {
    let raw = "# \u{1b}[2J\u{9b}\u{202e}";
    let text = format!("concept A @label {HOSTILE_LABEL}\nconcept B @label {HOSTILE_LABEL}\nA ⊑ ⊥ {raw}\nB ⊑ C\n");
    let folder = Folder::with(&[("a\n::error::.dl", &text)]);
    for command in
        ["check", "check --format github", "classify", "classify --format dot", "explain", "repair", "model", "info"]
    {
        let run = folder.shell(&format!("dlsp {command} a*.dl 2>&1"));
        assert!(run.out.len() > 20 && !run.out.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{command}: {:?}", run.out);
        assert!(!run.out.lines().any(|line| line.trim_start().starts_with("::error::")), "{command}: {}", run.out);
    }
    folder.shell("dlsp classify a*.dl --format dot").shows(r#"::error::x \" ]; &amp;lt;"#);
    folder.shell("dlsp check a*.dl --format github").shows("file=a%0A%3A%3Aerror%3A%3A.dl,").shows("100%25");
    let sarif = folder.shell("dlsp check a*.dl --format sarif").json();
    assert!(sarif["runs"][0]["results"][0]["message"]["text"].as_str().unwrap().contains(r"\[a\](b)"));
}
