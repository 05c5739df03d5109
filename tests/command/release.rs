//! The steps of a release in `dlsp convert`, and `dlsp extract`.

use super::pigeonhole;
use crate::folder::Folder;

/// The lines of a converted `.dl` file but for declarations, sorted and parted by semicolons.
fn axioms(folder: &Folder, file: &str) -> String {
    let text = folder.read(file).replace("\n  @", " @");
    let words = ["concept ", "role ", "attribute ", "individual ", "annotation ", "prefix "];
    let mut lines: Vec<_> =
        text.lines().filter(|it| !it.is_empty() && !words.iter().any(|w| it.starts_with(w))).collect();
    lines.sort_unstable();
    lines.join("; ")
}

/// The statements are parted by semicolons.
fn released(statements: &str, options: &[&str]) -> String {
    let folder = Folder::with(&[("a.dl", &statements.replace("; ", "\n"))]);
    folder.dlsp(&[&["convert", "a.dl", "-o", "b.dl"], options].concat()).exits(0);
    axioms(&folder, "b.dl")
}

#[test]
fn merging_makes_one_ontology_of_files_in_any_format() {
    let turtle = "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n@prefix c: <urn:c:> .\n\
        <urn:c> a owl:Ontology ; owl:versionInfo \"of c\" ; owl:imports <urn:a> .\n_:x a c:C, c:D .\nc:C a owl:Class .\n";
    let folder = Folder::with(&[
        ("a.dl", "ontology <urn:a> @comment \"of a\"\nimport \"b.dl\"\nA ⊑ B\n_:x : A\n"),
        ("b.dl", "import \"c.ttl\"\nA ⊑ B\nB ⊑ ¬<urn:c:C> @comment \"why\"\n"),
        ("c.ttl", turtle),
    ]);
    for output in ["out/all.owl", "out/all.ttl", "out/all.ofn"] {
        folder.write(output, "");
        let run = folder.dlsp(&["convert", "a.dl", "-o", output, "--merge", "--version-iri", "urn:a:2"]).exits(0);
        assert!(!run.err.contains("not converted"), "{}", run.err);
        folder.dlsp(&["convert", output, "-o", "back.dl"]).exits(0);
        let back = axioms(&folder, "back.dl");
        assert!(back.starts_with("A ⊑ B; B ⊑ ¬c:C @comment \"why\"; _:"), "{back}");
        assert!(back.ends_with("; ontology <urn:a> version <urn:a:2> @comment \"of a\""), "{back}");
        // The two anonymous individuals stay two.
        folder.dlsp(&["ask", output, "⊤ ⊑ ⊥"]).exits(0).shows("no");
    }
}

#[test]
fn all_that_is_inferred_is_written_once_and_can_be_marked() {
    let source = "range r : B; r ⊑ s⁻; s⁻ ⊑ t; functional t; ∃u ⊑ ⊥; age ⊑ size; B ⊑ C; r(a, b); t(a, c); age(a, 01); \
        size(a, 1); age(b, 2); r(_:x, b)";
    let marked = released(source, &["--inferred-all", "--mark-inferred"]);
    let inferred: Vec<_> =
        marked.split("; ").filter_map(|it| it.strip_suffix(" @oboInOwl:is_inferred \"true\"")).collect();
    let expected = "age(c, 2); b : B; b = c; c : B; r ⊑ t; r(a, c); s(b, a); s(c, a); size(b, 2); size(c, 2); t(a, b); \
        u ⊑ owl:bottomObjectProperty";
    assert_eq!(inferred.join("; "), expected);
    let whole = released(source, &["--inferred-all"]);
    assert_eq!(released(&whole, &["--inferred-all", "--mark-inferred"]), whole);
}

#[test]
fn relaxing_adds_the_edges_of_definitions() {
    for (definition, added) in [
        ("A ≡ B ⊓ (C ⊓ ∃r.D)", "A ⊑ B; A ⊑ C; A ⊑ ∃r.D"),
        ("A ≡ ≥2 r.B ⊓ =1 s.C ⊓ ≤1 t.D ⊓ =0 u.E ⊓ ∀r.F", "A ⊑ ∃r.B; A ⊑ ∃s.C"),
        ("A ≡ B ≡ ∃r.C", "A ⊑ ∃r.C; B ⊑ ∃r.C"),
    ] {
        assert_eq!(released(definition, &["--relax"]), format!("{definition}; {added}"));
    }
    for unchanged in ["A ≡ B", "A ≡ B ⊔ C", "A ≡ B ⊓ ∀r.C; A ⊑ B @comment \"stated\""] {
        assert_eq!(released(unchanged, &["--relax"]), unchanged);
    }
}

#[test]
fn reducing_drops_what_other_inclusions_imply() {
    for (source, kept) in [
        ("A ⊑ B; B ⊑ C; A ⊑ C; A ⊑ ⊤; C ⊑ C", "A ⊑ B; B ⊑ C"),
        ("A ⊑ ∃r.B; A ⊑ ∃r.C; B ⊑ C", "A ⊑ ∃r.B; B ⊑ C"),
        ("A ⊑ ∃r.B; B ⊑ ∃r.C; A ⊑ ∃r.C; transitive r", "A ⊑ ∃r.B; B ⊑ ∃r.C; transitive r"),
        ("A ⊓ ∃r.B ⊑ C; A ⊑ C", "A ⊑ C"),
        ("A ⊑ B; B ⊑ C; A ⊑ C @comment \"cited\"; A ⊑ C", "A ⊑ B; A ⊑ C @comment \"cited\"; B ⊑ C"),
        // Each of the two ways out of the cycle follows from the other.
        ("A ⊑ B; B ⊑ A; A ⊑ C; B ⊑ C", "A ⊑ B; A ⊑ C; B ⊑ A"),
        ("A ⊑ C; A ⊑ ∃r.A; ∃r.C ⊑ C", "A ⊑ C; A ⊑ ∃r.A; ∃r.C ⊑ C"),
        ("A ≡ B ⊓ C; A ⊑ B; A ⊑ C", "A ≡ B ⊓ C; A ⊑ B; A ⊑ C"),
    ] {
        assert_eq!(released(source, &["--reduce"]), kept, "{source}");
    }
    let steps = ["--reduce", "--relax", "--inferred"];
    let release = released("A ≡ B ⊓ ∃r.C; D ≡ B ⊓ ∃r.E; E ⊑ C; F ⊑ A ⊓ E; F ⊑ B", &steps);
    let inclusions: Vec<_> = release.split("; ").filter(|it| it.contains('⊑')).collect();
    assert_eq!(inclusions.join("; "), "A ⊑ B; A ⊑ ∃r.C; D ⊑ A; D ⊑ ∃r.E; E ⊑ C; F ⊑ A; F ⊑ A ⊓ E; F ⊑ E");
}

#[test]
fn an_unfinished_release_is_not_written() {
    let (hard, broken) = (pigeonhole(), "Ontology(SubClassOf(<urn:a> <urn:b>)\nSubClassOf(<urn:a>");
    let endless = "p(a, \"x\")\nrule p(?x, ?s), swrlb:stringConcat(?t, ?s, ?s) → p(?x, ?t)\n";
    for (text, options, status, reason) in [
        ("import \"gone.dl\"\n", &["--merge"][..], 2, "an import is unresolved"),
        ("import \"broken.ofn\"\n", &["--merge"], 2, "this import is broken"),
        ("import \"slip.dl\"\n", &["--merge"], 2, "slip.dl:2: nothing was written"),
        ("A ⊑ B\nA ⊑ ¬B\n", &["--reduce"], 2, "A is unsatisfiable"),
        ("a : A ⊓ ¬A\n", &["--reduce"], 2, "inconsistent"),
        ("a : A ⊓ ¬A\n", &["--inferred-all"], 2, "inconsistent"),
        (&hard, &["--reduce", "--timeout", "0"], 3, "the time ran out"),
        (endless, &["--inferred-all"], 3, "ran out"),
        ("A ⊑ B\n", &["--version-iri", "urn:a:2"], 2, "needs an ontology IRI"),
        ("A ⊑ B\n", &["--ontology-iri", "a b"], 2, "not a full IRI"),
        ("A ⊑ B\n", &["--mark-inferred"], 2, "--inferred"),
        ("A ⊑ B\n", &["--labels"], 2, "only a .dl file"),
    ] {
        let files = [("a.dl", text), ("broken.ofn", broken), ("slip.dl", "A ⊑ B\nB ⊑ (\n"), ("out.owl", "old")];
        let folder = Folder::with(&files);
        folder.dlsp(&[&["convert", "a.dl", "-o", "out.owl"], options].concat()).exits(status).tells(reason);
        assert_eq!(folder.read("out.owl"), "old");
    }
}

#[test]
fn labels_stand_for_ids_where_they_are_clear() {
    let text = "import \"b.dl\"\nconcept X1 @label \"cell\"\nconcept X2 @label \"wall\"\nX1 ⊑ X2 ⊓ X3 ⊓ X4 ⊓ X5\n";
    let folder =
        Folder::with(&[("a.dl", text), ("b.dl", "concept X3 @label \"wall\"\nconcept X4 @label \"5' end\"\n")]);
    folder.write("out/c.dl", "");
    folder.dlsp(&["convert", "a.dl", "-o", "out/c.dl", "--labels"]).exits(0).tells("one label: 'wall'");
    assert_eq!(axioms(&folder, "out/c.dl"), "'cell' ⊑ X2 ⊓ X3 ⊓ '5\\' end' ⊓ X5; import \"../b.dl\"");
}

const PARTS: &str = r#"ontology <urn:parts> version <urn:parts:2>
prefix obo: <http://purl.obolibrary.org/obo/>
prefix : <http://example.org/parts#>
import "more.dl"
annotation note @label "editor's note" @comment "Not for a module."
concept obo:P_1 @label "finger" @note "Five."
concept obo:P_2 @label "digit #1"
concept obo:P_3 @label "thumb"
obo:P_1 ⊑ obo:P_2 @note "cited"
obo:P_2 ⊑ Limb
obo:P_3 ⊑ obo:P_1
Eye ⊑ Organ
different left, right
"#;

fn parts(terms: &str) -> Folder {
    let more = "prefix : <http://example.org/parts#>\nLimb ⊑ Organ\n";
    Folder::with(&[("a.dl", PARTS), ("more.dl", more), ("terms.txt", terms)])
}

#[test]
fn a_module_has_what_its_method_reaches_and_its_annotations() {
    let folder = parts("P:1\nLimb\n");
    let between = "obo:P_1 ⊑ obo:P_2 @note \"cited\"; obo:P_2 ⊑ Limb; ";
    for (method, above, below) in [("bot", "Limb ⊑ Organ; ", ""), ("top", "", "obo:P_3 ⊑ obo:P_1; "), ("STAR", "", "")]
    {
        folder.dlsp(&["extract", "a.dl", "--terms", "terms.txt", "--method", method, "-o", "m.dl"]).exits(0);
        folder.dlsp(&["convert", "m.dl", "-o", "m.dl", "--ontology-iri", "urn:m"]).exits(0);
        let expected = format!("{above}{between}{below}ontology <urn:m>");
        assert_eq!(axioms(&folder, "m.dl"), expected, "{method}");
    }
    let module = folder.read("m.dl");
    assert!(["@note \"Five.\"", "\"digit #1\"", "editor's note"].iter().all(|it| module.contains(it)), "{module}");
    assert!(!module.contains("thumb") && !module.contains("Not for"), "{module}");
}

#[test]
fn a_term_is_named_as_projects_name_them() {
    let extract = |folder: &Folder| folder.dlsp(&["extract", "a.dl", "--terms", "terms.txt", "-o", "m.dl"]);
    for line in [
        "http://purl.obolibrary.org/obo/P_2",
        "\u{feff}# Parts\r\n\r\n  <http://purl.obolibrary.org/obo/P_2>\t# a digit\r\n",
        "P:2 ! digit",
        "obo:P_2\tdigit",
        "P_2",
        "digit #1",
        "'digit #1' # quoted",
    ] {
        let folder = parts(line);
        assert_eq!(extract(&folder).exits(0).err, "", "{line}");
        assert_eq!(axioms(&folder, "m.dl"), "Limb ⊑ Organ; obo:P_2 ⊑ Limb", "{line}");
    }
    let folder = parts("http://example.org/parts#Eye # eye\nP:9\nfingr\n");
    extract(&folder)
        .exits(0)
        .tells("terms.txt:2: the ontology has no P:9\n")
        .tells("the nearest that it has is 'finger'");
    for (list, reason) in [("P:9\n", "has nothing that it lists"), ("# none\n", "lists no terms")] {
        let folder = parts(list);
        extract(&folder).exits(2).tells(reason);
        assert!(!folder.path().join("m.dl").exists());
    }
}
