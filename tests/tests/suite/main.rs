//! Tests of behaviour through the public interface, by topic.

#![forbid(unsafe_code)]

mod allocations;
mod attributes;
mod bit_strings;
mod booleans;
mod byte_order_marks;
mod calculated;
mod calendars;
mod checksums;
mod converter;
mod cookbook;
mod direct;
mod encodings;
mod enumerations;
mod errors;
mod escapes;
mod expressions;
mod field_types;
mod formats;
mod framing;
mod infoset;
mod infoset_text;
mod json_order;
mod layers;
mod lengths;
mod limits;
mod nil_and_empty;
mod numbers;
mod occurrences;
mod output_files;
mod released;
mod rereading;
mod robustness;
mod separators;
mod shifted_encodings;
mod skipping;
mod streams;
mod strict_parse;
mod strict_unparse;
mod validation;
mod variables;
mod varints;
mod verify;
