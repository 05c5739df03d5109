//! The examples of the language reference are right.

use crate::folder::Folder;

fn reference() -> String {
    std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/language.md")).unwrap().replace("\r\n", "\n")
}

/// The code in one column of each table whose heading starts so.
fn column(heading: &str, index: usize) -> Vec<String> {
    let reference = reference();
    let rows =
        reference.split("\n\n").filter(|block| block.starts_with(heading)).flat_map(|table| table.lines().skip(2));
    rows.map(|row| row.split('|').nth(index + 1).unwrap().trim().trim_matches('`').to_owned()).collect()
}

#[test]
fn each_example_is_clean_and_formatted() {
    let reference = reference();
    let examples: Vec<_> = reference.split("```dl\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(examples.len() > 5);
    for example in examples {
        let folder = Folder::with(&[("a.dl", example)]);
        folder.dlsp(&["check", "a.dl"]).exits(0);
        folder.dlsp(&["fmt", "--check", "a.dl"]).exits(0);
    }
}

#[test]
fn the_two_spellings_in_the_tables_convert_into_each_other() {
    let questions = |index| column("| Textbook", index).iter().map(|code| format!("ask {code}\n")).collect::<String>();
    let folder = Folder::with(&[("a.dl", &questions(0))]);
    assert!(questions(0).lines().count() > 20);
    for (style, index) in [("ascii", 1), ("unicode", 0)] {
        assert_eq!(folder.dlsp(&["fmt", "--style", style, "a.dl"]).exits(0).err, "");
        assert_eq!(folder.read("a.dl"), questions(index));
    }
}

#[test]
fn each_statement_in_the_tables_is_read() {
    let statements = [column("| Axiom", 0), column("| Statement", 0)].concat();
    assert!(statements.len() > 20);
    let folder = Folder::with(&[("a.dl", &(statements.join("\n") + "\n"))]);
    assert_eq!(folder.dlsp(&["fmt", "--check", "a.dl"]).exits(0).err, "");
}

#[test]
fn text_from_a_typeset_page_means_the_same() {
    let pasted = "concept Gro\u{308}ße @label “Crohn’s size”\r‘Crohn’s size’\u{A0}⊑\r\t∃d.{−1}\rexpect Größe ⊑ ∃d.{-1}";
    Folder::with(&[("a.dl", pasted)]).dlsp(&["check", "a.dl", "--format", "json"]).exits(0).shows("[]");
}
