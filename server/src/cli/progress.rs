//! The bar that long reasoning shows on a terminal.

use std::io::IsTerminal;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use dlsp_reasoner::Budget;
use indicatif::{ProgressBar, ProgressStyle};

/// Quicker work shows no bar, so that nothing flickers.
const DELAY: Duration = Duration::from_millis(300);

static BAR: OnceLock<ProgressBar> = OnceLock::new();

/// Makes the work that spends this budget show its progress.
pub(super) fn watch(budget: Budget) -> Budget {
    if !std::io::stderr().is_terminal() {
        return budget;
    }
    let start = Instant::now();
    budget.with_progress(move |done, total| {
        if start.elapsed() >= DELAY {
            let bar = BAR.get_or_init(new_bar);
            if bar.is_finished() {
                bar.reset();
            }
            if bar.length() != Some(total as u64) {
                bar.set_length(total as u64);
            }
            bar.set_position(done as u64);
        }
    })
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("reasoning [{bar:40}] {pos}/{len}").expect("the template is valid");
    ProgressBar::no_length().with_style(style.progress_chars("=> "))
}

/// Takes the bar off the screen, then writes. It comes back with the next progress.
pub(super) fn out_of_the_way<T>(write: impl FnOnce() -> T) -> T {
    if let Some(bar) = BAR.get().filter(|bar| !bar.is_finished()) {
        bar.finish_and_clear();
    }
    write()
}
