//! Which description logic an ontology is written in, how hard that logic is, and which OWL 2 profiles it fits.

mod features;
mod profiles;

use rustc_hash::FxHashSet;

use self::features::Features;
pub use self::profiles::{Profile, Violation};
use crate::textbook::{TBoxShape, Terminology};
use crate::{Axiom, AxiomId, Exclusion, Ontology};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Logic {
    /// Such as `EL++`, `ALC` or `SHOIQ(D)`.
    pub name: String,
    /// Of subsumption in that logic, with a TBox of this shape: such as `ExpTime-complete`.
    pub complexity: &'static str,
    pub tbox: TBoxShape,
    /// Each profile with the axioms that keep the ontology out of it.
    pub profiles: [(Profile, Vec<Violation>); 4],
}

impl Logic {
    /// `exclusions` are those that the reasoner reports for this ontology.
    pub fn of(ontology: &Ontology, exclusions: &[Exclusion]) -> Self {
        let dropped: FxHashSet<AxiomId> =
            exclusions.iter().filter(|exclusion| exclusion.reason.drops_axiom()).map(|dropped| dropped.axiom).collect();
        let axioms = || ontology.iter().filter(|(id, _)| !dropped.contains(id)).map(|(id, axiom)| (id, &**axiom));
        let profiles = Profile::ALL.map(|profile| (profile, profile.violations(ontology, exclusions)));
        let fits_el = profiles[0].1.iter().all(|violation| dropped.contains(&violation.axiom));
        let tbox = shape(axioms());
        let features = Features::of(axioms().map(|(_, axiom)| axiom));
        let (name, complexity) = features.logic(fits_el, matches!(tbox, TBoxShape::Empty | TBoxShape::Acyclic));
        Self { name, complexity, tbox, profiles }
    }
}

fn shape<'a>(axioms: impl Iterator<Item = (AxiomId, &'a Axiom)>) -> TBoxShape {
    let (mut terminology, mut is_empty) = (Terminology::default(), true);
    for (id, axiom) in axioms.filter(|(_, axiom)| !axiom.is_assertion() && !axiom.concepts().is_empty()) {
        if !terminology.add(axiom) {
            return TBoxShape::General(id);
        }
        is_empty = false;
    }
    if is_empty { TBoxShape::Empty } else { terminology.cycle().map_or(TBoxShape::Acyclic, TBoxShape::Cyclic) }
}
