//! Every encoding, in both directions.
