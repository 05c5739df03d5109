//! Axioms as trees in the shape of the functional syntax: the form in which all readers and writers meet.

pub(crate) mod forms;
pub(crate) mod kinds;
mod literal;
pub(crate) mod lower;
pub(crate) mod normal;
pub(crate) mod raise;

use dlsp_reasoner::{Entity, Kind, Literal, Name};

use crate::limits::{MAX_CARDINALITY, MAX_NESTING, literal_weight};
pub(crate) use literal::literal;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Term {
    /// An IRI or anonymous individual whose kind follows from its place, if it has one.
    Name(Name),
    Entity(Kind, Name),
    Literal(Literal),
    Number(u32),
    /// Annotations come first among the operands.
    Apply(Keyword, Vec<Term>),
}

impl Term {
    pub(crate) fn cardinality(digits: &str) -> Result<Self, String> {
        match digits.trim().parse() {
            Ok(number @ ..=MAX_CARDINALITY) => Ok(Self::Number(number)),
            _ => Err(format!("the cardinality `{digits}` is not a whole number up to {MAX_CARDINALITY}")),
        }
    }

    pub(crate) fn name(&self) -> Option<Name> {
        match self {
            Self::Name(name) | Self::Entity(_, name) => Some(*name),
            _ => None,
        }
    }

    pub(crate) fn is(&self, keyword: Keyword) -> bool {
        matches!(self, Self::Apply(own, _) if *own == keyword)
    }

    /// Puts annotations on an axiom or annotation.
    pub(crate) fn annotated(mut self, annotations: impl IntoIterator<Item = Self>) -> Self {
        if let Self::Apply(_, operands) = &mut self {
            operands.splice(..0, annotations);
        }
        self
    }

    /// The constructor with its annotations and its other operands.
    pub(crate) fn parts(&self) -> Option<(Keyword, &[Self], &[Self])> {
        let Self::Apply(keyword, operands) = self else { return None };
        let (annotations, rest) = operands.split_at(operands.len() - without_annotations(operands).len());
        Some((*keyword, annotations, rest))
    }

    /// Whether this axiom nests past the limit.
    pub(crate) fn is_too_deep(&self) -> bool {
        self.has_constructor_at(MAX_NESTING + 1)
    }

    fn has_constructor_at(&self, depth: usize) -> bool {
        let Self::Apply(_, operands) = self else { return false };
        depth == 0 || operands.iter().any(|operand| operand.has_constructor_at(depth - 1))
    }

    /// Its share of the [`term_budget`](crate::limits::term_budget).
    pub(crate) fn weight(&self) -> usize {
        match self {
            Self::Apply(_, operands) => 1 + operands.iter().map(Self::weight).sum::<usize>(),
            Self::Literal(literal) => literal_weight(&literal.lexical),
            Self::Name(_) | Self::Entity(..) | Self::Number(_) => 1,
        }
    }

    pub(crate) fn for_each_entity(&self, visit: &mut impl FnMut(Entity)) {
        match self {
            &Self::Entity(kind, name) => visit(Entity { kind, name }),
            Self::Apply(_, operands) => operands.iter().for_each(|operand| operand.for_each_entity(visit)),
            Self::Name(_) | Self::Literal(_) | Self::Number(_) => {}
        }
    }
}

fn without_annotations(operands: &[Term]) -> &[Term] {
    &operands[operands.iter().take_while(|operand| operand.is(Keyword::Annotation)).count()..]
}

/// The word for each kind of entity, in the functional syntax and OWL/XML alike.
pub(crate) const KINDS: [(Kind, &str); 6] = [
    (Kind::Concept, "Class"),
    (Kind::Role, "ObjectProperty"),
    (Kind::Attribute, "DataProperty"),
    (Kind::Individual, "NamedIndividual"),
    (Kind::Datatype, "Datatype"),
    (Kind::AnnotationProperty, "AnnotationProperty"),
];

pub(crate) fn kind_word(kind: Kind) -> &'static str {
    KINDS.iter().find(|(own, _)| *own == kind).map_or("", |(_, word)| word)
}

pub(crate) fn kind_of_word(word: &str) -> Option<Kind> {
    KINDS.iter().find(|(_, own)| *own == word).map(|(kind, _)| *kind)
}

macro_rules! keywords {
    ($($keyword:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Keyword {
            /// The bare parentheses in `HasKey`.
            Group,
            $($keyword,)*
        }

        impl Keyword {
            pub(crate) const ALL: &[Self] = &[$(Self::$keyword,)*];

            pub(crate) fn parse(word: &str) -> Option<Self> {
                match word {
                    $(stringify!($keyword) => Some(Self::$keyword),)*
                    _ => None,
                }
            }

            pub(crate) fn word(self) -> &'static str {
                match self {
                    Self::Group => "",
                    $(Self::$keyword => stringify!($keyword),)*
                }
            }
        }
    };
}

keywords! {
    Import Annotation Declaration
    ObjectInverseOf ObjectPropertyChain
    DataIntersectionOf DataUnionOf DataComplementOf DataOneOf DatatypeRestriction
    ObjectIntersectionOf ObjectUnionOf ObjectComplementOf ObjectOneOf
    ObjectSomeValuesFrom ObjectAllValuesFrom ObjectHasValue ObjectHasSelf
    ObjectMinCardinality ObjectMaxCardinality ObjectExactCardinality
    DataSomeValuesFrom DataAllValuesFrom DataHasValue DataMinCardinality DataMaxCardinality DataExactCardinality
    SubClassOf EquivalentClasses DisjointClasses DisjointUnion
    SubObjectPropertyOf EquivalentObjectProperties DisjointObjectProperties InverseObjectProperties
    ObjectPropertyDomain ObjectPropertyRange FunctionalObjectProperty InverseFunctionalObjectProperty
    ReflexiveObjectProperty IrreflexiveObjectProperty SymmetricObjectProperty AsymmetricObjectProperty
    TransitiveObjectProperty
    SubDataPropertyOf EquivalentDataProperties DisjointDataProperties DataPropertyDomain DataPropertyRange
    FunctionalDataProperty DatatypeDefinition HasKey
    SameIndividual DifferentIndividuals ClassAssertion ObjectPropertyAssertion NegativeObjectPropertyAssertion
    DataPropertyAssertion NegativeDataPropertyAssertion
    AnnotationAssertion SubAnnotationPropertyOf AnnotationPropertyDomain AnnotationPropertyRange
    DLSafeRule Body Head Variable ClassAtom DataRangeAtom ObjectPropertyAtom DataPropertyAtom BuiltInAtom
    SameIndividualAtom DifferentIndividualsAtom
}

impl Keyword {
    /// Whether it stands only directly in an ontology, and never within something else.
    pub(crate) fn is_outermost(self) -> bool {
        matches!(self, Self::Import | Self::Declaration) || (Self::SubClassOf..=Self::DLSafeRule).contains(&self)
    }

    /// Those that build a class, a data range or an object property.
    pub(crate) fn constructors(kind: Kind) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |keyword| match kind {
            Kind::Concept => (Self::ObjectIntersectionOf..=Self::DataExactCardinality).contains(keyword),
            Kind::Datatype => (Self::DataIntersectionOf..=Self::DatatypeRestriction).contains(keyword),
            Kind::Role => matches!(keyword, Self::ObjectInverseOf | Self::ObjectPropertyChain),
            _ => false,
        })
    }

    /// The inclusion that goes with an equivalence.
    pub(crate) fn as_inclusion(self) -> Option<Self> {
        match self {
            Self::EquivalentClasses => Some(Self::SubClassOf),
            Self::EquivalentObjectProperties => Some(Self::SubObjectPropertyOf),
            Self::EquivalentDataProperties => Some(Self::SubDataPropertyOf),
            _ => None,
        }
    }

    pub(crate) fn of(self, operands: impl IntoIterator<Item = Term>) -> Term {
        Term::Apply(self, operands.into_iter().collect())
    }
}
