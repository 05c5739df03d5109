//! Writes OBO 1.4.
//!
//! What a clause means depends on other stanzas, and a tag often holds less than an annotation. So the clauses are read
//! back: one that says more than the document is taken out, and all that they do not say goes into `owl-axioms`.

mod catalogue;
mod header;
mod stanzas;

use dlsp_reasoner::{Axiom, Entity, Names, Order};
use rustc_hash::FxHashSet;

use super::escapes::escaped;
use super::phrases::{Line, Phrasing, sort_key};
use super::tags::{Section, is_single};
use crate::problem::Problems;
use crate::term::normal::{normal, pieces};
use crate::term::{Term, lower};
use crate::{Content, Document, Draft, Error, Format, ReadOptions, Statement, functional};
use catalogue::Catalogue;

/// A clause, with the position of the statement that it is for.
type Sourced = (Line, Option<usize>);

/// A stanza, or the header.
struct Frame {
    section: Section,
    lines: Vec<Sourced>,
}

impl Frame {
    /// Adds the clauses of a statement, unless it would then have a definition twice, or a tag that the specification
    /// allows once. Published files do repeat those, and with `may_repeat` they go on doing so.
    fn add(&mut self, lines: Vec<Line>, source: Option<usize>, may_repeat: bool) {
        let is_taken = |tag: &str| {
            let is_definition = self.section == Section::Term && matches!(tag, "intersection_of" | "union_of");
            (is_definition || is_single(tag) && !may_repeat) && self.lines.iter().any(|(line, _)| line.tag == tag)
        };
        if !lines.first().is_some_and(|line| is_taken(&line.tag)) {
            self.lines.extend(lines.into_iter().map(|line| (line, source)));
        }
    }

    /// `naming` is the cross-reference that gives a relation its IRI, which it does by coming first.
    fn sort(&mut self, naming: Option<&str>) {
        self.lines.order_by_cached_key(|(line, _)| {
            let is_later = match &*line.tag {
                "intersection_of" => line.value.contains(' '),
                "xref" => naming.is_some_and(|id| line.value.split(' ').next() != Some(id)),
                _ => false,
            };
            let (first, rest) = match &*line.tag {
                "property_value" | "relationship" => line.value.split_once(' ').unwrap_or((&line.value, "")),
                _ => (&*line.value, ""),
            };
            let rank = self.section.rank(&line.tag).unwrap_or(usize::MAX);
            (rank, is_later, sort_key(first), sort_key(rest))
        });
        // Values in several languages may be spelled alike.
        self.lines.dedup_by(|(one, _), (other, _)| one.value == other.value && one.to_string() == other.to_string());
    }
}

pub(crate) fn write(document: &Document, names: &Names, problems: &mut Problems) -> Result<String, Error> {
    let catalogue = Catalogue::new(document, names);
    let (id, label) = (|name| catalogue.id(name), |name| catalogue.label(name).map(str::to_owned));
    let phrasing = Phrasing { names, id: &id, label: &label };
    let mut frames = vec![header::frame(document, &catalogue, &phrasing)];
    frames.extend(stanzas::frames(document, &catalogue, &phrasing));
    let logic = document.statements.iter().filter(|it| is_logic(it)).flat_map(|it| pieces(&it.content, names));
    let (logic, mut names): (FxHashSet<_>, _) = (logic.collect(), names.clone());
    loop {
        let (mut text, sources) = render(&frames);
        let (said, _) = Draft::parse(&text, Format::Obo, &ReadOptions::default(), &mut names)?.finish(&[], &names);
        let is_wrong =
            |it: &&Statement| is_logic(it) && !pieces(&it.content, &names).iter().all(|it| logic.contains(it));
        let wrong = said.statements.iter().filter(is_wrong).map(|it| sources[it.line? as usize]);
        let wrong: FxHashSet<_> =
            wrong.collect::<Option<_>>().ok_or_else(|| Error::new("OBO cannot hold this header"))?;
        if wrong.is_empty() {
            let axioms = embedded(&unsaid(document, &said, &names), &names, problems);
            text.insert_str(text.find("\n\n").map_or(text.len(), |end| end + 1), &axioms);
            return Ok(text);
        }
        for frame in &mut frames {
            frame.lines.retain(|(_, source)| source.is_none_or(|it| !wrong.contains(&it)));
        }
    }
}

fn declared(statement: &Statement) -> Option<Entity> {
    match &statement.content {
        Content::Axiom(axiom) if let Axiom::Declaration(entity) = **axiom => Some(entity),
        _ => None,
    }
}

/// Stanzas bring declarations and annotations of their own, such as the id. They must bring nothing else.
fn is_logic(statement: &Statement) -> bool {
    !matches!(statement.content, Content::Annotation { .. }) && declared(statement).is_none()
}

/// The text, and the source of each of its lines.
fn render(frames: &[Frame]) -> (String, Vec<Option<usize>>) {
    let (mut text, mut sources) = (String::new(), Vec::new());
    for Frame { section, lines } in frames {
        if *section != Section::Header {
            text.extend([section.heading(), "\n"]);
            sources.push(None);
        }
        text.extend(lines.iter().map(|(line, _)| format!("{line}\n")).chain(["\n".to_owned()]));
        sources.extend(lines.iter().map(|(_, source)| *source).chain([None]));
    }
    (text, sources)
}

/// What a document has and its clauses lack, with the declarations of the entities in that.
fn unsaid(document: &Document, said: &Document, names: &Names) -> Document {
    let terms: FxHashSet<_> = lower::document(said).map(|term| normal(term, names)).collect();
    let is_new = |term: Term| !terms.contains(&normal(term, names));
    let is_bare_declaration = |it: &Statement| it.annotations.is_empty() && declared(it).is_some();
    let statements = document.statements.iter().filter(|it| !is_bare_declaration(it) && is_new(lower::statement(it)));
    let annotations = document.annotations.iter().filter(|it| is_new(lower::annotation(it))).cloned().collect();
    let mut rest = Document { annotations, statements: statements.cloned().collect(), ..Document::default() };
    let [in_clauses, in_rest] = [said, &rest].map(|part| {
        let mut entities = FxHashSet::default();
        part.for_each_entity(&mut |entity| _ = entities.insert(entity));
        entities
    });
    let is_needed = |it: &&Statement| declared(it).is_some_and(|it| in_rest.contains(&it) || !in_clauses.contains(&it));
    let declarations = document.statements.iter().filter(|it| is_bare_declaration(it)).filter(is_needed);
    rest.statements.splice(..0, declarations.cloned());
    rest
}

/// The line of `owl-axioms`, if there is need of one.
fn embedded(rest: &Document, names: &Names, problems: &mut Problems) -> String {
    if rest.statements.is_empty() && rest.annotations.is_empty() {
        return String::new();
    }
    let text = functional::write(rest, names);
    if text.contains('\r') {
        problems.left_out(None, "the carriage returns in texts, which OBO cannot hold");
    }
    format!("owl-axioms: {}\n", escaped(text.trim_end()))
}
