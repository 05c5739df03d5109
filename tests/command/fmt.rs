//! `dlsp fmt`.

use crate::folder::Folder;

#[test]
fn a_folder_is_formatted_in_place() {
    let folder =
        Folder::with(&[("a.dl", "A⊑B\r\n"), ("deep/b.dl", "C <=D"), ("c.dl", "E ⊑ F\n"), ("d.ofn", "Ontology( )")]);
    folder.dlsp(&["fmt", "--check", "."]).exits(1).prints(&format!("a.dl\ndeep{}b.dl\n", std::path::MAIN_SEPARATOR));
    assert_eq!(folder.read("a.dl"), "A⊑B\r\n");
    folder.dlsp(&["fmt", "."]).exits(0).prints("");
    assert_eq!(["a.dl", "deep/b.dl", "d.ofn"].map(|name| folder.read(name)), ["A ⊑ B\r\n", "C <= D\n", "Ontology( )"]);
    folder.dlsp(&["fmt", "--check", "."]).exits(0).prints("");
}

#[test]
fn the_style_flag_wins_over_the_settings() {
    let folder = Folder::with(&[("a.dl", "A ⊑ ∃r.B\n"), ("dlsp.toml", "[format]\nstyle = \"ascii\"\n")]);
    folder.dlsp(&["fmt", "a.dl"]).exits(0);
    assert_eq!(folder.read("a.dl"), "A <= r some B\n");
    folder.dlsp(&["fmt", "--style", "unicode", "a.dl"]).exits(0);
    assert_eq!(folder.read("a.dl"), "A ⊑ ∃r.B\n");
}

#[test]
fn a_broken_statement_is_left_and_named() {
    let folder = Folder::with(&[("a.dl", "A⊑B\nC⊑ (\n")]);
    folder.dlsp(&["fmt", "a.dl"]).exits(0).tells("a.dl:2: left as it is: expected a concept");
    assert_eq!(folder.read("a.dl"), "A ⊑ B\nC⊑ (\n");
}

#[test]
fn the_encoding_is_kept() {
    let utf16 = |text: &str| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let folder = Folder::new();
    let path = folder.write("a.dl", utf16("Größe⊑B\r"));
    folder.dlsp(&["fmt", "a.dl"]).exits(0);
    assert_eq!(std::fs::read(path).unwrap(), utf16("Größe ⊑ B\r"));
}

#[test]
fn a_file_that_cannot_be_formatted_does_not_stop_the_others() {
    let folder = Folder::with(&[("a.ofn", "Ontology( )"), ("b.dl", "A⊑B")]);
    folder.dlsp(&["fmt", "a.ofn", "missing.dl", "b.dl"]).exits(2).tells("only .dl files").tells("missing.dl");
    assert_eq!([folder.read("a.ofn"), folder.read("b.dl")], ["Ontology( )", "A ⊑ B\n"]);
}
