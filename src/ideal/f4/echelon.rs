//! The reduced row echelon form of a matrix, eight rows at a time.

use rayon::prelude::*;

use super::Random;
use super::arithmetic::{Arithmetic, LANES, Lanes, Sparse};
use super::matrix::{Matrix, Row};
use super::table::Shape;
use crate::derivation::{Budget, Result};

/// So many rows are combined at random. Larger blocks waste fewer reductions, but cost more to combine.
const BLOCK: usize = 256;

/// A monic row, written out.
pub struct Reduced<W> {
    pub columns: Vec<u32>,
    pub coefficients: Vec<W>,
}

/// The columns in which a batch is not zero.
type Remainder<W> = Vec<(u32, [W; LANES])>;

/// A dense accumulator for each thread. All are zero between uses.
pub struct Scratch(Vec<Vec<Lanes>>);

impl Scratch {
    pub fn new(threads: usize) -> Self {
        Self(vec![Vec::new(); threads])
    }

    /// Runs `work` on the jobs, each thread with an accumulator of `columns` columns.
    fn map<J: Sync, T: Send>(
        &mut self,
        columns: usize,
        jobs: &[J],
        work: impl Fn(&mut [Lanes], &J) -> T + Sync,
    ) -> Vec<T> {
        let (threads, next) = (self.0.len().min(jobs.len()), std::sync::atomic::AtomicUsize::new(0));
        let share = |dense: &mut Vec<Lanes>| {
            dense.resize(dense.len().max(columns), Lanes::default());
            let taken = std::iter::repeat_with(|| next.fetch_add(1, std::sync::atomic::Ordering::Relaxed));
            taken.map_while(|index| Some((index, work(&mut dense[..columns], jobs.get(index)?)))).collect::<Vec<_>>()
        };
        let mut results = if threads <= 1 {
            share(&mut self.0[0])
        } else {
            self.0[..threads].par_iter_mut().flat_map_iter(share).collect()
        };
        results.sort_by_key(|(index, _)| *index);
        results.into_iter().map(|(_, result)| result).collect()
    }
}

pub struct Elimination<'a, A: Arithmetic> {
    field: A,
    matrix: &'a Matrix,
    shapes: &'a [Shape],
    coefficients: &'a [Vec<A::Word>],
    budget: &'a Budget,
    new: Vec<Reduced<A::Word>>,
    /// For each column, the new row that starts there.
    new_at: Vec<Option<u32>>,
    identity: Vec<u32>,
}

impl<'a, A: Arithmetic> Elimination<'a, A> {
    pub fn new(
        field: A,
        matrix: &'a Matrix,
        shapes: &'a [Shape],
        coefficients: &'a [Vec<A::Word>],
        budget: &'a Budget,
    ) -> Self {
        let (new_at, identity) = (vec![None; matrix.reducers.len()], (0..matrix.reducers.len() as u32).collect());
        Self { field, matrix, shapes, coefficients, budget, new: Vec::new(), new_at, identity }
    }

    #[inline(always)]
    fn given(&self, row: Row) -> Sparse<'_, A::Word> {
        let poly = row.poly as usize;
        Sparse { terms: self.shapes[poly].terms(), map: self.matrix.map(row), coefficients: &self.coefficients[poly] }
    }

    #[inline(always)]
    fn pivot(&self, column: usize) -> Option<Sparse<'_, A::Word>> {
        let new = || self.new_at[column].map(|index| &self.new[index as usize]);
        match self.matrix.reducers[column] {
            Some(row) => Some(self.given(row)),
            None => {
                new().map(|row| Sparse { terms: &row.columns, map: &self.identity, coefficients: &row.coefficients })
            }
        }
    }

    /// Puts each row into a lane of its own.
    fn load<'r>(&self, dense: &mut [Lanes], rows: impl Iterator<Item = Sparse<'r, A::Word>>)
    where
        A::Word: 'r,
    {
        for (lane, row) in rows.enumerate() {
            let unit = std::array::from_fn(|other| self.field.encode((other == lane).into()));
            self.field.add_multiples(dense, &unit, row);
        }
    }

    /// Clears every column from `first` on that has a pivot, and moves the others out of the accumulator.
    fn sweep(&self, dense: &mut [Lanes], first: usize) -> Remainder<A::Word> {
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                let mut remainder = Vec::new();
                for column in first..dense.len() {
                    if dense[column].0.iter().fold(0, |any, lane| any | lane) == 0 {
                        continue;
                    }
                    let values = self.field.settle(&std::mem::take(&mut dense[column]));
                    match self.pivot(column) {
                        _ if values == [A::Word::default(); LANES] => {}
                        Some(row) => self.field.add_multiples(
                            dense,
                            &std::array::from_fn(|lane| self.field.negate(values[lane])),
                            row.tail(),
                        ),
                        None => remainder.push((column as u32, values)),
                    }
                }
                remainder
            },
        )
    }

    /// Reduces one batch for each thread at a time, and keeps the rows that are independent. Returns, for each batch,
    /// the lanes that gave one.
    fn absorb<J: Sync>(
        &mut self,
        scratch: &mut Scratch,
        jobs: &[J],
        load: impl Fn(&Self, &mut [Lanes], &J) -> usize + Sync,
    ) -> Result<Vec<Vec<usize>>> {
        self.budget.tick()?;
        let (columns, known) = (self.identity.len(), self.new.len());
        let remainders = scratch.map(columns, jobs, |dense, job| {
            let first = load(self, dense, job);
            self.sweep(dense, first)
        });
        let keep = |mut remainder: Remainder<A::Word>| {
            // The batches of one wave have not seen each other's rows.
            if let Some((first, _)) = remainder.first().filter(|_| self.new.len() > known) {
                let (dense, one) = (&mut scratch.0[0][..columns], self.field.encode(1));
                remainder
                    .iter()
                    .for_each(|(column, values)| self.field.accumulate(&mut dense[*column as usize], values, one));
                remainder = self.sweep(dense, *first as usize);
            }
            let lanes = separate(self.field, &mut remainder);
            for row in lanes.iter().map(|lane| extract(&remainder, *lane, None)) {
                self.new_at[row.columns[0] as usize] = Some(self.new.len() as u32);
                self.new.push(row);
            }
            lanes
        };
        Ok(remainders.into_iter().map(keep).collect())
    }

    fn absorb_rows(&mut self, scratch: &mut Scratch, rows: &[Row]) -> Result<Vec<usize>> {
        let (batches, mut useful): (Vec<_>, Vec<_>) = (rows.chunks(LANES).collect(), Vec::new());
        for wave in batches.chunks(scratch.0.len() * scratch.0.len().min(2)) {
            useful.extend(self.absorb(scratch, wave, |this, dense, batch| {
                this.load(dense, batch.iter().map(|row| this.given(*row)));
                this.given(batch[0]).first_column()
            })?);
        }
        Ok(useful
            .into_iter()
            .enumerate()
            .flat_map(|(batch, lanes)| lanes.into_iter().map(move |lane| batch * LANES + lane))
            .collect())
    }

    /// Reduces every row. Returns the numbers of some that span the same space as all.
    pub fn reduce_exactly(&mut self, scratch: &mut Scratch) -> Result<Vec<usize>> {
        let mut useful = self.absorb_rows(scratch, &self.matrix.rows)?;
        useful.sort_unstable();
        Ok(useful)
    }

    /// Reduces random combinations of each block of rows until `spare` of one batch come to nothing. Most rows reduce
    /// to zero, and this skips them; it misses a new row with a chance of about `p^-spare` for each block.
    pub fn reduce_at_random(&mut self, scratch: &mut Scratch, spare: usize) -> Result<()> {
        let (rows, threads) = (&self.matrix.rows, scratch.0.len());
        if rows.len() <= 2 * LANES {
            return self.absorb_rows(scratch, rows).map(drop);
        }
        let blocks = rows.len().div_ceil(block()).next_multiple_of(threads).min(rows.len().div_ceil(2 * LANES));
        let mut open: Vec<_> = rows.chunks(rows.len().div_ceil(blocks)).rev().collect();
        let mut seeds = Random(rows.len() as u64);
        while !open.is_empty() {
            // Threads take different blocks while there are several, since only a block's last batch is wasted.
            let jobs: Vec<_> =
                (0..open.len()).cycle().take(threads).map(|block| (block, open[block], seeds.next())).collect();
            let found = self.absorb(scratch, &jobs, |this, dense, (_, block, seed)| {
                let (mut random, p) = (Random(*seed), this.field.prime().get());
                for row in *block {
                    this.field.add_multiples(
                        dense,
                        &std::array::from_fn(|_| this.field.encode(random.below(p))),
                        this.given(*row),
                    );
                }
                this.given(block[0]).first_column()
            })?;
            let is_done = |block: usize| {
                jobs.iter().zip(&found).any(|(job, lanes)| job.0 == block && lanes.len() + spare <= LANES)
            };
            open = open.iter().enumerate().filter(|(block, _)| !is_done(*block)).map(|(_, rows)| *rows).collect();
        }
        Ok(())
    }

    /// The pivots of these columns, each with its tail fully reduced.
    pub fn reduced_pivots(&self, scratch: &mut Scratch, columns: &[u32]) -> Result<Vec<Reduced<A::Word>>> {
        let batches: Vec<_> = columns.chunks(LANES).collect();
        let reduce = |dense: &mut [Lanes], batch: &&[u32]| {
            self.budget.tick()?;
            self.load(dense, batch.iter().filter_map(|column| self.pivot(*column as usize)).map(Sparse::tail));
            let remainder = self.sweep(dense, batch.iter().min().map_or(0, |first| *first as usize));
            Ok(batch
                .iter()
                .enumerate()
                .map(|(lane, column)| extract(&remainder, lane, Some((*column, self.field.encode(1)))))
                .collect())
        };
        Ok(scratch
            .map(self.identity.len(), &batches, reduce)
            .into_iter()
            .collect::<Result<Vec<Vec<_>>>>()?
            .into_iter()
            .flatten()
            .collect())
    }

    /// The new rows, reduced by each other, by descending leading monomial.
    pub fn finish(self, scratch: &mut Scratch) -> Result<Vec<Reduced<A::Word>>> {
        let mut columns: Vec<_> = self.new.iter().map(|row| row.columns[0]).collect();
        columns.sort_unstable();
        self.reduced_pivots(scratch, &columns)
    }
}

fn block() -> usize {
    std::env::var("BLOCK").map_or(BLOCK, |b| b.parse().unwrap())
}

fn extract<W: Copy + Default + Eq>(remainder: &Remainder<W>, lane: usize, leading: Option<(u32, W)>) -> Reduced<W> {
    let terms =
        || remainder.iter().map(|(column, values)| (*column, values[lane])).filter(|(_, value)| *value != W::default());
    let count = terms().count() + 1;
    let mut row = Reduced { columns: Vec::with_capacity(count), coefficients: Vec::with_capacity(count) };
    for (column, coefficient) in leading.into_iter().chain(terms()) {
        row.columns.push(column);
        row.coefficients.push(coefficient);
    }
    row
}

/// Gauss–Jordan elimination among the lanes of one batch. Returns the lanes that end up monic; the rest become zero.
///
/// The row operations are collected in an 8×8 matrix, so each column is touched once.
fn separate<A: Arithmetic>(field: A, remainder: &mut Remainder<A::Word>) -> Vec<usize> {
    pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            let (prime, zero) = (field.prime(), A::Word::default());
            // `operations[j]` says how much of the original lane j each lane holds.
            let mut operations: [[A::Word; LANES]; LANES] =
                std::array::from_fn(|j| std::array::from_fn(|i| field.encode((i == j).into())));
            let (mut pivots, mut is_pivot) = (Vec::new(), [false; LANES]);
            for (_, values) in remainder.iter_mut() {
                let mut sum = Lanes::default();
                for (share, value) in operations.iter().zip(*values) {
                    field.accumulate(&mut sum, share, value);
                }
                *values = field.settle(&sum);
                let Some(lane) = (pivots.len() < LANES)
                    .then(|| (0..LANES).find(|lane| !is_pivot[*lane] && values[*lane] != zero))
                    .flatten()
                else {
                    continue;
                };
                // The lane is zero in all earlier columns, so these operations leave them as they are.
                let inverse = prime.inverse(field.decode(values[lane])).unwrap_or(0);
                for share in &mut operations {
                    let scaled = prime.multiply(field.decode(share[lane]), inverse);
                    let cleared = |i: usize| {
                        prime.add(field.decode(share[i]), prime.negate(prime.multiply(field.decode(values[i]), scaled)))
                    };
                    *share = std::array::from_fn(|i| field.encode(if i == lane { scaled } else { cleared(i) }));
                }
                *values = std::array::from_fn(|i| field.encode((i == lane).into()));
                is_pivot[lane] = true;
                pivots.push(lane);
            }
            pivots
        },
    )
}
