//! What one unit of a text leaves to those after it: prefixes, the base, and how far the file has come.

use rustc_hash::FxHashMap;

use crate::obo::Identifiers;
use crate::prefixes::STANDARD;
use crate::xml::Root;

/// For the formats that enclose their axioms: where the reading is, seen from that enclosure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stage {
    #[default]
    Before,
    Inside,
    After,
    /// In XML or JSON that is in no OWL format.
    Foreign,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scope {
    pub(crate) stage: Stage,
    pub(crate) base: String,
    /// Only those that the file declares.
    pub(crate) prefixes: FxHashMap<String, String>,
    /// The namespace of bare names in the Manchester syntax, if no prefix gives one.
    pub(crate) fallback: Option<String>,
    /// How often a prefix or the base was given another meaning, after which one text can say two things.
    pub(crate) redefinitions: u32,
    pub(crate) xml: Root,
    pub(crate) obo: Identifiers,
}

/// Which units may read differently under another scope.
pub(crate) enum Affected {
    All,
    /// Those whose text holds one of these.
    Holding(Vec<String>),
}

impl Scope {
    pub(crate) fn namespace(&self, prefix: &str) -> Option<&str> {
        let standard = || STANDARD.into_iter().find(|(own, _)| *own == prefix).map(|(_, namespace)| namespace);
        self.prefixes.get(prefix).map(String::as_str).or_else(standard)
    }

    pub(crate) fn declare(&mut self, prefix: &str, namespace: &str) {
        let earlier = self.prefixes.insert(prefix.to_owned(), namespace.to_owned());
        self.redefinitions += u32::from(earlier.is_some_and(|earlier| earlier != namespace));
    }

    pub(crate) fn sorted_prefixes(&self) -> Vec<(String, String)> {
        let mut prefixes: Vec<_> = self.prefixes.clone().into_iter().collect();
        prefixes.sort_unstable();
        prefixes
    }

    pub(crate) fn affected_since(&self, earlier: &Self) -> Affected {
        fn rest(it: &Scope) -> impl PartialEq {
            let obo = (it.obo.spaces(), &it.obo.default_namespace);
            (it.stage, &it.base, &it.fallback, it.redefinitions, it.xml.without_namespaces(), obo)
        }
        let prefixes = differing(&self.prefixes, &earlier.prefixes);
        let prefixes: Vec<_> = prefixes.chain(differing(&self.xml.namespaces, &earlier.xml.namespaces)).collect();
        // The default prefix need not be written.
        if rest(self) != rest(earlier) || prefixes.contains(&"") {
            return Affected::All;
        }
        let prefixes = prefixes.into_iter().map(|prefix| format!("{prefix}:"));
        Affected::Holding(prefixes.chain(self.obo.differing_relations(&earlier.obo).map(Into::into)).collect())
    }
}

impl Affected {
    pub(crate) fn includes(&self, text: &str) -> bool {
        match self {
            Self::All => true,
            Self::Holding(words) => {
                words.iter().any(|it| memchr::memmem::find(text.as_bytes(), it.as_bytes()).is_some())
            }
        }
    }
}

/// The keys for which two maps do not have the same value.
pub(crate) fn differing<'a, T: PartialEq>(
    one: &'a FxHashMap<String, T>,
    other: &'a FxHashMap<String, T>,
) -> impl Iterator<Item = &'a str> {
    let keys = one.keys().chain(other.keys().filter(|&key| !one.contains_key(key)));
    keys.filter(|&key| one.get(key) != other.get(key)).map(String::as_str)
}
