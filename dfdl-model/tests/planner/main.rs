//! The planner and its schema definition checks, through the interface that front ends use.

mod base_format;
mod elements;
mod facets;
mod fixture;
mod groups;
mod literals;
mod reference;
mod statements;
