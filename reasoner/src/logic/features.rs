//! The constructors that an ontology uses, and the smallest well-known logic that has them all.

use crate::{Axiom, Bound, Concept, Kind, RoleProperty, vocabulary};

#[derive(Clone, Copy)]
enum Feature {
    ForAll,
    /// `∃r.⊤`
    Exists,
    QualifiedExists,
    Bottom,
    AtomicNegation,
    /// `⊔`, or `¬` before more than a name.
    Boolean,
    Hierarchy,
    Transitivity,
    /// Chains, `Self`, the top role, and reflexive, irreflexive, asymmetric or disjoint roles.
    RichRoles,
    Nominals,
    Inverses,
    Functionality,
    Counting,
    QualifiedCounting,
    Data,
    /// An axiom that constrains a role everywhere, as an inclusion in a general TBox does.
    Global,
}

use Feature::*;

#[derive(Clone, Copy, Default)]
pub(super) struct Features(u32);

impl Features {
    pub(super) fn of<'a>(axioms: impl Iterator<Item = &'a Axiom>) -> Self {
        let mut features = Self::default();
        for axiom in axioms.filter(|axiom| axiom.is_logical() && !axiom.is_rule()) {
            features.add(of_axiom(axiom));
            for concept in axiom.concepts().into_iter().flat_map(Concept::subconcepts) {
                features.add(of_concept(concept));
            }
            for role in axiom.roles() {
                features.add(if role.is_inverse { &[Inverses] } else { &[] });
                features.add(if vocabulary::is_built_in(role.name) { &[RichRoles] } else { &[] });
            }
            axiom.for_each_entity(&mut |entity| {
                features.add(if matches!(entity.kind, Kind::Attribute | Kind::Datatype) { &[Data] } else { &[] });
            });
        }
        features
    }

    /// The logic's name, and the complexity of subsumption in it.
    pub(super) fn logic(self, fits_el_profile: bool, has_acyclic_tbox: bool) -> (String, &'static str) {
        let is_simple = has_acyclic_tbox && !self.has_any(&[Global, Hierarchy, Transitivity]);
        let letter = |feature, letter| if self.has_any(&[feature]) { letter } else { "" };
        let data = letter(Data, "(D)");
        if self.is_within(&[Exists, QualifiedExists, Bottom, Hierarchy, Inverses, Global]) {
            let name = ["EL", letter(Hierarchy, "H"), letter(Inverses, "I"), letter(Bottom, "⊥")].concat();
            return (name, if self.has_any(&[Inverses]) { "in ExpTime" } else { "polynomial" });
        }
        if fits_el_profile {
            return ("EL++".into(), "polynomial");
        }
        let value_restricted: [(&str, &[Feature]); 4] = [
            ("FL₀", &[ForAll]),
            ("FL⁻", &[ForAll, Exists]),
            ("AL", &[ForAll, Exists, Bottom, AtomicNegation]),
            ("ALN", &[ForAll, Exists, Bottom, AtomicNegation, Functionality, Counting]),
        ];
        if let Some((name, _)) = value_restricted.iter().find(|(_, features)| self.is_within(features)) {
            return (name.to_string(), if is_simple { "coNP-complete" } else { "ExpTime-complete" });
        }
        let base = match (self.has_any(&[RichRoles]), self.has_any(&[Transitivity])) {
            (true, _) => "SR".into(),
            (false, true) => ["S", letter(Hierarchy, "H")].concat(),
            (false, false) => ["ALC", letter(Hierarchy, "H")].concat(),
        };
        let counting = [letter(QualifiedCounting, "Q"), letter(Counting, "N"), letter(Functionality, "F")];
        let counting = counting.into_iter().find(|letter| !letter.is_empty()).unwrap_or("");
        let nominals_meet_inverses = self.has_any(&[Nominals]) && self.has_any(&[Inverses]);
        let complexity = match (self.has_any(&[RichRoles]), nominals_meet_inverses && !counting.is_empty()) {
            (true, true) => "N2ExpTime-complete",
            (true, false) => "in 2ExpTime",
            (false, true) => "NExpTime-complete",
            (false, false) if is_simple && !nominals_meet_inverses => "PSpace-complete",
            (false, false) => "ExpTime-complete",
        };
        ([&base, letter(Nominals, "O"), letter(Inverses, "I"), counting, data].concat(), complexity)
    }

    fn add(&mut self, features: &[Feature]) {
        self.0 |= mask(features);
    }

    fn has_any(self, features: &[Feature]) -> bool {
        self.0 & mask(features) != 0
    }

    fn is_within(self, features: &[Feature]) -> bool {
        self.0 & !mask(features) == 0
    }
}

fn mask(features: &[Feature]) -> u32 {
    features.iter().fold(0, |mask, &feature| mask | 1 << feature as u32)
}

fn of_axiom(axiom: &Axiom) -> &'static [Feature] {
    match axiom {
        Axiom::DisjointConcepts(_) => &[Bottom],
        Axiom::Partition(..) => &[Boolean],
        Axiom::RoleDomain(..) => &[Exists],
        Axiom::RoleRange(..) => &[ForAll],
        Axiom::SubRole(..) | Axiom::EquivalentRoles(_) => &[Hierarchy],
        Axiom::SubAttribute(..) | Axiom::EquivalentAttributes(_) => &[Hierarchy],
        Axiom::SubRoleChain(..) | Axiom::DisjointRoles(_) => &[RichRoles],
        Axiom::InverseRoles(..) | Axiom::RoleProperty(RoleProperty::Symmetric, _) => &[Inverses, Global],
        Axiom::RoleProperty(RoleProperty::Transitive, _) => &[Transitivity],
        Axiom::RoleProperty(RoleProperty::Functional, _) | Axiom::FunctionalAttribute(_) => &[Functionality, Global],
        Axiom::RoleProperty(RoleProperty::InverseFunctional, _) => &[Functionality, Inverses, Global],
        Axiom::RoleProperty(..) => &[RichRoles],
        _ => &[],
    }
}

fn of_concept(concept: &Concept) -> &'static [Feature] {
    match concept {
        Concept::Named(vocabulary::NOTHING) => &[Bottom],
        Concept::Not(operand) if operand.as_name().is_some() => &[AtomicNegation],
        Concept::Not(_) | Concept::Or(_) => &[Boolean],
        Concept::OneOf(_) | Concept::HasValue(..) => &[Nominals],
        Concept::Exists(_, filler) if **filler == Concept::TOP => &[Exists],
        Concept::Exists(..) => &[QualifiedExists],
        Concept::ForAll(..) => &[ForAll],
        Concept::Count(.., filler) if **filler != Concept::TOP => &[QualifiedCounting],
        Concept::Count(Bound::AtMost, 1, ..) => &[Functionality],
        Concept::DataCount(.., range) if **range != crate::DataRange::Datatype(vocabulary::LITERAL) => {
            &[QualifiedCounting]
        }
        Concept::Count(..) | Concept::DataCount(..) => &[Counting],
        Concept::HasSelf(_) => &[RichRoles],
        _ => &[],
    }
}
