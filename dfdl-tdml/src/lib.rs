//! Runs TDML test suites against imported DFDL schemas.

#![forbid(unsafe_code)]
