//! Puts labels in place of the ids in a quotation from a file.

use dlsp_reasoner::Name;

use crate::ontology::snapshot::{Snapshot, is_word};
use crate::output::FileId;
use crate::source::resolve::OBO;

impl Snapshot {
    /// A piece of that file, in any format, for a message. An id stays if the text has its label already.
    pub fn with_labels(&self, file: &FileId, text: &str) -> String {
        let (mut shown, mut rest) = (String::new(), text);
        while let Some(start) = rest.find(|it: char| it.is_alphanumeric() || it == ':') {
            let (before, from) = rest.split_at(start);
            let is_iri = before.ends_with(['<', '"']);
            let is_inner = |it: char| it.is_alphanumeric() || "_:-".contains(it) || is_iri && "/#.%~".contains(it);
            let (written, after) = from.split_at(from.find(|it| !is_inner(it)).unwrap_or(from.len()));
            let is_opaque = |&name: &Name| {
                !is_word(self.local_name(name)) && self.telling_label(name).is_some_and(|it| !text.contains(it))
            };
            rest = after;
            match self.name_written(file, written).filter(is_opaque) {
                Some(name) => {
                    let bare = before.strip_suffix('<').zip(after.strip_prefix('>'));
                    let lead;
                    (lead, rest) = bare.unwrap_or((before, after));
                    shown.extend([lead, &self.display(name)]);
                }
                None => shown.extend([before, written]),
            }
        }
        shown + rest
    }

    /// An IRI, a name with or without a prefix, or an OBO id.
    fn name_written(&self, file: &FileId, written: &str) -> Option<Name> {
        let (prefix, local) = written.split_once(':').unwrap_or(("", written));
        let expanded = self.scope(file)?.namespace(prefix).map(|namespace| [namespace, local].concat());
        let readings = [Some(written.to_owned()), expanded, Some(format!("{OBO}{prefix}_{local}"))];
        readings.into_iter().flatten().find_map(|iri| self.names().get(&iri))
    }
}
