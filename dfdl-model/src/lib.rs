//! What DFDL means before any data is seen: properties, literals, expressions and checks.
//!
//! This crate serves `dfdl-core`, `dfdl-derive` and `dfdl-xsd-import`, which pin its exact version.
//! It makes no promise of stability to anyone else.

#![forbid(unsafe_code)]

#[macro_use]
pub mod constant;

pub mod calendar;

pub mod diagnostic;

pub mod encoding;

pub mod expression;

pub mod literal;

pub mod byte_literals;

pub mod naming;

pub mod number;

#[cfg(feature = "output")]
pub mod output;

pub mod plan;

pub mod planner;

pub mod property;

pub mod regex;

pub mod value;

#[cfg(feature = "xml")]
pub mod xml;
