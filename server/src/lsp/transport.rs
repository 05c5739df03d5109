//! Carries messages between the editor and the handlers, and minds the phases of a session.
//!
//! Each handler returns before the next message is read, so edits apply in order and a request sees just the edits
//! before it. What takes time it leaves to a job. A malformed message or a panic fails only itself.

use std::io::{self, BufReader, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

use dlsp_reasoner::Cancellation;
use lsp_types::MessageType;
use lsp_types::notification::{Notification, ShowMessage};
use serde_json::{Value, json};

use super::errors::{Error, INTERNAL_ERROR, Result};
use super::framing::{self, Output};
use super::message::{Call, Id, Incoming, Json};
use super::peer::{Outgoing, Peer};
use super::threads::{self, Pool};

const INPUT_BUFFER_SIZE: usize = 64 << 10;

pub(super) trait Handlers: Send + 'static {
    fn request(&mut self, method: &str, params: Value) -> Result<Answer>;

    /// One that is unknown or malformed is passed over.
    fn notification(&mut self, method: &str, params: Value) -> Result<()>;
}

pub(super) enum Answer {
    Now(Json),
    /// The job runs on a thread of its own, and the flag tells it when the editor has lost interest.
    Later(Cancellation, Box<dyn FnOnce() -> Result<Json> + Send>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// After `shutdown`.
    Orderly,
    Abrupt,
}

pub(super) fn serve<H: Handlers>(
    input: impl Read + Send + 'static,
    output: &Output,
    handlers: impl FnOnce(Peer) -> io::Result<H>,
) -> io::Result<Ending> {
    let ((peer, outgoing), (ended, ending)) = (Peer::new(), mpsc::channel());
    let router = Router { handlers: handlers(peer.clone())?, peer, pool: Pool::default(), phase: Phase::Starting };
    threads::spawn(Box::new(move || _ = ended.send(router.read(input))))?;
    while let Ok(Outgoing::Message(message)) = outgoing.recv() {
        if output.send(&message).is_err() {
            return Ok(Ending::Abrupt);
        }
    }
    Ok(ending.recv().unwrap_or(Ending::Abrupt))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Router<H> {
    handlers: H,
    peer: Peer,
    pool: Pool,
    phase: Phase,
}

impl<H: Handlers> Router<H> {
    /// Goes on until `exit` or the end of the input.
    fn read(mut self, input: impl Read) -> Ending {
        let mut input = BufReader::with_capacity(INPUT_BUFFER_SIZE, input);
        while let Some(body) = framing::read(&mut input) {
            match Incoming::new(body) {
                Incoming::Call(call) if call.method == "exit" => break,
                Incoming::Call(Call { id: Some(id), method, params }) => self.request(id, &method, params),
                Incoming::Call(Call { id: None, method, params }) => self.notification(&method, params),
                Incoming::Reply(id, result) => self.unanswered(|router| router.peer.take_reply(&id, result)),
                Incoming::Invalid(id, error) => self.peer.respond(&id, Err(error)),
            }
        }
        self.exit()
    }

    fn request(&mut self, id: Id, method: &str, params: Value) {
        let next_phase = match (self.phase, method) {
            (Phase::Starting, "initialize") => Ok(Phase::Running),
            (Phase::Starting, _) => Err(Error::not_initialized()),
            (Phase::Running, "initialize") | (Phase::ShutDown, _) => Err(Error::invalid_request()),
            (Phase::Running, "shutdown") => Ok(Phase::ShutDown),
            (Phase::Running, _) => Ok(Phase::Running),
        };
        let answer = next_phase.and_then(|phase| {
            let answer = guarded(|| self.handlers.request(method, params))?;
            self.phase = phase;
            Ok(answer)
        });
        match answer {
            Ok(Answer::Now(result)) => self.peer.respond(&id, Ok(result)),
            Ok(Answer::Later(cancellation, job)) => self.start(id, cancellation, job),
            Err(error) => self.peer.respond(&id, Err(error)),
        }
    }

    fn start(&self, id: Id, cancellation: Cancellation, job: Box<dyn FnOnce() -> Result<Json> + Send>) {
        let Some(ticket) = self.peer.begin(&id, cancellation) else {
            return self.peer.respond(&id, Err(Error::invalid_request()));
        };
        let (peer, own_id) = (self.peer.clone(), id.clone());
        if self.pool.run(Box::new(move || peer.finish(&own_id, ticket, guarded(job)))).is_err() {
            self.peer.finish(&id, ticket, Err(Error::internal()));
        }
    }

    fn notification(&mut self, method: &str, mut params: Value) {
        if method == "$/cancelRequest" {
            let id = params.get_mut("id").and_then(|id| serde_json::from_value(id.take()).ok());
            id.inspect(|id| self.peer.cancel(id));
        } else if self.phase == Phase::Running {
            self.unanswered(|router| _ = router.handlers.notification(method, params));
        }
    }

    /// For work that has no response to carry the news of a panic.
    fn unanswered(&mut self, work: impl FnOnce(&mut Self)) {
        if catch_unwind(AssertUnwindSafe(|| work(self))).is_err() {
            let params = json!({ "type": MessageType::ERROR, "message": INTERNAL_ERROR });
            self.peer.notify(ShowMessage::METHOD, Json::of(&params));
        }
    }

    /// Has the server tidy up, if the editor did not.
    fn exit(mut self) -> Ending {
        _ = guarded(|| self.handlers.request("shutdown", Value::Null));
        self.peer.close();
        // The process is about to end, and freeing a large ontology would only delay that.
        std::mem::forget(self.handlers);
        if self.phase == Phase::ShutDown { Ending::Orderly } else { Ending::Abrupt }
    }
}

fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Error::internal()))
}
