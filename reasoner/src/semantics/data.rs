//! Whether a data value lies in a data range.

use rustc_hash::FxHashMap;

use crate::datatypes::{Value, ValueSet};
use crate::{Axiom, DataRange, Literal, Name, vocabulary};

pub(crate) struct DataRanges {
    definitions: FxHashMap<Name, DataRange>,
}

impl DataRanges {
    pub(crate) fn defined_by<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Self {
        let definitions = axioms.into_iter().filter_map(|axiom| match axiom {
            Axiom::DatatypeDefinition(name, range) => Some((*name, range.clone())),
            _ => None,
        });
        Self { definitions: definitions.collect() }
    }

    /// Also reads the descriptions that [`Value::to_literal`] gives of values that no literal denotes.
    pub(super) fn value(literal: &Literal) -> Option<Value> {
        let mut words = literal.lexical.split(' ');
        match literal.datatype {
            vocabulary::LITERAL => words.find_map(|word| word.parse().ok()).map(Value::Foreign),
            vocabulary::REAL => {
                let near = words.next_back()?;
                let datatype = if near.contains('/') { vocabulary::RATIONAL } else { vocabulary::DECIMAL };
                let Ok(Value::Number(near)) = Value::of(&Literal::typed(near, datatype)) else { return None };
                Some(Value::Irrational(near))
            }
            _ => Value::of(literal).ok(),
        }
    }

    pub(super) fn is_definition(&self, name: Name, range: &DataRange) -> bool {
        self.definitions.get(&name) == Some(range)
    }

    pub(crate) fn contains(&self, range: &DataRange, value: &Value) -> Option<bool> {
        self.contains_within(self.definitions.len(), range, value)
    }

    /// Following more definitions than there are means going round a cycle.
    fn contains_within(&self, steps: usize, range: &DataRange, value: &Value) -> Option<bool> {
        let each = |ranges: &[DataRange]| -> Option<Vec<bool>> {
            ranges.iter().map(|range| self.contains_within(steps, range, value)).collect()
        };
        Some(match range {
            DataRange::Datatype(name) => match ValueSet::of_datatype(*name) {
                Some(values) => values.contains(value),
                None => self.contains_within(steps.checked_sub(1)?, self.definitions.get(name)?, value)?,
            },
            DataRange::Restriction(name, facets) => ValueSet::restricted(*name, facets).ok()?.contains(value),
            DataRange::OneOf(literals) => literals.iter().map(Self::value).collect::<Option<Vec<_>>>()?.contains(value),
            DataRange::And(ranges) => !each(ranges)?.contains(&false),
            DataRange::Or(ranges) => each(ranges)?.contains(&true),
            DataRange::Not(range) => !self.contains_within(steps, range, value)?,
        })
    }
}
