//! Definitional trees, needed rewriting and narrowing.

pub mod deftree;
