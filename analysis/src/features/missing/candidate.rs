//! Sets of axioms that may make a goal follow, each with a guess at how far-fetched it is.

use dlsp_reasoner::{Axiom, Order};
use indexmap::IndexSet;

/// No proposal has more axioms.
const MOST_AXIOMS: usize = 4;
/// How many candidates are kept for each part of a goal.
const BEAM: usize = 24;

/// The usual reasons for which something does not follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Parent,
    Type,
    Restriction,
    Assertion,
    Closure,
    Covering,
    Disjointness,
    Definition,
    Difference,
    Inverse,
    Symmetry,
    Transitivity,
    Chain,
    Subrole,
    Functionality,
    Domain,
    Range,
    Goal,
}

impl Cause {
    pub(super) fn describe(self) -> &'static str {
        match self {
            Self::Parent => "a missing parent",
            Self::Type => "a missing type",
            Self::Restriction => "a missing restriction",
            Self::Assertion => "a missing assertion",
            Self::Closure => "a missing closure axiom",
            Self::Covering => "a missing covering axiom",
            Self::Disjointness => "a missing disjointness",
            Self::Definition => "⊑ where ≡ was meant",
            Self::Difference => "individuals not known to differ",
            Self::Inverse => "a missing inverse",
            Self::Symmetry => "a missing symmetry",
            Self::Transitivity => "a missing transitivity",
            Self::Chain => "a missing chain",
            Self::Subrole => "a missing role inclusion",
            Self::Functionality => "a role not known to be functional",
            Self::Domain => "a missing domain",
            Self::Range => "a missing range",
            Self::Goal => "the goal itself",
        }
    }

    /// The cost of such an axiom where nothing else speaks for or against it. The mistakes that beginners make most
    /// often, and that the stated axioms already point to, cost least.
    pub(super) fn cost(self) -> f32 {
        match self {
            Self::Definition | Self::Difference => 4.0,
            Self::Closure | Self::Disjointness => 5.0,
            Self::Inverse | Self::Symmetry | Self::Transitivity | Self::Covering => 6.0,
            Self::Chain => 8.0,
            Self::Parent | Self::Type | Self::Restriction | Self::Assertion | Self::Goal => 10.0,
            Self::Subrole | Self::Functionality | Self::Domain | Self::Range => 11.0,
        }
    }
}

/// One axiom of a candidate.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) axiom: Axiom,
    pub(super) cause: Cause,
    cost: f32,
}

/// With no pieces, it stands for a goal that already follows.
#[derive(Clone, Debug, Default)]
pub(super) struct Candidate {
    pub(super) pieces: Vec<Piece>,
    /// The cost of the choices on the way to it.
    pub(super) detour: f32,
    /// Whether it says more than the goal does.
    pub(super) is_guess: bool,
}

impl Candidate {
    /// `surcharge` is added to the usual cost of the cause.
    pub(super) fn guess(axiom: Axiom, cause: Cause, surcharge: f32) -> Self {
        Self { pieces: vec![Piece { axiom, cause, cost: cause.cost() + surcharge }], detour: 0.0, is_guess: true }
    }

    /// The lower, the likelier. Who forgot one axiom of a kind has likely forgotten the next too.
    pub(super) fn cost(&self) -> f32 {
        let cost = |(at, piece): (usize, &Piece)| {
            let is_repeat = self.pieces[..at].iter().any(|earlier| earlier.cause == piece.cause);
            if is_repeat { piece.cost * 0.6 } else { piece.cost }
        };
        self.detour + self.pieces.iter().enumerate().map(cost).sum::<f32>()
    }

    pub(super) fn axioms(&self) -> impl Iterator<Item = &Axiom> {
        self.pieces.iter().map(|piece| &piece.axiom)
    }

    pub(super) fn has(&self, axiom: &Axiom) -> bool {
        self.axioms().any(|own| own.unordered() == axiom.unordered())
    }

    pub(super) fn includes(&self, other: &Self) -> bool {
        other.axioms().all(|axiom| self.has(axiom))
    }

    fn joined(&self, other: &Self) -> Self {
        let new = other.pieces.iter().filter(|piece| !self.has(&piece.axiom));
        Self {
            pieces: self.pieces.iter().chain(new).cloned().collect(),
            detour: self.detour.max(other.detour),
            is_guess: self.is_guess || other.is_guess,
        }
    }

    /// With the disjointness axioms that share a member as one list, if there are such.
    pub(super) fn with_lists_merged(&self) -> Option<Self> {
        let mut pieces: Vec<Piece> = Vec::new();
        for piece in &self.pieces {
            let merge = |earlier: &mut Piece| match (&mut earlier.axiom, &piece.axiom) {
                (Axiom::DisjointConcepts(all), Axiom::DisjointConcepts(more))
                    if more.iter().any(|it| all.contains(it)) =>
                {
                    *all = IndexSet::<_>::from_iter(all.iter().chain(more).cloned()).into_iter().collect();
                    earlier.cost = earlier.cost.max(piece.cost) + 0.25;
                    true
                }
                _ => false,
            };
            if !pieces.iter_mut().any(merge) {
                pieces.push(piece.clone());
            }
        }
        (pieces.len() < self.pieces.len()).then_some(Self { pieces, is_guess: true, ..*self })
    }
}

/// The same candidates, reached by a choice that the goal does not force.
pub(super) fn detour(candidates: Vec<Candidate>, cost: f32) -> Vec<Candidate> {
    candidates.into_iter().map(|it| Candidate { detour: it.detour + cost, is_guess: true, ..it }).collect()
}

/// The candidates that do what one of each list does.
pub(super) fn both(some: &[Candidate], others: &[Candidate]) -> Vec<Candidate> {
    let joined = some.iter().flat_map(|one| others.iter().map(move |other| one.joined(other)));
    likeliest(joined.flat_map(|it| it.with_lists_merged().into_iter().chain([it])).collect())
}

/// The first few by cost, each once. The best that is no guess is always among them, since it cannot be wrong.
pub(super) fn likeliest(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    candidates.retain(|it| it.pieces.len() <= MOST_AXIOMS);
    candidates.order_by(|one, other| one.cost().total_cmp(&other.cost()));
    let (mut kept, mut has_sure_one) = (Vec::<Candidate>::new(), false);
    for candidate in candidates {
        if kept.len() >= BEAM && (has_sure_one || candidate.is_guess) {
            continue;
        }
        has_sure_one |= !candidate.is_guess;
        match kept.iter_mut().find(|it| it.includes(&candidate) && candidate.includes(it)) {
            Some(same) => same.is_guess &= candidate.is_guess,
            None => kept.push(candidate),
        }
    }
    kept
}
