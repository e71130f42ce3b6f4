//! Tests of behaviour through the public interface, by topic.

#![forbid(unsafe_code)]

mod calendars;

mod encodings;
mod expressions;

mod variables;
mod attributes;

mod direct;

mod field_types;

mod formats;

mod converter;

mod infoset;
mod numbers;

mod allocations;

mod byte_order_marks;

mod calculated;

mod errors;

mod escapes;

mod framing;

mod layers;

mod lengths;

mod limits;

mod nil_and_empty;

mod occurrences;

mod rereading;

mod robustness;

mod separators;

mod streams;

mod strict_unparse;

mod validation;

mod booleans;
