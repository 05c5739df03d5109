//! `*-idranges.owl`: the numbers that each editor of an ontology may give to new terms.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use dlsp_owl::{Content, ReadOptions, Value};
use dlsp_reasoner::{Axiom, DataRange, Literal, Name, Names, Order};

use super::naming::Numbering;
use crate::source::resolve::split_iri;

const ALLOCATED_TO: &str = "http://purl.obolibrary.org/obo/IAO_0000597";
const DIGITS: &str = "http://purl.obolibrary.org/obo/IAO_0000596";
const PREFIX: &str = "http://purl.obolibrary.org/obo/IAO_0000599";

/// What files without a count of digits are taken to have, as is the custom of OBO.
const USUAL_DIGITS: usize = 7;
/// No 64-bit number has more.
const MOST_DIGITS: usize = 20;
/// Modules lie beside the file of ranges, or a few folders below it.
const MOST_FOLDERS: usize = 4;

pub(super) struct IdRanges {
    pub(super) path: PathBuf,
    pub(super) numbering: Numbering,
    /// Each with its owner, in the order of their numbers.
    pub(super) ranges: Vec<(String, RangeInclusive<u64>)>,
}

/// The files of ranges in the folder of a file, and in those above it within its repository. The nearest come first.
pub(super) fn files_near(file: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for folder in file.ancestors().skip(1).take(MOST_FOLDERS) {
        let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let mut own: Vec<_> =
            paths.filter(|it| it.to_string_lossy().ends_with("-idranges.owl") && it.is_file()).collect();
        own.order();
        found.extend(own);
        if folder.join(".git").exists() {
            break;
        }
    }
    found
}

impl IdRanges {
    /// The error says why the file cannot be followed.
    pub(super) fn read(path: PathBuf) -> Result<Self, String> {
        let text = dlsp_owl::Text::load(&path).map_err(|error| error.to_string())?;
        let mut names = Names::default();
        let (document, _) =
            dlsp_owl::read(&text.content, &ReadOptions::default(), &mut names).map_err(|error| error.to_string())?;
        let text_of = |value: &Value| match value {
            Value::Literal(literal) => literal.lexical.trim().to_owned(),
            Value::Name(name) => names.iri(*name).to_owned(),
        };
        let setting =
            |iri| document.annotations.iter().find(|it| names.iri(it.property) == iri).map(|it| text_of(&it.value));
        let prefix = setting(PREFIX).ok_or("it gives no prefix for the ids")?;
        let digits = setting(DIGITS).map_or(Some(USUAL_DIGITS), |it| it.parse().ok().filter(|&it| it <= MOST_DIGITS));
        let digits = digits.ok_or("its count of digits is no number up to 20")?;
        let owner = |range: Name| {
            document.statements.iter().find_map(|statement| match &statement.content {
                Content::Annotation { subject, property, value } if *subject == range => {
                    (names.iri(*property) == ALLOCATED_TO).then(|| text_of(value))
                }
                _ => None,
            })
        };
        let ranges = document.statements.iter().filter_map(|statement| {
            let Content::Axiom(axiom) = &statement.content else { return None };
            let Axiom::DatatypeDefinition(name, DataRange::Restriction(_, facets)) = &**axiom else { return None };
            Some((owner(*name)?, bounds(facets, &names)?))
        });
        let mut ranges: Vec<_> = ranges.collect();
        ranges.order_by_key(|(_, range)| *range.start());
        if ranges.is_empty() {
            return Err("it allocates no range to anyone".into());
        }
        Ok(Self { path, numbering: Numbering { prefix, digits }, ranges })
    }

    /// Each once, in alphabetical order.
    pub(super) fn owners(&self) -> Vec<String> {
        let mut owners: Vec<_> = self.ranges.iter().map(|(owner, _)| owner.clone()).collect();
        owners.order_by_cached_key(|owner| owner.to_lowercase());
        owners.dedup();
        owners
    }
}

fn bounds(facets: &[(Name, Literal)], names: &Names) -> Option<RangeInclusive<u64>> {
    let (mut least, mut most) = (0, None);
    for (facet, value) in facets {
        let number: u64 = value.lexical.parse().ok()?;
        match split_iri(names.iri(*facet)).1 {
            "minInclusive" => least = number,
            "minExclusive" => least = number.checked_add(1)?,
            "maxInclusive" => most = Some(number),
            "maxExclusive" => most = number.checked_sub(1),
            _ => {}
        }
    }
    Some(least..=most?)
}
