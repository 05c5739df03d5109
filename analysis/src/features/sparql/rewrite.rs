//! Hands the matches of each basic graph pattern to the evaluator.
//!
//! They are stored as a table, a triple for each cell, and the pattern becomes one that reads a row: `_:row <column 1> ?x .
//! _:row <column 2> ?y`. Unlike `VALUES`, that is indexed for `OPTIONAL` and `EXISTS`, and can hold anonymous individuals.

use oxrdf::{BlankNode, NamedNode, Variable};
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression, PropertyPathExpression};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::matcher::Matcher;
use super::refuse;
use super::store::Store;
use crate::features::textbook::NoReport;

type Visit<'a> = &'a mut dyn FnMut(&mut GraphPattern) -> Result<(), NoReport>;

/// The store, with all that the rewritten pattern reads.
pub(super) fn with_matches(
    pattern: &mut GraphPattern,
    matcher: &mut Matcher<'_>,
    mut store: Store,
) -> Result<Store, NoReport> {
    let (mut tables, mut stored) = (0, Vec::new());
    for_each_leaf(pattern, &mut |leaf| match leaf {
        GraphPattern::Bgp { patterns } if !patterns.is_empty() => {
            tables += 1;
            *patterns = store_table(tables, patterns, matcher, &mut store)?;
            Ok(())
        }
        GraphPattern::Path { path, .. } => predicates(path).into_iter().try_for_each(|predicate| {
            if stored.contains(&predicate) {
                return Ok(());
            }
            stored.push(predicate.clone());
            store_triples(predicate, matcher, &mut store)
        }),
        _ => Ok(()),
    })?;
    Ok(store)
}

fn store_table(
    table: usize,
    triples: &[TriplePattern],
    matcher: &mut Matcher<'_>,
    store: &mut Store,
) -> Result<Vec<TriplePattern>, NoReport> {
    let (mut columns, rows) = matcher.matches(triples)?;
    // A pattern without variables has one row or none, which needs a cell to be seen.
    let row_variable = TermPattern::from(BlankNode::new_unchecked(format!("row {table}")));
    if columns.is_empty() {
        columns.push(row_variable.clone());
    }
    let predicate = |column: usize| NamedNode::new_unchecked(format!("table {table} column {column}"));
    let numbers: Vec<u32> =
        (0..columns.len()).map(|column| store.private_predicate(predicate(column).into())).collect();
    for (at, row) in rows.iter().enumerate() {
        let subject = store.number(BlankNode::new_from_unique_id(at as u128).into());
        for (column, &predicate) in numbers.iter().enumerate() {
            store.insert_numbers([
                subject,
                predicate,
                row.get(column).map_or(subject, |it| store.number(matcher.term(it))),
            ]);
        }
    }
    let read =
        |(column, object)| TriplePattern { subject: row_variable.clone(), predicate: predicate(column).into(), object };
    Ok(columns.into_iter().enumerate().map(read).collect())
}

/// All triples that follow with this predicate, or with any.
fn store_triples(predicate: Option<NamedNode>, matcher: &mut Matcher<'_>, store: &mut Store) -> Result<(), NoReport> {
    let [subject, any, object] = ["s", "p", "o"].map(Variable::new_unchecked);
    let wanted = predicate.clone().map_or(any.into(), NamedNodePattern::from);
    for row in
        matcher.matches(&[TriplePattern { subject: subject.into(), predicate: wanted, object: object.into() }])?.1
    {
        let predicate = predicate.clone().map_or_else(|| matcher.term(&row[1]), Into::into);
        store.insert([matcher.term(&row[0]), predicate, matcher.term(&row[row.len() - 1])]);
    }
    Ok(())
}

/// None stands for any.
fn predicates(path: &PropertyPathExpression) -> Vec<Option<NamedNode>> {
    use PropertyPathExpression::*;
    match path {
        NamedNode(predicate) => vec![Some(predicate.clone())],
        Reverse(inner) | ZeroOrMore(inner) | OneOrMore(inner) | ZeroOrOne(inner) => predicates(inner),
        Sequence(first, second) | Alternative(first, second) => [predicates(first), predicates(second)].concat(),
        NegatedPropertySet(_) => vec![None],
    }
}

/// Visits the basic graph patterns and the paths. Refuses `SERVICE`.
pub(super) fn for_each_leaf(pattern: &mut GraphPattern, visit: Visit<'_>) -> Result<(), NoReport> {
    use GraphPattern::*;
    let (patterns, expressions): (Vec<&mut Box<GraphPattern>>, Vec<&mut Expression>) = match pattern {
        Bgp { .. } | Path { .. } | Values { .. } => return visit(pattern),
        Service { .. } => return refuse("SERVICE is not supported: dlsp never uses the network"),
        Join { left, right } | Union { left, right } | Minus { left, right } => (vec![left, right], Vec::new()),
        LeftJoin { left, right, expression } => (vec![left, right], expression.iter_mut().collect()),
        Filter { inner, expr: expression } | Extend { inner, expression, .. } => (vec![inner], vec![expression]),
        Graph { inner, .. } | Project { inner, .. } | Distinct { inner } | Reduced { inner } | Slice { inner, .. } => {
            (vec![inner], Vec::new())
        }
        OrderBy { inner, expression } => (
            vec![inner],
            expression.iter_mut().map(|(OrderExpression::Asc(it) | OrderExpression::Desc(it))| it).collect(),
        ),
        Group { inner, aggregates, .. } => {
            let arguments = aggregates.iter_mut().filter_map(|(_, aggregate)| match aggregate {
                AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                AggregateExpression::CountSolutions { .. } => None,
            });
            (vec![inner], arguments.collect())
        }
    };
    patterns.into_iter().try_for_each(|pattern| for_each_leaf(pattern, visit))?;
    expressions.into_iter().try_for_each(|expression| in_expression(expression, visit))
}

fn in_expression(expression: &mut Expression, visit: Visit<'_>) -> Result<(), NoReport> {
    use Expression::*;
    let operands: Vec<&mut Expression> = match expression {
        Exists(pattern) => return for_each_leaf(pattern, visit),
        NamedNode(_) | Literal(_) | Variable(_) | Bound(_) => Vec::new(),
        UnaryPlus(a) | UnaryMinus(a) | Not(a) => vec![a],
        Or(a, b) | And(a, b) | Equal(a, b) | SameTerm(a, b) | Greater(a, b) | GreaterOrEqual(a, b) => vec![a, b],
        Less(a, b) | LessOrEqual(a, b) | Add(a, b) | Subtract(a, b) | Multiply(a, b) | Divide(a, b) => vec![a, b],
        If(a, b, c) => vec![a, b, c],
        In(a, list) => list.iter_mut().chain([&mut **a]).collect(),
        Coalesce(list) | FunctionCall(_, list) => list.iter_mut().collect(),
    };
    operands.into_iter().try_for_each(|operand| in_expression(operand, visit))
}
