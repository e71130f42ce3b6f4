//! Bounds on the work and memory that a schema can cause, beside those of its XML.

/// The bytes of one file.
pub(super) const MAX_FILE_SIZE: usize = 32 << 20;

/// The bytes that all the documents take in memory.
pub(super) const MAX_MEMORY: usize = 512 << 20;

/// The documents of one schema. A file counts once for each namespace that includes it.
pub(super) const MAX_DOCUMENTS: usize = 10_000;

/// How deeply groups may nest, through elements, types and references.
pub(super) const MAX_DEPTH: usize = 256;

/// How long a chain of base types or of named formats may be.
pub(super) const MAX_CHAIN: usize = 64;

/// The members of a union, with those of the unions in it.
pub(super) const MAX_UNION_MEMBERS: usize = 1024;

/// The facets and members that components have, counted again wherever a type or group is used.
pub(super) const MAX_EXPANSION: usize = 4_000_000;
