//! Concepts, roles, data ranges and literals, from syntax to the model.

use dlsp_reasoner::{Bound, Concept, DataRange, Individual, Kind, Literal, Name, Names, Role, vocabulary};
use dlsp_syntax::ast::{self, Expr, ExprKind, FacetKind, LiteralKind, Value};
use dlsp_syntax::{Span, Statement};

use super::evidence::is_standard_datatype;
use super::usage::form_of;
use super::{Evidence, Fault, Kinds, Mention, Positions, Usage, is_anonymous};
use crate::limits::MAX_COMPOSED_STEPS;
use crate::output::Code;

/// Gives the meaning of the parts of one statement.
pub(crate) struct Resolver<'a> {
    pub(super) statement: Statement<'a>,
    positions: Positions,
    mentions: &'a [Mention],
    pub(super) names: &'a Names,
    kinds: &'a Kinds,
}

/// The role or attribute of a restriction, with what it is restricted to.
pub(super) enum Restricted {
    /// The steps of a composed role come outermost first.
    Roles(smallvec::SmallVec<[Role; 1]>, Concept),
    Attribute(Name, DataRange),
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(statement: Statement<'a>, mentions: &'a [Mention], names: &'a Names, kinds: &'a Kinds) -> Self {
        Self { statement, positions: Positions::new(statement), mentions, names, kinds }
    }

    pub(crate) fn name(&self, name: ast::Name<'_>) -> Result<Name, Fault> {
        self.mention(name).resolved().ok_or(Fault::Unresolved)
    }

    pub(super) fn mention(&self, name: ast::Name<'_>) -> Mention {
        self.mentions[self.positions.of(name)]
    }

    pub(super) fn evidence(&self, name: ast::Name<'_>) -> Evidence {
        self.name(name).map(|name| Evidence::for_name(name, self.kinds)).unwrap_or_default()
    }

    pub(super) fn is_datatype(&self, name: ast::Name<'_>) -> bool {
        match self.mention(name).usage {
            Usage::Unresolved | Usage::Used(Kind::Concept) => false,
            Usage::Filler => self.evidence(name).is_surely(Kind::Datatype),
            _ => is_standard_datatype(self.mention(name).name, self.names),
        }
    }

    /// A name of anything but an individual.
    pub(super) fn entity(&self, name: ast::Name<'_>) -> Result<Name, Fault> {
        if is_anonymous(name.text()) {
            let message = format!("`{}` is an anonymous individual, which cannot stand here", name.text());
            return Err(Fault::at(Code::KindConflict, name.span(), message));
        }
        self.name(name)
    }

    pub(super) fn individual(&self, written: ast::Name<'_>) -> Result<Individual, Fault> {
        let name = self.name(written)?;
        Ok(if is_anonymous(self.names.iri(name)) { Individual::Anonymous(name) } else { Individual::Named(name) })
    }

    pub(crate) fn literal(&self, literal: ast::Literal<'_>) -> Result<Literal, Fault> {
        let datatype = match literal.kind() {
            LiteralKind::Integer => vocabulary::INTEGER,
            LiteralKind::Decimal => vocabulary::DECIMAL,
            LiteralKind::Double => vocabulary::DOUBLE,
            LiteralKind::Boolean => vocabulary::BOOLEAN,
            LiteralKind::String => vocabulary::STRING,
            LiteralKind::Tagged(language) => return Ok(Literal::tagged(literal.lexical(), language)),
            LiteralKind::Typed(datatype) => self.entity(datatype)?,
        };
        Ok(Literal::typed(literal.lexical(), datatype))
    }

    pub(super) fn role(&self, expr: Expr<'_>) -> Result<Role, Fault> {
        match expr.kind() {
            ExprKind::Name(name) => self.entity(name).map(Role::named),
            ExprKind::Inverse(role) => self.role(role).map(Role::inverse),
            _ => Err(misplaced(expr, "a role")),
        }
    }

    pub(super) fn attribute(&self, expr: Expr<'_>) -> Result<Name, Fault> {
        self.entity(expr.as_name().ok_or_else(|| misplaced(expr, "the name of an attribute"))?)
    }

    /// Whether a role or attribute, with nothing around it to tell, is an attribute.
    pub(super) fn is_attribute(&self, expr: Expr<'_>) -> bool {
        let evidence = expr.as_name().map(|name| self.evidence(name));
        evidence.is_some_and(|evidence| evidence.is(Kind::Attribute) && !evidence.is(Kind::Role))
    }

    pub(crate) fn concept(&self, expr: Expr<'_>) -> Result<Concept, Fault> {
        Ok(match expr.kind() {
            ExprKind::Name(name) => Concept::Named(self.entity(name)?),
            ExprKind::Top => Concept::TOP,
            ExprKind::Bottom => Concept::BOTTOM,
            ExprKind::Not(operand) => self.concept(operand)?.negated(),
            ExprKind::And(operands) => Concept::And(each(operands, |operand| self.concept(operand))?),
            ExprKind::Or(operands) => Concept::Or(each(operands, |operand| self.concept(operand))?),
            ExprKind::OneOf(values) => Concept::OneOf(each(values, |value| match value {
                Value::Name(name) => self.individual(name),
                Value::Literal(_) => Err(wrong_value(value.span(), "an individual", "a literal")),
            })?),
            ExprKind::Exists { role, filler } => self.quantified(role, filler, Concept::exists, Concept::DataExists)?,
            ExprKind::ForAll { role, filler } => {
                self.quantified(role, Some(filler), Concept::for_all, Concept::DataForAll)?
            }
            ExprKind::Count { bound, count, role, filler } => self.counted(bound, count, role, filler)?,
            ExprKind::HasValue { role, value } => self.has_value(role, value)?,
            ExprKind::HasSelf(role) => Concept::HasSelf(self.role(role)?),
            _ => return Err(misplaced(expr, "a concept")),
        })
    }

    fn quantified(
        &self,
        role: Expr<'_>,
        filler: Option<Expr<'_>>,
        over_role: fn(Role, Concept) -> Concept,
        over_attribute: fn(Name, Box<DataRange>) -> Concept,
    ) -> Result<Concept, Fault> {
        Ok(match self.restricted(role, filler)? {
            Restricted::Roles(steps, filler) => steps.into_iter().rfold(filler, |inner, step| over_role(step, inner)),
            Restricted::Attribute(attribute, range) => over_attribute(attribute, range.into()),
        })
    }

    fn counted(
        &self,
        bound: ast::Bound,
        count: u32,
        role: Expr<'_>,
        filler: Option<Expr<'_>>,
    ) -> Result<Concept, Fault> {
        let bound = match bound {
            ast::Bound::AtLeast => Bound::AtLeast,
            ast::Bound::AtMost => Bound::AtMost,
            ast::Bound::Exactly => Bound::Exactly,
        };
        Ok(match self.restricted(role, filler)? {
            Restricted::Roles(_, filler) => Concept::Count(bound, count, self.role(role)?, filler.into()),
            Restricted::Attribute(attribute, range) => Concept::DataCount(bound, count, attribute, range.into()),
        })
    }

    fn has_value(&self, role: Expr<'_>, value: Value<'_>) -> Result<Concept, Fault> {
        let individual = match value {
            Value::Name(name) => self.individual(name)?,
            Value::Literal(it) => return Ok(Concept::DataHasValue(self.attribute(role)?, self.literal(it)?.into())),
        };
        let mut steps = self.steps(role)?;
        let last = Concept::HasValue(steps.pop().ok_or_else(|| misplaced(role, "a role"))?, individual);
        Ok(steps.into_iter().rfold(last, |inner, step| Concept::exists(step, inner)))
    }

    fn steps(&self, role: Expr<'_>) -> Result<smallvec::SmallVec<[Role; 1]>, Fault> {
        match role.kind() {
            // Each step nests the concept one deeper.
            ExprKind::Chain(steps) if steps.len() > MAX_COMPOSED_STEPS => {
                let message = format!("a restriction takes at most {MAX_COMPOSED_STEPS} steps");
                Err(Fault::at(Code::Syntax, role.span(), message))
            }
            ExprKind::Chain(steps) => steps.map(|step| self.role(step)).collect(),
            _ => Ok([self.role(role)?].into()),
        }
    }

    pub(super) fn restricted(&self, role: Expr<'_>, filler: Option<Expr<'_>>) -> Result<Restricted, Fault> {
        let form = filler.and_then(|filler| form_of(filler, &|name| self.is_datatype(name)));
        let open_role = role
            .as_name()
            .filter(|&name| self.mention(name).usage == Usage::Property && !self.evidence(name).is(Kind::Attribute));
        let is_data = match (form, open_role) {
            (Some(Kind::Datatype), Some(role)) if self.is_data_only(filler) => {
                let message = format!("`{}` is a role, so it takes a concept and no datatype", role.text());
                return Err(Fault::at(Code::KindConflict, role.span(), message));
            }
            // A name that is both a concept and a datatype goes by the role or attribute.
            (Some(Kind::Datatype), Some(_)) => false,
            (Some(kind), _) => kind == Kind::Datatype,
            (None, _) => self.is_attribute(role),
        };
        if is_data {
            let range = filler.map_or(Ok(DataRange::Datatype(vocabulary::LITERAL)), |range| self.data_range(range))?;
            return Ok(Restricted::Attribute(self.attribute(role)?, range));
        }
        Ok(Restricted::Roles(self.steps(role)?, filler.map_or(Ok(Concept::TOP), |filler| self.concept(filler))?))
    }

    fn is_data_only(&self, filler: Option<Expr<'_>>) -> bool {
        let is_data_only =
            |name: ast::Name<'_>| self.is_datatype(name) && !self.evidence(name).is_surely(Kind::Concept);
        filler.and_then(|filler| form_of(filler, &is_data_only)).is_some()
    }

    pub(super) fn data_range(&self, expr: Expr<'_>) -> Result<DataRange, Fault> {
        Ok(match expr.kind() {
            ExprKind::Name(name) => {
                let evidence = self.evidence(name);
                if evidence.is_surely(Kind::Concept) && !evidence.is_surely(Kind::Datatype) {
                    let message = format!("`{}` is a concept, but an attribute takes a datatype", name.text());
                    return Err(Fault::at(Code::KindConflict, name.span(), message));
                }
                DataRange::Datatype(self.entity(name)?)
            }
            ExprKind::Top => DataRange::Datatype(vocabulary::LITERAL),
            ExprKind::Bottom => DataRange::Not(DataRange::Datatype(vocabulary::LITERAL).into()),
            ExprKind::Not(operand) => DataRange::Not(self.data_range(operand)?.into()),
            ExprKind::And(operands) => DataRange::And(each(operands, |operand| self.data_range(operand))?),
            ExprKind::Or(operands) => DataRange::Or(each(operands, |operand| self.data_range(operand))?),
            ExprKind::OneOf(values) => DataRange::OneOf(each(values, |value| match value {
                Value::Literal(literal) => self.literal(literal),
                Value::Name(_) => Err(wrong_value(value.span(), "a literal", "a name")),
            })?),
            ExprKind::Restriction { datatype, facets } => {
                DataRange::Restriction(self.entity(datatype)?, each(facets, |facet| self.facet(facet))?)
            }
            _ => return Err(misplaced(expr, "a data range")),
        })
    }

    fn facet(&self, facet: ast::Facet<'_>) -> Result<(Name, Literal), Fault> {
        let name = match facet.kind() {
            FacetKind::MinInclusive => vocabulary::MIN_INCLUSIVE,
            FacetKind::MinExclusive => vocabulary::MIN_EXCLUSIVE,
            FacetKind::MaxInclusive => vocabulary::MAX_INCLUSIVE,
            FacetKind::MaxExclusive => vocabulary::MAX_EXCLUSIVE,
            FacetKind::Length => vocabulary::LENGTH,
            FacetKind::MinLength => vocabulary::MIN_LENGTH,
            FacetKind::MaxLength => vocabulary::MAX_LENGTH,
            FacetKind::Pattern => vocabulary::PATTERN,
            FacetKind::LangRange => vocabulary::LANG_RANGE,
            FacetKind::Named(name) => self.entity(name)?,
        };
        Ok((name, self.literal(facet.value())?))
    }
}

/// Allocates once, which collecting into a `Result` does not.
pub(super) fn each<T, U>(
    items: impl ExactSizeIterator<Item = T>,
    convert: impl Fn(T) -> Result<U, Fault>,
) -> Result<Box<[U]>, Fault> {
    let mut converted = Vec::with_capacity(items.len());
    for item in items {
        converted.push(convert(item)?);
    }
    Ok(converted.into())
}

pub(super) fn misplaced(expr: Expr<'_>, expected: &str) -> Fault {
    let found = match expr.kind() {
        ExprKind::Inverse(_) => "an inverse role",
        ExprKind::Chain(_) => "a chain of roles",
        ExprKind::Restriction { .. } => "a data range",
        ExprKind::Name(_) => "a name",
        _ => "a concept",
    };
    wrong_value(expr.span(), expected, found)
}

fn wrong_value(span: Span, expected: &str, found: &str) -> Fault {
    Fault::at(Code::Syntax, span, format!("expected {expected}, found {found}"))
}
