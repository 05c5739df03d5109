//! The entities that a document mentions, and declaring those that lack a declaration.

use dlsp_reasoner::{Axiom, Entity, Kind, Name, Names};
use rustc_hash::FxHashSet;

use crate::prefixes::is_anonymous;
use crate::term::kinds::built_in_kind;
use crate::term::lower;
use crate::{Annotation, Content, Document, Statement, Value};

impl Document {
    /// Visits each entity that the document declares or uses, with repeats. Anonymous individuals count.
    pub fn for_each_entity(&self, visit: &mut impl FnMut(Entity)) {
        visit_annotations(&self.annotations, visit);
        self.statements.iter().for_each(|statement| visit_statement(statement, visit));
    }

    /// Declares each entity that is used but declared neither here nor elsewhere. Says whether there was any.
    pub fn declare_missing(&mut self, names: &Names, is_declared_elsewhere: impl Fn(Entity) -> bool) -> bool {
        let declared =
            self.axioms().filter_map(|axiom| if let Axiom::Declaration(it) = **axiom { Some(it) } else { None });
        let (mut seen, mut missing): (FxHashSet<_>, Vec<Statement>) = (declared.collect(), Vec::new());
        self.for_each_entity(&mut |entity| {
            let needs_none =
                || is_anonymous(names.iri(entity.name)) || built_in_kind(entity.name, names) == Some(entity.kind);
            if seen.insert(entity) && !needs_none() && !is_declared_elsewhere(entity) {
                missing.push(Axiom::Declaration(entity).into());
            }
        });
        let has_added = !missing.is_empty();
        self.statements.append(&mut missing);
        has_added
    }
}

pub(crate) fn visit_statement(Statement { content, annotations, .. }: &Statement, visit: &mut impl FnMut(Entity)) {
    match content {
        Content::Axiom(axiom) => axiom.for_each_entity(visit),
        Content::Annotation { property, value, .. } => visit_pair(*property, value, visit),
        content => lower::content(content).for_each_entity(visit),
    }
    visit_annotations(annotations, visit);
}

pub(crate) fn visit_annotations(annotations: &[Annotation], visit: &mut impl FnMut(Entity)) {
    for annotation in annotations {
        visit_pair(annotation.property, &annotation.value, visit);
        visit_annotations(&annotation.annotations, visit);
    }
}

fn visit_pair(property: Name, value: &Value, visit: &mut impl FnMut(Entity)) {
    visit(Entity { kind: Kind::AnnotationProperty, name: property });
    if let Value::Literal(literal) = value {
        visit(Entity { kind: Kind::Datatype, name: literal.datatype });
    }
}
