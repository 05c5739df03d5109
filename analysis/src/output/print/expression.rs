//! Concepts, data ranges and literals, with no more parentheses than their structure needs.

use dlsp_reasoner::{Bound, Concept, DataRange, Literal, Name, vocabulary};
use dlsp_syntax::spell;

use super::Line;

/// The loosest operator that may stand in a place without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Loosest,
    Conjunction,
    Count,
    Prefix,
}

impl Line<'_> {
    pub(super) fn concept_within(&mut self, place: Binding, concept: &Concept) -> &mut Self {
        match concept {
            Concept::Named(vocabulary::THING) => self.put("⊤"),
            Concept::Named(vocabulary::NOTHING) => self.put("⊥"),
            Concept::Named(name) => self.name(name),
            Concept::Or(operands) => self.junction(place, Binding::Loosest, operands, Self::concept_within),
            Concept::And(operands) => self.junction(place, Binding::Conjunction, operands, Self::concept_within),
            Concept::Not(operand) => self.put("¬").concept_within(Binding::Prefix, operand),
            Concept::OneOf(individuals) => self.put("{").list(individuals, ", ", Self::individual).put("}"),
            // Without the parentheses this would be read as a value restriction.
            Concept::Exists(role, filler) if matches!(&**filler, Concept::OneOf(values) if values.len() == 1) => {
                self.put("∃").role(role).put(".(").concept(filler).put(")")
            }
            Concept::Exists(role, filler) => self.put("∃").role(role).filler(filler),
            Concept::ForAll(role, filler) => self.put("∀").role(role).filler(filler),
            Concept::Count(bound, number, role, filler) => self.count(place, *bound, *number, |line| {
                if **filler == Concept::TOP { line.role(role) } else { line.role(role).filler(filler) }
            }),
            Concept::HasValue(role, value) => self.put("∃").role(role).put(".{").individual(value).put("}"),
            Concept::HasSelf(role) => self.put("∃").role(role).put(".Self"),
            Concept::DataExists(name, filler) if matches!(&**filler, DataRange::OneOf(values) if values.len() == 1) => {
                self.put("∃").name(name).put(".(").range(filler).put(")")
            }
            Concept::DataExists(name, filler) => self.put("∃").name(name).data_filler(filler),
            Concept::DataForAll(name, filler) => self.put("∀").name(name).data_filler(filler),
            Concept::DataCount(bound, number, name, filler) => self.count(place, *bound, *number, |line| {
                let is_qualified = **filler != DataRange::Datatype(vocabulary::LITERAL);
                if is_qualified { line.name(name).data_filler(filler) } else { line.name(name) }
            }),
            Concept::DataHasValue(name, value) => self.put("∃").name(name).put(".{").literal(value).put("}"),
        }
    }

    pub(super) fn range(&mut self, range: &DataRange) -> &mut Self {
        self.range_within(Binding::Loosest, range)
    }

    fn range_within(&mut self, place: Binding, range: &DataRange) -> &mut Self {
        match range {
            DataRange::Datatype(name) => self.name(name),
            DataRange::Restriction(name, facets) => self.name(name).put("[").list(facets, ", ", Self::facet).put("]"),
            DataRange::OneOf(literals) => self.put("{").list(literals, ", ", Self::literal).put("}"),
            DataRange::Or(operands) => self.junction(place, Binding::Loosest, operands, Self::range_within),
            DataRange::And(operands) => self.junction(place, Binding::Conjunction, operands, Self::range_within),
            DataRange::Not(operand) => self.put("¬").range_within(Binding::Prefix, operand),
        }
    }

    fn filler(&mut self, filler: &Concept) -> &mut Self {
        self.put(".").concept_within(Binding::Prefix, filler)
    }

    fn data_filler(&mut self, filler: &DataRange) -> &mut Self {
        self.put(".").range_within(Binding::Prefix, filler)
    }

    /// A disjunction or conjunction. One that is nested in its like keeps its parentheses.
    fn junction<T>(
        &mut self,
        place: Binding,
        own: Binding,
        operands: &[T],
        print: impl for<'l> Fn(&'l mut Self, Binding, &T) -> &'l mut Self,
    ) -> &mut Self {
        let (operator, inner) =
            if own == Binding::Loosest { (" ⊔ ", Binding::Conjunction) } else { (" ⊓ ", Binding::Count) };
        if operands.len() < 2 {
            return self.lone(operator.trim(), operands, |line, operand| print(line, inner, operand));
        }
        self.enclosed(place > own, |line| line.list(operands, operator, |line, operand| print(line, inner, operand)))
    }

    fn count(
        &mut self,
        place: Binding,
        bound: Bound,
        number: u32,
        rest: impl FnOnce(&mut Self) -> &mut Self,
    ) -> &mut Self {
        let sign = match bound {
            Bound::AtLeast => "≥",
            Bound::AtMost => "≤",
            Bound::Exactly => "=",
        };
        self.enclosed(place > Binding::Count, |line| rest(line.put(sign).number(number).put(" ")))
    }

    fn enclosed(&mut self, is_needed: bool, print: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        if is_needed { print(self.put("(")).put(")") } else { print(self) }
    }

    fn facet(&mut self, (facet, value): &(Name, Literal)) -> &mut Self {
        let line = match *facet {
            vocabulary::MIN_INCLUSIVE => self.put("≥"),
            vocabulary::MIN_EXCLUSIVE => self.put(">"),
            vocabulary::MAX_INCLUSIVE => self.put("≤"),
            vocabulary::MAX_EXCLUSIVE => self.put("<"),
            vocabulary::LENGTH => self.put("length"),
            vocabulary::MIN_LENGTH => self.put("minLength"),
            vocabulary::MAX_LENGTH => self.put("maxLength"),
            vocabulary::PATTERN => self.put("pattern"),
            vocabulary::LANG_RANGE => self.put("langRange"),
            _ => self.name(facet),
        };
        line.put(" ").literal(value)
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> &mut Self {
        let Literal { lexical, datatype, language } = literal;
        let bare_as = match *datatype {
            vocabulary::INTEGER => "integer",
            vocabulary::DECIMAL => "decimal",
            vocabulary::DOUBLE => "double",
            vocabulary::BOOLEAN => "boolean",
            _ => "",
        };
        match language {
            Some(tag) if spell::is_language(tag) => self.put(&spell::string(lexical)).put("@").put(tag),
            Some(tag) => self.put(&spell::string(&format!("{lexical}@{tag}"))).put("^^").name(datatype),
            None if *datatype == vocabulary::STRING => self.put(&spell::string(lexical)),
            None if !bare_as.is_empty() && spell::bare_datatype(lexical) == Some(bare_as) => self.put(lexical),
            None => self.put(&spell::string(lexical)).put("^^").name(datatype),
        }
    }
}
