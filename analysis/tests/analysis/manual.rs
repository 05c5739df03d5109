//! Runs the examples of `docs/diagnostics.md` and `docs/settings.md`, and those in `examples/`.

use std::path::{Path, PathBuf};

use dlsp_analysis::{Code, Level, Options, Session, Settings};

use crate::fixture::{Fixture, MAIN, problems};

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn blocks<'a>(text: &'a str, language: &str) -> Vec<&'a str> {
    text.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

/// The first `dl` block of a section has the fault, and the second is the text mended. For the two codes that compare
/// with the saved text, the first is that text and the second the edit.
#[test]
fn each_diagnostic_has_an_example_and_a_fix() {
    let manual = std::fs::read_to_string(in_repository("docs/diagnostics.md")).unwrap();
    for &code in Code::ALL {
        let name = code.as_str();
        assert!(
            manual.contains(&format!("| [`{name}`](#{name}) | {} |", code.level().as_str())),
            "{name} in the table"
        );
        let section = manual.split("\n## ").find(|section| section.starts_with(&format!("`{name}`\n"))).expect(name);
        let has_code = |fixture: &Fixture| fixture.settled(MAIN).diagnostics().iter().any(|it| it.code == code);
        match (code, &blocks(section, "dl")[..]) {
            (Code::Undecided | Code::InvalidSetting | Code::TooManyDiagnostics, []) => {}
            // These need several files or an OWL format, and have tests of their own.
            (Code::MissingPrefix | Code::Malformed | Code::InvalidIri | Code::VersionConflict, []) => {}
            (Code::NewSubsumption | Code::LostSubsumption, [saved, edited]) => {
                let mut fixture = Fixture::new(saved);
                fixture.replace(MAIN, saved, edited);
                assert!(has_code(&fixture), "{name}");
                fixture.workspace.save(&fixture.file(MAIN));
                assert!(!has_code(&fixture), "{name} after saving");
            }
            (_, blocks) if !blocks.is_empty() && blocks.len() % 2 == 0 => {
                for pair in blocks.chunks(2) {
                    let mended = Fixture::new(pair[1]);
                    assert!(
                        !has_code(&mended) && mended.problems(MAIN).is_empty(),
                        "{name}: {:?}",
                        mended.problems(MAIN)
                    );
                    each_quick_fix_ends_it(pair[0], code);
                }
            }
            _ => panic!("{name} needs an example and its fix"),
        }
    }
}

fn each_quick_fix_ends_it(text: &str, code: Code) {
    let fixture = Fixture::new(text);
    let range = fixture.diagnostic(MAIN, code.as_str()).location.range;
    let actions = fixture.settled(MAIN).code_actions(range).into_iter();
    // Forbidding a subsumption turns the warning into an error on purpose.
    for fix in actions.filter(|it| it.kind == dlsp_analysis::ActionKind::Fix(code) && !it.title.starts_with("Forbid")) {
        let mut fixed = Fixture::new(text);
        fixed.apply(&fix);
        assert!(
            fixed.settled(MAIN).diagnostics().iter().all(|it| it.code != code),
            "{}:\n{}",
            fix.title,
            fixed.text(MAIN)
        );
    }
}

#[test]
fn the_settings_of_the_manual_are_read() {
    let manual = std::fs::read_to_string(in_repository("docs/settings.md")).unwrap();
    let mut fixture =
        Fixture::with_files(&[("dlsp.toml", blocks(&manual, "toml")[0]), (MAIN, blocks(&manual, "dl")[0])]);
    let settings = Settings::for_file(&fixture.file(MAIN), &Options::default()).unwrap();
    assert_eq!((settings.level(Code::Unsatisfiable), &*settings.language), (Some(Level::Error), "de"));
    fixture.open(MAIN);
    assert_eq!(fixture.problems(MAIN), [""; 0]);
}

#[test]
fn the_examples_give_what_their_comments_say() {
    for (file, expected) in
        [("family.dl", &[][..]), ("library/catalogue.dl", &[]), ("birds.dl", &["unsatisfiable Penguin"])]
    {
        let mut session = Session::load(&in_repository("examples").join(file), &Options::default()).unwrap();
        session.check();
        assert_eq!(problems(&session.snapshot), expected, "{file}");
    }
}
