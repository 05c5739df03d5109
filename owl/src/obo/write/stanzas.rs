//! The statements of a document, dealt out to stanzas.

use dlsp_reasoner::{Kind, Name, Order};
use rustc_hash::{FxHashMap, FxHashSet};

use super::catalogue::Catalogue;
use super::{Frame, declared, header};
use crate::obo::annotations::{MERGED, tag_of};
use crate::obo::identifiers::FOUNDRY;
use crate::obo::phrases::{Line, Phrasing, statement_rank};
use crate::obo::tags::Section;
use crate::{Content, Document, Statement, Value};

/// In the order of the file.
pub(super) fn frames(document: &Document, catalogue: &Catalogue, phrasing: &Phrasing) -> Vec<Frame> {
    let dealer = Dealer { catalogue, phrasing, mergers: mergers(document, catalogue, phrasing) };
    let mut statements: Vec<_> = document.statements.iter().enumerate().collect();
    statements.order_by_key(|(_, statement)| statement_rank(statement));
    let mut frames = FxHashMap::default();
    for (position, statement) in statements {
        let Some((name, section, lines)) = dealer.place(statement) else { continue };
        let may_repeat = catalogue.is_from_obo && statement_rank(statement) == 0;
        frames.entry(name).or_insert_with(|| Frame { section, lines: Vec::new() }).add(
            lines,
            Some(position),
            may_repeat,
        );
    }
    let default = header::values(document, "default-namespace", phrasing.names).next();
    let frames = frames.into_iter().filter_map(|(name, mut frame)| {
        let id = catalogue.id(name)?;
        frame
            .lines
            .retain(|(line, _)| line.tag != "namespace" || line.to_string().strip_prefix("namespace: ") != default);
        // A term that is in use and is also given as an `alt_id` reads as obsolete, but did not say so itself.
        if dealer.mergers.contains_key(&name) && frame.lines.iter().any(|(line, _)| line.tag == "is_a") {
            frame.lines.retain(|(line, _)| line.to_string() != "is_obsolete: true");
        }
        frame.lines.push((Line::new("id", &*id), None));
        frame.sort(catalogue.naming_reference(&id));
        Some((id, frame))
    });
    let mut frames: Vec<_> = frames.collect();
    frames.order_by(|(id, frame), (other_id, other)| (frame.section, id).cmp(&(other.section, other_id)));
    frames.into_iter().map(|(_, frame)| frame).collect()
}

/// Each entity that an `alt_id` stands for, with those that have that clause.
fn mergers(document: &Document, catalogue: &Catalogue, phrasing: &Phrasing) -> FxHashMap<Name, FxHashSet<Name>> {
    let mut mergers = FxHashMap::<_, FxHashSet<_>>::default();
    for statement in &document.statements {
        if let Content::Annotation { subject, property, value: Value::Literal(id) } = &statement.content
            && tag_of(phrasing.names.iri(*property)) == Some("alt_id")
            && let Some(old) = phrasing.names.get(&catalogue.identifiers.iri(&id.lexical)).filter(|old| old != subject)
        {
            mergers.entry(old).or_default().insert(*subject);
        }
    }
    mergers
}

struct Dealer<'a> {
    catalogue: &'a Catalogue<'a>,
    phrasing: &'a Phrasing<'a>,
    mergers: FxHashMap<Name, FxHashSet<Name>>,
}

impl Dealer<'_> {
    /// The stanza of a statement, and its clauses there. The `id` of the stanza says some statements without any.
    fn place(&self, statement: &Statement) -> Option<(Name, Section, Vec<Line>)> {
        let catalogue = self.catalogue;
        let bare = |name| Some((name, Section::of(catalogue.kind(name)?)?, Vec::new()));
        let mut kind = Kind::Concept;
        if let Some(entity) = declared(statement) {
            // A file that refers to a term without a stanza has had the term declared on the way.
            return bare(entity.name).filter(|_| !catalogue.is_from_obo && !self.mergers.contains_key(&entity.name));
        } else if let Content::Annotation { subject, property, ref value } = statement.content {
            if matches!(tag_of(self.phrasing.names.iri(property)), Some("id" | "shorthand")) {
                return bare(subject);
            }
            kind = catalogue.kind(subject).filter(|_| !self.comes_with_alt_id(subject, property, value))?;
        }
        let (subject, mut lines) = self.phrasing.stanza(statement, kind)?;
        let kind = catalogue.kind(subject.name)?;
        for line in &mut lines {
            match (&*line.tag, &statement.content) {
                ("relationship" | "property_value", _) if subject.kind == Kind::Individual && kind != subject.kind => {
                    line.tag = "property_value".into();
                }
                ("property_value", Content::Annotation { property, value: Value::Name(value), .. })
                    if kind == Kind::Concept && catalogue.kind(*property) == Some(Kind::AnnotationProperty) =>
                {
                    line.tag = "relationship".into();
                    let names = [*property, *value];
                    self.phrasing.add_comment(line, &names, &names.map(|it| catalogue.id(it).unwrap_or_default()));
                }
                _ => (kind == subject.kind).then_some(())?,
            }
        }
        Some((subject.name, Section::of(kind)?, lines))
    }

    fn comes_with_alt_id(&self, subject: Name, property: Name, value: &Value) -> bool {
        let Some(survivors) = self.mergers.get(&subject) else { return false };
        let iri = |name| self.phrasing.names.iri(name);
        match (tag_of(iri(property)), value) {
            (Some("is_obsolete"), _) => !self.catalogue.has_id(subject),
            (Some("replaced_by"), Value::Name(survivor)) => survivors.contains(survivor),
            (_, Value::Name(reason)) => [property, *reason].map(|it| iri(it).strip_prefix(FOUNDRY)) == MERGED.map(Some),
            _ => false,
        }
    }
}
