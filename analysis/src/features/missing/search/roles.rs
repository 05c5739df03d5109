//! The axioms about roles that would turn a path of stated links into the link that is wanted.

use dlsp_reasoner::{Axiom, Concept, Role, RoleProperty};
use rustc_hash::FxHashSet;

use super::Search;
use crate::features::missing::candidate::{Candidate, Cause, both};
use crate::features::missing::goal::individual;

const LONGEST_CHAIN: usize = 3;
/// How many links are followed from the subject.
const MOST_LINKS: usize = 300;

impl Search<'_> {
    /// The candidates for `sub ⊑ ∃role.filler` that the paths from `sub` to an instance of the filler suggest.
    pub(super) fn missing_links(&mut self, sub: &Concept, role: Role, filler: &Concept) -> Vec<Candidate> {
        let (mut paths, mut done) = (vec![(Vec::<Role>::new(), sub.clone())], 0);
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some((path, end)) = paths.get(done).cloned() {
            done += 1;
            for (step, next) in self.profile(&end).successors().take(MOST_LINKS.saturating_sub(paths.len())) {
                let path = [&path[..], &[self.known.by_name(step)]].concat();
                let is_uniform = path.iter().all(|&it| it == path[0] || self.known.is_subrole(it, role));
                if path.len() > LONGEST_CHAIN && !is_uniform
                    || !seen.insert((path.first().copied(), path.last().copied(), next.clone()))
                {
                    continue;
                }
                let arrives = match individual(filler) {
                    Some(_) => next == *filler,
                    None => *filler != Concept::TOP && self.holds(&next, filler),
                };
                if arrives {
                    // Between concepts a path may well lead to the filler by chance.
                    let surcharge = if individual(&next).is_some() { 0.0 } else { 2.0 };
                    found.extend(self.shortcuts(&path, role, surcharge));
                } else if *filler == Concept::TOP && path.len() == 1 && step.name != role.name {
                    found.extend(
                        self.inclusion(path[0], role, 4.0).filter(|_| self.shared_words(step.name, role.name) > 1),
                    );
                }
                let is_plain =
                    next.as_name().is_some() || individual(&next).is_some() || matches!(next, Concept::And(_));
                if *filler != Concept::TOP && next != *sub && is_plain {
                    paths.push((path, next));
                }
            }
        }
        found
    }

    /// What makes a path imply a role.
    fn shortcuts(&mut self, path: &[Role], role: Role, surcharge: f32) -> Vec<Candidate> {
        let transitive = Axiom::RoleProperty(RoleProperty::Transitive, Role::named(role.name));
        let transitive = vec![Candidate::guess(transitive, Cause::Transitivity, 0.0)];
        let strangers: Vec<Role> = path.iter().copied().filter(|&it| !self.known.is_subrole(it, role)).collect();
        let Some(&stranger) = strangers.first() else { return transitive };
        let mut found = Vec::new();
        if strangers.iter().all(|&it| it == stranger) {
            let inclusion = Vec::from_iter(self.inclusion(stranger, role, surcharge));
            found = if path.len() == 1 { inclusion } else { both(&inclusion, &transitive) };
        }
        if (2..=LONGEST_CHAIN).contains(&path.len()) {
            let chain = match role.is_inverse {
                true => path.iter().rev().map(|it| self.known.by_name(it.inverse())).collect(),
                false => Box::<[Role]>::from(path),
            };
            let oddity = chain.iter().filter(|it| it.is_inverse).count() + 3 * (chain.len() - 2);
            let axiom = Axiom::SubRoleChain(chain, Role::named(role.name));
            found.push(Candidate::guess(axiom, Cause::Chain, 2.0 * surcharge + oddity as f32));
        }
        found
    }

    /// The usual way to say `sub ⊑ sup`. None if that is stated, or would make the two the same.
    fn inclusion(&mut self, sub: Role, sup: Role, surcharge: f32) -> Option<Candidate> {
        let (sub, sup) = if sup.is_inverse { (self.known.by_name(sub.inverse()), sup.inverse()) } else { (sub, sup) };
        let is_unpaired = [sub, sup].iter().all(|it| self.known.role(it.name).inverse.is_none());
        let (axiom, cause) = if sub == sup.inverse() {
            (Axiom::RoleProperty(RoleProperty::Symmetric, sup), Cause::Symmetry)
        } else if self.known.is_subrole(sub, sup) || self.known.is_subrole(sup, sub) {
            return None;
        } else if sub.is_inverse && is_unpaired {
            (Axiom::InverseRoles(sub.inverse(), sup), Cause::Inverse)
        } else {
            (Axiom::SubRole(sub, sup), Cause::Subrole)
        };
        // Between individuals, a link of another name to the very one that is wanted is no chance.
        let evidence = if cause == Cause::Subrole { 3.0 + self.likeness(sub.name, sup.name) } else { 0.0 };
        Some(Candidate::guess(axiom, cause, 2.0 * surcharge - evidence))
    }

    /// The candidates for `sub ⊑ sup` between roles: the inclusion for a role above `sub`.
    pub(super) fn role_bridges(&mut self, sub: Role, sup: Role) -> Vec<Candidate> {
        let above = self.known.roles_above(sub).into_iter().skip(1).filter(|it| it.is_inverse == sub.is_inverse);
        above.enumerate().filter_map(|(distance, above)| self.inclusion(above, sup, 0.25 * distance as f32)).collect()
    }
}
