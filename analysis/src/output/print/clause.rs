//! Rules and queries.

use dlsp_reasoner::{Argument, Atom, BUILT_IN_NAMESPACE, DataRange, Implication};
use dlsp_syntax::ast::{BUILT_IN_PREFIX, Relation};
use dlsp_syntax::spell;

use super::{Line, Printer};

/// Each relation with its sign and its built-in.
pub(crate) const COMPARISONS: [(Relation, &str, &str); 6] = [
    (Relation::Equal, "=", "equal"),
    (Relation::NotEqual, "≠", "notEqual"),
    (Relation::Less, "<", "lessThan"),
    (Relation::LessOrEqual, "≤", "lessThanOrEqual"),
    (Relation::Greater, ">", "greaterThan"),
    (Relation::GreaterOrEqual, "≥", "greaterThanOrEqual"),
];

impl Printer<'_> {
    pub(crate) fn atoms(self, atoms: &[Atom]) -> String {
        self.print(|line| line.list(atoms, ", ", Line::atom))
    }

    pub(crate) fn argument(self, argument: &Argument) -> String {
        self.print(|line| line.argument(argument))
    }
}

impl Line<'_> {
    pub(super) fn rule(&mut self, rule: &Implication) -> &mut Self {
        self.put("rule ").list(&rule.body, ", ", Self::atom).put(if rule.body.is_empty() { "→ " } else { " → " });
        if rule.head.is_empty() { self.put("⊥") } else { self.list(&rule.head, ", ", Self::atom) }
    }

    fn atom(&mut self, atom: &Atom) -> &mut Self {
        let start = self.text.len();
        match atom {
            Atom::Same(a, b) => return self.argument(a).put(" = ").argument(b),
            Atom::Different(a, b) => return self.argument(a).put(" ≠ ").argument(b),
            Atom::BuiltIn(iri, arguments) => {
                let local = iri.strip_prefix(BUILT_IN_NAMESPACE);
                match (COMPARISONS.iter().find(|it| Some(it.2) == local), &arguments[..], local) {
                    (Some((_, sign, _)), [a, b], _) => return self.argument(a).put(" ").put(sign).put(" ").argument(b),
                    (.., Some(local)) => self.put(BUILT_IN_PREFIX).put(local),
                    _ => self.put(&spell::iri(iri)),
                }
            }
            Atom::Concept(concept, _) if concept.as_name().is_some() => self.concept(concept),
            Atom::Concept(concept, _) => self.put("(").concept(concept).put(")"),
            Atom::DataRange(range @ (DataRange::Datatype(_) | DataRange::Restriction(..)), _) => self.range(range),
            Atom::DataRange(range, _) => self.put("(").range(range).put(")"),
            Atom::Role(role, ..) => self.role(role),
            Atom::Attribute(name, ..) => self.name(name),
        };
        // Bare, these words are the equalities as Protégé writes them.
        if matches!(self.text[start..].trim_end_matches('⁻'), "sameAs" | "differentFrom") {
            self.text.insert(self.text.trim_end_matches('⁻').len(), '`');
            self.text.insert(start, '`');
        }
        self.put("(").list(&atom.arguments(), ", ", |line, (argument, _)| line.argument(argument)).put(")")
    }

    fn argument(&mut self, argument: &Argument) -> &mut Self {
        match argument {
            Argument::Variable(name) => self.put("?").put(name),
            Argument::Individual(individual) => self.individual(individual),
            Argument::Literal(literal) => self.literal(literal),
        }
    }
}
