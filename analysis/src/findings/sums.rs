//! One cause gets one diagnostic, and each diagnostic a key that outlasts edits.

use std::collections::BTreeMap;

use dlsp_reasoner::Order;

use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::{more_like_it, on_one_line};
use crate::output::{Code, Diagnostic, Related};
use crate::source::resolve::{entities_of, is_anonymous};

/// How many of the diagnostics in a sum are related to it.
const RELATED_TO_A_SUM: usize = 10;
/// In characters.
const LONGEST_TEXT_IN_A_KEY: usize = 200;

impl Snapshot {
    /// Of those with one code and one cause, the most severe stands for all: the first in this file if there is one.
    pub(super) fn sum_up(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let (mut all, mut groups) = (Vec::new(), BTreeMap::<_, Vec<Diagnostic>>::new());
        for mut diagnostic in diagnostics {
            match diagnostic.cause.take() {
                Some(cause) => groups.entry((diagnostic.code, cause)).or_default().push(diagnostic),
                None => all.push(diagnostic),
            }
        }
        for mut group in groups.into_values() {
            group.order_by_cached_key(|Diagnostic { level, location, message, .. }| {
                (*level, location.file != *self.file(), location.file.clone(), location.range.start, message.clone())
            });
            let mut keys: Vec<String> = group.iter().flat_map(|it| self.subjects(it)).collect();
            keys.sort_unstable();
            keys.dedup();
            let others = group.split_off(1);
            let mut first = Diagnostic { keys, ..group.remove(0) };
            let alike = first.alike + others.iter().map(|it| 1 + it.alike).sum::<usize>();
            first.message += &more_like_it(alike);
            let elsewhere = others.into_iter().filter(|other| other.location != first.location).take(RELATED_TO_A_SUM);
            let related: Vec<_> =
                elsewhere.map(|it| Related { location: it.location, message: "also here".into() }).collect();
            first.related.extend(related);
            all.push(first);
        }
        all
    }

    /// What a baseline knows a diagnostic by: its code and the IRIs that it is about, and no line. A sum has several.
    pub fn keys(&self, diagnostic: &Diagnostic) -> Vec<String> {
        let key = |subject: String| format!("{} {}", diagnostic.code.as_str(), on_one_line(&subject));
        self.subjects(diagnostic).into_iter().map(key).collect()
    }

    fn subjects(&self, diagnostic: &Diagnostic) -> Vec<String> {
        if !diagnostic.keys.is_empty() {
            return diagnostic.keys.clone();
        }
        let claimed = diagnostic.claim.iter().filter(|_| diagnostic.code != Code::Inconsistent).flat_map(entities_of);
        let names: Vec<_> = claimed.map(|entity| entity.name).chain(diagnostic.subject).collect();
        vec![if names.is_empty() { self.text_key(diagnostic) } else { self.key_of(names) }]
    }

    pub(in crate::findings) fn key_of(&self, names: impl IntoIterator<Item = dlsp_reasoner::Name>) -> String {
        let iris = names.into_iter().map(|name| self.names.iri(name)).filter(|iri| !is_anonymous(iri));
        let mut iris: Vec<_> = iris.map(|iri| format!("<{iri}>")).collect();
        iris.sort_unstable();
        iris.dedup();
        iris.join(" ")
    }

    fn text_key(&self, Diagnostic { location, .. }: &Diagnostic) -> String {
        let marked = self.text(&location.file).and_then(|text| text.get_byte_slice(location.range.clone()));
        let marked: String = marked.into_iter().flat_map(|it| it.chars()).take(LONGEST_TEXT_IN_A_KEY).collect();
        format!("{}: {marked}", location.file.short_name())
    }
}
