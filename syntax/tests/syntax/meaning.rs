//! Writes down what a text says, through every view of the AST.

use dlsp_syntax::Document;
use dlsp_syntax::ast::*;

fn list<T>(items: impl Iterator<Item = T>, show: impl Fn(T) -> String) -> String {
    items.map(show).collect::<Vec<_>>().join(" ")
}

fn name(name: Name) -> String {
    match name.form() {
        NameForm::Local(local) => local.into(),
        NameForm::Prefixed { prefix, local } => format!("{prefix}/{local}"),
        NameForm::Iri(iri) => format!("iri/{iri}"),
        NameForm::Label(label) => format!("label/{label}"),
        NameForm::Anonymous(label) => format!("anonymous/{label}"),
    }
}

fn value(value: Value) -> String {
    match value {
        Value::Name(it) => name(it),
        Value::Literal(literal) => match literal.kind() {
            LiteralKind::Typed(datatype) => format!("{}={}", name(datatype), literal.lexical()),
            LiteralKind::Tagged(language) => format!("{language}={}", literal.lexical()),
            kind => format!("{kind:?}={}", literal.lexical()),
        },
    }
}

fn expr(it: Expr) -> String {
    let filler = |filler: Option<Expr>| filler.map_or("-".into(), expr);
    match it.kind() {
        ExprKind::Name(it) => name(it),
        ExprKind::Top => "top".into(),
        ExprKind::Bottom => "bottom".into(),
        ExprKind::Not(operand) => format!("not({})", expr(operand)),
        ExprKind::And(operands) => format!("and({})", list(operands, expr)),
        ExprKind::Or(operands) => format!("or({})", list(operands, expr)),
        ExprKind::OneOf(values) => format!("one({})", list(values, value)),
        ExprKind::Exists { role, filler: it } => format!("some({} {})", expr(role), filler(it)),
        ExprKind::ForAll { role, filler } => format!("all({} {})", expr(role), expr(filler)),
        ExprKind::Count { bound, count, role, filler: it } => {
            format!("{bound:?}({count} {} {})", expr(role), filler(it))
        }
        ExprKind::HasValue { role, value: it } => format!("value({} {})", expr(role), value(it)),
        ExprKind::HasSelf(role) => format!("self({})", expr(role)),
        ExprKind::Inverse(role) => format!("inverse({})", expr(role)),
        ExprKind::Chain(steps) => format!("chain({})", list(steps, expr)),
        ExprKind::Restriction { datatype, facets } => {
            let facet = |facet: Facet| match facet.kind() {
                FacetKind::Named(it) => format!("{} {}", name(it), facet.value().lexical()),
                kind => format!("{kind:?} {}", facet.value().lexical()),
            };
            format!("{}[{}]", name(datatype), list(facets, facet))
        }
    }
}

fn axiom(axiom: Axiom) -> String {
    let body = match axiom.kind() {
        AxiomKind::Sub(sub, sup) => format!("sub {} {}", expr(sub), expr(sup)),
        AxiomKind::Equivalent(all) => format!("equivalent {}", list(all, expr)),
        AxiomKind::Disjoint(all) => format!("disjoint {}", list(all, expr)),
        AxiomKind::Partition(whole, parts) => format!("partition {} {}", name(whole), list(parts, expr)),
        AxiomKind::Inverses(first, second) => format!("inverses {} {}", expr(first), expr(second)),
        AxiomKind::Property(property, role) => format!("{property:?} {}", expr(role)),
        AxiomKind::Domain(role, concept) => format!("domain {} {}", expr(role), expr(concept)),
        AxiomKind::Range(role, concept) => format!("range {} {}", expr(role), expr(concept)),
        AxiomKind::Key(concept, roles) => format!("key {} {}", expr(concept), list(roles, expr)),
        AxiomKind::Instance { individual, concept } => format!("instance {} {}", name(individual), expr(concept)),
        AxiomKind::Relation { role, subject, object, is_negated } => {
            format!(
                "{}relation {} {} {}",
                if is_negated { "no-" } else { "" },
                expr(role),
                name(subject),
                value(object)
            )
        }
        AxiomKind::Same(all) => format!("same {}", list(all, name)),
        AxiomKind::Different(all) => format!("different {}", list(all, name)),
    };
    axiom.forced_kind().map_or(body.clone(), |kind| format!("{kind:?}! {body}"))
}

fn annotations(all: List<Annotation>) -> String {
    all.map(|annotation| {
        let property = match annotation.property() {
            AnnotationProperty::Named(it) => name(it),
            other => format!("{other:?}"),
        };
        format!(" @({property} {}{})", value(annotation.value()), annotations(annotation.annotations()))
    })
    .collect()
}

/// What a text says, apart from its spelling and layout.
pub(crate) fn meaning(text: &str) -> String {
    let statement = |statement: Statement| {
        let body = match statement.kind() {
            StatementKind::Declaration { kind, names, own_annotations } => {
                format!("{kind:?}{} {}", annotations(own_annotations), list(names, name))
            }
            StatementKind::Import(import, _) => format!("{import:?}"),
            StatementKind::Annotate(subject) => format!("annotate {}", name(subject)),
            StatementKind::Axiom(it) => axiom(it),
            StatementKind::Expect(it) => format!("expect {}", axiom(it)),
            StatementKind::Forbid(it) => format!("forbid {}", axiom(it)),
            StatementKind::Ask(it) => format!("ask {}", axiom(it)),
            StatementKind::AskAbout(it) => format!("about {}", expr(it)),
            StatementKind::Broken(_) => "broken".into(),
            other => format!("{other:?}"),
        };
        body + &annotations(statement.annotations())
    };
    Document::new(text).statements().map(statement).collect::<Vec<_>>().join("; ")
}
