//! Terms for the data values that SWRL rules come upon during a search.
//!
//! A search cannot make terms, since threads share them. So some are made beforehand with no value yet, and each gets
//! one when it is first asked for. A search that runs out fails, and the next has more.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::{RoleId, Rules, Shape, Term};
use crate::datatypes::Value;

const FEWEST: usize = 64;
/// For each attribute. Only rules that make values without end are likely to get here.
const MOST: usize = 1 << 20;

#[derive(Default)]
struct Stock {
    free: Vec<Term>,
    taken: FxHashMap<Value, Term>,
    /// How often it was found empty.
    missed: usize,
}

/// For an attribute `d` the terms are `∃d.{v}`, and for none they are `{v}`.
#[derive(Default)]
pub(super) struct SpareValues(FxHashMap<Option<RoleId>, Mutex<Stock>>);

fn lock(stock: &Mutex<Stock>) -> MutexGuard<'_, Stock> {
    stock.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Rules {
    /// `∃attribute.{value}`, or `{value}` ready to be guessed. None if the stock has run out.
    pub(crate) fn spare_value(&self, attribute: Option<RoleId>, value: &Value) -> Option<Term> {
        let stated = attribute.zip(self.data.term_of(value));
        let stated = stated.and_then(|(attribute, filler)| self.terms.find(&Shape::AtLeast(1, attribute, filler)));
        if let Some(term) = stated.filter(|&term| !self.of(term).is_empty()) {
            return Some(term);
        }
        let mut stock = lock(self.program.spare_values.0.get(&attribute)?);
        if let Some(&term) = stock.taken.get(value) {
            return Some(term);
        }
        stock.missed += usize::from(stock.free.is_empty());
        let term = stock.free.pop()?;
        let filler = if attribute.is_some() { self.restriction(term).filler } else { term };
        self.data.give_value(&self.terms, filler, value);
        stock.taken.insert(value.clone(), term);
        Some(term)
    }

    /// Leaves at least as many free as are taken.
    pub(super) fn stock_up(&mut self, attribute: Option<RoleId>) {
        let stock = self.program.spare_values.0.remove(&attribute).unwrap_or_default();
        let mut stock = stock.into_inner().unwrap_or_else(PoisonError::into_inner);
        let wanted = if stock.missed > 0 { 3 * (stock.taken.len() + stock.missed) } else { stock.taken.len() };
        for _ in stock.free.len()..wanted.max(FEWEST).min(MOST - stock.taken.len()) {
            let filler = self.value_to_come();
            let term = attribute.map_or(filler, |attribute| self.terms.exists(attribute, filler));
            self.define(term);
            self.define(if attribute.is_none() { !term } else { term });
            stock.free.push(term);
        }
        stock.missed = 0;
        self.program.spare_values.0.insert(attribute, stock.into());
    }

    /// Whether a search has run out, and [stocking up](Self::stock_up) would give more.
    pub(crate) fn lacks_spare_values(&self) -> bool {
        self.program.spare_values.0.values().map(lock).any(|stock| stock.missed > 0 && stock.taken.len() < MOST)
    }
}
