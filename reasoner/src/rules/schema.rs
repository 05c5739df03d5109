//! The axioms that shape how all others are compiled: role inclusions and disjointness, and datatype definitions.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashMap;

use super::regularity::Precedence;
use super::{RoleId, Rules, Source, Term};
use crate::datatypes::ValueSet;
use crate::{Axiom, AxiomId, DataRange, Name, Ontology, Reason, RoleProperty, vocabulary};

/// Whether the rules of other axioms depend on this one.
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

    pub(super) fn order_roles(&mut self, schema: &[(AxiomId, &Axiom)]) {
        let mut inclusions = Vec::new();
        for &(id, axiom) in schema {
            let stated = self.roles.stated_by(axiom, id);
            if stated.iter().any(|inclusion| inclusion.chain[0] == RoleId::TOP_ATTRIBUTE) {
                self.exclude(id, Reason::TopAttribute, Vec::new());
            } else {
                inclusions.extend(stated);
            }
        }
        if !self.roles.set_hierarchy(&inclusions) {
            self.is_oversized = true;
            inclusions.clear();
        }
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
        for &(id, axiom) in schema {
            // An axiom that is not allowed is reported when it is added.
            let roles = self.disjoint_roles(axiom).unwrap_or_default();
            self.roles.set_disjoint(&roles, id);
        }
    }

    /// The roles of which the axiom lets no two share a pair.
    pub(super) fn disjoint_roles(&mut self, axiom: &Axiom) -> Result<Vec<RoleId>, Reason> {
        match axiom {
            Axiom::DisjointRoles(roles) => roles.iter().map(|role| self.simple_role(*role)).collect(),
            Axiom::DisjointAttributes(names) => names.iter().map(|name| self.attribute(*name)).collect(),
            Axiom::RoleProperty(RoleProperty::Asymmetric, role) => {
                self.simple_role(*role).map(|role| vec![role, role.inverse()])
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Translates each definition after those that it uses, so that a long chain of them needs no deep recursion.
    fn define_datatypes(&mut self, schema: &[(AxiomId, &Axiom)]) {
        let mut stated: FxHashMap<Name, Vec<(AxiomId, &DataRange)>> = FxHashMap::default();
        let mut uses = DiGraphMap::<Name, ()>::new();
        for &(id, axiom) in schema {
            if let Axiom::DatatypeDefinition(name, range) = axiom {
                stated.entry(*name).or_default().push((id, range));
                uses.add_node(*name);
                range.for_each_entity(&mut |used| _ = uses.add_edge(*name, used.name, ()));
            }
        }
        for component in kosaraju_scc(&uses) {
            for (&name, definitions) in component.iter().filter_map(|name| stated.get_key_value(name)) {
                let range = definitions[0].1;
                let is_built_in = name == vocabulary::LITERAL
                    || ValueSet::of_datatype(name).is_some() && !vocabulary::is_extra_datatype(name);
                let is_cyclic = component.len() > 1 || uses.contains_edge(name, name);
                if is_built_in || is_cyclic || definitions.iter().any(|(_, other)| *other != range) {
                    self.exclude_definitions(name, definitions);
                } else {
                    self.define_datatype(name, range);
                }
            }
        }
    }

    fn exclude_definitions(&mut self, datatype: Name, definitions: &[(AxiomId, &DataRange)]) {
        for &(id, _) in definitions {
            let others = definitions.iter().map(|&(other, _)| other).filter(|&other| other != id);
            self.exclude(id, Reason::BadDatatypeDefinition(datatype), others.collect());
        }
    }
}
