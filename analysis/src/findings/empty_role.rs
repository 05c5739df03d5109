//! `empty-role`: a role or attribute that can relate nothing, for a reason of its own.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use dlsp_reasoner::{Axiom, Concept, DataRange, Entity, Interrupt, Kind, Name, Order, Role, vocabulary};
use rustc_hash::FxHashMap;

use super::{Check, Finding, are_present};
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::a_kind;
use crate::output::{Code, Diagnostic, StatementId};
use crate::reasoning::session::Session;
use crate::source::resolve::entities_of;

#[derive(Default)]
pub(super) struct EmptyRoles {
    justifications: FxHashMap<Entity, Arc<[StatementId]>>,
}

impl Check for EmptyRoles {
    fn run(&mut self, session: &mut Session, findings: &mut Vec<Finding>) -> Result<(), Interrupt> {
        if session.snapshot.settings().level(Code::EmptyRole).is_none() {
            return Ok(());
        }
        let Session { reasoner, budget, snapshot, .. } = &mut *session;
        let (roles, attributes) = (reasoner.classify_roles(budget)?, reasoner.classify_attributes(budget)?);
        let of_kind = |kind, names: &[Name]| Vec::from_iter(names.iter().map(|&name| Entity { kind, name }));
        let mut empty =
            [of_kind(Kind::Role, roles.unsatisfiable()), of_kind(Kind::Attribute, attributes.unsatisfiable())].concat();
        empty.order_by_key(|it| snapshot.names().iri(it.name).to_owned());
        self.justifications.retain(|entity, it| empty.contains(entity) && are_present(snapshot, it));
        for &entity in &empty {
            if let Entry::Vacant(slot) = self.justifications.entry(entity) {
                slot.insert(session.justify(&emptiness(entity))?.unwrap_or_default().into());
            }
        }
        for entity in empty.iter().copied().filter(|&it| self.is_own_fault(it, &session.snapshot)) {
            let justification = self.justifications[&entity].clone();
            findings.push(Arc::new(move |snapshot| diagnostic(snapshot, entity, &justification)));
        }
        Ok(())
    }
}

impl EmptyRoles {
    /// Not if it is stated to be empty, nor if it only takes after an empty concept or a role with a shorter story.
    fn is_own_fault(&self, entity: Entity, snapshot: &Snapshot) -> bool {
        let justification = &self.justifications[&entity];
        let axioms = justification.iter().filter_map(|&it| snapshot.meaning(it)).flat_map(|it| it.axioms());
        let rank = |it: &Entity| Some((self.justifications.get(it)?.len(), snapshot.names().iri(it.name)));
        let takes_after = |other: Entity| {
            let is_stated = matches!(other.name, vocabulary::BOTTOM_ROLE | vocabulary::BOTTOM_ATTRIBUTE);
            let is_root =
                |name| snapshot.is_unsatisfiable(name) && (name != vocabulary::NOTHING || justification.len() == 1);
            is_stated
                || other.kind == Kind::Concept && is_root(other.name)
                || rank(&other).is_some_and(|it| Some(it) < rank(&entity))
        };
        !axioms.flat_map(|axiom| entities_of(axiom)).any(takes_after) && !snapshot.is_deprecated(entity.name)
    }
}

fn emptiness(Entity { kind, name }: Entity) -> Axiom {
    let has_one = match kind {
        Kind::Attribute => Concept::DataExists(name, DataRange::Datatype(vocabulary::LITERAL).into()),
        _ => Concept::exists(Role::named(name), Concept::TOP),
    };
    Axiom::SubConcept(has_one, Concept::BOTTOM)
}

fn diagnostic(snapshot: &Snapshot, entity: Entity, justification: &[StatementId]) -> Option<Diagnostic> {
    let (name, kind) = (snapshot.display(entity.name), a_kind(entity.kind));
    let message = format!("{name} is {kind} that can relate nothing: asserting it makes the ontology inconsistent");
    let diagnostic = Diagnostic::new(Code::EmptyRole, snapshot.place_finding(entity.name, justification)?.0, message);
    Diagnostic { subject: Some(entity.name), ..diagnostic }.justified(snapshot, emptiness(entity), justification)
}
