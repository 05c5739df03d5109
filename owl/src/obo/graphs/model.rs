//! The objects of OBO Graphs, as its JSON schema has them. What is empty is not written.

use serde::Serialize;

fn is_empty<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

macro_rules! objects {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Default, PartialEq, Serialize)]
        #[serde(rename_all = "camelCase")]
        pub(super) struct $name<'a> {
            $(#[serde(skip_serializing_if = "is_empty")] pub(super) $field: $type,)*
        }
    )*};
}

objects! {
    GraphDocument {
        graphs: Vec<Graph<'a>>,
    }
    Graph {
        id: &'a str,
        meta: Meta<'a>,
        nodes: Vec<Node<'a>>,
        edges: Vec<Edge<'a>>,
        equivalent_nodes_sets: Vec<EquivalentNodes<'a>>,
        logical_definition_axioms: Vec<Definition<'a>>,
        domain_range_axioms: Vec<DomainRange<'a>>,
        property_chain_axioms: Vec<Chain<'a>>,
    }
    Node {
        id: &'a str,
        lbl: Option<&'a str>,
        r#type: &'a str,
        property_type: &'a str,
        meta: Meta<'a>,
    }
    Edge {
        sub: &'a str,
        pred: &'a str,
        obj: &'a str,
        meta: Meta<'a>,
    }
    /// Annotations.
    Meta {
        definition: Option<Box<PropertyValue<'a>>>,
        comments: Vec<&'a str>,
        subsets: Vec<&'a str>,
        synonyms: Vec<PropertyValue<'a>>,
        xrefs: Vec<PropertyValue<'a>>,
        basic_property_values: Vec<PropertyValue<'a>>,
        version: &'a str,
        deprecated: bool,
    }
    PropertyValue {
        synonym_type: &'a str,
        pred: &'a str,
        val: Option<&'a str>,
        xrefs: Vec<&'a str>,
        meta: Meta<'a>,
    }
    EquivalentNodes {
        representative_node_id: &'a str,
        node_ids: Vec<&'a str>,
        meta: Meta<'a>,
    }
    Definition {
        defined_class_id: &'a str,
        genus_ids: Vec<&'a str>,
        restrictions: Vec<Restriction<'a>>,
        meta: Meta<'a>,
    }
    Restriction {
        property_id: &'a str,
        filler_id: &'a str,
    }
    DomainRange {
        predicate_id: &'a str,
        domain_class_ids: Vec<&'a str>,
        range_class_ids: Vec<&'a str>,
        all_values_from_edges: Vec<Edge<'a>>,
    }
    Chain {
        predicate_id: &'a str,
        chain_predicate_ids: Vec<&'a str>,
        meta: Meta<'a>,
    }
}
