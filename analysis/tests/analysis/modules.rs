//! In the editor a module is reasoned in the ontology that it belongs to.

use crate::fixture::{Fixture, MAIN};

const PROJECT: [(&str, &str); 3] = [
    (MAIN, "import \"goats.dl\"\nimport \"sheep.dl\"\ndisjoint Goat, Sheep\n"),
    ("goats.dl", "Geep ⊑ Goat\n"),
    ("sheep.dl", "Ram ⊑ Sheep\n"),
];

#[test]
fn a_mistake_in_a_module_is_found_there_though_the_main_file_is_closed() {
    let mut fixture = Fixture::with_files(&PROJECT);
    fixture.open("goats.dl");
    fixture.append("goats.dl", "Geep ⊑ Ram\n");
    assert_eq!(fixture.problems("goats.dl"), ["unsatisfiable Geep"]);
    assert_eq!(fixture.snapshot("goats.dl").files().next(), Some(&fixture.file(MAIN)));
}

#[test]
fn open_modules_share_their_results_and_only_one_shows_a_finding() {
    let mut fixture = Fixture::with_files(&PROJECT);
    PROJECT.iter().for_each(|(file, _)| fixture.open(file));
    fixture.append("sheep.dl", "Geep ⊑ Ram\n");
    assert_eq!(PROJECT.map(|(file, _)| fixture.problems(file).len()), [0, 0, 1]);
    let [main, module] = [MAIN, "goats.dl"].map(|file| fixture.settled(file));
    assert!(std::ptr::eq(main.results(), module.results()));
}

#[test]
fn every_open_module_tells_of_an_inconsistency() {
    let mut fixture = Fixture::with_files(&PROJECT);
    fixture.write("sheep.dl", "dolly : Sheep ⊓ Goat\n");
    fixture.open("goats.dl");
    assert_eq!(fixture.problems("goats.dl"), ["inconsistent Geep ⊑ Goat"]);
}

#[test]
fn a_module_is_alone_once_nothing_imports_it() {
    let mut fixture = Fixture::with_files(&PROJECT);
    [MAIN, "goats.dl"].into_iter().for_each(|file| fixture.open(file));
    fixture.append("goats.dl", "Geep ⊑ Sheep\n");
    fixture.replace(MAIN, "import \"goats.dl\"\n", "");
    assert_eq!(fixture.problems("goats.dl"), [""; 0]);
    fixture.edit(MAIN, 0..0, "import \"goats.dl\"\n");
    assert_eq!([MAIN, "goats.dl"].map(|file| fixture.problems(file).len()).iter().sum::<usize>(), 1);
}

#[test]
fn tests_that_import_the_main_file_are_not_its_ontology_unless_the_settings_say_so() {
    let mut fixture = Fixture::with_files(&PROJECT);
    ["one.dl", "two.dl"].into_iter().for_each(|test| fixture.write(test, "import \"main.dl\"\n"));
    fixture.open("goats.dl");
    assert_eq!(fixture.snapshot("goats.dl").files().next(), Some(&fixture.file(MAIN)));
    fixture.write("dlsp.toml", "[project]\nroots = [\"two.dl\"]\n");
    fixture.workspace.changed_on_disk(&[fixture.file("dlsp.toml")]);
    assert_eq!(fixture.snapshot("goats.dl").files().next(), Some(&fixture.file("two.dl")));
}
