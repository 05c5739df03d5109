//! All that an import closure tells about the kinds of one name.

use std::ops::{BitOr, BitOrAssign};

use dlsp_reasoner::{Kind, Name, Names, SharedVec, vocabulary};

use super::Usage;

/// The evidence for each name.
pub(crate) type Kinds = SharedVec<Evidence>;

/// A set of [`Usage`]s, with what the name inherits from the names that it is linked to. Six bits stand for
/// the declared kinds, six for the used ones, six for the other usages, and three from bit 20 on for the inherited.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Evidence(u32);

impl Evidence {
    const PROPERTY: Self = Self::of(Usage::Property);
    const INHERITED_ROLE: Self = Self(1 << 20);
    pub(crate) const INHERITED_ATTRIBUTE: Self = Self(1 << 21);
    const INHERITED_PROPERTY: Self = Self(1 << 22);
    const INHERITED: Self = Self(0b111 << 20);
    const DECLARED: Self = Self(0b11_1111);

    pub(crate) const fn of(usage: Usage) -> Self {
        Self(match usage {
            Usage::Declared(kind) => 1 << kind as u32,
            Usage::Used(kind) => 1 << (6 + kind as u32),
            Usage::Property => 1 << 12,
            Usage::Filler => 1 << 13,
            Usage::Linked => 1 << 14,
            Usage::Equated => 1 << 15,
            Usage::Annotated => 1 << 16,
            Usage::Other => 1 << 17,
            Usage::Unresolved => 0,
        })
    }

    /// The evidence of the closure, and for a built-in name its fixed kind.
    pub(crate) fn for_name(name: Name, kinds: &Kinds) -> Self {
        let stated = kinds.get(name.index()).copied().unwrap_or_default();
        built_in_kind(name).map_or(stated, |kind| stated | Self::of(Usage::Declared(kind)))
    }

    /// What a mentioned name has by its IRI alone.
    pub(crate) fn innate(name: Name, names: &Names) -> Self {
        if is_standard_datatype(name, names) { Self::of(Usage::Used(Kind::Datatype)) } else { Self::default() }
    }

    fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn has(self, usage: Usage) -> bool {
        self.meets(Self::of(usage))
    }

    pub(crate) fn is_declared(self) -> bool {
        self.meets(Self::DECLARED)
    }

    /// Whether it is declared as this kind, or used where nothing else can stand.
    pub(crate) fn is_surely(self, kind: Kind) -> bool {
        self.has(Usage::Declared(kind)) || self.has(Usage::Used(kind))
    }

    pub(crate) fn is(self, kind: Kind) -> bool {
        self.is_surely(kind)
            || match kind {
                Kind::Concept => {
                    let is_linked_concept = self.has(Usage::Linked) && !self.is_property();
                    (self.has(Usage::Filler) || is_linked_concept) && !self.is_surely(Kind::Datatype)
                }
                Kind::Role => self.is_property() && !self.is(Kind::Attribute),
                Kind::Attribute => self.meets(Self::INHERITED_ATTRIBUTE) && !self.meets(Self::INHERITED_ROLE),
                Kind::Individual => self.has(Usage::Equated),
                Kind::Datatype | Kind::AnnotationProperty => false,
            }
    }

    /// Whether it is a role or an attribute.
    pub(crate) fn is_property(self) -> bool {
        self.meets(Self::PROPERTY | Self::INHERITED) || self.is_surely(Kind::Role) || self.is_surely(Kind::Attribute)
    }

    /// Whether nothing settles its kind, so that it takes that of the names it is linked to.
    pub(crate) fn is_open(self) -> bool {
        let settled = [Kind::Concept, Kind::Role, Kind::Attribute, Kind::Datatype].map(|kind| self.is_surely(kind));
        !settled.contains(&true) && (!self.has(Usage::Filler) || self.meets(Self::PROPERTY))
    }

    /// What an open name inherits through a link to this one.
    pub(crate) fn bequest(self) -> Self {
        let when = |holds: bool, inherited: Self| if holds { inherited } else { Self::default() };
        self.inherited()
            | when(self.is_surely(Kind::Role), Self::INHERITED_ROLE)
            | when(self.is_surely(Kind::Attribute), Self::INHERITED_ATTRIBUTE)
            | when(self.meets(Self::PROPERTY), Self::INHERITED_PROPERTY)
    }

    pub(crate) fn inherited(self) -> Self {
        Self(self.0 & Self::INHERITED.0)
    }

    pub(crate) fn without_inherited(self) -> Self {
        Self(self.0 & !Self::INHERITED.0)
    }

    /// Whether a statement with this usage of the name means the same under both.
    pub(crate) fn reads_like(self, other: Self, usage: Usage) -> bool {
        let as_property = |it: Self| {
            let is_annotation = it.has(Usage::Declared(Kind::AnnotationProperty)) && it.is_open();
            (it.is(Kind::Role), it.is(Kind::Attribute), is_annotation)
        };
        let as_filler = |it: Self| (it.is_surely(Kind::Concept), it.is_surely(Kind::Datatype));
        let idle = Self::of(Usage::Other) | Self::of(Usage::Annotated);
        match usage {
            Usage::Property => as_property(self) == as_property(other),
            Usage::Filler => as_filler(self) == as_filler(other),
            Usage::Linked | Usage::Equated => self | idle == other | idle,
            _ => true,
        }
    }

    /// Two kinds that it has and that OWL 2 does not let one name have.
    pub(crate) fn conflict(self) -> Option<[Kind; 2]> {
        let declared = |kind| self.has(Usage::Declared(kind));
        let sure = [[Kind::Role, Kind::Attribute], [Kind::Concept, Kind::Datatype]];
        let annotation = [Kind::Role, Kind::Attribute].map(|kind| [kind, Kind::AnnotationProperty]);
        (sure.into_iter().find(|pair| pair.iter().all(|&kind| self.is_surely(kind))))
            .or_else(|| annotation.into_iter().find(|pair| pair.iter().all(|&kind| declared(kind))))
    }
}

impl BitOr for Evidence {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Evidence {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

pub(crate) fn built_in_kind(name: Name) -> Option<Kind> {
    use vocabulary::*;
    match name {
        _ if !is_built_in(name) => None,
        THING | NOTHING => Some(Kind::Concept),
        TOP_ROLE | BOTTOM_ROLE => Some(Kind::Role),
        TOP_ATTRIBUTE | BOTTOM_ATTRIBUTE => Some(Kind::Attribute),
        LABEL | COMMENT | DEPRECATED => Some(Kind::AnnotationProperty),
        LANG_RANGE | MIN_INCLUSIVE | MIN_EXCLUSIVE | MAX_INCLUSIVE | MAX_EXCLUSIVE => None,
        LENGTH | MIN_LENGTH | MAX_LENGTH | PATTERN => None,
        _ => Some(Kind::Datatype),
    }
}

/// Whether it is in the OWL 2 datatype map, or like `xsd:date` in the namespace of XML Schema.
pub(super) fn is_standard_datatype(name: Name, names: &Names) -> bool {
    match vocabulary::is_built_in(name) {
        true => built_in_kind(name) == Some(Kind::Datatype),
        false => names.iri(name).starts_with(vocabulary::XSD),
    }
}
