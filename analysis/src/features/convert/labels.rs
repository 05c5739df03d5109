//! Labels as the names of a `.dl` text, wherever they read back as the same entities.

use dlsp_owl::Document;
use dlsp_reasoner::{Kind, Name, Names, vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ConvertError, Destination, Draft};
use crate::ontology::closure::Closure;
use crate::ontology::snapshot::Snapshot;
use crate::output::FileId;
use crate::output::phrases::{and_more, shorten};
use crate::source::resolve::is_anonymous;
use crate::source::{Buffer, Buffers, Search};

/// The label that is written for each name that has one.
pub(super) type Chosen = FxHashMap<Name, String>;

/// `plain` is the document's text with ids, and `write` gives it with other names. A label means what the new file and
/// its imports say it does, so they are chosen in that text as it reads from the destination.
pub(super) fn relabelled(
    plain: &str,
    document: &Document,
    names: &Names,
    source: &Snapshot,
    destination: &Destination,
    write: impl Fn(&Chosen) -> Result<String, ConvertError>,
    warnings: &mut Vec<String>,
) -> Result<String, ConvertError> {
    let read = |text: &str, names: &Names| {
        let file = FileId::from_path(&destination.path);
        let buffers = Buffers::from([(file.clone(), Buffer::of_dl(text))]);
        let closure = Closure::load(&file, &buffers, &mut Search::under(Vec::new()), names.clone());
        closure.map(|closure| Snapshot::new(closure, source.settings().clone())).map_err(ConvertError::Refused)
    };
    let with_ids = read(plain, names)?;
    let text = write(&choose(document, &with_ids, source, warnings))?;
    let said = |snapshot: &Snapshot| Draft::of_file(snapshot, &destination.path).ok().map(|draft| draft.document);
    match said(&read(&text, with_ids.names())?) {
        Some(back) if Some(&back) == said(&with_ids).as_ref() => Ok(text),
        _ => Err(destination.refusal("nothing was written, since with labels it would not read back the same")),
    }
}

fn choose(document: &Document, written: &Snapshot, source: &Snapshot, warnings: &mut Vec<String>) -> Chosen {
    let (labels, names) = (written.closure.labels(), written.names());
    let (mut chosen, mut seen, mut shared) = (Chosen::default(), FxHashSet::default(), Vec::new());
    let mut lacks_imported = false;
    document.for_each_entity(&mut |entity| {
        let (name, iri) = (entity.name, names.iri(entity.name));
        // A property that is written as a label gives no labels, and the others read better as they are.
        let keeps_id = || {
            [vocabulary::OWL, vocabulary::RDF, vocabulary::RDFS].iter().any(|it| iri.starts_with(it))
                || is_anonymous(iri)
                || labels.standing(name, names).is_some()
                || written.has_kind(name, Kind::Datatype)
        };
        if seen.insert(name) && !keeps_id() {
            match written.telling_label(name) {
                Some(label) if labels.resolve(label) == Some(name) => _ = chosen.insert(name, label.to_owned()),
                Some(label) => shared.push(label),
                None => lacks_imported |= written.is_partial() && source.label(name).is_some(),
            }
        }
    });
    shared.sort_unstable();
    shared.dedup();
    if let Some(first) = shared.first() {
        let (first, more) = (shorten(dlsp_syntax::spell::label(first)), and_more(shared.len(), 1));
        warnings.push(format!("ids stay where several entities have one label: {first}{more}"));
    }
    if lacks_imported {
        warnings.push("imported names keep their ids, since an import is not found from the new file".to_owned());
    }
    chosen
}
