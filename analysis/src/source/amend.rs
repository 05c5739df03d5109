//! The edits that add, remove and replace statements, in the syntax of their source.

use std::sync::Arc;

use dlsp_owl::{Content, Value, live};
use dlsp_reasoner::{Axiom, Name, Names, vocabulary};
use dlsp_syntax::{Document, Statement};

use super::cursor::Splice;
use super::{Source, Written};
use crate::output::print::Printer;

/// What is to become of a statement of one source.
pub(crate) enum Change<'a> {
    Add(Content, Place<'a>),
    Remove(Written<'a>),
    Replace(Written<'a>, &'a Arc<Axiom>),
}

/// Where a new statement goes, unless the format has a frame for its subject.
#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    Before(Written<'a>),
    After(Written<'a>),
    Anywhere,
}

/// What writing needs to know of the whole ontology.
pub(crate) struct Writer<'a> {
    pub(crate) names: &'a Names,
    pub(crate) label: &'a dyn Fn(Name) -> Option<String>,
    /// These three give `.dl` in the style of the file.
    pub(crate) name: &'a dyn Fn(Name) -> String,
    pub(crate) axiom: &'a dyn Fn(&Axiom) -> String,
    pub(crate) laid_out: &'a dyn Fn(&str) -> String,
}

impl Source {
    /// None if the format cannot say what is wanted, or a comment would be lost.
    pub(crate) fn edits(&self, changes: Vec<Change<'_>>, writer: &Writer<'_>) -> Option<Vec<Splice>> {
        match self {
            Self::Dl(document) => dl_edits(document, changes, writer),
            Self::Owl(owl) => {
                let changes: Vec<_> = changes.into_iter().map(owl_change).collect();
                let edits = owl.live.edits(&changes, writer.names, writer.label)?;
                Some(edits.into_iter().map(|edit| (edit.range, edit.text)).collect())
            }
        }
    }

    /// Adds lines of `.dl`. None in another format.
    pub(crate) fn insert(&self, place: Place<'_>, lines: &str) -> Option<Splice> {
        insert(self.document()?, place, lines)
    }
}

fn owl_change(change: Change<'_>) -> live::Change {
    let id = |written: Written<'_>| live::StatementId(written.index());
    match change {
        Change::Add(content, Place::Anywhere) => live::Change::Add { statement: content.into(), near: None },
        Change::Add(content, Place::Before(near) | Place::After(near)) => {
            live::Change::Add { statement: content.into(), near: Some(near.range().start) }
        }
        Change::Remove(written) => live::Change::Remove(id(written)),
        Change::Replace(written, axiom) => live::Change::Replace(id(written), Content::Axiom(axiom.clone())),
    }
}

fn dl_edits(document: &Document, changes: Vec<Change<'_>>, writer: &Writer<'_>) -> Option<Vec<Splice>> {
    let (mut edits, mut declared) = (Vec::<Splice>::new(), None);
    for change in changes {
        let (range, text) = match change {
            Change::Remove(written) => comment_out(written.syntax()?),
            Change::Replace(written, _) if may_hold_comment(written.as_shown()?) => return None,
            Change::Replace(written, axiom) => (written.bare_range(), (writer.axiom)(axiom)),
            Change::Add(Content::Axiom(axiom), place) => {
                declared = if let Axiom::Declaration(entity) = *axiom { Some(entity.name) } else { None };
                insert(document, place, &(writer.laid_out)(&(writer.axiom)(&axiom)))?
            }
            // Those of a name that has just been declared continue its declaration.
            Change::Add(Content::Annotation { subject, property, value }, place) => {
                let is_continued = declared == Some(subject);
                let start = if is_continued { " ".into() } else { format!("annotate {}", (writer.name)(subject)) };
                insert(document, place, &format!("{start} {}", annotation(property, &value, writer.name)))?
            }
            Change::Add(..) => return None,
        };
        match edits.iter_mut().find(|(earlier, _)| *earlier == range) {
            // At the end of a text without a final line end, each would bring one.
            Some((_, earlier)) if earlier.ends_with(['\n', '\r']) && range.is_empty() => {
                earlier.push_str(text.trim_start_matches(['\n', '\r']));
            }
            Some((_, earlier)) if range.is_empty() => earlier.push_str(&text),
            Some(_) => {}
            None => edits.push((range, text)),
        }
    }
    Some(edits)
}

fn comment_out(statement: Statement<'_>) -> Splice {
    let (span, mut text) = (statement.span(), String::new());
    for (index, line) in statement.text()[span.range()].split_inclusive(['\n', '\r']).enumerate() {
        let is_blank = index > 0 && line.trim().is_empty();
        text.extend([if is_blank { "" } else { "# " }, line]);
    }
    (statement.locate(span), text)
}

/// The lines take the margin of their neighbour. With another, one of them would continue the other.
fn insert(document: &Document, place: Place<'_>, lines: &str) -> Option<Splice> {
    let (line_end, lines) = (document.line_end(), lines.split(['\n', '\r']).filter(|line| !line.is_empty()));
    let (at, text) = match place {
        Place::Before(next) => {
            let margin = next.syntax()?.margin();
            (next.range().start, lines.flat_map(|line| [margin, line, line_end]).collect())
        }
        Place::After(last) => {
            let margin = last.syntax()?.margin();
            (last.range().end, lines.flat_map(|line| [line_end, margin, line]).collect())
        }
        Place::Anywhere => {
            let text = document.rope();
            let is_open = text.bytes_at(text.len_bytes()).prev().is_some_and(|last| !matches!(last, b'\n' | b'\r'));
            let lines = lines.flat_map(|line| [line, line_end]);
            (text.len_bytes(), is_open.then_some(line_end).into_iter().chain(lines).collect())
        }
    };
    Some((at..at, text))
}

fn annotation(property: Name, value: &Value, spell: &dyn Fn(Name) -> String) -> String {
    let property = match (property, spell(property)) {
        (vocabulary::LABEL, _) => "label".to_owned(),
        (vocabulary::COMMENT, _) => "comment".to_owned(),
        (_, word) if word == "label" || word == "comment" => format!(":{word}"),
        (_, word) => word,
    };
    let value = match value {
        Value::Name(name) => spell(*name),
        Value::Literal(literal) => {
            Printer::new(&|name, text: &mut String| text.push_str(&spell(name))).literal(literal)
        }
    };
    format!("@{property} {value}")
}

/// For a stretch of a statement from one token to another.
pub(crate) fn may_hold_comment(text: &str) -> bool {
    text.contains('#') && text.contains(['\n', '\r'])
}
