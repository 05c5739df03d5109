//! `dlsp check`.

use serde_json::json;

use super::pigeonhole;
use super::run::Run;
use crate::folder::Folder;

const BAT: &str = "Größe ⊑ ⊤\ndisjoint Bird, Mammal\nBat ⊑ Bird ⊓ Mammal\n";

#[test]
fn a_clean_file_passes_in_silence() {
    let folder = Folder::with(&[("a.dl", "A ⊑ B\nexpect A ⊑ B\n")]);
    folder.dlsp(&["check", "a.dl"]).exits(0).prints("").tells("1 file, 0 errors, 0 warnings");
    folder.dlsp(&["check", "a.dl", "--format", "json"]).exits(0).prints("[]\n");
}

#[test]
fn a_finding_shows_its_lines_with_carets_and_colour_on_request() {
    let folder = Folder::with(&[("a.dl", &BAT.replace('\n', "\r"))]);
    let plain = folder.dlsp(&["check", "a.dl"]).exits(1).shows("warning[unsatisfiable]").shows("--> a.dl:3:1");
    assert!(!plain.shows("2 | disjoint Bird, Mammal").shows("3 | Bat ⊑ Bird ⊓ Mammal\n  | ^^^").out.contains('\u{1b}'));
    Run::of(folder.command(&["check", "a.dl"]).env("CLICOLOR_FORCE", "1")).shows("\u{1b}[");
}

#[test]
fn json_counts_lines_and_characters_from_one() {
    let found =
        Folder::with(&[("a.dl", "A ⊑ B\nGröße ⊑ x:B\n")]).dlsp(&["check", "a.dl", "--format", "json"]).exits(1).json();
    let fields = ["file", "line", "column", "level", "code"].map(|field| &found[0][field]);
    assert_eq!(json!(fields), json!(["a.dl", 2, 9, "error", "unknown-name"]));
}

#[test]
fn sarif_and_github_give_the_place_and_the_justification() {
    let folder = Folder::with(&[("a, b%.dl", BAT)]);
    let sarif = folder.dlsp(&["check", ".", "--format", "sarif"]).exits(1).json();
    let results = sarif["runs"][0]["results"].as_array().unwrap();
    let result = results.iter().find(|result| result["ruleId"] == "unsatisfiable").unwrap();
    let place = json!({
        "artifactLocation": { "uri": "a%2C%20b%25.dl" },
        "region": { "startLine": 3, "startColumn": 1, "endLine": 3, "endColumn": 4 },
    });
    assert_eq!((&sarif["version"], &result["locations"][0]["physicalLocation"]), (&json!("2.1.0"), &place));
    assert_eq!(result["relatedLocations"].as_array().unwrap().len(), 2);
    (folder.dlsp(&["check", ".", "--format", "github"]).exits(1))
        .shows("::warning file=a%2C b%25.dl,line=3,endLine=3,col=1,endColumn=4,title=unsatisfiable::")
        .shows("%0Aa, b%25.dl:2: ");
}

#[test]
fn a_folder_is_searched_and_each_file_is_its_own_ontology() {
    let folder = Folder::with(&[
        ("a.dl", "A ⊑ B\n"),
        ("sub/b.dl", "disjoint A, B\n"),
        ("sub/c.ofn", "Ontology()"),
        ("notes.txt", "⊑"),
        (".hidden/d.dl", "⊑"),
    ]);
    folder.dlsp(&["check", ".", "a.dl"]).exits(0).tells("3 files");
}

#[test]
fn an_unreadable_file_has_status_2_and_the_others_are_still_checked() {
    let folder = Folder::with(&[("a.dl", BAT), ("cut.ofn", "Ontology(\nSubClassOf("), ("empty/notes.txt", "")]);
    let run = folder.dlsp(&["check", "missing.dl", "cut.ofn", "a.dl"]).exits(2).shows("unsatisfiable");
    run.tells("error: missing.dl: there is no such file").tells("error: cut.ofn:2: the file ends");
    folder.dlsp(&["check", "empty"]).exits(2).tells("holds no ontology");
    folder.dlsp(&["check", "a.dl", "--timeout", "soon"]).exits(2).tells("expected seconds");
}

#[test]
fn a_check_that_ran_out_of_time_is_not_clean() {
    let folder = Folder::with(&[("hard.dl", &pigeonhole())]);
    folder.dlsp(&["check", "hard.dl", "--timeout", "0"]).exits(3).shows("warning[undecided]");
}

#[test]
fn fix_mends_the_files_named_and_reports_what_is_left() {
    let folder = Folder::with(&[
        ("a.dl", "\u{FEFF}import \"b.dl\"\r\nMan ⊑ -Woman, Boy ⊑ Man\r\nLad = Boy\r\nA ⊑ B u C\r\n"),
        ("b.dl", "C ⊑ -D\n"),
    ]);
    folder.dlsp(&["check", "--fix", "a.dl"]).exits(1).tells("fixed: 2 statements in a.dl").tells("2 errors");
    assert_eq!(
        folder.read("a.dl"),
        "\u{FEFF}import \"b.dl\"\r\nMan ⊑ ¬Woman\r\nBoy ⊑ Man\r\nLad ≡ Boy\r\nA ⊑ B u C\r\n"
    );
    assert_eq!(folder.read("b.dl"), "C ⊑ -D\n");
}

#[test]
fn fix_leaves_a_read_only_file_and_says_so() {
    let folder = Folder::new();
    let path = folder.write("a.dl", "A ⊑ -B\n");
    let mut permissions = std::fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    folder.dlsp(&["check", "--fix", "a.dl"]).exits(2).tells("read-only");
    assert_eq!(folder.read("a.dl"), "A ⊑ -B\n");
}

#[test]
fn a_guess_at_the_encoding_is_told() {
    let folder = Folder::new();
    folder.write("a.dl", b"A <= B\nconcept Caf\xe9\n");
    let notice = "read as Windows-1252; if `é` is wrong";
    folder.dlsp(&["check", "a.dl"]).exits(0).shows(notice).shows("a.dl:2:12");
    assert!(folder.dlsp(&["convert", "a.dl", "-o", "a.ttl"]).exits(0).err.contains(notice));
}

#[test]
fn an_alternative_id_is_blamed_if_its_term_is_still_in_use() {
    let merged =
        "format-version: 1.2\n\n[Term]\nid: Z:1\nname: pool\nalt_id: Z:2\n\n[Term]\nid: Z:3\nname: silt\nis_a: Z:2\n";
    let in_use = format!("{merged}\n[Term]\nid: Z:2\nname: dust\nis_a: Z:4\n\n[Term]\nid: Z:4\nname: matter\n");
    let folder = Folder::with(&[("merged.obo", merged), ("used.obo", &in_use)]);
    let found = |file| {
        let found = folder.dlsp(&["check", file, "--format", "json"]).json();
        Vec::from_iter(found.as_array().unwrap().iter().map(|it| format!("{} {}", it["line"], it["code"])))
    };
    assert_eq!(found("merged.obo"), [r#"11 "deprecated-term""#]);
    assert_eq!(found("used.obo"), [r#"6 "duplicate-id""#]);
}
