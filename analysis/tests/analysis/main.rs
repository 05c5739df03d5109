//! The analysis, through the interface that the editor and the command use.

mod actions;
mod fixture;
mod formats;
mod hovers;
mod incremental;
mod labels;
mod layers;
mod limits;
mod manual;
mod modules;
mod naming;
mod notations;
mod placement;
mod projects;
mod reasoning;
mod releases;
mod resolution;
mod settings;
mod subsumptions;
mod typos;
mod worker;
