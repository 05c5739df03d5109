//! Why a question fails in a counter-model, in words.

use dlsp_reasoner::{Cause, Concept, DataRange, Focus, Ground, Literal, Name, Role, vocabulary};

use super::Gap;
use super::picture::names;
use crate::output::phrases::{and_more, counted, shorten, with_code};
use crate::output::{Item, Text};
use crate::reasoning::session::Session;

const MOST_VALUES: usize = 5;
const ALLOWED: &str = "No axiom rules that out.";
const NOT_DEMANDED: &str = "No axiom demands it.";

struct Narrator<'a> {
    session: &'a Session,
    focus: &'a Focus,
    names: Vec<String>,
    gaps: Vec<Gap>,
    /// The names that were said to have no definition.
    undefined: Vec<Name>,
}

impl Session {
    /// Elements are named, and gaps placed, as in a picture that begins with those of the focus.
    pub(super) fn reasons(&self, focus: &Focus) -> (Vec<Item>, Vec<Gap>) {
        let names = names(&self.snapshot, &focus.elements, None);
        let mut narrator = Narrator { session: self, focus, names, gaps: Vec::new(), undefined: Vec::new() };
        (focus.reasons.iter().map(|ground| narrator.item(ground, true)).collect(), narrator.gaps)
    }
}

impl Narrator<'_> {
    /// The ground is `decisive` if mending it would help, and not just a remark on a neighbour.
    fn item(&mut self, ground: &Ground, is_decisive: bool) -> Item {
        let (mut text, moral) = self.sentence(ground);
        if let Cause::TooFew { role, filler, needed, found, .. } = &ground.cause
            && let Some(element) = self.position(ground.element).filter(|_| is_decisive)
        {
            let filler = shorten(self.session.snapshot.display_concept(filler));
            let filler = if *needed > 1 { format!("{} more in {filler}", *needed as usize - found) } else { filler };
            self.gaps.push(Gap { element, role: self.session.snapshot.display_role(*role), filler });
        }
        if let Cause::Needs { name, is_definition: false, .. } = ground.cause {
            self.undefined.push(name);
        }
        if let Some(moral) = moral.filter(|_| is_decisive) {
            text = text.then(format!(" {moral}"));
        }
        let is_decisive = is_decisive && matches!(ground.cause, Cause::Needs { .. });
        Item { text, children: ground.parts.iter().map(|part| self.item(part, is_decisive)).collect() }
    }

    /// What is so, and what that says of the axioms.
    fn sentence(&self, ground: &Ground) -> (Text, Option<&'static str>) {
        let (snapshot, it) = (&self.session.snapshot, self.name(ground.element));
        let linked = |role: &Role| format!("{it} is linked by `{}` to", snapshot.display_role(*role));
        let (sentence, moral) = match &ground.cause {
            Cause::Needs { name, missing, axiom, is_definition } => {
                let missing: Vec<String> = missing.iter().map(|concept| self.concept(concept)).collect();
                let is_repeated = self.undefined.contains(name);
                let (name, missing) = (snapshot.display(*name), missing.join(" and "));
                let mut text = with_code(&if *is_definition {
                    format!("To be in `{name}`, {it} would have to be in {missing}, by its definition")
                } else if is_repeated {
                    format!("To be in `{name}`, {it} would also have to be in {missing}")
                } else {
                    format!("`{name}` has no definition, and to be in it {it} would at least have to be in {missing}")
                });
                if let Some(citation) = self.session.citation(*axiom) {
                    text = text.then(" (").then(citation.link()).then(")");
                }
                return (text.then("."), None);
            }
            Cause::Unforced { name, is_described: true } => {
                let name = snapshot.display(*name);
                (
                    format!("{it} meets all that is stated of `{name}`, but that has no definition to put {it} there."),
                    None,
                )
            }
            Cause::Unforced { name, .. } => (format!("No axiom puts {it} in `{}`.", snapshot.display(*name)), None),
            Cause::TooFew { role, filler, needed, found, .. } => {
                let (linked, within) = (linked(role), self.within(filler));
                let sentence = match (needed, found) {
                    (1, _) => format!("{linked} nothing{within}."),
                    _ => format!("{linked} {}{within}, and would need {needed}.", counted(*found, "element")),
                };
                (sentence, Some(if *needed == 1 { NOT_DEMANDED } else { "No axiom demands so many different ones." }))
            }
            Cause::TooMany { role, filler, allowed, found, shown } => {
                let (linked, within) = (linked(role), self.within(filler));
                let sentence = match shown[..] {
                    [one] if *allowed == 0 && within.is_empty() => format!("{linked} {}.", self.name(one)),
                    [one] if *allowed == 0 => format!("{linked} {}, which is{within}.", self.name(one)),
                    _ => format!("{linked} {}{within}, and may have {allowed}.", counted(*found, "element")),
                };
                (sentence, Some(ALLOWED))
            }
            Cause::Values { attribute, range, bound, found } => {
                let (attribute, within) = (snapshot.display(*attribute), self.range(range));
                let has = format!("{it} has {} of `{attribute}`{within}", counted(found.len(), "value"));
                match (*bound as usize, found.len()) {
                    (1, 0) => (format!("{it} has no value of `{attribute}`{within}."), Some(NOT_DEMANDED)),
                    (needed, count) if count < needed => {
                        (format!("{has}, and would need {needed}."), Some(NOT_DEMANDED))
                    }
                    (0, _) => (format!("{has}: {}.", self.values(found)), Some(ALLOWED)),
                    (allowed, _) => (format!("{has}, and may have {allowed}: {}.", self.values(found)), Some(ALLOWED)),
                }
            }
            Cause::Edge { role, to, is_there } => {
                let other = if *to == ground.element { "itself".into() } else { self.name(*to) };
                let (not, role) = (if *is_there { "" } else { " not" }, snapshot.display_role(*role));
                (
                    format!("{it} is{not} linked by `{role}` to {other}."),
                    Some(if *is_there { ALLOWED } else { NOT_DEMANDED }),
                )
            }
            Cause::Member { concept, is_there: true } => {
                (format!("{it} is in {}.", self.concept(concept)), Some(ALLOWED))
            }
            Cause::Member { concept, .. } => (format!("{it} is not in {}.", self.concept(concept)), Some(NOT_DEMANDED)),
        };
        (with_code(&sentence), moral)
    }

    fn position(&self, element: usize) -> Option<usize> {
        self.focus.elements.iter().position(|excerpt| excerpt.index == element)
    }

    fn name(&self, element: usize) -> String {
        self.position(element).map_or("an element".into(), |at| format!("`{}`", self.names[at]))
    }

    fn concept(&self, concept: &Concept) -> String {
        format!("`{}`", shorten(self.session.snapshot.display_concept(concept)))
    }

    /// Follows a noun.
    fn within(&self, filler: &Concept) -> String {
        match filler {
            Concept::Named(vocabulary::THING) => String::new(),
            Concept::Not(operand) if **operand == Concept::BOTTOM => String::new(),
            Concept::Not(operand) => format!(" outside {}", self.concept(operand)),
            _ => format!(" in {}", self.concept(filler)),
        }
    }

    fn range(&self, range: &DataRange) -> String {
        match range {
            DataRange::Datatype(vocabulary::LITERAL) => String::new(),
            DataRange::Not(range) => format!(" outside `{}`", shorten(self.session.snapshot.display_range(range))),
            _ => format!(" in `{}`", shorten(self.session.snapshot.display_range(range))),
        }
    }

    fn values(&self, values: &[Literal]) -> String {
        let shown =
            values.iter().take(MOST_VALUES).map(|it| format!("`{}`", self.session.snapshot.display_literal(it)));
        shown.collect::<Vec<_>>().join(", ") + &and_more(values.len(), MOST_VALUES)
    }
}
