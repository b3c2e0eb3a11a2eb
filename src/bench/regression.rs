//! The paper's regression of the packing fraction on t, c, 1/n and 1/m.

use nalgebra::{DMatrix, DVector};
use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::kpc::Problem;

/// The terms, where c is a/b, n counts the eggs and m the sides.
pub const TERMS: [&str; 5] = ["constant", "t", "c", "1/n", "1/m"];
/// The coefficients that the paper prints, which do not follow from its tables.
pub const PRINTED: [f64; 5] = [0.8022, 0.0173, 0.0444, -0.2745, -0.1905];

/// A problem's value of each term, if it is in cases 1 to 6, where p = 2 and the eggs share a t.
pub fn terms(problem: &Problem) -> Option<[f64; 5]> {
    let case = problem.shapes();
    let [n, m] = [problem.eggs, problem.sides].map(f64::from);
    (case.p == 2 && case.t_per_index == 0.0).then_some([
        1.0,
        case.t,
        case.a_over_b,
        1.0 / n,
        1.0 / m,
    ])
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Coefficient {
    pub estimate: f64,
    pub standard_error: f64,
    /// Two-sided, from Student's t.
    pub p_value: f64,
}

/// An ordinary least-squares fit.
#[derive(Debug, Serialize)]
pub struct Fit {
    /// A term that the rows cannot tell from the earlier ones has none.
    pub coefficients: [Option<Coefficient>; 5],
    pub r_squared: f64,
    pub actual: Vec<f64>,
    pub predicted: Vec<f64>,
}

impl Fit {
    /// `None` if the rows are too few to estimate any slope with its error.
    pub fn new(rows: &[[f64; 5]], actual: Vec<f64>) -> Option<Self> {
        let all = DMatrix::from_fn(rows.len(), TERMS.len(), |row, term| rows[row][term]);
        let kept = independent_columns(&all);
        if kept.len() < 2 || rows.len() <= kept.len() {
            return None;
        }
        let (design, observed) = (all.select_columns(&kept), DVector::from_row_slice(&actual));
        let covariance = design.tr_mul(&design).cholesky()?.inverse();
        let estimates = &covariance * design.tr_mul(&observed);
        let predicted = design * &estimates;
        let unexplained = (&observed - &predicted).norm_squared();
        let freedom = (rows.len() - kept.len()) as f64;
        let student = StudentsT::new(0.0, 1.0, freedom).ok()?;
        let mut coefficients = [None; 5];
        for (column, &term) in kept.iter().enumerate() {
            let estimate = estimates[column];
            let standard_error = (unexplained / freedom * covariance[(column, column)]).sqrt();
            let statistic = Some((estimate / standard_error).abs()).filter(|t| !t.is_nan())?;
            let p_value = 2.0 * student.sf(statistic);
            coefficients[term] = Some(Coefficient { estimate, standard_error, p_value });
        }
        let r_squared = 1.0 - unexplained / (observed.variance() * rows.len() as f64);
        Some(Self { coefficients, r_squared, actual, predicted: predicted.as_slice().to_vec() })
    }
}

/// Each column that is no combination of those before it.
fn independent_columns(matrix: &DMatrix<f64>) -> Vec<usize> {
    let mut kept = Vec::new();
    for column in (0..matrix.ncols()).filter(|_| matrix.nrows() > 0) {
        kept.push(column);
        if matrix.select_columns(&kept).rank(1e-9) < kept.len() {
            kept.pop();
        }
    }
    kept
}
