//! `not-owl-dl` and `unsupported`: what the reasoner leaves out.

use std::sync::Arc;

use dlsp_reasoner::{Exclusion, Name, Order, Reason, vocabulary};

use super::Finding;
use crate::limits::MAX_RELATED;
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::shorten;
use crate::output::{Code, Diagnostic, Related, StatementId};
use crate::reasoning::session::Session;

/// Which statements of one text are left out, and why.
#[derive(Default)]
pub(super) struct Excluded {
    /// Sorted by statement.
    reasons: Vec<(StatementId, Reason)>,
    /// The statements of later edits have ids from this one on.
    id_count: usize,
}

impl Excluded {
    pub(super) fn new(session: &Session, exclusions: &[Exclusion]) -> Self {
        let mut reasons: Vec<_> = exclusions.iter().map(|it| (session.source(it.axiom), it.reason.clone())).collect();
        reasons.order_by_key(|&(statement, _)| statement);
        Self { reasons, id_count: session.snapshot.closure.id_count() }
    }

    /// Whether edits left out a statement that they did not touch, or let one in. `snapshot` is the present text.
    pub(super) fn differs_from(&self, earlier: &Self, snapshot: &Snapshot) -> bool {
        let now = self.reasons.iter().filter(|(statement, _)| statement.index() < earlier.id_count);
        now.ne(earlier.reasons.iter().filter(|&&(statement, _)| snapshot.meaning(statement).is_some()))
    }
}

pub(super) fn findings(session: &Session, exclusions: Vec<Exclusion>) -> Vec<Finding> {
    let finding = |exclusion: Exclusion| -> Finding {
        let (statement, causes) = (session.source(exclusion.axiom), session.sources(&exclusion.causes));
        let is_salvaged = session.keeps_part_of(exclusion.axiom);
        Arc::new(move |snapshot| diagnostic(snapshot, statement, &exclusion.reason, is_salvaged, &causes))
    };
    exclusions.into_iter().map(finding).collect()
}

fn diagnostic(
    snapshot: &Snapshot,
    statement: StatementId,
    reason: &Reason,
    is_salvaged: bool,
    causes: &[StatementId],
) -> Option<Diagnostic> {
    let (culprit, problem) = describe(snapshot, reason);
    let (code, consequence) = match reason.drops_axiom() {
        true if is_salvaged => (Code::NotOwlDl, "what is decidable of this axiom is kept, and the rest left out"),
        true => (Code::NotOwlDl, "this axiom is left out"),
        false => (Code::Unsupported, "nothing is concluded from its values"),
    };
    // The missing import may well define it.
    if matches!(reason, Reason::OpaqueDatatype(name) if snapshot.may_be_in_missing_import(*name)) {
        return None;
    }
    let location = snapshot.locate_name(statement, culprit)?;
    let mut diagnostic = Diagnostic::new(code, location, format!("{problem}; {consequence}"));
    for &cause in causes.iter().filter(|&&cause| cause != statement).take(MAX_RELATED) {
        let message = shorten(snapshot.display_axiom(snapshot.meaning(cause)?.axioms().first()?));
        diagnostic.related.push(Related { location: snapshot.locate(cause)?, message });
    }
    if code == Code::Unsupported {
        diagnostic.keys = vec![snapshot.key_of([culprit])];
        return Some(diagnostic.caused_by("data"));
    }
    diagnostic.keys = vec![snapshot.key_of(snapshot.occurrences_in(statement).into_iter().map(|it| it.name))];
    Some(Diagnostic { triggers: causes.to_vec(), ..diagnostic })
}

/// The name to point at, and what is wrong.
fn describe(snapshot: &Snapshot, reason: &Reason) -> (Name, String) {
    let show = |name| snapshot.display(name);
    match *reason {
        Reason::NonSimpleRole(role) => {
            let rule =
                "OWL 2 DL allows no counting, `Self`, functionality, irreflexivity, asymmetry or disjointness on it";
            (role, format!("{} is not a simple role, since transitivity or a chain implies it, and {rule}", show(role)))
        }
        Reason::IrregularChain(role) => {
            (role, format!("this chain makes {} depend on itself in a way that OWL 2 DL does not allow", show(role)))
        }
        Reason::TopAttribute => {
            let top = vocabulary::TOP_ATTRIBUTE;
            (top, format!("{} may only stand on the right of an inclusion", show(top)))
        }
        Reason::BadDatatypeDefinition(name) => {
            (name, format!("{} is built in, defined twice, or defined by itself", show(name)))
        }
        Reason::MalformedLiteral(ref literal) => {
            let text = shorten(dlsp_syntax::spell::string(&literal.lexical));
            (literal.datatype, format!("{text} is no value of {}", show(literal.datatype)))
        }
        Reason::BadFacet { datatype, facet } => {
            (datatype, format!("{} does not take the facet {} with this value", show(datatype), show(facet)))
        }
        Reason::OpaqueDatatype(name) if vocabulary::is_extra_datatype(name) => {
            (name, format!("this literal or facet of {} is not understood", show(name)))
        }
        Reason::OpaqueDatatype(name) => (name, format!("{} is not in the datatype map of OWL 2", show(name))),
        Reason::OversizedLiteral(datatype) => (datatype, format!("this {} has too many digits", show(datatype))),
        Reason::OversizedFacet { datatype, facet } => {
            (datatype, format!("this {} of {} is too large to decide", show(facet), show(datatype)))
        }
    }
}
