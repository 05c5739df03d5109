//! Evidence that the reasoner is right, from small random ontologies in each logic.
//!
//! A failure is shrunk and printed in functional syntax with its seed, ready to be kept in `regressions`.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `DLSP_CASES` | How many ontologies of each logic each test takes. A large number is the long mode. |
//! | `DLSP_SEED` | The first seed. |
//! | `DLSP_SIZE` | Makes the ontologies this many times larger. |
//! | `DLSP_LOGIC` | Only these logics, with commas between: `el,horn,alc,shiq,shoiq,sroiq,sroiqd,anatomy,puzzle,records,catalogue`. |
//! | `DLSP_EXPORT` | A folder that the `invariance` test fills with the ontologies and our answers, for other reasoners. |

mod anatomy;
mod answers;
mod budgets;
mod case;
mod cycles;
mod exhaustive;
mod explanations;
mod generator;
mod grammar;
mod harness;
mod implications;
mod incremental;
mod invariance;
mod models;
mod puzzles;
mod random;
mod reader;
mod regressions;
mod services;
mod term;
mod textbook;
