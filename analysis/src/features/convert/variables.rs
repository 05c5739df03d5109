//! The IRIs of a rule's variables, of which `.dl` writes only the last word. An annotation holds what comes before.

use dlsp_owl::{Annotation, Rule, Value};
use dlsp_reasoner::{Implication, Names};
use dlsp_syntax::spell;

/// Only conversion reads it, and no OWL file gets it.
const PROPERTY: &str = "urn:dlsp:variables";

/// What follows the rule in `.dl`, or none if no one namespace gives the IRIs of all its variables.
pub(super) fn annotation(rule: &Rule, names: &Names) -> Option<String> {
    Some(match rule.namespace_of_variables(names)? {
        Rule::VARIABLES => String::new(),
        namespace => format!("\n  @{} {}", spell::iri(PROPERTY), spell::string(namespace)),
    })
}

/// The rule as OWL files have it. Takes the annotation about its variables out of the list.
pub(super) fn rule(written: &Implication, annotations: &mut Vec<Annotation>, names: &mut Names) -> Rule {
    let is_namespace =
        |it: &mut Annotation| names.iri(it.property) == PROPERTY && matches!(it.value, Value::Literal(_));
    let taken: Vec<_> = annotations.extract_if(.., is_namespace).collect();
    match taken.first().map(|annotation| &annotation.value) {
        Some(Value::Literal(namespace)) => Rule::with_variables_in(&namespace.lexical, written, names),
        _ => Rule::from_implication(written, names),
    }
}
