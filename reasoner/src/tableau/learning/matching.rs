//! Gives each pigeon a hole, or finds those that have too few (Hall's theorem). Resolution, and so any search that only
//! guesses and learns, needs exponentially many steps for that.

use crate::rules::Term;
use crate::tableau::graph::NodeId;
use crate::tableau::steps::StepId;
use crate::tableau::{Flow, Search};

/// The holes are dropped after this many checks in a row that find nothing, and two more for each pigeon.
const CREDIT: usize = 30;

pub(super) struct Pigeon {
    pub(super) node: NodeId,
    pub(super) disjunction: Term,
    pub(super) step: StepId,
    /// For each disjunct that was open when the holes were found.
    pub(super) holes: Vec<(Term, usize)>,
}

pub(super) struct Pigeonholes {
    pigeons: Vec<Pigeon>,
    capacities: Vec<usize>,
    /// Why the holes have no more room. They are valid as long as this step stands.
    pub(super) reason: StepId,
    idle_checks: usize,
}

impl Pigeonholes {
    pub(super) fn new(pigeons: Vec<Pigeon>, capacities: Vec<usize>, reason: StepId) -> Self {
        Self { pigeons, capacities, reason, idle_checks: 0 }
    }
}

impl Search<'_, '_> {
    /// ```text
    /// n disjunctions hold     their disjuncts that are not refuted lie in holes with room for fewer than n
    /// ───────────────────────────────────────────────────────────────────────────────────────────────────
    ///                                                  ⊥
    /// ```
    /// Of a disjunction that is met, only the disjunct that meets it counts.
    pub(super) fn check_pigeonholes(&mut self) -> Flow {
        let Some(learning) = &mut self.learning else { return Ok(()) };
        learning.pigeonholes.take_if(|all| all.idle_checks > CREDIT + 2 * all.pigeons.len());
        let (Some(all), graph) = (&mut learning.pigeonholes, &*self.graph) else { return Ok(()) };
        let taken = |pigeon: &Pigeon| {
            pigeon.holes.iter().find_map(|&(term, hole)| Some((hole, graph.fact(pigeon.node, term)?)))
        };
        let options = |pigeon: &Pigeon| match taken(pigeon) {
            Some((hole, _)) => vec![hole],
            None => {
                let open = pigeon.holes.iter().filter(|&&(term, _)| graph.refutation(pigeon.node, term).is_none());
                open.map(|&(_, hole)| hole).collect()
            }
        };
        let Some(crowd) = crowd(&Vec::from_iter(all.pigeons.iter().map(options)), &all.capacities) else {
            all.idle_checks += 1;
            return Ok(());
        };
        all.idle_checks = 0;
        let mut premises = vec![all.reason];
        for pigeon in crowd.into_iter().map(|number| &all.pigeons[number]) {
            premises.push(pigeon.step);
            let disjuncts = self.rules.terms.operands(pigeon.disjunction).iter().map(|&operand| !operand);
            match taken(pigeon) {
                Some((_, step)) => premises.push(step),
                None => premises.extend(disjuncts.filter_map(|term| graph.refutation(pigeon.node, term))),
            }
        }
        self.clash(premises)
    }
}

/// Pigeons that outnumber the room in all the holes that they can use, if there are any.
fn crowd(options: &[Vec<usize>], capacities: &[usize]) -> Option<Vec<usize>> {
    let mut tenants: Vec<Vec<usize>> = vec![Vec::new(); capacities.len()];
    let mut seen_by = vec![usize::MAX; capacities.len()];
    for newcomer in 0..options.len() {
        // Each pigeon that could move, with the position of the one that would take its place, and where it sits.
        let (mut movers, mut next) = (vec![(newcomer, None)], 0);
        let mut vacancy = loop {
            let Some(&(pigeon, _)) = movers.get(next) else {
                return Some(movers.into_iter().map(|(pigeon, _)| pigeon).collect());
            };
            if let Some(&hole) = options[pigeon].iter().find(|&&hole| tenants[hole].len() < capacities[hole]) {
                tenants[hole].push(pigeon);
                break movers[next].1;
            }
            for &hole in &options[pigeon] {
                if std::mem::replace(&mut seen_by[hole], newcomer) != newcomer {
                    movers.extend(
                        tenants[hole].iter().enumerate().map(|(seat, &other)| (other, Some((next, hole, seat)))),
                    );
                }
            }
            next += 1;
        };
        while let Some((follower, hole, seat)) = vacancy {
            (tenants[hole][seat], vacancy) = movers[follower];
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::crowd;

    #[test]
    fn earlier_pigeons_move_to_make_room() {
        assert_eq!(crowd(&[vec![0, 1], vec![1, 2], vec![0], vec![3]], &[1, 1, 1, 1]), None);
        assert_eq!(crowd(&[vec![0, 1], vec![0, 1], vec![0], vec![0]], &[2, 2]), None);
    }

    #[test]
    fn only_those_that_compete_are_blamed() {
        assert_eq!(crowd(&[vec![0, 1], vec![2, 0], vec![2], vec![0], vec![0, 2]], &[1, 1, 2]), Some(vec![4, 3, 1, 2]));
        assert_eq!(crowd(&[vec![0], vec![1], vec![1]], &[1, 1]), Some(vec![2, 1]));
    }
}
