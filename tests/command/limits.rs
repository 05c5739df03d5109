//! Input past a limit is refused, under a cap on memory and processor time.

use super::run::Run;
use crate::folder::Folder;

/// The memory, in KiB, is less than the largest file that is read. Each thread's stack counts, so there are few.
const CAPS: &str = "ulimit -d 450000; ulimit -t 30; export RAYON_NUM_THREADS=1";
const DEEP: usize = 100_000;

fn check_in(folder: &Folder, name: &str) -> Run {
    folder.shell(&format!("{CAPS}; dlsp check {name}"))
}

fn check(name: &str, text: &str) -> Run {
    check_in(&Folder::with(&[(name, text)]), name)
}

fn nested(opening: &str, innermost: &str, closing: &str, depth: usize) -> String {
    format!("{}{innermost}{}", opening.repeat(depth), closing.repeat(depth))
}

/// Without this, a cap that the system ignores would let every other test here pass.
#[test]
fn the_cap_on_memory_stops_a_file_just_within_the_size_limit() {
    let folder = Folder::new();
    std::fs::File::create(folder.path().join("sparse.dl")).unwrap().set_len(511 << 20).unwrap();
    let run = folder.shell(&format!("ulimit -c 0; {CAPS}; dlsp check sparse.dl")).tells("memory");
    assert!(run.status > Some(1) && !run.err.contains("512 MiB"), "{run:?}");
}

#[test]
fn a_file_past_the_size_limit_is_refused_without_holding_it() {
    let folder = Folder::new();
    std::fs::File::create(folder.path().join("sparse.dl")).unwrap().set_len(513 << 20).unwrap();
    folder
        .shell("head -c 9000000 /dev/zero | gzip > part; for _ in $(seq 60); do cat part; done > big.owl.gz")
        .exits(0);
    for file in ["sparse.dl", "big.owl.gz"] {
        check_in(&folder, file).exits(2).tells("the file holds more than 512 MiB");
    }
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    for (opening, closing) in [("(", ")"), ("¬", ""), ("∃r.", ""), ("r some ", "")] {
        let text = format!("A ⊑ {}\nC ⊑ ¬C\n", nested(opening, "B", closing, DEEP));
        check("a.dl", &text).exits(1).shows("nest").shows("C is unsatisfiable").tells("1 error");
    }
}

#[test]
fn nesting_past_the_limit_is_refused_in_each_owl_format() {
    let depth = 10_000;
    let functional = nested("ObjectComplementOf(", "<urn:b>", ")", depth);
    let manchester = nested("not (", "<urn:b>", ")", depth);
    let turtle = nested("[ owl:complementOf ", "<urn:b>", "]", depth);
    let xml = nested("<ObjectComplementOf>", r#"<Class IRI="urn:b"/>"#, "</ObjectComplementOf>", depth);
    let rdf = nested("<owl:Class><owl:complementOf>", "<owl:Class/>", "</owl:complementOf></owl:Class>", depth);
    let rdf = format!(r#"<owl:Class rdf:about="urn:a"><owl:equivalentClass>{rdf}</owl:equivalentClass></owl:Class>"#);
    let (owl, rdf_syntax) = ("http://www.w3.org/2002/07/owl#", "http://www.w3.org/1999/02/22-rdf-syntax-ns#");
    for (name, text) in [
        ("a.ofn", format!("Ontology(SubClassOf(<urn:a> {functional}))")),
        ("a.omn", format!("Ontology: <urn:o>\nClass: <urn:a>\n  SubClassOf: {manchester}\n")),
        ("a.ttl", format!("@prefix owl: <{owl}> .\n<urn:a> owl:equivalentClass {turtle} .\n")),
        ("a.owx", format!(r#"<Ontology xmlns="{owl}"><SubClassOf><Class IRI="urn:a"/>{xml}</SubClassOf></Ontology>"#)),
        ("a.owl", format!(r#"<rdf:RDF xmlns:rdf="{rdf_syntax}" xmlns:owl="{owl}">{rdf}</rdf:RDF>"#)),
    ] {
        check(name, &text).exits(2).tells("nested more than 2000 deep");
    }
}

#[test]
fn entities_that_multiply_are_refused() {
    let entity = |level: usize| format!("<!ENTITY e{level} \"{}\">", format!("&e{};", level - 1).repeat(10));
    let entities: String = (1..12).map(entity).collect();
    let namespace = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    let root = format!(r#"<rdf:RDF xmlns:rdf="{namespace}"><rdf:Description rdf:about="&e11;"/></rdf:RDF>"#);
    check("a.owl", &format!("<!DOCTYPE rdf:RDF [<!ENTITY e0 \"text\">{entities}]>{root}")).exits(2).tells("entit");
}

#[test]
fn the_largest_number_costs_nothing_and_a_larger_one_is_an_error() {
    check("a.dl", "A ⊑ ≥2147483647 r.B\n").exits(0);
    check("a.dl", "A ⊑ ≥2147483648 r.B\n").exits(1).shows("error[syntax]");
    let larger = "Ontology(SubClassOf(<urn:a> ObjectMinCardinality(99999999999999999999 <urn:r>)))";
    check("a.ofn", larger).exits(1).shows("warning[malformed]");
}

#[test]
fn a_pattern_too_large_to_decide_is_unsupported() {
    let with_pattern = |pattern: &str| check("a.dl", &format!("A ⊑ ∃d.xsd:string[pattern \"{pattern}\"]\n"));
    with_pattern("[ab]*a[ab]{4}").exits(0);
    for pattern in [&"a".repeat(10_001), "((a{1000}){1000}){1000}", "[ab]*a[ab]{40}"] {
        with_pattern(pattern).exits(0).shows("too large to decide");
    }
}

#[test]
fn diagnostics_past_the_limit_are_counted() {
    check("a.dl", &"A ⊑\n".repeat(10_000)).exits(1).shows("9000 more diagnostics are not shown").tells("1000 errors");
}
