//! The axioms that shape how all others are compiled: role inclusions and disjointness, and datatype definitions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::regularity::Precedence;
use super::{RoleId, Rules, Source, Term};
use crate::datatypes::ValueSet;
use crate::{Axiom, AxiomId, DataRange, Kind, Name, Ontology, Reason, RoleProperty, vocabulary};

/// Whether adding or removing the axiom calls for compiling the ontology anew.
pub(crate) fn is_schema(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::SubRole(..)
            | Axiom::SubRoleChain(..)
            | Axiom::EquivalentRoles(_)
            | Axiom::InverseRoles(..)
            | Axiom::DisjointRoles(_)
            | Axiom::RoleProperty(RoleProperty::Symmetric | RoleProperty::Asymmetric | RoleProperty::Transitive, _)
            | Axiom::SubAttribute(..)
            | Axiom::EquivalentAttributes(_)
            | Axiom::DisjointAttributes(_)
            | Axiom::DatatypeDefinition(..)
    )
}

impl Rules {
    /// Rules that know the ontology's schema, ready for [`Rules::add`] of each axiom.
    pub(crate) fn for_schema_of(ontology: &Ontology, is_absorbing: bool) -> Self {
        let mut rules = Self { is_absorbing, ..Self::default() };
        rules.terms.reserve(ontology.capacity() / 2);
        let schema: Vec<_> = ontology.iter().filter(|(_, axiom)| is_schema(axiom)).map(|(id, a)| (id, &**a)).collect();
        rules.schema = schema.iter().map(|&(id, _)| id).collect();
        rules.order_roles(&schema);
        rules.define_datatypes(&schema);
        for bottom in [RoleId::BOTTOM, RoleId::BOTTOM_ATTRIBUTE] {
            rules.attach_everywhere(bottom, Term::BOTTOM, Source::NONE, false);
        }
        rules
    }

    fn order_roles(&mut self, schema: &[(AxiomId, &Axiom)]) {
        let mut inclusions = Vec::new();
        for &(id, axiom) in schema {
            let stated = self.roles.stated_by(axiom, id);
            if stated.iter().any(|inclusion| inclusion.chain[0] == RoleId::TOP_ATTRIBUTE) {
                self.exclude(id, Reason::TopAttribute, Vec::new());
            } else {
                inclusions.extend(stated);
            }
        }
        self.roles.set_hierarchy(&inclusions);
        let precedence = Precedence::new(&self.roles, inclusions.iter());
        inclusions.retain(|inclusion| {
            let cycle = precedence.cycle_through(&self.roles, inclusion);
            let (Some(causes), Some(id), Some(name)) = (cycle, inclusion.source, self.roles.name(inclusion.sup)) else {
                return true;
            };
            self.exclude(id, Reason::IrregularChain(name), causes);
            false
        });
        self.roles.set_inclusions(inclusions);
    }

    fn define_datatypes(&mut self, schema: &[(AxiomId, &Axiom)]) {
        let mut stated: FxHashMap<Name, Vec<(AxiomId, &DataRange)>> = FxHashMap::default();
        for &(id, axiom) in schema {
            if let Axiom::DatatypeDefinition(name, range) = axiom {
                stated.entry(*name).or_default().push((id, range));
            }
        }
        for (&name, definitions) in &stated {
            let range = definitions[0].1;
            let is_built_in = name == vocabulary::LITERAL || ValueSet::of_datatype(name).is_some();
            if is_built_in || definitions.iter().any(|(_, other)| *other != range) || is_cyclic(name, &stated) {
                for &(id, _) in definitions {
                    let others = definitions.iter().map(|&(other, _)| other).filter(|&other| other != id);
                    self.exclude(id, Reason::BadDatatypeDefinition(name), others.collect());
                }
            } else {
                self.data.definitions.insert(name, range.clone());
            }
        }
    }
}

fn is_cyclic(datatype: Name, definitions: &FxHashMap<Name, Vec<(AxiomId, &DataRange)>>) -> bool {
    let (mut reached, mut pending) = (FxHashSet::default(), vec![datatype]);
    while let Some(name) = pending.pop() {
        for (_, range) in definitions.get(&name).into_iter().flatten() {
            range.for_each_entity(&mut |entity| {
                if entity.kind == Kind::Datatype && reached.insert(entity.name) {
                    pending.push(entity.name);
                }
            });
        }
    }
    reached.contains(&datatype)
}
