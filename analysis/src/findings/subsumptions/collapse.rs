//! Names that are equivalent, though the stated hierarchy keeps them apart.

use dlsp_reasoner::{Name, vocabulary};
use rustc_hash::FxHashMap;

use super::stated::Stated;
use super::surprise::{Surprise, Trap};
use crate::graphs::{roots, visit};

/// The few subsumptions that, with the stated ones, make the whole group equivalent: from its most general name down to
/// each most specific one, and up to it from each other most general one.
pub(super) fn find(group: &[Name], stated: &Stated) -> Vec<Surprise> {
    let index: FxHashMap<Name, usize> = group.iter().copied().zip(0..).collect();
    let (mut up, mut down) = (vec![Vec::new(); group.len()], vec![Vec::new(); group.len()]);
    for (sub, &name) in group.iter().enumerate() {
        let parents = stated.parents(name).iter().map(|parent| parent.name).chain([vocabulary::THING]);
        for &sup in parents.filter_map(|parent| index.get(&parent)) {
            up[sub].push(sup);
            down[sup].push(sub);
        }
    }
    let (specific, general) = (roots(&up), roots(&down));
    // `⊤` comes first if it is in the group.
    let top = if group[0] == vocabulary::THING { 0 } else { general[0] };
    let (mut above, mut below) = (vec![false; group.len()], vec![false; group.len()]);
    visit(&up, top, &mut above, &mut Vec::new());
    visit(&down, top, &mut below, &mut Vec::new());

    let surprise = |sub: usize, sup: usize, trap| Surprise { sub: group[sub], sup: group[sup], trap };
    let mut surprises = Vec::new();
    for other in general.into_iter().filter(|&other| !below[other]) {
        // A name that nothing stated ties to the rest is reported once, for both directions.
        let is_alone = specific.binary_search(&other).is_ok();
        surprises.push(surprise(other, top, Trap::Collapse { is_converse_stated: false }));
        above[other] |= is_alone;
    }
    for other in specific.into_iter().filter(|&other| !above[other]) {
        surprises.push(surprise(top, other, Trap::Collapse { is_converse_stated: below[other] }));
    }
    surprises
}
