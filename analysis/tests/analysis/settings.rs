//! `dlsp.toml` and `allow` comments.

use dlsp_analysis::{Level, Options, Settings};

use crate::fixture::{Fixture, MAIN, resolve};

#[test]
fn levels_apply_without_a_restart() {
    let fixture = Fixture::new("A ⊑ ¬A\nB ⊑ x:y\n");
    fixture.write("dlsp.toml", "[levels]\nunsatisfiable = \"error\"\nunknown-name = \"off\"");
    fixture.workspace.changed_on_disk(&[fixture.file("dlsp.toml")]);
    assert_eq!(fixture.problems(MAIN), ["unsatisfiable A"]);
    assert_eq!(fixture.diagnostic(MAIN, "unsatisfiable").level, Level::Error);
}

#[test]
fn an_allow_comment_silences_one_code_for_one_statement() {
    let text = "# dlsp: allow unsatisfiable\nA ⊑ ¬A\nB ⊑ ¬B # dlsp: allow unsatisfiable\nC ⊑ ¬C # dlsp: allow syntax\n";
    assert_eq!(Fixture::new(text).problems(MAIN), ["unsatisfiable C"]);
}

#[test]
fn options_win_over_the_nearest_file() {
    let fixture =
        Fixture::with_files(&[("dlsp.toml", "[reasoning]\ntimeout = 0.5\nmemory = 2\n[format]\nstyle = 'ascii'")]);
    let options = Options { memory: Some(7), ..Options::default() };
    let settings = Settings::for_file(&fixture.file("sub/a.dl"), &options).unwrap();
    assert_eq!((settings.timeout.unwrap().as_millis(), settings.memory, settings.ascii), (500, 7, Some(true)));
}

#[test]
fn a_mistake_is_named_with_its_line() {
    for (text, line, message) in [
        ("\n[level]", 1, "`level` is no table of dlsp.toml"),
        ("[levels]\n\ntypo = 'off'", 2, "[levels] has no key `typo`; it has syntax, "),
        ("[levels]\nsyntax = 'warn'", 1, "`syntax` must be \"error\", \"warning\""),
        ("[reasoning]\ntimeout = -1", 1, "`timeout` must be a number of seconds above zero"),
        ("[format]\nstyle = ascii", 1, "string values must be quoted"),
    ] {
        let mut fixture = Fixture::with_files(&[("dlsp.toml", text), (MAIN, "A ⊑ B")]);
        let error = Settings::for_file(&fixture.file(MAIN), &Options::default()).unwrap_err();
        assert!(error.line == Some(line) && error.message.starts_with(message), "{error}");
        fixture.open(MAIN);
        assert_eq!(fixture.diagnostic(MAIN, "invalid-setting").message, error.to_string());
    }
}

#[test]
fn a_check_that_is_turned_on_runs_without_an_edit() {
    let mut fixture =
        Fixture::with_files(&[("dlsp.toml", "[levels]\nunexpected-subsumption = 'off'"), (MAIN, "A ≡ ∃r.C\nB ≡ ∃r.C")]);
    fixture.open(MAIN);
    assert_eq!(fixture.problems(MAIN), [""; 0]);
    fixture.write("dlsp.toml", "");
    fixture.workspace.changed_on_disk(&[fixture.file("dlsp.toml")]);
    assert_eq!(fixture.problems(MAIN), ["unexpected-subsumption B"]);
}

#[test]
fn a_silenced_error_still_means_that_the_file_is_not_read_whole() {
    let broken = resolve("# dlsp: allow syntax\nA ⊑ (");
    assert_eq!((broken.diagnostics().len(), broken.is_read_whole()), (0, false));
    assert!(resolve("A ⊑ B").is_read_whole());
}
