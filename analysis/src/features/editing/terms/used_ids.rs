//! The numbers that are taken. Modules that do not import each other share one series, so their texts are searched too.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::naming::Numbering;
use crate::ontology::snapshot::Snapshot;
use crate::source::folder::files_in;
use crate::source::resolve::split_iri;
use crate::source::{has_owl_extension, is_dl};

pub(super) struct UsedIds(BTreeSet<u64>);

impl UsedIds {
    /// Those of the open ontologies, and of the files beside this one and under the folder of the ranges.
    pub(super) fn find(numbering: &Numbering, open: &[Snapshot], file: Option<&Path>, ranges: Option<&Path>) -> Self {
        let mut used = Self(BTreeSet::new());
        for snapshot in open {
            let names = snapshot.entities().map(|entity| snapshot.names().iri(entity.name));
            used.0.extend(names.filter_map(|iri| numbering.number_of(iri)));
            // An `alt_id` or a cross-reference is no entity, and its number is taken all the same.
            snapshot.closure.files().for_each(|file| used.scan(numbering, &file.rope().to_string()));
        }
        let beside = file.and_then(Path::parent).and_then(|folder| folder.read_dir().ok());
        let mut paths: BTreeSet<PathBuf> = beside.into_iter().flatten().flatten().map(|entry| entry.path()).collect();
        paths.extend(ranges.and_then(Path::parent).and_then(|folder| files_in(folder).ok()).into_iter().flatten());
        for path in paths.iter().filter(|path| (is_dl(path) || has_owl_extension(path)) && path.is_file()) {
            dlsp_owl::Text::load(path).into_iter().for_each(|text| used.scan(numbering, &text.content));
        }
        used
    }

    /// Takes `GO_0005739`, `GO:0005739`, and the same under a prefix or entity that stands for all before the digits.
    fn scan(&mut self, numbering: &Numbering, text: &str) {
        let (prefix, is_letter) = (&numbering.prefix, |it: char| it.is_alphanumeric() || it == '_');
        let stem = split_iri(prefix).1;
        let mut leads = BTreeSet::from([if stem.is_empty() { prefix } else { stem }.to_owned()]);
        leads.extend(stem.strip_suffix('_').map(|space| format!("{space}:")));
        for (at, _) in text.match_indices(prefix).filter(|(at, _)| text[at + prefix.len()..].starts_with(['>', '"'])) {
            let declaration = text[..at].trim_end_matches(['<', '"', '=', ' ', '\t']);
            let alias = declaration.strip_suffix(':').unwrap_or(declaration);
            let alias = &alias[alias.trim_end_matches(is_letter).len()..];
            leads.extend([format!("{alias}:"), format!("&{alias};")]);
        }
        for lead in &leads {
            for (at, _) in text.match_indices(lead).filter(|&(at, _)| !text[..at].ends_with(is_letter)) {
                let rest = &text[at + lead.len()..];
                self.0.extend(rest[..rest.find(|it| !is_letter(it)).unwrap_or(rest.len())].parse::<u64>());
            }
        }
    }

    /// The one after the highest that is used, since a gap may be a term that was deleted. If the range ends there, the
    /// first gap after a used one, and last of all one before them.
    pub(super) fn next_in(&self, range: RangeInclusive<u64>) -> Option<u64> {
        if range.is_empty() {
            return None;
        }
        let used = self.0.range(range.clone());
        let successors = used.clone().next_back().into_iter().chain(used).filter_map(|it| it.checked_add(1));
        successors.chain([*range.start()]).find(|it| range.contains(it) && !self.0.contains(it))
    }
}
