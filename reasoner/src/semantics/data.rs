//! Whether a data value lies in a data range.

use rustc_hash::FxHashMap;

use crate::{Axiom, DataRange, Literal, Name};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Value {}

pub(super) struct DataRanges {
    definitions: FxHashMap<Name, DataRange>,
}

impl DataRanges {
    pub(super) fn defined_by<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Self {
        let definitions = axioms.into_iter().filter_map(|axiom| match axiom {
            Axiom::DatatypeDefinition(name, range) => Some((*name, range.clone())),
            _ => None,
        });
        Self { definitions: definitions.collect() }
    }

    pub(super) fn value(_literal: &Literal) -> Option<Value> {
        None
    }

    pub(super) fn is_definition(&self, name: Name, range: &DataRange) -> bool {
        self.definitions.get(&name) == Some(range)
    }

    pub(super) fn contains(&self, _range: &DataRange, value: &Value) -> Option<bool> {
        match *value {}
    }
}
