//! A locality module as an ontology of its own, with the annotations of its terms.

use std::path::Path;
use std::sync::Arc;

use dlsp_owl::{Annotation, Content, Document, Header, Statement, Value};
use dlsp_reasoner::{Axiom, Entity, Kind, ModuleKind, Name, module};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ConvertError, Converted, Destination, Draft, axiom_of, terms};
use crate::ontology::snapshot::Snapshot;
use crate::source::resolve::is_anonymous;

impl Snapshot {
    /// The text of the module of the import closure for the terms that the file `list` names. Writes nothing.
    #[doc(hidden)]
    pub fn extract_module(
        &self,
        list: &Path,
        kind: ModuleKind,
        destination: &Destination,
    ) -> Result<Converted, ConvertError> {
        destination.check()?;
        self.require_imports()?;
        let mut warnings = Vec::new();
        let terms = terms::read(list, self, &mut warnings)?;
        let mut draft = Draft::of_closure(self, &destination.path)?;
        // A module is not expected to hold the comments and tests of its source.
        draft.warnings = warnings;
        draft.keep_module(self, &terms, kind);
        draft.write(self, destination)
    }
}

impl Draft {
    fn keep_module(&mut self, snapshot: &Snapshot, terms: &[Name], kind: ModuleKind) {
        let Document { header, statements, .. } = std::mem::take(&mut self.document);
        let (mut logical, mut axioms, mut about) = (Vec::new(), Vec::new(), FxHashMap::<Name, Vec<_>>::default());
        for statement in statements {
            match &statement.content {
                Content::Axiom(axiom) if axiom.is_logical() => axioms.push(axiom.clone()),
                Content::Rule(rule) => axioms.push(Arc::new(Axiom::from(&rule.to_implication(&self.names)))),
                _ => {
                    statement.subject().into_iter().for_each(|it| about.entry(it).or_default().push(statement.clone()));
                    continue;
                }
            }
            logical.push(statement);
        }
        let entities = |&name: &Name| snapshot.kinds(name).map(move |kind| Entity { kind, name });
        let seeds: Vec<_> = terms.iter().flat_map(entities).collect();
        let members = module(&axioms, &seeds, kind);

        let mut signature = terms.to_vec();
        members.iter().for_each(|&at| axioms[at].for_each_entity(&mut |entity| signature.push(entity.name)));
        let mut statements: Vec<_> = members.into_iter().map(|at| logical[at].clone()).collect();
        describe(signature, about, &mut statements, snapshot);
        // A term that no axiom of the module has may have had no declaration either.
        let declared: FxHashSet<_> = statements.iter().filter_map(axiom_of).filter(|it| !it.is_logical()).collect();
        let bare = seeds.into_iter().filter(|it| !dlsp_reasoner::vocabulary::is_built_in(it.name));
        let bare = bare.filter(|it| !is_anonymous(self.names.iri(it.name))).map(Axiom::Declaration);
        let bare: Vec<_> = bare.filter(|declaration| !declared.contains(declaration)).map(Statement::from).collect();
        statements.extend(bare);

        // A part must not pass for the whole, so it has neither the IRIs nor the annotations of that.
        let header = Header { prefixes: header.prefixes, ..Header::default() };
        self.document = Document { header, annotations: Vec::new(), statements };
        self.document.declare_missing(&self.names, |_| false);
    }
}

/// Adds the declarations and annotations of the terms. A property that those use gets its labels and superproperties.
/// An anonymous individual or a property that is a value, such as a subset of OBO, is described as a term is.
fn describe(
    mut terms: Vec<Name>,
    mut about: FxHashMap<Name, Vec<Statement>>,
    statements: &mut Vec<Statement>,
    snapshot: &Snapshot,
) {
    let (labels, names) = (snapshot.closure.labels(), snapshot.names());
    let is_essential = |statement: &mut Statement| match statement.content {
        Content::Annotation { property, .. } => labels.standing(property, names).is_some(),
        Content::AnnotationDomain(..) | Content::AnnotationRange(..) => false,
        _ => true,
    };
    let mut visited = 0;
    loop {
        statements.extend(terms.drain(..).filter_map(|term| about.remove(&term)).flatten());
        let (mut properties, mut values) = (Vec::new(), Vec::new());
        let Some(fresh) = statements.get(visited..).filter(|fresh| !fresh.is_empty()) else { return };
        for Statement { content, annotations, .. } in fresh {
            match content {
                Content::Annotation { property, value, .. } => note(*property, value, &mut properties, &mut values),
                Content::SubAnnotationProperty(_, sup) => properties.push(*sup),
                _ => {}
            }
            note_all(annotations, &mut properties, &mut values);
        }
        visited = statements.len();
        let is_term = |&it: &Name| is_anonymous(names.iri(it)) || snapshot.has_kind(it, Kind::AnnotationProperty);
        terms.extend(values.into_iter().filter(is_term));
        for property in properties.into_iter().collect::<FxHashSet<_>>() {
            statements.extend(about.get_mut(&property).into_iter().flat_map(|all| all.extract_if(.., is_essential)));
        }
    }
}

fn note(property: Name, value: &Value, properties: &mut Vec<Name>, values: &mut Vec<Name>) {
    properties.push(property);
    if let Value::Name(name) = value {
        values.push(*name);
    }
}

fn note_all(annotations: &[Annotation], properties: &mut Vec<Name>, values: &mut Vec<Name>) {
    for Annotation { property, value, annotations } in annotations {
        note(*property, value, properties, values);
        note_all(annotations, properties, values);
    }
}
