//! The tags that each part of an OBO file can have, in the order in which published files have them.

use dlsp_reasoner::Kind;

const HEADER: &str = "format-version data-version date saved-by auto-generated-by subsetdef synonymtypedef \
    default-namespace namespace-id-rule idspace treat-xrefs-as-equivalent treat-xrefs-as-genus-differentia \
    treat-xrefs-as-reverse-genus-differentia treat-xrefs-as-relationship treat-xrefs-as-is_a \
    treat-xrefs-as-has-subclass remark import ontology property_value";

const TERM: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref builtin is_a \
    intersection_of union_of equivalent_to disjoint_from relationship property_value is_obsolete replaced_by consider \
    created_by creation_date";

const TYPEDEF: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref property_value domain \
    range builtin holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_transitive is_functional \
    is_inverse_functional is_a intersection_of union_of equivalent_to disjoint_from inverse_of transitive_over \
    equivalent_to_chain disjoint_over relationship is_obsolete replaced_by consider created_by creation_date \
    expand_assertion_to expand_expression_to is_metadata_tag is_class_level is_asymmetric";

const INSTANCE: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref instance_of \
    relationship property_value is_obsolete replaced_by consider created_by creation_date";

/// In the order of a file. The OWL API reads no further than the first instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Section {
    Header,
    Term,
    Typedef,
    Instance,
}

impl Section {
    pub(super) const STANZAS: [Self; 3] = [Self::Term, Self::Typedef, Self::Instance];

    pub(super) fn of(kind: Kind) -> Option<Self> {
        match kind {
            Kind::Concept => Some(Self::Term),
            Kind::Role | Kind::Attribute | Kind::AnnotationProperty => Some(Self::Typedef),
            Kind::Individual => Some(Self::Instance),
            Kind::Datatype => None,
        }
    }

    pub(super) fn heading(self) -> &'static str {
        ["", "[Term]", "[Typedef]", "[Instance]"][self as usize]
    }

    pub(super) fn tags(self) -> impl Iterator<Item = &'static str> {
        [HEADER, TERM, TYPEDEF, INSTANCE][self as usize].split(' ')
    }

    pub(super) fn rank(self, tag: &str) -> Option<usize> {
        self.tags().position(|own| own == tag)
    }
}

/// Whether the specification allows the tag only once in a stanza or the header.
pub(super) fn is_single(tag: &str) -> bool {
    is_flag(tag)
        || matches!(tag, "name" | "namespace" | "def" | "comment" | "domain" | "range" | "created_by" | "creation_date")
        || matches!(tag, "format-version" | "data-version" | "date" | "saved-by" | "auto-generated-by")
        || tag == "default-namespace"
}

pub(super) fn is_flag(tag: &str) -> bool {
    tag.starts_with("is_") && tag != "is_a" || tag == "builtin"
}
