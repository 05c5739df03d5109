//! The command line, as a user or a script meets it.

mod ask;
mod check;
mod classify;
mod convert;
mod diff;
mod explain;
mod fmt;
mod info;
mod language;
#[cfg(target_os = "linux")]
mod limits;
mod manual;
mod model;
mod run;
#[cfg(unix)]
mod safety;
mod textbook;

/// A label that would act in a terminal, in DOT, in Markdown and in a CI log, spelled as a `.dl` string.
const HOSTILE_LABEL: &str = r#""\u{1b}[2J\u{9b}\n::error::x \" ]; &lt; [a](b) 100%""#;

const FAMILY: &str = "\
Parent ≡ ∃hasChild.⊤
GrandParent ≡ ∃hasChild.Parent
Mother ≡ Parent ⊓ Woman
Mum ≡ Mother
hasChild(john, mary)
mary : Mother
";

/// Nine pigeons in eight holes, as the concept `Crowd`. A tableau needs far more than an instant to refute it.
fn pigeonhole() -> String {
    let places = |pigeon| (0..8).map(|hole| format!("P{pigeon}H{hole}")).collect::<Vec<_>>().join(" ⊔ ");
    let sharers = |hole| (0..9).map(|pigeon| format!("P{pigeon}H{hole}")).collect::<Vec<_>>().join(", ");
    let placed = (0..9).map(|pigeon| format!("Crowd ⊑ {}\n", places(pigeon)));
    placed.chain((0..8).map(|hole| format!("disjoint {}\n", sharers(hole)))).collect()
}
