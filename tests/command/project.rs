//! `dlsp check` on a folder: which files count, where a finding stands, and the baseline.

use serde_json::Value;

use crate::folder::Folder;

const GEEP: &str = "disjoint Goat, Sheep\nGeep ⊑ Goat ⊓ Sheep\n";
const TURTLE: &str = "@prefix : <http://example.org/farm#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
";

/// Each as `file:line level code`.
fn findings(folder: &Folder, path: &str) -> Vec<String> {
    let all = folder.dlsp(&["check", path, "--format", "json"]).json();
    let text = |value: &Value| value.as_str().unwrap().replace('\\', "/");
    let entry =
        |it: &Value| format!("{}:{} {} {}", text(&it["file"]), it["line"], text(&it["level"]), text(&it["code"]));
    all.as_array().unwrap().iter().map(entry).collect()
}

fn ofn(name: &str, body: &str) -> String {
    format!("Prefix(:=<http://example.org/t#>)\nOntology(<http://example.org/{name}>\n{body}\n)\n")
}

#[test]
fn a_fault_is_reported_once_in_the_file_that_has_it() {
    let importer = "import \"farm.dl\"\n";
    let folder = Folder::with(&[("a.dl", importer), ("b.dl", importer), ("farm.dl", GEEP)]);
    for path in [".", "a.dl", "farm.dl"] {
        assert_eq!(findings(&folder, path), ["farm.dl:2 warning unsatisfiable"], "{path}");
    }
    folder.write("a.dl", "import \"farm.dl\" # dlsp: allow unsatisfiable\n");
    assert_eq!(findings(&folder, "a.dl"), [""; 0]);
}

#[test]
fn a_module_is_judged_in_its_ontology_and_a_cycle_has_one_root() {
    let folder = Folder::with(&[
        ("main.dl", "import \"a.dl\"\nA ⊑ B\n"),
        ("a.dl", "import \"b.dl\"\nexpect A ⊑ B\n"),
        ("b.dl", "import \"a.dl\"\n"),
    ]);
    folder.dlsp(&["check", "."]).exits(0).tells("checked: 3 files, 0 errors");
}

#[test]
fn a_folder_stands_for_its_ontologies_and_nothing_else() {
    let farm = format!("{TURTLE}:Geep a owl:Class ; rdfs:subClassOf owl:Nothing .\n");
    let folder = Folder::with(&[
        ("farm.ttl", &farm),
        ("data.ttl", "<urn:a> <urn:knows> <urn:b> .\n"),
        ("pom.xml", "<project/>"),
        ("shapes.ttl", "@prefix sh: <http://www.w3.org/ns/shacl#> .\n<urn:s> a owl:Ontology, sh:NodeShape .\n"),
        ("ids.owl", "Prefix: p:=<urn:p:>\nOntology: <urn:ids>\nClass: p:A\n"),
        (".gitignore", "out/\n"),
        ("out/old.dl", GEEP),
        ("attic/old.dl", GEEP),
        ("dlsp.toml", "[project]\nexclude = [\"attic/\"]\n"),
    ]);
    assert_eq!(findings(&folder, "."), ["farm.ttl:4 warning unsatisfiable"]);
    folder.write("dlsp.toml", "[project]\nroots = [\"attic/old.dl\"]\n");
    assert_eq!(findings(&folder, "."), ["attic/old.dl:2 warning unsatisfiable"]);
}

#[test]
fn a_missing_import_is_one_error_and_no_guess_accuses() {
    let module = |name| {
        format!(
            "{TURTLE}<http://example.org/{name}> a owl:Ontology ; owl:imports <http://example.org/remote> .
             :Animal a owl:Class . :{name} a owl:Class ; :note 3 ; rdfs:subClassOf :Aniaml ."
        )
    };
    let top = ofn("top", "Import(<http://example.org/a>) Import(<http://example.org/b>)");
    let folder = Folder::with(&[("top.ofn", &top), ("a.ttl", &module("a")), ("b.ttl", &module("b"))]);
    assert_eq!(findings(&folder, "."), ["a.ttl:4 error unresolved-import"]);
}

#[test]
fn one_domain_is_one_hint_which_text_only_counts() {
    let folder = Folder::with(&[("a.dl", "Goat ⊑ ∃grazes.Field\ndomain grazes : Animal\nSheep ⊑ ∃grazes.Field\n")]);
    assert_eq!(findings(&folder, "."), ["a.dl:2 hint unexpected-subsumption"]);
    folder.dlsp(&["check", "."]).exits(0).prints("").tells("1 hint (--hints lists them)");
    folder.dlsp(&["check", ".", "--hints"]).shows("(and 1 more like it)");
}

#[test]
fn a_baseline_lets_only_new_findings_fail_wherever_the_old_ones_move() {
    let folder = Folder::with(&[("a.dl", GEEP)]);
    folder.dlsp(&["check", ".", "--write-baseline"]).exits(0);
    assert!(
        folder
            .read("dlsp-baseline.txt")
            .ends_with("unsatisfiable <http://www.w3.org/2002/07/owl#Nothing> <urn:dl:Geep>\n")
    );
    folder.write("a.dl", format!("\n\n{GEEP}"));
    folder.dlsp(&["check", "."]).exits(0).tells("1 in the baseline");
    folder.dlsp(&["check", ".", "--no-baseline"]).exits(1);
    folder.write("a.dl", format!("{GEEP}Shoat ⊑ Goat ⊓ Sheep\n"));
    assert_eq!(findings(&folder, "."), ["a.dl:3 warning unsatisfiable"]);
    folder.write("a.dl", format!("{GEEP}dolly : Geep\n"));
    folder.dlsp(&["check", ".", "--write-baseline"]).exits(1).shows("inconsistent");
    folder.write("dlsp-baseline.txt", "<<<<<<< ours\n");
    folder.dlsp(&["check", "."]).exits(2).tells("dlsp-baseline.txt:1:");
}

#[test]
fn faults_of_names_in_owl_files_are_found() {
    for (statement, expected) in [
        (":Goat a owl:Class ; rdfs:subClassOf :Aniaml .", "possible-typo"),
        (":Goat a owl:Class ; rdfs:subClassOf <http://example.org/farm/Animal> .", "possible-typo"),
        (":Goat a owl:class .", "unknown-vocabulary"),
        (":Goat a owl:Class ; rdfs:subClassOf [ a owl:Restriction ] .", "malformed"),
    ] {
        let folder = Folder::with(&[(
            "a.ttl",
            &format!("{TURTLE}:Animal a owl:Class . :p a owl:ObjectProperty .\n{statement}\n"),
        )]);
        assert_eq!(findings(&folder, "a.ttl"), [format!("a.ttl:5 warning {expected}")], "{statement}");
    }
    let pasted = "<Ontology xmlns=\"http://www.w3.org/2002/07/owl#\"><Declaration><Class IRI=\"urn:a and b\"/></Declaration></Ontology>";
    assert_eq!(findings(&Folder::with(&[("a.owx", pasted)]), "."), ["a.owx:1 warning invalid-iri"]);
}

#[test]
fn settings_for_unsupported_still_hold_for_what_is_dropped() {
    let text = format!("{TURTLE}:A a owl:Class ; rdfs:subClassOf [ a owl:Restriction ] .\n");
    let folder = Folder::with(&[("a.ttl", &text), ("dlsp.toml", "[levels]\nunsupported = \"error\"\n")]);
    assert_eq!(findings(&folder, "."), ["a.ttl:4 error malformed"]);
}

#[test]
fn catalogs_are_followed_through_bases_and_to_the_next() {
    let catalog = |body| format!("<catalog xmlns=\"urn:oasis:names:tc:entity:xmlns:xml:catalog\">{body}</catalog>");
    let folder = Folder::with(&[
        ("src/main.ofn", &ofn("main", "Import(<http://example.org/one>)\nImport(<http://example.org/two>)")),
        ("src/one.ofn", &ofn("unrelated", "")),
        (
            "src/catalog-v001.xml",
            &catalog(
                "<group xml:base=\"../lib/\"><uri name=\"http://example.org/one\" uri=\"one.ofn\"/></group><nextCatalog catalog=\"../lib/more.xml\"/>",
            ),
        ),
        ("lib/more.xml", &catalog("<uri name=\"http://example.org/two\" uri=\"two.ofn\"/>")),
        ("lib/one.ofn", &ofn("two", "SubClassOf(:A :B)")),
        ("lib/two.ofn", &ofn("two", "SubClassOf(:B :C)")),
    ]);
    assert!(folder.dlsp(&["ask", "src/main.ofn", "A <= C"]).out.starts_with("yes"));
    assert_eq!(findings(&folder, "src/main.ofn"), ["src/main.ofn:4 warning version-conflict"]);
}

#[test]
fn what_is_decidable_of_an_axiom_outside_owl_dl_is_kept_and_no_more() {
    let text = "transitive r\nA ⊑ B ⊓ ≥2 r.C ⊓ ≤1 r\nD ≡ ≥1 r.C\nE ≡ ≥2 r.C\nF ⊑ ∃r.C\nG ≡ ≤1 r\nH ⊑ ≤0 r\n";
    let folder = Folder::with(&[("a.dl", text)]);
    for (question, answer) in
        [("A <= B", "yes"), ("A <= D", "yes"), ("E <= D", "yes"), ("H <= G", "yes"), ("F <= E", "no"), ("G <= H", "no")]
    {
        let run = folder.dlsp(&["ask", "a.dl", question]).shows("partly left out");
        assert_eq!(run.out.lines().next(), Some(answer), "{question}");
    }
    assert_eq!(findings(&folder, ".").iter().filter(|it| it.ends_with("error not-owl-dl")).count(), 5);
}

#[test]
fn sarif_describes_its_rules_and_links_related_locations() {
    let report = Folder::with(&[("a.dl", GEEP)]).dlsp(&["check", ".", "--format", "sarif"]).json();
    let run = &report["runs"][0];
    let rule = &run["tool"]["driver"]["rules"][0];
    assert_eq!(rule["shortDescription"]["text"], "A concept can have no instances");
    assert!(rule["help"]["text"].as_str().unwrap().contains("dlsp repair"));
    assert!(run["results"][0]["message"]["text"].as_str().unwrap().ends_with("[a.dl:1: disjoint Goat, Sheep](1)"));
}

#[test]
fn info_and_diff_see_puns_reserved_names_and_roles() {
    for body in ["Declaration(ObjectProperty(:p)) Declaration(DataProperty(:p))", "SubClassOf(:A rdf:List)"] {
        Folder::with(&[("a.ofn", &ofn("a", body))]).dlsp(&["info", "a.ofn"]).shows("OWL 2 DL: no");
    }
    let folder = Folder::with(&[
        ("old.dl", "role r, s\ndisjoint A, B\n"),
        ("new.dl", "role r ⊑ s\ndisjoint B, A\nrange r : A\n"),
    ]);
    folder.dlsp(&["diff", "old.dl", "new.dl"]).exits(1).prints("Role inclusions gained (1)\n- r ⊑ s\n");
    folder.dlsp(&["diff", "old.dl", "new.dl", "--stated"]).shows("Axioms added (2)\n- r ⊑ s\n- range r : A\n");
}

#[test]
fn a_file_that_does_not_parse_is_a_finding_on_the_line_where_reading_stops() {
    let xml = "<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\n<rdf:Description>\n</rdf:RDF>\n";
    let folder = Folder::with(&[("a.owl", xml), ("b.ofn", "Ontology(\nSubClassOf(<urn:a> <urn:b>))\n)\n")]);
    assert_eq!(findings(&folder, "."), ["a.owl:3 error syntax", "b.ofn:2 error syntax"]);
    let report = folder.dlsp(&["check", ".", "--format", "sarif"]).exits(2).json();
    assert_eq!(report["runs"][0]["invocations"][0]["executionSuccessful"], true);
}
