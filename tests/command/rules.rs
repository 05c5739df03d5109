//! SWRL rules and conjunctive queries, in `.dl` and in the OWL formats.

use crate::folder::Folder;

const KIN: &str = "\
rule hasParent(?x, ?y), hasBrother(?y, ?z) → hasUncle(?x, ?z)
rule age(?x, ?n), ?n ≥ 18, swrlb:multiply(?m, ?n, 12) → Adult(?x), months(?x, ?m)
rule (∃hasUncle.⊤)(?x), hasParent⁻(?y, ?x), ?x ≠ ?y, age(?y, ?n), xsd:integer[> 40](?n) → Late(?y)
hasParent(ann, bea)
hasBrother(bea, carl)
ann ≠ bea
age(ann, 10)
age(bea, 41)
";

fn answer(folder: &Folder, file: &str, question: &str) -> String {
    folder.dlsp(&["ask", file, question]).exits(0).out.lines().next().unwrap().to_owned()
}

#[test]
fn rules_mean_the_same_in_every_format_and_come_back_readable() {
    let folder = Folder::with(&[("a.dl", KIN)]);
    folder.dlsp(&["check", "a.dl"]).exits(0);
    for extension in ["ofn", "ttl", "owl", "owx", "omn"] {
        let (there, back) = (format!("a.{extension}"), format!("{extension}.dl"));
        folder.dlsp(&["convert", "a.dl", "-o", &there]).exits(0);
        folder.dlsp(&["convert", &there, "-o", &back]).exits(0);
        assert!(folder.read(&back).contains(KIN.lines().next().unwrap()), "{}", folder.read(&back));
        for file in [there, back] {
            assert_eq!(answer(&folder, &file, "bea : Late ⊓ months value 492"), "yes", "{file}");
            assert_eq!(answer(&folder, &file, "ann : Adult"), "no", "{file}");
        }
    }
}

#[test]
fn a_rule_is_in_justifications_proofs_repairs_and_models() {
    let (folder, rule) = (Folder::with(&[("a.dl", KIN)]), KIN.lines().next().unwrap());
    folder.dlsp(&["explain", "a.dl", "hasUncle(ann, carl)"]).exits(0).shows(rule).shows("hasBrother(bea, carl)");
    folder.dlsp(&["explain", "a.dl", "hasUncle(ann, carl)", "--format", "json"]).exits(0).shows("DLSafeRule(Body(");
    folder
        .dlsp(&["explain", "a.dl", "bea : Late", "--proof"])
        .exits(0)
        .shows("hasUncle(ann, carl)")
        .shows("by the rule");
    folder.dlsp(&["repair", "a.dl", "hasUncle(ann, carl)"]).exits(0).shows(rule);
    folder.dlsp(&["model", "a.dl", "ann : Adult"]).exits(0).shows("every axiom holds");
}

#[test]
fn a_value_that_is_not_known_passes_only_sure_tests() {
    let rules = "rule age(?x, ?n), ?n ≥ 18 → Adult(?x)\nrule age(?x, ?n), swrlb:add(?m, ?n, 1) → next(?x, ?m)\n";
    let facts = "a : ∃age.xsd:integer[≥ 20]\nb : ∃age.xsd:integer[≥ 17]\nc : ∃age.{30, 31}\nage(d, 17)\n";
    let folder = Folder::with(&[("a.dl", &[rules, facts].concat())]);
    folder.dlsp(&["ask", "a.dl", "Adult(?x)"]).exits(0).prints("2 answers\n\n?x\na\nc\n");
    assert_eq!(answer(&folder, "a.dl", "c : ∃next.{31, 32}"), "yes");
    folder.dlsp(&["model", "a.dl", "b : Adult"]).exits(0).shows("every axiom holds");
}

#[test]
fn a_rule_that_cannot_run_is_reported_and_one_that_is_off_is_not() {
    let off = "@<http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled> false";
    let text = format!("a : A\nrule A(?x) → B(?x) {off}\nrule A(?x) → r(?x, ?y)\nrule A(?x), swrlb:frob(1) → B(?x)\n");
    let folder = Folder::with(&[("a.dl", &text)]);
    folder.dlsp(&["check", "a.dl"]).shows("nothing gives ?y a value");
    folder.dlsp(&["convert", "a.dl", "-o", "a.ofn"]).exits(0);
    folder.dlsp(&["convert", "a.ofn", "-o", "back.dl"]).exits(0);
    for file in ["a.dl", "a.ofn", "back.dl"] {
        let found = folder.dlsp(&["check", file, "--format", "json"]);
        found.shows("unsupported").shows("(and 1 more like it)");
        assert_eq!(answer(&folder, file, "a : B"), "no", "{file}");
    }
}

#[test]
fn a_rule_in_a_string_is_reasoned_over() {
    let rule =
        "DLSafeRule(Body(ClassAtom(<urn:dl:A> Variable(<urn:x>))) Head(ClassAtom(<urn:dl:B> Variable(<urn:x>))))";
    let folder = Folder::with(&[("a.dl", &format!("a : A\nrule \"{rule}\"\n"))]);
    folder.dlsp(&["ask", "a.dl", "B(?x)"]).exits(0).prints("1 answer\n\n?x\na\n");
}

#[test]
fn endless_values_are_undecided() {
    let folder = Folder::with(&[("a.dl", "p(a, \"x\")\nrule p(?x, ?s), swrlb:stringConcat(?t, ?s, ?s) → p(?x, ?t)\n")]);
    folder.dlsp(&["check", "a.dl"]).exits(3).shows("undecided");
    folder.dlsp(&["ask", "a.dl", "p(?x, ?s)"]).exits(3).prints("unknown\n");
}

#[test]
fn queries_are_tests() {
    let passing = "expect hasUncle(ann, ?u)\nforbid hasUncle(?x, ?x)\n";
    let failing = "expect hasUncle(bea, ?u)\nforbid Adult(?x), hasParent(?c, ?x)\n";
    let folder = Folder::with(&[("good.dl", &[KIN, passing].concat()), ("bad.dl", &[KIN, failing].concat())]);
    folder.dlsp(&["check", "good.dl"]).exits(0);
    folder
        .dlsp(&["check", "bad.dl"])
        .exits(1)
        .shows("is expected, but has no answer")
        .shows("has 1 answer: (bea, ann)");
    folder.dlsp(&["ask", "good.dl", "Adlt(?x)"]).exits(0).shows("no answers").shows("nearest that it has is Adult");
    folder.dlsp(&["ask", "good.dl", "Adult(?x), ?n > 3"]).exits(2).tells("nothing gives ?n a value");
}
