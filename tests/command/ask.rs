//! `dlsp ask`: its first line, its exit status, and `--axioms`.

use super::{FAMILY, pigeonhole};
use crate::folder::Folder;

fn answer(folder: &Folder, arguments: &[&str]) -> String {
    folder.dlsp(&[&["ask", "a.dl"], arguments].concat()).exits(0).out.lines().next().unwrap().to_owned()
}

#[test]
fn the_first_line_is_the_answer() {
    let folder = Folder::with(&[("a.dl", FAMILY), ("hard.dl", &pigeonhole())]);
    assert_eq!(answer(&folder, &["GrandParent <= Parent"]), "yes");
    assert_eq!(answer(&folder, &["Parent ⊑ GrandParent"]), "no");
    folder.dlsp(&["ask", "hard.dl", "Crowd ⊑ ⊥", "--timeout", "0"]).exits(3).prints("unknown\n");
    folder.dlsp(&["ask", "a.dl", "Parent ⊑"]).exits(2).prints("");
}

#[test]
fn an_inconsistent_ontology_entails_everything_and_says_so() {
    let folder = Folder::with(&[("a.dl", "a : ⊥\n")]);
    folder.dlsp(&["ask", "a.dl", "A ⊑ B"]).exits(0).shows("yes").tells("inconsistent");
    for command in ["explain", "repair", "trace", "model"] {
        folder.dlsp(&[command, "a.dl", "A ⊑ B"]).exits(0).tells("warning: the ontology is inconsistent");
    }
}

#[test]
fn anonymous_individuals_of_the_other_file_are_existential() {
    let folder = Folder::with(&[
        ("a.dl", FAMILY),
        ("some.ofn", "Ontology(ObjectPropertyAssertion(<urn:dl:hasChild> <urn:dl:mary> _:x))"),
        ("more.dl", "hasChild(mary, _:x)\n_:x : Woman\n"),
        ("broken.dl", "Mother ⊑ Parent\nMother ⊑ (\n"),
        ("silenced.dl", "# dlsp: allow syntax\nMother ⊑ (\n"),
    ]);
    assert_eq!(answer(&folder, &["--axioms", "some.ofn"]), "yes");
    assert_eq!(answer(&folder, &["--axioms", "more.dl"]), "no");
    folder.dlsp(&["ask", "a.dl", "--axioms", "broken.dl"]).exits(2).prints("").tells("broken.dl:2:");
    folder.dlsp(&["ask", "a.dl", "--axioms", "silenced.dl"]).exits(2).prints("").tells("not all of its axioms");
}
