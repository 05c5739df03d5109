//! Hovers on names.

use crate::fixture::{Fixture, MAIN};

const FAMILY: &str = "\
Parent ≡ Person ⊓ ∃hasChild.⊤
GrandParent ≡ Person ⊓ ∃hasChild.Parent
Progenitor ≡ Parent
## Someone with a child.
concept Parent @label \"parent\"
hasChild ⊑ hasDescendant
hasSon ⊑ hasChild
inverses hasChild, hasParent
domain hasDescendant : Person
domain hasParent : Person
asymmetric hasChild
hasChild(john, mary)
hasSon(mary, tom)
";

#[test]
fn a_concept_shows_its_classification() {
    let fixture = Fixture::new(FAMILY);
    let expected = [
        "concept Parent",
        "parent",
        "Someone with a child.",
        "Defined as: Person ⊓ ∃hasChild.⊤",
        "Equivalent to: Progenitor",
        "Superclasses: Person",
        "Path: 'parent' ⊑ Person ⊑ ⊤",
        "Subclasses: GrandParent",
        "Instances: john, mary",
    ];
    assert_eq!(fixture.hover("Parent"), expected);
    assert_eq!(fixture.hover("GrandParent")[2], "Superclasses: 'parent' (inferred), Progenitor (inferred)");
}

#[test]
fn an_individual_shows_its_most_specific_types() {
    let expected = ["individual john", "Types: GrandParent (inferred)", "Stated: hasChild(john, mary)"];
    assert_eq!(Fixture::new(FAMILY).hover("john"), expected);
}

#[test]
fn a_role_shows_its_hierarchy_domain_range_and_characteristics() {
    let expected = [
        "role hasChild",
        "Superroles: hasDescendant",
        "Subroles: hasSon",
        "Inverse of: hasParent",
        "Domain: Person (from hasDescendant)",
        "Range: Person (from hasParent)",
        "Characteristics: asymmetric",
    ];
    assert_eq!(Fixture::new(FAMILY).hover("hasChild"), expected);
}

#[test]
fn an_inconsistent_ontology_is_classified_from_a_consistent_part() {
    let hover = Fixture::new(&format!("{FAMILY}x : A ⊓ ¬A\n")).hover("GrandParent");
    assert!(hover[2].starts_with("Superclasses: 'parent' (inferred)"), "{hover:?}");
    assert!(hover.last().unwrap().starts_with("The ontology is inconsistent"));
}

#[test]
fn the_text_before_an_offending_axiom_is_the_consistent_part_until_something_else_changes() {
    let mut fixture = Fixture::new("Cat ⊑ Pet\ndisjoint Pet, Tool\ntom : Cat\n");
    fixture.settled(MAIN);
    fixture.append(MAIN, "Cat ⊑ Tool\n");
    let hover = fixture.hover("tom").join("\n");
    assert!(hover.contains("Cat") && hover.contains("The ontology is inconsistent"), "{hover}");
    fixture.append(MAIN, "Pet ⊑ Animal\n");
    let hover = fixture.hover("Pet").join("\n");
    assert!(hover.contains("Animal") && hover.contains("The ontology is inconsistent"), "{hover}");
}

#[test]
fn a_long_list_is_cut_and_counted() {
    let text: String = (100..200).map(|number| format!("C{number} ⊑ Top\n")).collect();
    assert!(Fixture::new(&text).hover("Top").last().unwrap().ends_with("C118, C119 and 80 more"));
}
