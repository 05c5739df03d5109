//! An ontology that is as hard as a test needs it to be.

/// The concept `Crowd` puts one pigeon more than there are holes each into a hole of its own. It is unsatisfiable, and
/// the time to find that out grows exponentially. The holes are disjoint only one level up, or the reasoner would see
/// them and count.
pub(crate) fn too_many_for(holes: usize) -> String {
    let places = |pigeon| (0..holes).map(|hole| format!("P{pigeon}H{hole}")).collect::<Vec<_>>().join(" ⊔ ");
    let sharers = |hole| (0..=holes).map(|pigeon| format!("In{pigeon}H{hole}")).collect::<Vec<_>>().join(", ");
    let placed = (0..=holes).map(|pigeon| format!("Crowd ⊑ {}\n", places(pigeon)));
    let parents = |hole| (0..=holes).map(move |pigeon| format!("P{pigeon}H{hole} ⊑ In{pigeon}H{hole}\n"));
    let apart = (0..holes).map(|hole| format!("disjoint {}\n", sharers(hole)));
    placed.chain(apart).chain((0..holes).flat_map(parents)).collect()
}
