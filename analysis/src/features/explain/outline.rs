//! Finds the parts of an axiom in its text, by the paths of [`Laconic`].

use dlsp_reasoner::Laconic;
use dlsp_syntax::ast::{AxiomKind, Expr, ExprKind};
use dlsp_syntax::{Span, Statement, StatementKind};

/// A part of an axiom as written.
#[derive(Clone, Copy)]
pub(crate) enum Outline<'a> {
    Axiom(dlsp_syntax::ast::Axiom<'a>),
    Expression(Expr<'a>),
    Name(Span),
}

impl<'a> Outline<'a> {
    pub(crate) fn of(statement: Statement<'a>) -> Option<Self> {
        if let StatementKind::Axiom(axiom) = statement.kind() { Some(Self::Axiom(axiom)) } else { None }
    }

    /// With its parentheses.
    pub(crate) fn span(self) -> Span {
        match self {
            Self::Axiom(axiom) => axiom.span(),
            Self::Expression(expression) => expression.outer_span(),
            Self::Name(span) => span,
        }
    }

    /// The parts that one more index of a path picks among.
    pub(crate) fn operands(self) -> Vec<Self> {
        match self {
            Self::Axiom(axiom) => match axiom.kind() {
                AxiomKind::Sub(sub, sup) => vec![Self::Expression(sub), Self::Expression(sup)],
                AxiomKind::Equivalent(members) | AxiomKind::Disjoint(members) => {
                    members.map(Self::Expression).collect()
                }
                AxiomKind::Partition(whole, parts) => {
                    [Self::Name(whole.span())].into_iter().chain(parts.map(Self::Expression)).collect()
                }
                AxiomKind::Same(members) | AxiomKind::Different(members) => {
                    members.map(|member| Self::Name(member.span())).collect()
                }
                AxiomKind::Domain(_, concept)
                | AxiomKind::Range(_, concept)
                | AxiomKind::Key(concept, _)
                | AxiomKind::Instance { concept, .. } => vec![Self::Expression(concept)],
                AxiomKind::Inverses(..) | AxiomKind::Property(..) | AxiomKind::Relation { .. } => Vec::new(),
            },
            Self::Expression(expression) => match expression.kind() {
                ExprKind::And(operands) | ExprKind::Or(operands) => operands.map(Self::Expression).collect(),
                // `∀r∘s.C` stands for two restrictions, so paths into it do not follow the text.
                ExprKind::Exists { role, .. } | ExprKind::ForAll { role, .. } | ExprKind::Count { role, .. }
                    if matches!(role.kind(), ExprKind::Chain(_)) =>
                {
                    Vec::new()
                }
                ExprKind::Not(filler)
                | ExprKind::ForAll { filler, .. }
                | ExprKind::Exists { filler: Some(filler), .. }
                | ExprKind::Count { filler: Some(filler), .. } => vec![Self::Expression(filler)],
                _ => Vec::new(),
            },
            Self::Name(_) => Vec::new(),
        }
    }

    pub(crate) fn at(self, path: &[usize]) -> Option<Self> {
        path.iter().try_fold(self, |part, &index| part.operands().get(index).copied())
    }

    /// The stretches of an axiom's text that matter, in order.
    pub(super) fn essence(self, laconic: &Laconic) -> Vec<Span> {
        let mut spans = Vec::new();
        self.collect_essence(laconic, &mut Vec::new(), &mut spans);
        spans
    }

    /// Says whether the whole part matters.
    fn collect_essence(self, laconic: &Laconic, path: &mut Vec<usize>, spans: &mut Vec<Span>) -> bool {
        if !laconic.matters(path) {
            return false;
        }
        let (operands, before) = (self.operands(), spans.len());
        // What stands before a lone operand is a restriction's role or an assertion's individual, and matters.
        if let [only] = operands[..] {
            let start =
                if let Self::Expression(expression) = self { expression.span().start } else { self.span().start };
            spans.extend((start < only.span().start).then_some(Span { start, end: only.span().start }));
        }
        let mut is_whole = true;
        for (index, operand) in operands.into_iter().enumerate() {
            path.push(index);
            is_whole &= operand.collect_essence(laconic, path, spans);
            path.pop();
        }
        if is_whole {
            spans.truncate(before);
            spans.push(self.span());
        }
        is_whole
    }
}
