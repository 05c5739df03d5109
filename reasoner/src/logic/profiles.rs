//! The grammars of the W3C recommendation *OWL 2 Web Ontology Language Profiles*.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::vocabulary as v;
use crate::{
    Axiom, AxiomId, Bound, Concept, DataRange, Exclusion, Individual, Kind, Name, Ontology, Reason, Role, RoleProperty,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    El,
    Ql,
    Rl,
    Dl,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    pub axiom: AxiomId,
    /// The first thing in it that the profile lacks, such as `a disjunction`.
    pub construct: &'static str,
    /// Where that stands, if the profile has it elsewhere: such as ` on the left`. Otherwise empty.
    pub place: &'static str,
}

/// The construct and place of a [`Violation`].
type Check = Result<(), (&'static str, &'static str)>;

/// Where a concept stands, which decides what QL and RL allow in it.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
    Both,
}

const EL_AND_QL_DATATYPES: [Name; 19] = [
    v::PLAIN_LITERAL,
    v::XML_LITERAL,
    v::LITERAL,
    v::REAL,
    v::RATIONAL,
    v::DECIMAL,
    v::INTEGER,
    v::NON_NEGATIVE_INTEGER,
    v::STRING,
    v::NORMALIZED_STRING,
    v::TOKEN,
    v::NAME,
    v::NC_NAME,
    v::NMTOKEN,
    v::HEX_BINARY,
    v::BASE64_BINARY,
    v::ANY_URI,
    v::DATE_TIME,
    v::DATE_TIME_STAMP,
];

impl Profile {
    pub(super) const ALL: [Self; 4] = [Self::El, Self::Ql, Self::Rl, Self::Dl];

    pub fn as_str(self) -> &'static str {
        match self {
            Self::El => "EL",
            Self::Ql => "QL",
            Self::Rl => "RL",
            Self::Dl => "DL",
        }
    }

    /// Every profile lies within OWL 2 DL, so what is excluded from that violates them all.
    pub(super) fn violations(self, ontology: &Ontology, exclusions: &[Exclusion]) -> Vec<Violation> {
        let outside_dl: FxHashMap<AxiomId, &str> =
            exclusions.iter().filter_map(|exclusion| Some((exclusion.axiom, describe(&exclusion.reason)?))).collect();
        let ranges = Ranges::of(ontology);
        let violation = |(id, axiom): (AxiomId, &std::sync::Arc<Axiom>)| {
            let check = match outside_dl.get(&id) {
                Some(construct) => lacks(construct),
                None if self != Self::Dl && axiom.is_rule() => lacks("a SWRL rule"),
                None if axiom.is_logical() && axiom.entities().iter().any(|it| v::is_extra_datatype(it.name)) => {
                    describe(&Reason::OpaqueDatatype(v::DATE)).map_or(Ok(()), lacks)
                }
                None if self == Self::Dl || !axiom.is_logical() => Ok(()),
                None => self.axiom(axiom, &ranges).and_then(|()| self.entities(axiom)),
            };
            check.err().map(|(construct, place)| Violation { axiom: id, construct, place })
        };
        ontology.iter().filter_map(violation).collect()
    }

    fn axiom(self, axiom: &Axiom, ranges: &Ranges) -> Check {
        use Profile::{El, Ql, Rl};
        // Only an inclusion has a left and a right to speak of.
        let all = |side| {
            let check = axiom.concepts().into_iter().try_for_each(|concept| self.concept(concept, side));
            check.map_err(|(construct, place)| {
                (construct, if place.starts_with(" on the") { " in this kind of axiom" } else { place })
            })
        };
        match (self, axiom) {
            (_, Axiom::SubConcept(sub, sup)) => self.concept(sub, Side::Left).and(self.concept(sup, Side::Right)),
            (Ql, Axiom::EquivalentConcepts(_)) => all(Side::Left),
            (_, Axiom::EquivalentConcepts(_)) => all(Side::Both),
            (_, Axiom::Partition(..)) => lacks("a partition"),
            (Ql, Axiom::Key(..)) => lacks("a key"),
            (_, Axiom::DisjointConcepts(_) | Axiom::Key(..)) => all(Side::Left),
            (Ql, Axiom::ConceptAssertion(concept, _)) if concept.as_name().is_none() => {
                Err(("a complex concept", " in an assertion"))
            }
            (_, Axiom::AttributeRange(_, range) | Axiom::DatatypeDefinition(_, range)) => self.range(range),
            (Ql, Axiom::SubRoleChain(..)) => lacks("a role chain"),
            (El, Axiom::SubRoleChain(chain, sup)) if chain.last().is_some_and(|last| !ranges.passes(*last, *sup)) => {
                lacks("a role chain that implies a range which its last role lacks")
            }
            (El, Axiom::InverseRoles(..)) => lacks("an inverse role"),
            (El, Axiom::DisjointRoles(_) | Axiom::DisjointAttributes(_)) => lacks("disjoint roles or attributes"),
            (Ql, Axiom::FunctionalAttribute(_)) => lacks("a functional attribute"),
            (Ql, Axiom::SameIndividuals(_)) => lacks("an equality"),
            (Ql, Axiom::NegativeRoleAssertion(..) | Axiom::NegativeAttributeAssertion(..)) => {
                lacks("a negative assertion")
            }
            (_, Axiom::RoleProperty(property, _)) => match (self, property) {
                (El | Ql, RoleProperty::Functional | RoleProperty::InverseFunctional) => lacks("a functional role"),
                (El, RoleProperty::Symmetric) => lacks("a symmetric role"),
                (El, RoleProperty::Asymmetric) => lacks("an asymmetric role"),
                (El, RoleProperty::Irreflexive) => lacks("an irreflexive role"),
                (Ql, RoleProperty::Transitive) => lacks("a transitive role"),
                (Rl, RoleProperty::Reflexive) => lacks("a reflexive role"),
                _ => Ok(()),
            },
            _ => all(Side::Right),
        }
    }

    fn concept(self, concept: &Concept, side: Side) -> Check {
        let is_top = |filler: &Concept| *filler == Concept::TOP;
        let operands = |side| concept.operands().iter().try_for_each(|operand| self.concept(operand, side));
        let allowed = match (self, side, concept) {
            (Self::Rl, _, Concept::Named(v::THING)) => None,
            (_, _, Concept::Named(_)) => Some(Ok(())),
            (Self::El, _, Concept::And(_) | Concept::Exists(..) | Concept::HasSelf(_)) => Some(operands(side)),
            (Self::El, _, Concept::OneOf(individuals)) if individuals.len() == 1 => Some(Ok(())),
            (Self::El | Self::Rl, _, Concept::HasValue(..) | Concept::DataHasValue(..)) => Some(Ok(())),
            (Self::El | Self::Ql, _, Concept::DataExists(..)) => Some(Ok(())),

            (Self::Ql, Side::Right, Concept::And(_)) | (Self::Rl, _, Concept::And(_)) => Some(operands(side)),
            (Self::Ql | Self::Rl, Side::Right, Concept::Not(_)) => Some(operands(Side::Left)),
            (Self::Ql | Self::Rl, Side::Left, Concept::Exists(_, filler)) if is_top(filler) => Some(Ok(())),
            (Self::Ql, Side::Right, Concept::Exists(_, filler)) => {
                Some(filler.as_name().map(drop).ok_or(("a complex concept", " under `∃`")))
            }

            (
                Self::Rl,
                Side::Left,
                Concept::Or(_) | Concept::Exists(..) | Concept::OneOf(_) | Concept::DataExists(..),
            )
            | (Self::Rl, Side::Right, Concept::ForAll(..) | Concept::DataForAll(..))
            | (Self::Rl, Side::Right, Concept::DataCount(Bound::AtMost, 0 | 1, ..)) => Some(operands(side)),
            (Self::Rl, Side::Right, Concept::Count(Bound::AtMost, 0 | 1, _, filler)) => {
                Some(if is_top(filler) { Ok(()) } else { operands(Side::Left) })
            }
            _ => None,
        };
        let place = match side {
            _ if self == Self::El => "",
            Side::Left => " on the left",
            Side::Right => " on the right",
            Side::Both => " on the two sides",
        };
        allowed.unwrap_or(Err((construct(concept), place)))?;
        concept.data_range().map_or(Ok(()), |range| self.range(range))
    }

    fn range(self, range: &DataRange) -> Check {
        match range {
            DataRange::Datatype(_) => Ok(()),
            DataRange::And(ranges) => ranges.iter().try_for_each(|range| self.range(range)),
            DataRange::OneOf(literals) if self == Self::El && literals.len() == 1 => Ok(()),
            DataRange::OneOf(_) => lacks("an enumeration of literals"),
            DataRange::Restriction(..) => lacks("a facet"),
            DataRange::Or(_) | DataRange::Not(_) => lacks("a union or complement of data ranges"),
        }
    }

    /// The roles, datatypes and individuals that the profile does without.
    fn entities(self, axiom: &Axiom) -> Check {
        if self == Self::El && axiom.roles().iter().any(|role| role.is_inverse) {
            return lacks("an inverse role");
        }
        if self != Self::Rl && axiom.individuals().into_iter().any(Individual::is_anonymous) {
            return lacks("an anonymous individual");
        }
        let mut check = Ok(());
        axiom.for_each_entity(&mut |entity| {
            check = check.and(match (self, entity.kind, entity.name) {
                (_, _, name) if !v::is_built_in(name) => Ok(()),
                (Self::Rl, Kind::Role | Kind::Attribute, _) => lacks("the top or bottom role"),
                (Self::Rl, Kind::Datatype, v::REAL | v::RATIONAL) => lacks("one of the datatypes left out"),
                (Self::El | Self::Ql, Kind::Datatype, name) if !EL_AND_QL_DATATYPES.contains(&name) => {
                    lacks("one of the datatypes left out")
                }
                _ => Ok(()),
            });
        });
        check
    }
}

fn lacks(construct: &'static str) -> Check {
    Err((construct, ""))
}

fn construct(concept: &Concept) -> &'static str {
    match concept {
        Concept::Named(_) => "`⊤`",
        Concept::And(_) => "a conjunction",
        Concept::Or(_) => "a disjunction",
        Concept::Not(_) => "a negation",
        Concept::OneOf(_) => "an enumeration",
        Concept::Exists(..) | Concept::DataExists(..) => "an existential restriction",
        Concept::ForAll(..) | Concept::DataForAll(..) => "a universal restriction",
        Concept::Count(..) | Concept::DataCount(..) => "a number restriction",
        Concept::HasValue(..) | Concept::DataHasValue(..) => "a restriction to one value",
        Concept::HasSelf(_) => "`Self`",
    }
}

/// None for what is in OWL 2 DL, though too large for this reasoner.
fn describe(reason: &Reason) -> Option<&'static str> {
    Some(match reason {
        Reason::NonSimpleRole(_) => "a role that is not simple",
        Reason::IrregularChain(_) => "an irregular role chain",
        Reason::TopAttribute => "a misplaced top attribute",
        Reason::BadDatatypeDefinition(_) => "an ill-formed datatype definition",
        Reason::MalformedLiteral(_) => "a malformed literal",
        Reason::BadFacet { .. } => "an ill-formed facet",
        Reason::OpaqueDatatype(_) => "a datatype outside OWL 2",
        Reason::OversizedFacet { .. } | Reason::OversizedLiteral(_) => return None,
    })
}

/// The stated ranges and super-roles of each role, for EL's restriction on chains.
#[derive(Default)]
struct Ranges<'a> {
    stated: FxHashMap<Role, Vec<&'a Concept>>,
    above: FxHashMap<Role, Vec<Role>>,
}

impl<'a> Ranges<'a> {
    fn of(ontology: &'a Ontology) -> Self {
        let mut ranges = Self::default();
        for (_, axiom) in ontology.iter() {
            match &**axiom {
                Axiom::RoleRange(role, range) => ranges.stated.entry(*role).or_default().push(range),
                Axiom::SubRole(sub, sup) => ranges.above.entry(*sub).or_default().push(*sup),
                Axiom::EquivalentRoles(all) => {
                    all.iter().for_each(|role| ranges.above.entry(*role).or_default().extend(all))
                }
                _ => {}
            }
        }
        ranges
    }

    /// Whether `last` has every range that `sup` has.
    fn passes(&self, last: Role, sup: Role) -> bool {
        self.imposed_on(sup).is_subset(&self.imposed_on(last))
    }

    fn imposed_on(&self, role: Role) -> FxHashSet<&'a Concept> {
        let (mut seen, mut pending) = (FxHashSet::from_iter([role]), vec![role]);
        while let Some(role) = pending.pop() {
            pending.extend(self.above.get(&role).into_iter().flatten().filter(|&&sup| seen.insert(sup)));
        }
        seen.iter().filter_map(|role| self.stated.get(role)).flatten().copied().collect()
    }
}
