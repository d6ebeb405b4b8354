//! Finding the whole numbers by which some integer terms add up to another, from samples.

use crate::{
    kernel::{Checked, Op, Term},
    tactics::Task,
    terms::{arithmetic, integer, sum},
};

const SAMPLES: u32 = 150;
/// With fewer usable samples for each term, a fit would mean nothing.
const SAMPLES_PER_TERM: usize = 2;
const EPSILON: f64 = 1e-6;

/// A sum of multiples of `terms` that equals `target` on every sample. Earlier terms are preferred.
pub(super) fn fit(task: Task<'_>, target: &Term, terms: &[Term]) -> Checked<Option<Term>> {
    let columns = [terms, std::slice::from_ref(target)].concat();
    let rows = task.memory.tabulate(&columns, SAMPLES, task.interrupt);
    let is_enough = rows.len() >= SAMPLES_PER_TERM * columns.len();
    let Some(factors) = is_enough.then(|| solve(&rows, terms.len())).flatten() else {
        return Ok(None);
    };
    let multiple = |(factor, term): (&i64, &Term)| match (factor.abs(), term.children().is_empty())
    {
        (1, _) => Ok(term.clone()),
        (size, true) if term.as_var().is_none() => integer(size),
        (size, _) => arithmetic(Op::Mul, &integer(size)?, term),
    };
    let with_sign = |sign| factors.iter().zip(terms).filter(move |(it, _)| it.signum() == sign);
    let added = sum(with_sign(1).map(multiple).collect::<Checked<_>>()?)?;
    with_sign(-1).try_fold(added, |rest, it| arithmetic(Op::Sub, &rest, &multiple(it)?)).map(Some)
}

/// By Gauss and Jordan's elimination. Each row ends with its right side. Rounding cannot mislead,
/// since the answer is checked exactly.
fn solve(rows: &[Vec<i64>], unknowns: usize) -> Option<Vec<i64>> {
    let mut left: Vec<Vec<f64>> =
        rows.iter().map(|row| row.iter().map(|it| *it as f64).collect()).collect();
    let mut solved: Vec<(usize, Vec<f64>)> = Vec::new();
    for column in 0..unknowns {
        let size = |row: &usize| left[*row][column].abs();
        let largest = (0..left.len()).max_by(|a, b| size(a).total_cmp(&size(b)));
        let Some(index) = largest.filter(|row| size(row) > EPSILON) else { continue };
        let row = left.swap_remove(index);
        let pivot: Vec<_> = row.iter().map(|it| it / row[column]).collect();
        for row in left.iter_mut().chain(solved.iter_mut().map(|(_, row)| row)) {
            let factor = row[column];
            for (entry, part) in row.iter_mut().zip(&pivot) {
                *entry -= factor * part;
            }
        }
        solved.push((column, pivot));
    }
    let mut factors = vec![0; unknowns];
    for (column, row) in solved {
        factors[column] = row[unknowns].round() as i64;
    }
    let is_met = |row: &Vec<i64>| {
        let mut products = factors.iter().zip(row).map(|(a, b): (&i64, _)| a.checked_mul(*b));
        products.try_fold(0i64, |sum, it| sum.checked_add(it?)) == Some(row[unknowns])
    };
    rows.iter().all(is_met).then_some(factors)
}

#[test]
fn only_whole_factors_that_meet_every_row_are_found() {
    let rows = |right: fn(i64, i64) -> i64| -> Vec<_> {
        (0..16).map(|it| (it / 4, it % 4)).map(|(a, b)| vec![a, 2 * b, a, right(a, b)]).collect()
    };
    assert_eq!(solve(&rows(|a, b| 3 * a - 2 * b), 3), Some(vec![3, -1, 0]));
    assert_eq!(solve(&rows(|a, b| a + b), 3), None);
    assert_eq!(solve(&rows(|a, b| a * b), 3), None);
}
