//! Runs the evaluator within a budget. It notices a cancellation only when it reads the store, and a large join may go on
//! without doing so. So it gets a thread of its own, which is left behind when the budget ends.

use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::time::Duration;

use dlsp_reasoner::Budget;
use oxrdf::{Term, Variable};
use spareval::{CancellationToken, QueryEvaluationError, QueryEvaluator, QueryResults};
use spargebra::Query;

use super::store::Store;
use super::{Form, Solutions, refuse};
use crate::features::textbook::NoReport;

const BUDGET_POLL: Duration = Duration::from_millis(20);
const STACK_BYTES: usize = 256 << 20;
const ROWS_IN_FLIGHT: usize = 4096;
const BYTES_PER_TERM: usize = 128;

enum Message {
    Head(Form, Vec<Variable>),
    Row(Vec<Option<Term>>),
    End(Result<(), QueryEvaluationError>),
}

pub(super) fn evaluate(query: Query, store: Store, budget: &Budget) -> Result<Solutions, NoReport> {
    let form = if matches!(query, Query::Ask { .. }) { Form::Ask } else { Form::Select };
    let (token, (sender, messages)) = (CancellationToken::new(), mpsc::sync_channel(ROWS_IN_FLIGHT));
    let evaluator = QueryEvaluator::new().with_cancellation_token(token.clone());
    let work = move || {
        let result = evaluator.prepare(&query).execute(&store).and_then(|results| send(results, &sender));
        _ = sender.send(Message::End(result));
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).or_else(|error| refuse(error.to_string()))?;
    let mut solutions = Solutions { form, ..Solutions::default() };
    while solutions.interrupt.is_none() {
        match messages.recv_timeout(BUDGET_POLL) {
            Ok(Message::Head(form, variables)) => (solutions.form, solutions.variables) = (form, variables),
            Ok(Message::Row(row)) => solutions.rows.push(row),
            Ok(Message::End(result)) => return result.map(|()| solutions).or_else(|error| refuse(error.to_string())),
            Err(RecvTimeoutError::Disconnected) => return refuse("the evaluator failed"),
            Err(RecvTimeoutError::Timeout) => {}
        }
        solutions.interrupt =
            budget.check_holding(solutions.rows.len() * solutions.variables.len() * BYTES_PER_TERM).err();
    }
    token.cancel();
    Ok(solutions)
}

fn send(results: QueryResults<'_>, sender: &SyncSender<Message>) -> Result<(), QueryEvaluationError> {
    let send = |message| sender.send(message).map_err(|_| QueryEvaluationError::Cancelled);
    match results {
        QueryResults::Boolean(false) => Ok(()),
        QueryResults::Boolean(true) => send(Message::Row(Vec::new())),
        QueryResults::Solutions(mut rows) => {
            send(Message::Head(Form::Select, rows.variables().to_vec()))?;
            rows.try_for_each(|row| send(Message::Row(row?.values().to_vec())))
        }
        QueryResults::Graph(mut triples) => {
            send(Message::Head(
                Form::Construct,
                ["subject", "predicate", "object"].map(Variable::new_unchecked).into(),
            ))?;
            triples.try_for_each(|triple| {
                let triple = triple?;
                send(Message::Row(vec![
                    Some(triple.subject.into()),
                    Some(triple.predicate.into()),
                    Some(triple.object),
                ]))
            })
        }
    }
}
