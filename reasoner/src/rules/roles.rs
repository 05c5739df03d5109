//! The hierarchy of roles and attributes. An attribute is a role whose successors are data values.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::Changes;
use crate::{Axiom, AxiomId, Name, Role, RoleProperty, vocabulary};

/// The lowest bit inverts the role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RoleId(u32);

impl RoleId {
    pub(crate) const TOP: Self = Self(0);
    pub(crate) const BOTTOM: Self = Self(2);
    /// Leads from every element to the hub, so that `TO_HUB ∘ TO_HUB⁻` is the top role.
    pub(crate) const TO_HUB: Self = Self(4);
    pub(crate) const TOP_ATTRIBUTE: Self = Self(6);
    pub(crate) const BOTTOM_ATTRIBUTE: Self = Self(8);
    /// An attribute that only a question mentions.
    pub(crate) const FRESH_ATTRIBUTE: Self = Self(10);

    #[must_use]
    pub(crate) fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub(crate) fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn forward(self) -> Self {
        Self(self.0 & !1)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// The role's place in a one-word Bloom filter. Inverses take the odd bits, so they never hide a named role.
    pub(crate) fn bit(self) -> u64 {
        1 << (self.0 % 64)
    }
}

/// `chain ⊑ sup`, where the chain may be a single role.
#[derive(Clone, Debug)]
pub(crate) struct Inclusion {
    pub(crate) chain: SmallVec<[RoleId; 2]>,
    pub(crate) sup: RoleId,
    pub(crate) source: Option<AxiomId>,
}

impl Inclusion {
    fn mirrored(&self) -> Self {
        let chain = self.chain.iter().rev().map(|role| role.inverse()).collect();
        Self { chain, sup: self.sup.inverse(), source: self.source }
    }
}

/// The closure of the hierarchy holds each pair of a role and a super-role, so a deep one grows quadratically.
const MAX_PAIRS: usize = 8_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    list: u32,
    position: usize,
}

#[derive(Default)]
struct Info {
    name: Option<Name>,
    is_data: bool,
    /// Reflexive, transitive and sorted, like `subs`.
    supers: SmallVec<[RoleId; 4]>,
    subs: SmallVec<[RoleId; 4]>,
    /// The bits of `supers`.
    mask: u64,
    /// One bit for each of the first roles, which spares a search of `supers` in all but the largest hierarchies.
    early_supers: [u64; 8],
    /// The chains that are stated to imply this very role, by their position in `inclusions`.
    chains: Vec<usize>,
    is_simple: bool,
    /// Where this role or a super-role stands in lists of disjoint roles.
    disjoint: Vec<Place>,
}

impl Info {
    fn set_supers(&mut self, supers: SmallVec<[RoleId; 4]>) {
        (self.mask, self.early_supers) = Default::default();
        for role in &supers {
            self.mask |= role.bit();
            self.early_supers.get_mut(role.index() / 64).into_iter().for_each(|word| *word |= role.bit());
        }
        self.supers = supers;
    }
}

pub(crate) struct Roles {
    ids: FxHashMap<(Name, bool), RoleId>,
    infos: Vec<Info>,
    /// Each with its mirror image.
    inclusions: Vec<Inclusion>,
}

impl Default for Roles {
    fn default() -> Self {
        let mut roles = Self { ids: FxHashMap::default(), infos: Vec::new(), inclusions: Vec::new() };
        roles.role(Role::named(vocabulary::TOP_ROLE));
        roles.role(Role::named(vocabulary::BOTTOM_ROLE));
        roles.create(None, false);
        roles.attribute(vocabulary::TOP_ATTRIBUTE);
        roles.attribute(vocabulary::BOTTOM_ATTRIBUTE);
        roles.create(None, true);
        roles
    }
}

impl Roles {
    pub(crate) fn len(&self) -> usize {
        self.infos.len()
    }

    pub(crate) fn role(&mut self, role: Role) -> RoleId {
        let id = self.named(role.name, false);
        if role.is_inverse { id.inverse() } else { id }
    }

    pub(crate) fn attribute(&mut self, name: Name) -> RoleId {
        self.named(name, true)
    }

    pub(crate) fn name(&self, role: RoleId) -> Option<Name> {
        self.infos[role.index()].name
    }

    pub(crate) fn is_data(&self, role: RoleId) -> bool {
        self.infos[role.index()].is_data
    }

    #[inline]
    pub(crate) fn is_sub(&self, sub: RoleId, sup: RoleId) -> bool {
        let info = &self.infos[sub.index()];
        match info.early_supers.get(sup.index() / 64) {
            Some(word) => word & sup.bit() != 0,
            None => info.mask & sup.bit() != 0 && info.supers.contains(&sup),
        }
    }

    pub(crate) fn is_equivalent(&self, first: RoleId, second: RoleId) -> bool {
        self.is_sub(first, second) && self.is_sub(second, first)
    }

    pub(crate) fn supers(&self, role: RoleId) -> &[RoleId] {
        &self.infos[role.index()].supers
    }

    pub(crate) fn subs(&self, role: RoleId) -> &[RoleId] {
        &self.infos[role.index()].subs
    }

    /// The [`RoleId::bit`]s of the super-roles.
    pub(crate) fn mask(&self, role: RoleId) -> u64 {
        self.infos[role.index()].mask
    }

    /// Whether no chain implies the role.
    pub(crate) fn is_simple(&self, role: RoleId) -> bool {
        self.infos[role.index()].is_simple
    }

    pub(crate) fn inclusions(&self) -> &[Inclusion] {
        &self.inclusions
    }

    /// The chains of two or more roles that are stated to imply this very role.
    pub(crate) fn chains(&self, role: RoleId) -> impl Iterator<Item = &Inclusion> {
        self.infos[role.index()].chains.iter().map(|&at| &self.inclusions[at])
    }

    pub(crate) fn has_disjoint(&self, role: RoleId) -> bool {
        !self.infos[role.index()].disjoint.is_empty()
    }

    /// Whether no pair can be in both roles.
    pub(crate) fn are_disjoint(&self, first: RoleId, second: RoleId) -> bool {
        let is_opposed = |ours: &Place| {
            let mut places = self.infos[second.index()].disjoint.iter();
            places.any(|theirs| theirs.list == ours.list && theirs.position != ours.position)
        };
        self.infos[first.index()].disjoint.iter().any(is_opposed)
    }

    /// The inclusions that an axiom states. Those under a top role say nothing and are left out.
    pub(super) fn stated_by(&mut self, axiom: &Axiom, source: AxiomId) -> Vec<Inclusion> {
        let cycle = |roles: Vec<RoleId>| {
            let next = roles.iter().cycle().skip(1);
            roles.iter().zip(next).map(|(&sub, &sup)| (smallvec![sub], sup)).collect()
        };
        let pairs: Vec<(SmallVec<[RoleId; 2]>, RoleId)> = match axiom {
            Axiom::SubRole(sub, sup) => vec![(smallvec![self.role(*sub)], self.role(*sup))],
            Axiom::SubRoleChain(chain, sup) => {
                vec![(chain.iter().map(|role| self.role(*role)).collect(), self.role(*sup))]
            }
            Axiom::EquivalentRoles(roles) => cycle(roles.iter().map(|role| self.role(*role)).collect()),
            Axiom::InverseRoles(first, second) => cycle(vec![self.role(*first), self.role(second.inverse())]),
            Axiom::RoleProperty(RoleProperty::Symmetric, role) => {
                vec![(smallvec![self.role(*role)], self.role(role.inverse()))]
            }
            Axiom::RoleProperty(RoleProperty::Transitive, role) => {
                vec![(smallvec![self.role(*role); 2], self.role(*role))]
            }
            Axiom::SubAttribute(sub, sup) => vec![(smallvec![self.attribute(*sub)], self.attribute(*sup))],
            Axiom::EquivalentAttributes(names) => cycle(names.iter().map(|name| self.attribute(*name)).collect()),
            _ => Vec::new(),
        };
        let says_something = |(chain, sup): &(SmallVec<[RoleId; 2]>, RoleId)| {
            !chain.is_empty() && sup.forward() != RoleId::TOP && *sup != RoleId::TOP_ATTRIBUTE
        };
        let inclusion = |(chain, sup)| Inclusion { chain, sup, source: Some(source) };
        pairs.into_iter().filter(says_something).map(inclusion).collect()
    }

    /// Closes the hierarchy under the inclusions of single roles, and says whether there was room for all of it.
    pub(super) fn set_hierarchy(&mut self, stated: &[Inclusion]) -> bool {
        let mut parents = vec![Vec::new(); self.len()];
        for inclusion in stated {
            if let [sub] = inclusion.chain[..] {
                parents[sub.index()].push(inclusion.sup);
                parents[sub.inverse().index()].push(inclusion.sup.inverse());
            }
        }
        let (mut reached_from, mut pairs) = (vec![usize::MAX; self.len()], 0);
        for start in (0..self.len()).filter(|&start| !parents[start].is_empty()) {
            if pairs > MAX_PAIRS {
                return false;
            }
            let mut supers = std::mem::take(&mut self.infos[start].supers);
            supers.iter().for_each(|role| reached_from[role.index()] = start);
            let mut next = 0;
            while let Some(&role) = supers.get(next) {
                for &parent in &parents[role.index()] {
                    if std::mem::replace(&mut reached_from[parent.index()], start) != start {
                        supers.push(parent);
                        self.infos[parent.index()].subs.push(RoleId(start as u32));
                    }
                }
                next += 1;
            }
            pairs += supers.len();
            supers.sort_unstable();
            self.infos[start].set_supers(supers);
        }
        self.infos.iter_mut().for_each(|info| info.subs.sort_unstable());
        true
    }

    /// Records the inclusions, whose chains must be regular, once the hierarchy is set.
    pub(super) fn set_inclusions(&mut self, mut regular: Vec<Inclusion>) {
        let through_hub = smallvec![RoleId::TO_HUB, RoleId::TO_HUB.inverse()];
        regular.push(Inclusion { chain: through_hub, sup: RoleId::TOP, source: None });
        self.inclusions = regular.into_iter().flat_map(|inclusion| [inclusion.mirrored(), inclusion]).collect();
        for (at, inclusion) in self.inclusions.iter().enumerate().filter(|(_, inclusion)| inclusion.chain.len() > 1) {
            self.infos[inclusion.sup.index()].chains.push(at);
            for role in self.infos[inclusion.sup.index()].supers.clone() {
                self.infos[role.index()].is_simple = false;
            }
        }
    }

    /// No two of the roles may share a pair, and so neither may their inverses.
    pub(super) fn set_disjoint(&mut self, roles: &[RoleId], source: AxiomId) {
        for (position, &role) in roles.iter().enumerate() {
            for (list, role) in (2 * source.0..).zip([role, role.inverse()]) {
                for sub in self.infos[role.index()].subs.clone() {
                    self.infos[sub.index()].disjoint.push(Place { list, position });
                }
            }
        }
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = RoleId> + use<> {
        (0..self.len() as u32).map(RoleId)
    }

    /// Leaves the roles unrelated, and returns them as they were.
    pub(super) fn take_hierarchy(&mut self) -> Self {
        let (infos, inclusions) = (std::mem::take(&mut self.infos), std::mem::take(&mut self.inclusions));
        infos.iter().step_by(2).for_each(|info| _ = self.create(info.name, info.is_data));
        Self { ids: FxHashMap::default(), infos, inclusions }
    }

    /// Reports the roles whose edges count for other roles than before, or exclude others.
    pub(super) fn compare_with(&self, earlier: &Self, changes: &mut Changes) {
        for role in earlier.ids() {
            let (now, then) = (&self.infos[role.index()], &earlier.infos[role.index()]);
            if now.supers != then.supers || now.disjoint != then.disjoint {
                changes.roles.insert(role);
                let gained = now.supers.iter().filter(|wide| then.supers.binary_search(wide).is_err());
                changes.widenings.extend(gained.map(|&wide| (role, wide)));
                let lost = then.supers.iter().filter(|wide| now.supers.binary_search(wide).is_err());
                changes.narrowed_roles.extend(lost.clone());
                if lost.count() > 0 || then.disjoint.iter().any(|place| !now.disjoint.contains(place)) {
                    changes.weakened_roles.insert(role);
                }
            }
        }
    }

    /// Whether each role is one of these, by its index.
    pub(crate) fn marking(&self, roles: impl IntoIterator<Item = RoleId>) -> Vec<bool> {
        let mut marks = vec![false; self.len()];
        roles.into_iter().for_each(|role| marks[role.index()] = true);
        marks
    }

    /// The roles, and all that they help to imply, each with its inverse.
    pub(super) fn implied_from(&self, roles: Vec<RoleId>) -> FxHashSet<RoleId> {
        let mut implied: FxHashSet<RoleId> = roles.into_iter().flat_map(|role| [role, role.inverse()]).collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for inclusion in &self.inclusions {
                if !implied.contains(&inclusion.sup) && inclusion.chain.iter().any(|role| implied.contains(role)) {
                    implied.extend(self.supers(inclusion.sup));
                    has_grown = true;
                }
            }
        }
        implied
    }

    fn named(&mut self, name: Name, is_data: bool) -> RoleId {
        self.ids.get(&(name, is_data)).copied().unwrap_or_else(|| {
            let id = self.create(Some(name), is_data);
            self.ids.insert((name, is_data), id);
            id
        })
    }

    fn create(&mut self, name: Option<Name>, is_data: bool) -> RoleId {
        let id = RoleId(self.len() as u32);
        for role in [id, id.inverse()] {
            let mut supers: SmallVec<[RoleId; 4]> = smallvec![role];
            if is_data && role == id && id != RoleId::TOP_ATTRIBUTE {
                supers.insert(0, RoleId::TOP_ATTRIBUTE);
            }
            let mut info = Info { name, is_data, subs: smallvec![role], is_simple: true, ..Info::default() };
            info.set_supers(supers);
            self.infos.push(info);
        }
        id
    }
}
