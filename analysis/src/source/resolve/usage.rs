//! What one statement alone tells about the kinds of its names.
//!
//! Nothing here depends on other statements. So the evidence for a name is the union of its usages, whatever the
//! order in which they came and went.

use dlsp_reasoner::{Kind, Names};
use dlsp_syntax::Statement;
use dlsp_syntax::ast::{self, AnnotationProperty, AxiomKind, Expr, ExprKind, StatementKind, Value};

use super::clause::Sorts;
use super::evidence::is_standard_datatype;
use super::{Mention, Positions, kind_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    Declared(Kind),
    Used(Kind),
    /// A role or an attribute: the `r` of `∃r.X` or `functional r`.
    Property,
    /// A concept or a datatype: the `X` of `∃r.X`. Its property is the last [`Usage::Property`] before it.
    Filler,
    /// Of the same kind as the other names of the statement: `x ⊑ y`, `x ≡ y`, `disjoint x, y`.
    Linked,
    /// An individual, unless `=` was written for `≡`.
    Equated,
    /// The subject of `annotate`.
    Annotated,
    /// An annotation's value, or a name in a broken statement.
    Other,
    Unresolved,
}

impl Usage {
    /// Whether the annotations of its statement are about this name.
    pub(crate) fn is_subject(self) -> bool {
        matches!(self, Self::Declared(_) | Self::Annotated)
    }
}

/// The kind that an expression has by its form. None for names, `⊤`, `⊥` and their Boolean combinations.
pub(super) fn form_of(expr: Expr<'_>, is_datatype: &impl Fn(ast::Name<'_>) -> bool) -> Option<Kind> {
    match expr.kind() {
        ExprKind::Name(name) => is_datatype(name).then_some(Kind::Datatype),
        ExprKind::Top | ExprKind::Bottom => None,
        ExprKind::Not(operand) => form_of(operand, is_datatype),
        ExprKind::And(mut operands) | ExprKind::Or(mut operands) => {
            operands.find_map(|operand| form_of(operand, is_datatype))
        }
        ExprKind::OneOf(mut values) => values.next().map(|value| match value {
            Value::Name(_) => Kind::Concept,
            Value::Literal(_) => Kind::Datatype,
        }),
        ExprKind::Restriction { .. } => Some(Kind::Datatype),
        ExprKind::Inverse(_) | ExprKind::Chain(_) => Some(Kind::Role),
        _ => Some(Kind::Concept),
    }
}

/// The kind of the operands of `⊑`, `≡` or `disjoint`, if their forms tell it. They do unless all are names.
pub(super) fn form_of_operands(operands: &[Expr<'_>], is_datatype: &impl Fn(ast::Name<'_>) -> bool) -> Option<Kind> {
    let mut compound = operands.iter().filter(|operand| operand.as_name().is_none()).peekable();
    compound.peek()?;
    Some(compound.find_map(|&operand| form_of(operand, is_datatype)).unwrap_or(Kind::Concept))
}

/// Sets the usage of each resolved mention.
pub(crate) fn note_usages(statement: Statement<'_>, mentions: &mut [Mention], names: &Names) {
    let mut walk = Walk { positions: Positions::new(statement), mentions, names };
    match statement.kind() {
        StatementKind::Broken(_) => return,
        StatementKind::Declaration { kind, names, own_annotations } => {
            names.for_each(|name| walk.note(name, Usage::Declared(kind_of(kind))));
            walk.annotations(own_annotations);
        }
        StatementKind::Annotate(name) => walk.note(name, Usage::Annotated),
        StatementKind::Axiom(axiom)
        | StatementKind::Expect(axiom)
        | StatementKind::Forbid(axiom)
        | StatementKind::Ask(axiom) => walk.axiom(axiom),
        StatementKind::AskAbout(concept) if concept.as_name().is_some() => walk.expression(concept, Usage::Linked),
        StatementKind::AskAbout(concept) => walk.expression(concept, CONCEPT),
        StatementKind::Rule(_) => statement.clause().into_iter().for_each(|clause| walk.clause(&clause)),
        _ => {}
    }
    if walk.mentions.iter().any(|mention| mention.usage == Usage::Other) {
        walk.annotations(statement.annotations());
    }
}

const CONCEPT: Usage = Usage::Used(Kind::Concept);
const ROLE: Usage = Usage::Used(Kind::Role);
const ATTRIBUTE: Usage = Usage::Used(Kind::Attribute);
const INDIVIDUAL: Usage = Usage::Used(Kind::Individual);
const DATATYPE: Usage = Usage::Used(Kind::Datatype);

struct Walk<'a> {
    positions: Positions,
    mentions: &'a mut [Mention],
    names: &'a Names,
}

impl Walk<'_> {
    fn note(&mut self, name: ast::Name<'_>, usage: Usage) {
        let mention = &mut self.mentions[self.positions.of(name)];
        if mention.usage != Usage::Unresolved {
            mention.usage = usage;
        }
    }

    fn is_datatype(&self, name: ast::Name<'_>) -> bool {
        self.mentions[self.positions.of(name)].resolved().is_some_and(|name| is_standard_datatype(name, self.names))
    }

    fn annotations(&mut self, annotations: ast::List<'_, ast::Annotation<'_>>) {
        for annotation in annotations {
            if let AnnotationProperty::Named(property) = annotation.property() {
                self.note(property, Usage::Used(Kind::AnnotationProperty));
            }
            self.annotations(annotation.annotations());
        }
    }

    fn axiom(&mut self, axiom: ast::Axiom<'_>) {
        let forced = axiom.forced_kind().map(kind_of);
        let property = forced.map_or(Usage::Property, Usage::Used);
        match axiom.kind() {
            AxiomKind::Sub(sub, sup) => self.operands(&[sub, sup], forced),
            AxiomKind::Equivalent(operands) | AxiomKind::Disjoint(operands) => {
                self.operands(&operands.collect::<smallvec::SmallVec<[_; 2]>>(), forced);
            }
            AxiomKind::Partition(whole, parts) => {
                self.note(whole, CONCEPT);
                parts.for_each(|part| self.expression(part, CONCEPT));
            }
            AxiomKind::Inverses(first, second) => self.operands(&[first, second], Some(Kind::Role)),
            AxiomKind::Property(ast::RoleProperty::Functional, role) => self.expression(role, property),
            AxiomKind::Property(_, role) => self.expression(role, ROLE),
            AxiomKind::Domain(role, _) | AxiomKind::Range(role, _) if forced == Some(Kind::AnnotationProperty) => {
                self.expression(role, property);
            }
            AxiomKind::Domain(role, concept) => {
                self.expression(role, property);
                self.expression(concept, CONCEPT);
            }
            AxiomKind::Range(role, range) if forced.is_some() => {
                self.expression(role, property);
                self.expression(range, if forced == Some(Kind::Attribute) { DATATYPE } else { CONCEPT });
            }
            AxiomKind::Range(role, range) => self.restriction(role, Some(range)),
            AxiomKind::Key(concept, properties) => {
                self.expression(concept, CONCEPT);
                properties.for_each(|role| self.expression(role, Usage::Property));
            }
            AxiomKind::Instance { individual, concept } => {
                self.note(individual, INDIVIDUAL);
                self.expression(concept, CONCEPT);
            }
            AxiomKind::Relation { role, subject, object, .. } => {
                self.note(subject, INDIVIDUAL);
                self.related(role, object);
            }
            AxiomKind::Same(individuals) => {
                let is_infix = individuals.clone().next().is_some_and(|first| first.span().start == axiom.span().start);
                individuals.for_each(|name| self.note(name, if is_infix { Usage::Equated } else { INDIVIDUAL }));
            }
            AxiomKind::Different(individuals) => individuals.for_each(|name| self.note(name, INDIVIDUAL)),
        }
    }

    fn clause(&mut self, clause: &ast::Clause<'_>) {
        let sorts = Sorts::of(clause, |predicate, _| form_of(predicate, &|name| self.is_datatype(name)));
        for atom in clause.body.clone().chain(clause.head.clone()) {
            let terms = match atom {
                ast::Atom::BuiltIn(_, _, terms) => terms,
                ast::Atom::Comparison(first, _, second) => vec![first, second],
                ast::Atom::Predicate(predicate, terms) => {
                    let usages = match terms.len() {
                        1 => [Usage::Linked, CONCEPT, DATATYPE],
                        _ => [Usage::Property, ROLE, ATTRIBUTE],
                    };
                    let is_data = terms.last().and_then(|&last| sorts.is_data(last));
                    self.expression(predicate, usages[is_data.map_or(0, |is_data| 1 + usize::from(is_data))]);
                    terms
                }
            };
            terms.into_iter().for_each(|term| {
                if let ast::Term::Value(value) = term {
                    self.value(value)
                }
            });
        }
    }

    fn operands(&mut self, operands: &[Expr<'_>], forced: Option<Kind>) {
        let kind = forced.or_else(|| form_of_operands(operands, &|name| self.is_datatype(name)));
        operands.iter().for_each(|&operand| self.expression(operand, kind.map_or(Usage::Linked, Usage::Used)));
    }

    /// `usage` is that of the names which the expression leaves open.
    fn expression(&mut self, expr: Expr<'_>, usage: Usage) {
        match expr.kind() {
            ExprKind::Name(name) => self.note(name, usage),
            ExprKind::Top | ExprKind::Bottom => {}
            ExprKind::Not(operand) => self.expression(operand, usage),
            ExprKind::And(operands) | ExprKind::Or(operands) => operands.for_each(|it| self.expression(it, usage)),
            ExprKind::OneOf(values) => values.for_each(|value| self.value(value)),
            ExprKind::Exists { role, filler } | ExprKind::Count { role, filler, .. } => self.restriction(role, filler),
            ExprKind::ForAll { role, filler } => self.restriction(role, Some(filler)),
            ExprKind::HasValue { role, value } => self.related(role, value),
            ExprKind::HasSelf(role) | ExprKind::Inverse(role) => self.expression(role, ROLE),
            ExprKind::Chain(steps) => steps.for_each(|step| self.expression(step, ROLE)),
            ExprKind::Restriction { datatype, facets } => {
                self.note(datatype, DATATYPE);
                facets.for_each(|facet| self.value(Value::Literal(facet.value())));
            }
        }
    }

    fn restriction(&mut self, role: Expr<'_>, filler: Option<Expr<'_>>) {
        // Some published ontologies have `xsd:string` as a concept, so even that name settles nothing here.
        let form = filler.and_then(|filler| form_of(filler, &|_| false));
        let (of_role, of_filler) = match form {
            Some(Kind::Datatype) => (ATTRIBUTE, DATATYPE),
            None if role.as_name().is_some() => (Usage::Property, Usage::Filler),
            _ => (ROLE, CONCEPT),
        };
        self.expression(role, of_role);
        if let Some(filler) = filler {
            self.expression(filler, of_filler);
        }
    }

    fn related(&mut self, role: Expr<'_>, value: Value<'_>) {
        self.expression(role, if matches!(value, Value::Name(_)) { ROLE } else { ATTRIBUTE });
        self.value(value);
    }

    fn value(&mut self, value: Value<'_>) {
        match value {
            Value::Name(name) => self.note(name, INDIVIDUAL),
            Value::Literal(literal) => {
                if let ast::LiteralKind::Typed(datatype) = literal.kind() {
                    self.note(datatype, DATATYPE);
                }
            }
        }
    }
}
