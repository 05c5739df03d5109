//! The command line, as a user or a script meets it.

mod ask;
mod caveats;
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
mod project;
mod query;
mod release;
mod rules;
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

/// A tableau needs far more than an instant to refute `Crowd`.
fn pigeonhole() -> String {
    crate::pigeons::too_many_for(8)
}
