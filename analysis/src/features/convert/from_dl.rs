//! A `.dl` file as an OWL document. A statement that cannot be understood stops the conversion.

use dlsp_owl::{Annotation, Content, Document, Header, Statement, Value};
use dlsp_reasoner::{Literal, Name, Names, vocabulary};
use dlsp_syntax::ast::{self, AnnotationProperty, AxiomKind, StatementKind};

use super::{ConvertError, imports, variables};
use crate::ontology::snapshot::Snapshot;
use crate::output::LoadError;
use crate::source::resolve::{Resolver, is_question};

/// Without its imports.
pub(super) fn document(
    snapshot: &Snapshot,
    source: &dlsp_syntax::Document,
    names: &mut Names,
    warnings: &mut Vec<String>,
) -> Result<Document, ConvertError> {
    let (iri, version) = imports::ontology_iris(source);
    let prefixes = snapshot.own_file().header.scope.prefixes().map(|(prefix, iri)| (prefix.into(), iri.into()));
    let header = Header { iri, version, prefixes: prefixes.collect(), imports: Vec::new() };
    let mut converter = Converter { snapshot, names, document: Document { header, ..Document::default() }, tests: 0 };
    for statement in source.statements() {
        if converter.statement(statement).is_none() {
            let line = source.rope().byte_to_line(statement.locate(statement.span()).start);
            let message = "nothing was written, since this statement has an error and would be lost";
            return Err(ConvertError::Refused(LoadError {
                line: Some(line),
                ..LoadError::new(snapshot.file(), message)
            }));
        }
    }
    if converter.tests > 0 {
        warnings.push(format!("left out: `expect`, `forbid` and `ask`, which OWL does not have ({})", converter.tests));
    }
    Ok(converter.document)
}

struct Converter<'a> {
    snapshot: &'a Snapshot,
    names: &'a mut Names,
    document: Document,
    tests: usize,
}

impl Converter<'_> {
    fn statement(&mut self, statement: ast::Statement<'_>) -> Option<()> {
        let (snapshot, file) = (self.snapshot, self.snapshot.file());
        let resolver = snapshot.resolver(file, statement)?;
        let axioms = snapshot.meaning(snapshot.statement_id(file, statement)?)?.axioms();
        let mut trailing = annotations(statement.annotations(), &resolver)?;
        match statement.kind() {
            StatementKind::Broken(_) => return None,
            StatementKind::Prefix { .. } | StatementKind::Import(..) => {}
            StatementKind::Expect(_) | StatementKind::Forbid(_) => self.tests += 1,
            StatementKind::Ask(_) | StatementKind::AskAbout(_) => self.tests += 1,
            StatementKind::Ontology { .. } => self.document.annotations.append(&mut trailing),
            StatementKind::Annotate(subject) => self.annotate(resolver.name(subject).ok()?, &trailing),
            StatementKind::Rule(_) if is_question(statement) => self.tests += 1,
            StatementKind::Rule(text) if statement.clause().is_some() => {
                let rule = variables::rule(&resolver.implication(&text).ok()?, &mut trailing, self.names);
                self.add(Content::Rule(rule.into()), &trailing);
            }
            StatementKind::Rule(text) => {
                let rule = dlsp_owl::rule_from_functional(&text, self.names).ok()?;
                self.add(Content::Rule(rule.into()), &trailing);
            }
            StatementKind::Declaration { names, own_annotations, .. } => {
                let own = annotations(own_annotations, &resolver)?;
                trailing.extend(statement.documentation().map(|text| Annotation {
                    property: vocabulary::COMMENT,
                    value: Value::Literal(Literal::typed(text, vocabulary::STRING)),
                    annotations: Box::default(),
                }));
                axioms.iter().for_each(|axiom| self.add(Content::Axiom(axiom.clone()), &own));
                for name in names {
                    self.annotate(resolver.name(name).ok()?, &trailing);
                }
            }
            StatementKind::Axiom(axiom) if axioms.is_empty() => {
                self.add(self.annotation_axiom(axiom, &resolver)?, &trailing)
            }
            StatementKind::Axiom(_) | StatementKind::UniqueNames => {
                axioms.iter().for_each(|axiom| self.add(Content::Axiom(axiom.clone()), &trailing));
            }
        }
        Some(())
    }

    /// These have no meaning for the reasoner.
    fn annotation_axiom(&self, axiom: ast::Axiom<'_>, resolver: &Resolver<'_>) -> Option<Content> {
        let name = |expr: ast::Expr<'_>| match expr.kind() {
            ast::ExprKind::Top => Some(vocabulary::THING),
            ast::ExprKind::Bottom => Some(vocabulary::NOTHING),
            _ => resolver.name(expr.as_name()?).ok(),
        };
        let is_forced = axiom.forced_kind() == Some(ast::Kind::AnnotationProperty);
        let property = |expr| {
            name(expr).filter(|&it| is_forced || self.snapshot.has_kind(it, dlsp_reasoner::Kind::AnnotationProperty))
        };
        match axiom.kind() {
            AxiomKind::Sub(sub, sup) if property(sub).or(property(sup)).is_some() => {
                Some(Content::SubAnnotationProperty(name(sub)?, name(sup)?))
            }
            AxiomKind::Domain(own, iri) => Some(Content::AnnotationDomain(property(own)?, name(iri)?)),
            AxiomKind::Range(own, iri) => Some(Content::AnnotationRange(property(own)?, name(iri)?)),
            _ => None,
        }
    }

    fn annotate(&mut self, subject: Name, annotations: &[Annotation]) {
        for Annotation { property, value, annotations } in annotations {
            self.add(Content::Annotation { subject, property: *property, value: value.clone() }, annotations);
        }
    }

    fn add(&mut self, content: Content, annotations: &[Annotation]) {
        self.document.statements.push(Statement { content, annotations: annotations.into(), line: None });
    }
}

fn annotations(written: ast::List<'_, ast::Annotation<'_>>, resolver: &Resolver<'_>) -> Option<Vec<Annotation>> {
    let resolved = written.map(|annotation| {
        let property = match annotation.property() {
            AnnotationProperty::Label => vocabulary::LABEL,
            AnnotationProperty::Comment => vocabulary::COMMENT,
            AnnotationProperty::Named(name) => resolver.name(name).ok()?,
        };
        let value = match annotation.value() {
            ast::Value::Name(name) => Value::Name(resolver.name(name).ok()?),
            ast::Value::Literal(literal) => Value::Literal(resolver.literal(literal).ok()?),
        };
        Some(Annotation { property, value, annotations: annotations(annotation.annotations(), resolver)?.into() })
    });
    resolved.collect()
}
