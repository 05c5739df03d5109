//! `dlsp query`.

use super::run::Run;
use crate::folder::Folder;

const ONTOLOGY: &str = "\
concept Parent @label \"parent\"@en
Parent ≡ ∃hasChild.⊤
Mother ⊑ Parent
hasChild ⊑ above
transitive above
rule above(?x, ?y), age(?y, ?n), ?n < 18 → Guardian(?x)
hasChild(ann, bea)
hasChild(bea, cy)
dora : Mother
age(cy, \"07\"^^xsd:int)
";

fn query(text: &str, flags: &[&str]) -> Run {
    Folder::with(&[("a.dl", ONTOLOGY), ("q.rq", text)]).dlsp(&[&["query", "a.dl", "q.rq"], flags].concat())
}

/// Sorted, with local names.
fn rows(text: &str, flags: &[&str]) -> String {
    let out = query(text, &[flags, &["--format", "csv"]].concat()).exits(0).out;
    let out = out.replace("urn:dl:", "").replace("http://www.w3.org/2002/07/owl#", "");
    let mut rows: Vec<_> = out.lines().skip(1).collect();
    rows.sort_unstable();
    rows.join(" ")
}

#[test]
fn patterns_match_what_follows() {
    for (pattern, wanted) in [
        ("?x a :Parent", "ann bea dora"),
        ("?x a :Guardian", "ann bea"),
        (":ann ?p :cy", "above"),
        ("?x :age 7", "cy"),
        (":cy :age ?n", "07"),
        (":dora a ?c", "Mother Parent Thing"),
        ("?c rdfs:subClassOf :Parent", "Mother Nothing Parent"),
        ("?c rdfs:subClassOf [ owl:onProperty :above ; owl:someValuesFrom owl:Thing ]", "Mother Nothing Parent"),
        (":dora a [ owl:onProperty ?p ; owl:someValuesFrom owl:Thing ]", "above hasChild"),
        ("?x a [ owl:onProperty [ owl:inverseOf :hasChild ] ; owl:hasValue :ann ]", "bea"),
        (
            "?x a [ owl:onProperty :age ; owl:someValuesFrom [ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:maxInclusive 9 ]) ] ]",
            "cy",
        ),
        ("?p a owl:TransitiveProperty", "above"),
        (":hasChild rdfs:subPropertyOf ?p", "above hasChild"),
        (":hasChild rdfs:domain ?c", "Parent Thing"),
        (":dora a [ rdfs:label ?l ]", "parent"),
        ("?x a :Parent FILTER NOT EXISTS { ?x :hasChild ?y }", "dora"),
        ("?x a :Mother OPTIONAL { ?x :hasChild ?y }", "dora,"),
        (":ann :hasChild+ ?y", "bea cy"),
        (":ann !:hasChild ?y . ?y :age [] ", "cy"),
    ] {
        assert_eq!(rows(&format!("SELECT * {{ {pattern} }}"), &[]), wanted, "{pattern}");
    }
    query("ASK { :ann :above :cy }", &[]).exits(0).prints("yes\n");
    assert_eq!(query("ASK { :cy :above :ann }", &["--format", "json"]).json()["boolean"], false);
    query("CONSTRUCT { ?x a :A } { ?x a :Mother }", &[]).exits(0).shows("<urn:dl:dora> <").shows("<urn:dl:A> .");
}

#[test]
fn a_check_over_the_stated_triples_fails_on_any_row() {
    assert_eq!(rows("SELECT ?x { ?x a :Parent }", &["--stated"]), "");
    assert_eq!(rows("SELECT ?p { :Parent owl:equivalentClass/owl:onProperty ?p }", &["--stated"]), "hasChild");
    query("SELECT ?x { ?x a :Parent }", &["--stated", "--forbid"]).exits(0);
    query("SELECT ?c { ?c rdfs:label ?l }", &["--stated", "--forbid"]).exits(1).shows("parent");
}

#[test]
fn what_cannot_be_answered_says_so() {
    for (text, told) in [
        ("SELECT * { SERVICE <urn:elsewhere> { ?s ?p ?o } }", "SERVICE"),
        ("SELECT * FROM <urn:elsewhere> { ?s ?p ?o }", "FROM"),
        ("INSERT DATA { :a :b :c }", "updates"),
        ("SELECT * {\n ?s ?p }", "q.rq: 2:"),
        ("SELECT * { ?r owl:onProperty ?p }", "--stated"),
        ("SELECT * { ?x a _:a . _:a owl:complementOf _:a }", "part of itself"),
    ] {
        query(text, &[]).exits(2).prints("").tells(told);
    }
    query("SELECT * { ?x a :Parnet }", &[]).exits(0).tells("nearest that it has is Parent");
    query("SELECT * { ?x a :Parent }", &["--timeout", "0"]).exits(3).tells("undecided");
    let product: String = (0..12).map(|n| format!("?s{n} ?p{n} ?o{n} . ")).collect();
    let endless = format!("SELECT (COUNT(*) AS ?n) {{ {product} }}");
    query(&endless, &["--stated", "--timeout", "0.3"]).exits(3).shows("# incomplete");
}
