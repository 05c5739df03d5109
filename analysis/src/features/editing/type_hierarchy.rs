//! The inferred hierarchies of concepts, roles and attributes, one step at a time.

use dlsp_reasoner::{Kind, Name, Order, vocabulary};

use super::Symbol;
use crate::ontology::snapshot::Snapshot;

/// How many equivalents the detail of an entry names.
const MOST_EQUIVALENTS: usize = 3;

/// Towards the parents, or towards the children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

impl Snapshot {
    /// The concept, role or attribute at an offset.
    pub fn hierarchy_root(&self, offset: usize) -> Option<Symbol> {
        let occurrence = self.occurrence_at(offset)?;
        let kind =
            self.kind_at(&occurrence).filter(|kind| matches!(kind, Kind::Concept | Kind::Role | Kind::Attribute))?;
        self.hierarchy_symbol(kind, occurrence.name, false)
    }

    /// The direct parents or children of an entity, equivalent ones each by itself. The top is left out.
    pub fn hierarchy_step(&self, iri: &str, kind: Kind, direction: Direction) -> Vec<Symbol> {
        let Some((name, taxonomy)) = self.names().get(iri).zip(self.taxonomy_of(kind)) else { return Vec::new() };
        let leaders = if direction == Direction::Up { taxonomy.parents(name) } else { taxonomy.children(name) };
        let (inferred_above, mut symbols) = (self.inferred_edges_from(name), Vec::new());
        for &leader in leaders {
            let is_inferred = match direction {
                _ if kind != Kind::Concept => false,
                Direction::Up => inferred_above.binary_search(&leader).is_ok(),
                Direction::Down => self.is_inferred_edge(leader, name),
            };
            let members = taxonomy.group(leader).iter().filter(|&&member| !vocabulary::is_built_in(member));
            symbols.extend(members.filter_map(|&member| self.hierarchy_symbol(kind, member, is_inferred)));
        }
        symbols.order_by_cached_key(|symbol| symbol.title.to_lowercase());
        symbols
    }

    fn hierarchy_symbol(&self, kind: Kind, name: Name, is_inferred: bool) -> Option<Symbol> {
        let mut symbol = self.symbol(kind, self.definition(name)?);
        let group = self.taxonomy_of(kind).filter(|it| !it.is_unsatisfiable(name)).map_or(&[][..], |it| it.group(name));
        let equivalents = group
            .iter()
            .filter(|&&other| other != name)
            .take(MOST_EQUIVALENTS)
            .map(|&it| format!("≡ {}", self.display(it)));
        let notes = [Some(symbol.detail.as_str()), is_inferred.then_some("inferred"), self.hierarchy_caveat()];
        let notes = notes.into_iter().flatten().filter(|note| !note.is_empty()).map(str::to_owned);
        symbol.detail = equivalents.chain(notes).collect::<Vec<_>>().join(" · ");
        Some(symbol)
    }
}
