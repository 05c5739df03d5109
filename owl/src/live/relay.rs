//! Reading a long text on two threads: one makes terms and interns their names, and the other makes statements of them.
//!
//! The second has no table of names. A block for which that matters is read again afterwards, so the result is the same.

use std::sync::Arc;
use std::sync::mpsc::sync_channel;
use std::thread;

use dlsp_reasoner::Names;

use super::parse::Input;
use super::version::Version;
use crate::prefixes::is_anonymous;
use crate::reading::{Parts, Run, Stated};
use crate::scope::Scope;
use crate::span::Span;
use crate::term::Term;

/// So many blocks are handed over at once, since each time may wake a thread.
const BATCH: usize = 32;
/// In batches: how many make a text worth a thread, and how many may wait.
const BACKLOG: usize = 4;
/// Enough for [`MAX_NESTING`](crate::MAX_NESTING). Only the pages in use take up memory.
const STACK_SIZE: usize = 64 << 20;

impl Version {
    /// Reads all blocks of a new text.
    pub(super) fn read_all(&mut self, text: String, scope: Arc<Scope>, run: &mut Run) {
        let is_long = text.len() >= BACKLOG * BATCH * self.setup.block_size;
        let input = Input::Whole(text.into());
        if !is_long || self.setup.format.is_untyped() || thread::available_parallelism().map_or(1, usize::from) < 2 {
            return self.walk(&input, None, scope, run, &mut |_, _| {});
        }
        let (sender, batches) = sync_channel::<Vec<(usize, Vec<(Term, Span)>)>>(BACKLOG);
        let raise_all = move || Vec::from_iter(batches.iter().flatten().map(|(at, terms)| (at, raise(terms))));
        let entity_budget = run.entity_budget;
        let raised = thread::scope(|threads| {
            let helper = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(threads, raise_all).ok();
            let (mut batch, mut names_seen, mut again) = (Vec::new(), 0, None);
            run.leaves_terms = helper.is_some();
            self.walk(&input, None, scope, run, &mut |blocks, run| {
                let at = blocks.len() - 1;
                let Some(block) = blocks[at].open().filter(|_| run.leaves_terms) else { return };
                batch.push((at, std::mem::take(&mut block.parts.untyped)));
                if has_new_anonymous(run.names, &mut names_seen) {
                    batch.pop();
                    (run.leaves_terms, again) = (false, Some((at, None)));
                }
                if batch.len() == BATCH {
                    _ = sender.send(std::mem::take(&mut batch));
                }
            });
            _ = sender.send(batch);
            drop(sender);
            let raised = helper.map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            raised.into_iter().flatten().chain(again)
        });
        (run.leaves_terms, run.entity_budget) = (false, entity_budget);
        for (at, statements) in raised {
            match (statements, self.blocks[at].open()) {
                (Some(statements), Some(block)) if block.parts.statements.is_empty() => {
                    block.parts.statements = statements;
                }
                _ => self.reopen(at, run),
            }
        }
    }
}

/// None unless each term gives a statement.
fn raise(terms: Vec<(Term, Span)>) -> Option<Vec<Stated>> {
    let count = terms.len();
    let mut parts = Parts { statements: Vec::with_capacity(count), ..Parts::default() };
    terms.into_iter().for_each(|(term, span)| parts.add(term, span, None));
    (parts.statements.len() == count).then_some(parts.statements)
}

fn has_new_anonymous(names: &Names, seen: &mut usize) -> bool {
    names.iter().skip(std::mem::replace(seen, names.count())).any(|name| is_anonymous(names.iri(name)))
}
