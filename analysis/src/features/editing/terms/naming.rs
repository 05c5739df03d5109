//! How an ontology names its own concepts: by numbers, or by words.

use std::collections::BTreeMap;

use dlsp_reasoner::{Kind, Name, vocabulary};

use crate::ontology::snapshot::{Snapshot, is_word};
use crate::source::resolve::{OBO, Usage, split_iri};

/// IRIs that end in a number, which zeros fill up to `digits`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Numbering {
    pub(super) prefix: String,
    pub(super) digits: usize,
}

impl Numbering {
    pub(super) fn iri(&self, number: u64) -> String {
        format!("{}{number:0width$}", self.prefix, width = self.digits)
    }

    pub(super) fn number_of(&self, iri: &str) -> Option<u64> {
        iri.strip_prefix(&self.prefix)?.parse().ok()
    }
}

pub(super) enum Naming {
    Numbers(Numbering),
    /// The local name is made from the label. With an empty separator, each word starts with a capital.
    Words {
        namespace: String,
        separator: &'static str,
        is_capitalised: bool,
    },
}

/// What comes before the number of an id such as `GO_0005739` or `C12`. In `Boeing747` the number is a part of the name,
/// which shows in that no zero fills it up and no label stands in for it.
fn before_number<'a>(iri: &'a str, label: Option<&str>) -> Option<&'a str> {
    let (prefix, number) = iri.split_at(iri.trim_end_matches(|it: char| it.is_ascii_digit()).len());
    let is_opaque = number.len() > 1 && number.starts_with('0') || label.is_some_and(|it| !it.contains(number));
    (!number.is_empty() && !is_word(split_iri(iri).1) && is_opaque).then_some(prefix)
}

/// Of those that are as common, the least.
pub(super) fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = BTreeMap::<T, usize>::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts.into_iter().rev().max_by_key(|&(_, count)| count).map(|(item, _)| item)
}

impl Snapshot {
    /// The way of the concepts that this file brings in, and those concepts. Many files copy more terms from other
    /// ontologies than they have of their own, so a series that goes by the ontology's name wins over a longer one.
    pub(super) fn naming(&self) -> (Naming, Vec<Name>) {
        let own = self.own_file().number;
        let is_brought_in = |name: Name| {
            let uses = self.closure.uses(name);
            let is_imported = uses.iter().any(|it| it.key.file != own && matches!(it.usage, Usage::Declared(_)));
            !vocabulary::is_built_in(name) && !is_imported && uses.iter().any(|it| it.key.file == own)
        };
        let mut series = BTreeMap::<_, Vec<Name>>::new();
        for entity in self.entities().filter(|it| it.kind == Kind::Concept && is_brought_in(it.name)) {
            let iri = self.names().iri(entity.name);
            let key =
                before_number(iri, self.label(entity.name)).map_or((split_iri(iri).0, false), |prefix| (prefix, true));
            series.entry(key).or_default().push(entity.name);
        }
        // Bare names are in the default namespace, as are the first terms of an ontology that so far only borrows.
        let default = self.own_file().header.scope.namespace("").unwrap_or_default();
        series.entry((default, false)).or_default();
        let rank = |(&(start, _), names): (&(&str, bool), &Vec<Name>)| {
            let is_named =
                !names.is_empty() && (start.starts_with(default) && start != OBO || self.goes_by_name(start));
            let described = names.iter().filter(|&&name| !self.stated_conjuncts(name).is_empty()).count();
            (is_named, described, start == default, names.len())
        };
        let best = series.iter().max_by_key(|&it| rank(it)).map(|(&key, names)| (key, names.clone()));
        let ((start, is_numbered), names) = best.unwrap_or_default();
        let rests = names.iter().map(|&name| &self.names().iri(name)[start.len()..]);
        let naming = if is_numbered {
            let is_padded = rests.clone().any(|number| number.starts_with('0'));
            let digits = commonest(rests.map(str::len)).filter(|_| is_padded).unwrap_or(1);
            Naming::Numbers(Numbering { prefix: start.to_owned(), digits })
        } else {
            let separators = rests.clone().filter_map(|local| {
                let has_hump = local.chars().skip(1).any(char::is_uppercase) && local.chars().any(char::is_lowercase);
                ["_", "-"].into_iter().find(|it| local.contains(it)).or(has_hump.then_some(""))
            });
            let is_lower = commonest(rests.clone().map(|local| local.starts_with(char::is_lowercase))) == Some(true);
            let separator = commonest(separators).unwrap_or(if is_lower { "_" } else { "" });
            Naming::Words { namespace: start.to_owned(), separator, is_capitalised: !is_lower }
        };
        (naming, names)
    }

    /// Whether the start of some IRIs is in the ontology's IRI, or ends in a word of it, as `…/ENVO_` does of `…/envo.owl`.
    pub(super) fn goes_by_name(&self, start: &str) -> bool {
        let file = self.own_file();
        let stem = split_iri(start).1.trim_end_matches(['_', '-']);
        let name = [file.iri().unwrap_or_default(), " ", &file.id.short_name()].concat();
        let mut words = name.strip_prefix(OBO).unwrap_or(&name).split(|it: char| !it.is_alphanumeric());
        let base = file.iri().map(|iri| iri.strip_suffix(".owl").unwrap_or(iri));
        base.is_some_and(|base| start.starts_with(base))
            || !stem.is_empty() && words.any(|word| word.eq_ignore_ascii_case(stem))
    }
}

/// `sea lion` as `SeaLion`, `sea_lion` or the like. Empty if the label has no letter or digit.
pub(super) fn local_name_for(label: &str, separator: &str, is_capitalised: bool) -> String {
    let label = label.replace(['\'', '’'], "");
    let words = label.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty()).enumerate();
    let words = words.map(|(index, word)| {
        let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
        match index {
            0 if !is_capitalised && !rest.contains(char::is_uppercase) => first.to_lowercase() + rest,
            _ if index == 0 || separator.is_empty() => first.to_uppercase() + rest,
            _ => word.to_owned(),
        }
    });
    words.collect::<Vec<_>>().join(separator)
}
