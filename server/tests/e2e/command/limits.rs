//! Input past a limit is refused, under a cap on memory and processor time.

use super::run::Run;
use crate::folder::Folder;

fn check(name: &str, text: &str) -> Run {
    Folder::with(&[(name, text)])
        .shell(&format!("ulimit -d 600000; ulimit -t 30; RAYON_NUM_THREADS=1 dlsp check {name}"))
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    for (opening, closing) in [("(", ")"), ("¬", ""), ("∃r.", ""), ("r some ", "")] {
        let text = format!("A ⊑ {}B{}\nC ⊑ ¬C\n", opening.repeat(100_000), closing.repeat(100_000));
        check("a.dl", &text).exits(1).shows("nest").shows("C is unsatisfiable");
    }
    let nested = format!("{}<urn:b>{}", "ObjectComplementOf(".repeat(100_000), ")".repeat(100_000));
    check("a.ofn", &format!("Ontology(SubClassOf(<urn:a> {nested}))")).exits(2).tells("nested more than 2000 deep");
}

#[test]
fn entities_that_multiply_are_refused() {
    let entity = |level: usize| format!("<!ENTITY e{level} \"{}\">", format!("&e{};", level - 1).repeat(10));
    let entities: String = (1..12).map(entity).collect();
    let root = r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about="&e11;"/></rdf:RDF>"#;
    check("a.owl", &format!("<!DOCTYPE rdf:RDF [<!ENTITY e0 \"text\">{entities}]>{root}")).exits(2).tells("entit");
}

#[test]
fn the_largest_number_costs_nothing_and_a_larger_one_is_an_error() {
    check("a.dl", "A ⊑ ≥2147483647 r.B\n").exits(0);
    check("a.dl", "A ⊑ ≥2147483648 r.B\n").exits(1).shows("error[syntax]");
}

#[test]
fn a_pattern_too_large_to_decide_is_unsupported() {
    for pattern in ["a".repeat(10_001), "((a{1000}){1000}){1000}".into(), "[ab]*a[ab]{40}".into()] {
        check("a.dl", &format!("A ⊑ ∃d.xsd:string[pattern \"{pattern}\"]\n")).exits(1).shows("too large to decide");
    }
}

#[test]
fn diagnostics_past_the_limit_are_counted() {
    check("a.dl", &"A ⊑\n".repeat(10_000)).exits(1).shows("9000 more diagnostics are not shown");
}
