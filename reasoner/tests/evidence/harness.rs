//! Runs a property over generated cases, and shrinks those that break it.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::time::Duration;

use dlsp_reasoner::{Budget, Interrupt};

use crate::case::Case;
use crate::generator::{Logic, generate};

/// Turns a hang into a report. Nearly every case takes about a millisecond.
const PATIENCE: Duration = Duration::from_secs(5);
const FAILURES_SHOWN: usize = 3;

pub(crate) enum Fault {
    /// What went wrong, which shrinking preserves, and the particulars.
    Wrong(&'static str, String),
    OutOfTime,
}

impl From<Interrupt> for Fault {
    fn from(interrupt: Interrupt) -> Self {
        match interrupt {
            Interrupt::Time => Self::OutOfTime,
            _ => Self::Wrong("no answer", format!("{interrupt:?}")),
        }
    }
}

pub(crate) type Outcome = Result<(), Fault>;
pub(crate) type Property = fn(&Case, &mut Trial) -> Outcome;

/// `require!(condition, "what went wrong", "particulars", …)`
macro_rules! require {
    ($condition:expr, $kind:literal, $($particulars:tt)+) => {
        if !$condition {
            return Err($crate::harness::Fault::Wrong($kind, format!($($particulars)+)));
        }
    };
}
pub(crate) use require;

/// One run of a property on one case.
pub(crate) struct Trial {
    pub(crate) budget: Budget,
    /// Names the case, unless it is a shrunk one.
    pub(crate) title: Option<String>,
    tally: Vec<&'static str>,
}

impl Trial {
    pub(crate) fn new(title: Option<String>) -> Self {
        let patience = if title.is_some() { PATIENCE } else { PATIENCE / 20 };
        Self { budget: Budget::default().with_timeout(patience), title, tally: Vec::new() }
    }

    pub(crate) fn count(&mut self, event: &'static str) {
        self.tally.push(event);
    }
}

fn number(variable: &str) -> Option<u64> {
    std::env::var(variable).ok().map(|text| text.parse().expect(variable))
}

/// The usual number of them, unless the long mode asks for others.
pub(crate) fn seeds(usual: u64) -> std::ops::Range<u64> {
    let first = number("DLSP_SEED").unwrap_or(0);
    first..first + number("DLSP_CASES").unwrap_or(usual)
}

pub(crate) fn check(cases: u64, property: Property) {
    check_logics(&Logic::ALL, cases, property);
}

/// The shapes are several times larger than the other cases, so there are fewer.
pub(crate) fn check_with_shapes(cases: u64, property: Property) {
    check(cases, property);
    check_logics(&Logic::SHAPES, cases / 3, property);
}

/// Prints a tally for each logic. A few cases in a thousand may run out of time; they are listed.
pub(crate) fn check_logics(logics: &[Logic], cases: u64, property: Property) {
    let seeds = seeds(cases);
    let size = number("DLSP_SIZE").unwrap_or(1) as usize;
    let chosen = std::env::var("DLSP_LOGIC").ok();
    let is_chosen =
        |logic: &&Logic| chosen.as_ref().is_none_or(|names| names.split(',').any(|name| name == logic.name()));
    let mut failures = Vec::new();
    for &logic in logics.iter().filter(is_chosen) {
        let (mut tally, mut slow) = (BTreeMap::<&str, usize>::new(), Vec::new());
        for seed in seeds.clone() {
            let case = generate(logic, seed, size);
            let mut trial = Trial::new(Some(format!("{}-{seed}", logic.name())));
            let outcome = attempt(property, &case, &mut trial);
            trial.tally.into_iter().chain(["cases"]).for_each(|event| *tally.entry(event).or_default() += 1);
            let setting = format!("DLSP_LOGIC={} DLSP_SEED={seed} DLSP_SIZE={size} DLSP_CASES=1", logic.name());
            match outcome {
                Ok(()) => {}
                Err(Fault::OutOfTime) => slow.push(format!("out of time: {setting}\n{case}")),
                Err(Fault::Wrong(kind, particulars)) => {
                    let (case, particulars) = shrink(property, case, kind, particulars);
                    failures.push(format!("{kind}: {setting}\n{case}{particulars}\n"));
                }
            }
            if slow.len() as u64 > 1 + (seeds.end - seeds.start) / 500 {
                failures.append(&mut slow);
            }
            assert!(failures.len() < FAILURES_SHOWN, "\n{}", failures.join("\n"));
        }
        println!("{}: {tally:?}, {} out of time\n{}", logic.name(), slow.len(), slow.concat());
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

fn shrink(property: Property, mut case: Case, kind: &str, mut particulars: String) -> (Case, String) {
    let still_fails = |simpler: Case| match attempt(property, &simpler, &mut Trial::new(None)) {
        Err(Fault::Wrong(other, particulars)) if other == kind => Some((simpler, particulars)),
        _ => None,
    };
    loop {
        let simpler = case.simplifications().filter(|simpler| simpler.read().is_some()).find_map(still_fails);
        let Some(simpler) = simpler else { return (case, particulars) };
        (case, particulars) = simpler;
    }
}

thread_local! {
    /// Present while a property runs, to take the message of a panic, which shrinking would print hundreds of times.
    static PANIC_MESSAGE: Cell<Option<String>> = const { Cell::new(None) };
}

fn attempt(property: Property, case: &Case, trial: &mut Trial) -> Outcome {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| match PANIC_MESSAGE.take() {
            Some(_) => PANIC_MESSAGE.set(Some(info.to_string())),
            None => print(info),
        }));
    });
    PANIC_MESSAGE.set(Some(String::new()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| property(case, trial)));
    let message = PANIC_MESSAGE.take().unwrap_or_default();
    outcome.unwrap_or(Err(Fault::Wrong("panic", message)))
}
