//! Imports, buffers and the disk.

use dlsp_analysis::{Options, Session};

use crate::fixture::{Fixture, MAIN, axioms, problems};

fn project(files: &[(&str, &str)]) -> Fixture {
    let mut fixture = Fixture::with_files(files);
    fixture.open(MAIN);
    fixture
}

#[test]
fn imports_go_by_path_catalog_and_iri_and_may_be_cyclic() {
    let catalog = r#"<catalog><group><uri name="http://example.org/b" uri="odd%20100%25/b.ofn"/></group></catalog>"#;
    let fixture = project(&[
        (MAIN, "ontology <urn:main>\nimport \"sub/a.dl\"\nimport <http://example.org/b>\nimport <urn:c:2>\nr ⊑ s"),
        ("sub/a.dl", "import \"../main.dl\"\ntransitive s"),
        ("catalog-v001.xml", catalog),
        ("odd 100%/b.ofn", "Ontology(Import(<urn:main>) SubClassOf(<urn:dl:B> <urn:dl:C>))"),
        ("deep/er/other.dl", "ontology <urn:c> version <urn:c:2>\nC ⊑ D"),
        ("unrelated.dl", "D ⊑ ⊥"),
    ]);
    let expected = ["SubClassOf(B C)", "SubClassOf(C D)", "SubObjectPropertyOf(r s)", "TransitiveObjectProperty(s)"];
    assert_eq!(axioms(&fixture.snapshot(MAIN)), expected);
    assert_eq!(axioms(&fixture.load(MAIN).snapshot), expected);
    assert_eq!(fixture.problems(MAIN), [""; 0]);
}

#[test]
fn an_unresolved_import_says_how_to_map_it_until_its_file_appears() {
    let fixture = project(&[(MAIN, "import <http://example.org/x>\nA ⊑ B")]);
    let message = fixture.diagnostic(MAIN, "unresolved-import").message;
    assert!(message.contains(r#"<uri name="http://example.org/x""#) && message.contains("partial"), "{message}");
    assert_eq!(fixture.hover("A").last().unwrap(), "Partial: an import is unresolved.");
    fixture.write("x.dl", "ontology <http://example.org/x>");
    fixture.workspace.changed_on_disk(&[fixture.file("x.dl")]);
    assert_eq!(fixture.problems(MAIN), [""; 0]);
}

#[test]
fn a_buffer_wins_over_the_disk_until_it_is_closed() {
    let mut fixture = project(&[(MAIN, "import \"base.dl\"\nA ⊑ B ⊓ C\n"), ("base.dl", "B ⊑ D\n")]);
    fixture.open("base.dl");
    fixture.append("base.dl", "disjoint B, C\n");
    assert_eq!(fixture.problems(MAIN), [""; 0]);
    assert_eq!(fixture.problems("base.dl"), ["unsatisfiable disjoint B, C"]);
    fixture.workspace.close(&fixture.file("base.dl"));
    assert_eq!(fixture.problems(MAIN), [""; 0]);

    fixture.write("base.dl", "B ⊑ ¬C");
    fixture.workspace.changed_on_disk(&[fixture.file("base.dl")]);
    assert_eq!(fixture.problems(MAIN), ["unsatisfiable A"]);
    std::fs::remove_file(fixture.path("base.dl")).unwrap();
    fixture.workspace.changed_on_disk(&[fixture.file("base.dl")]);
    assert_eq!(fixture.problems(MAIN), ["unresolved-import \"base.dl\""]);
}

#[test]
fn a_cause_within_an_import_shows_on_the_import_line() {
    let fixture =
        project(&[(MAIN, "import \"a.dl\"\nC ⊑ D"), ("a.dl", "import \"b.dl\""), ("b.dl", "A ⊑ ¬A\nB ⊑\nB ≡")]);
    assert_eq!(fixture.problems(MAIN), ["syntax \"a.dl\"", "unsatisfiable \"a.dl\""]);
    assert!(fixture.diagnostic(MAIN, "syntax").message.ends_with("(and 1 more in that file)"));
    assert_eq!(fixture.diagnostic(MAIN, "unsatisfiable").related[0].location.file, fixture.file("b.dl"));
}

#[test]
fn an_imported_concept_that_this_file_breaks_shows_on_this_file_s_axiom() {
    let fixture = project(&[(MAIN, "import \"a.dl\"\ndisjoint A, B"), ("a.dl", "A ⊑ B")]);
    assert_eq!(fixture.problems(MAIN), ["unsatisfiable A"]);
}

#[test]
fn two_files_do_not_share_an_anonymous_individual() {
    assert_eq!(project(&[(MAIN, "import \"a.dl\"\n_:x : A"), ("a.dl", "_:x : ¬A")]).problems(MAIN), [""; 0]);
}

#[test]
fn nothing_is_shown_of_a_file_that_is_no_ontology() {
    let text = "import \"notes.txt\"\nimport \"link.dl\"\nimport \"folder\"\nA ⊑ B";
    let mut fixture = Fixture::with_files(&[(MAIN, text), ("notes.txt", "A ⊑ secret\nsecret &"), ("folder/a.dl", "")]);
    #[cfg(unix)]
    std::os::unix::fs::symlink(fixture.path("notes.txt"), fixture.path("link.dl")).unwrap();
    fixture.open(MAIN);
    let snapshot = fixture.settled(MAIN);
    assert_eq!(problems(&snapshot).iter().filter(|it| it.starts_with("unresolved-import")).count(), 3);
    assert!(!format!("{:?} {:?}", snapshot.diagnostics(), fixture.hover("A ⊑")).contains("secret"));
}

#[test]
fn references_are_found_in_the_closed_files_that_share_a_file_with_the_name() {
    let fixture = project(&[
        (MAIN, "ontology <urn:main>\nA ⊑ B"),
        ("user.dl", "import \"main.dl\"\nimport \"second.dl\""),
        ("second.dl", "A ⊑ C"),
        ("sub/through_second.dl", "import \"../second.dl\"\nA ⊑ D"),
        ("bridge.ofn", "Ontology(Import(<urn:main>))"),
        ("through_owl.dl", "import \"bridge.ofn\"\nA ⊑ E"),
        ("top.dl", "import \"through_owl.dl\"\nA ⊑ F"),
        ("unrelated.dl", "import \"none.dl\"\nA ⊑ G"),
    ]);
    let found = fixture.workspace.references(&fixture.snapshot(MAIN), fixture.text(MAIN).find('A').unwrap());
    let mut files: Vec<_> = found.iter().flat_map(|(_, all)| all).map(|it| it.location.file.short_name()).collect();
    files.sort();
    assert_eq!(files, [MAIN, "second.dl", "through_owl.dl", "through_second.dl", "top.dl"]);
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let text = "Größe <= Maß\n  and Wert\nWert <= Zahl";
    let utf_16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows: Vec<u8> = text.replace('\n', "\r\n").chars().map(|it| it as u8).collect();
    let others = [format!("\u{feff}{text}"), text.replace('\n', "\r"), text.replace("  ", "\t").replace(' ', "\u{a0}")];
    let fixture = Fixture::with_files(&[]);
    for bytes in others.map(String::into_bytes).into_iter().chain([utf_16, windows]) {
        fixture.write("a 100%.dl", &bytes);
        let expected = ["SubClassOf(Größe ObjectIntersectionOf(Maß Wert))", "SubClassOf(Wert Zahl)"];
        assert_eq!(axioms(&fixture.load("a 100%.dl").snapshot), expected, "{bytes:?}");
    }
}

#[test]
fn a_file_that_cannot_be_read_is_an_error_with_its_place() {
    let fixture = Fixture::with_files(&[("a.owl", "just words"), ("b.ofn", "Ontology(\nSubClassOf(<urn:a> \"\n")]);
    let error = |name| Session::load(&fixture.path(name), &Options::default()).err().unwrap();
    assert_eq!(error("none.dl").message, "there is no such file");
    assert_eq!(error("a.owl").message, "it is neither a .dl file nor in an OWL format");
    assert_eq!(error("b.ofn").line, Some(1));
}
