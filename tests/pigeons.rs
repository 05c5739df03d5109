//! An ontology that is as hard as a test needs it to be.

/// The concept `Crowd` puts one pigeon more than there are holes each into a hole of its own. It is unsatisfiable, and
/// the time to find that out grows exponentially.
pub(crate) fn too_many_for(holes: usize) -> String {
    let places = |pigeon| (0..holes).map(|hole| format!("P{pigeon}H{hole}")).collect::<Vec<_>>().join(" ⊔ ");
    let sharers = |hole| (0..=holes).map(|pigeon| format!("P{pigeon}H{hole}")).collect::<Vec<_>>().join(", ");
    let placed = (0..=holes).map(|pigeon| format!("Crowd ⊑ {}\n", places(pigeon)));
    placed.chain((0..holes).map(|hole| format!("disjoint {}\n", sharers(hole)))).collect()
}
