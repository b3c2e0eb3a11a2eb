//! Sparse linear algebra, in floats and in longer numbers.

pub mod cholesky;
pub mod real;
