//! Pictures of a plane curve, or of finitely many real solutions.

use num_rational::BigRational;

use super::Solve;
use super::isolation::real_roots;
use super::quotient::unbounded_variable;
use crate::braille::{Axis, Canvas};
use crate::derivation::{Budget, Error, Outcome, Result, Row, Section, Text};
use crate::factoring::IntPoly;
use crate::ideal::{Next, Question};
use crate::number::Rational;
use crate::poly::{Ideal, Poly};

const COLUMNS: usize = 36;
const ROWS: usize = 12;
/// The width of the picture over its height, since the dots are about square.
const ASPECT: f64 = (2 * COLUMNS) as f64 / (4 * ROWS) as f64;
const MAX_CURVE_DEGREE: u128 = 200;

type Point = [f64; 2];

pub struct Plot {
    pub solve: Solve,
    pub window: Option<[Axis; 2]>,
}

/// What the basis says about the other variable where one has the given value.
fn restrict(basis: &Ideal, fixed: usize, value: &Rational, budget: &Budget) -> Result<IntPoly> {
    let restricted = |f: &Poly| {
        let mut dense = vec![Rational::from(0); f.degree() as usize + 1];
        for (monomial, c) in f.terms() {
            budget.spend(c.weight())?;
            let term = &c.to_rational().unwrap_or(0.into()) * &value.pow(&monomial.0[fixed].into())?;
            let sum = &mut dense[monomial.0[1 - fixed] as usize];
            *sum = &*sum + &term;
        }
        Ok(IntPoly::cleared(&dense))
    };
    basis.generators.iter().try_fold(IntPoly::default(), |common, f| common.gcd(&restricted(f)?, budget))
}

/// Where the curve meets the vertical and horizontal lines of a grid. Exact roots, unlike signs, miss no thin loop
/// and no repeated component.
fn crossings(basis: &Ideal, grid: &[Vec<f64>; 2], budget: &Budget) -> Result<Vec<Point>> {
    let mut points = Vec::new();
    for (fixed, at) in (0..2).flat_map(|fixed| grid[fixed].iter().map(move |at| (fixed, *at))) {
        let Some((numerator, denominator)) = BigRational::from_float(at).map(BigRational::into_raw) else { continue };
        let f =
            restrict(basis, fixed, &Rational::in_lowest_terms(numerator, denominator), budget)?.squarefree(budget)?;
        for mut root in real_roots(&f, budget)? {
            root.refine(&f, 48, budget)?;
            let other = root.ends()[0].to_f64();
            points.push(if fixed == 0 { [at, other] } else { [other, at] });
        }
    }
    Ok(points)
}

fn centred([x, y]: Point, half_height: f64) -> [Axis; 2] {
    [(x, ASPECT * half_height), (y, half_height)].map(|(middle, half)| Axis { low: middle - half, high: middle + half })
}

/// A window around the points, with the same scale on both axes.
fn around(points: &[Point]) -> [Axis; 2] {
    let extreme = |axis: usize, pick: fn(f64, f64) -> f64| points.iter().map(|p| p[axis]).reduce(pick).unwrap_or(0.0);
    let [(left, right), (bottom, top)] = [0, 1].map(|axis| (extreme(axis, f64::min), extreme(axis, f64::max)));
    let extent = ((right - left) / ASPECT).max(top - bottom);
    centred([(left + right) / 2.0, (bottom + top) / 2.0], if extent > 1e-12 { 0.6 * extent } else { 1.0 })
}

/// A window around the whole curve if it seems bounded, and else around its part near the origin.
fn window_for(basis: &Ideal, budget: &Budget) -> Result<[Axis; 2]> {
    let sizes = (-8..12).flat_map(|k| [1.0, 1.25, 1.5, 1.75].map(|m| m * 2f64.powi(k)));
    let lines: Vec<_> = sizes.flat_map(|size| [size, -size]).chain([0.0]).collect();
    let probes = crossings(basis, &[lines.clone(), lines], budget)?;
    let distances = || probes.iter().map(|[x, y]| x.abs().max(y.abs()));
    if distances().all(|distance| distance < 3000.0) {
        return Ok(around(
            &[crossings(basis, &Canvas::new(around(&probes), COLUMNS, ROWS).grid(), budget)?, probes].concat(),
        ));
    }
    Ok(centred([0.0, 0.0], (2.0 * distances().fold(f64::MAX / 4.0, f64::min)).ceil().max(3.0)))
}

impl Plot {
    fn picture(&self, canvas: &Canvas) -> Vec<String> {
        canvas.lines(&self.solve.ideal.ring.variables.iter().map(ToString::to_string).collect::<Vec<_>>())
    }

    fn curve(&self, basis: &Ideal, budget: &Budget) -> Result<Next<Vec<String>>> {
        if basis.ring.variables.len() != 2 || basis.generators.is_empty() {
            return Err(Error::invalid("plot needs a curve in two variables, or an ideal of dimension 0"));
        }
        if basis.generators.iter().any(|f| f.degree() > MAX_CURVE_DEGREE) {
            return Err(Error::Limit("the degree of the curve is past the limit of 200".into()));
        }
        let mut canvas = Canvas::new(self.window.map_or_else(|| window_for(basis, budget), Ok)?, COLUMNS, ROWS);
        crossings(basis, &canvas.grid(), budget)?.into_iter().for_each(|point| canvas.dot(point));
        let why = "On each row and column of dots, the curve's points are the real roots of one polynomial.";
        Ok(Next::Answer(Outcome::plain(self.picture(&canvas)), why.into()))
    }
}

impl Question for Plot {
    /// The lines of the picture.
    type Answer = Vec<String>;

    fn next(&self, bases: &[Ideal], budget: &Budget) -> Result<Next<Vec<String>>> {
        if let Some(basis) = bases.last().filter(|basis| unbounded_variable(basis).is_some()) {
            return self.curve(basis, budget);
        }
        let (solutions, why) = match self.solve.next(bases, budget)? {
            Next::Basis(ideal, why) => return Ok(Next::Basis(ideal, why)),
            Next::Answer(solutions, why) => (solutions, why),
        };
        let points: Vec<Point> = (solutions.value.points.iter())
            .map(|point| [0, 1].map(|axis| point.get(axis).map_or(0.0, |c| c.number.interval.ends()[0].to_f64())))
            .collect();
        let mut canvas = Canvas::new(self.window.unwrap_or_else(|| around(&points)), COLUMNS, ROWS);
        points.into_iter().for_each(|point| canvas.blot(point));
        Ok(Next::Answer(solutions.map(|_| self.picture(&canvas)), why))
    }

    fn summary(&self, lines: &Vec<String>) -> Text {
        Text::join(lines.iter().skip(ROWS).cloned(), ", ")
    }

    fn sections(&self, lines: &Vec<String>) -> Vec<Section> {
        vec![Section::new("Plot", lines.iter().cloned().map(Row::new))]
    }
}
