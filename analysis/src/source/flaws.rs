//! What could not be read of a source.

use std::ops::Range;

use dlsp_owl::live::Severity;
use dlsp_syntax::StatementKind;
use rustc_hash::FxHashMap;

use super::Source;

/// Mistakes that are alike are listed up to this number. Beyond it they have one cause, and the first stands for all.
const MOST_ALIKE: usize = 8;

pub(crate) const UNRECOGNISED: &str = "it is neither a .dl file nor in an OWL format";

/// What the reader of a format could not read, or read by a guess.
pub(crate) struct Flaw {
    pub(crate) severity: Severity,
    pub(crate) range: Range<usize>,
    pub(crate) message: String,
    /// How many more it stands for.
    pub(crate) alike: usize,
}

impl Source {
    /// In written order. A `.dl` text has none, since its mistakes are statements.
    pub(crate) fn flaws(&self) -> Vec<Flaw> {
        let Self::Owl(owl) = self else { return Vec::new() };
        let (flaws, mut counts) = (owl.live.flaws(), FxHashMap::<_, usize>::default());
        flaws.iter().for_each(|flaw| *counts.entry(flaw.topic).or_default() += 1);
        let listed = flaws.iter().filter_map(|flaw| {
            let alike = match *counts.get(flaw.topic)? {
                count if count == 1 || count <= MOST_ALIKE && flaw.severity != Severity::Guess => 0,
                count => {
                    counts.remove(flaw.topic);
                    count - 1
                }
            };
            Some(Flaw { severity: flaw.severity, range: flaw.range.clone(), message: flaw.message.into(), alike })
        });
        let mut listed: Vec<_> = listed.collect();
        let is_broken = listed.iter().any(|flaw| flaw.severity == Severity::Broken);
        if let Some(first) = self.units_in(0..usize::MAX).next().filter(|_| !owl.is_recognised && !is_broken) {
            let line = self.slice(first.clone()).lines().next().map_or(0, str::len);
            let message = "a file of this format does not start like this".to_owned();
            listed.insert(
                0,
                Flaw { severity: Severity::Broken, range: first.start..first.start + line, message, alike: 0 },
            );
        }
        listed
    }

    /// Why a command that must not go on with a part of an OWL file refuses this one, and the line of that.
    pub(crate) fn refusal(&self) -> Option<(String, Option<usize>)> {
        let Self::Owl(owl) = self else { return None };
        if !owl.is_recognised {
            return Some((UNRECOGNISED.to_owned(), None));
        }
        owl.live.first_error().map(|error| (error.message, error.line.map(|line| line as usize)))
    }

    /// The places whose axioms are lost. A broken question would have added nothing.
    pub(crate) fn unread(&self) -> Vec<Range<usize>> {
        let asks = |text: &str| ["ask", "expect", "forbid"].contains(&text.split_whitespace().next().unwrap_or(""));
        let broken = self.document().into_iter().flat_map(|it| it.broken());
        let broken =
            broken.filter(|it| matches!(it.kind(), StatementKind::Broken(_)) && !asks(&it.text()[it.span().range()]));
        let flaws = self.flaws().into_iter().filter(|it| it.severity != Severity::Guess);
        broken.map(|it| it.locate(it.span())).chain(flaws.map(|it| it.range)).collect()
    }
}
