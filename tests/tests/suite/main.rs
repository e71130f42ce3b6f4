//! Tests of behaviour through the public interface, by topic.

#![forbid(unsafe_code)]

mod calendars;

mod encodings;
mod expressions;

mod variables;
mod attributes;

mod field_types;

mod formats;

mod converter;

mod infoset;
mod numbers;
