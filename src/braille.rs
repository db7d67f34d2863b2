//! A canvas of dots, drawn with braille characters of two by four dots each.

const BLANK: u32 = 0x2800;
/// The bit of each dot in a character, by row and column.
const BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

/// The values that one side of a picture covers.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub low: f64,
    pub high: f64,
}

impl Axis {
    /// The values at the centres of `dots` dots.
    fn centres(self, dots: usize) -> impl Iterator<Item = f64> {
        (0..dots).map(move |dot| self.low + (self.high - self.low) * (dot as f64 + 0.5) / dots as f64)
    }

    fn dot(self, value: f64, dots: usize) -> Option<usize> {
        let share = (value - self.low) / (self.high - self.low);
        (0.0..=1.0).contains(&share).then(|| ((share * dots as f64) as usize).min(dots - 1))
    }

    fn label(self, name: &str) -> String {
        // Enough places to tell the ends apart, and no noise from binary fractions.
        let places = (2.0 - (self.high - self.low).log10().floor()).clamp(0.0, 20.0) as usize;
        let end = |value: f64| format!("{value:.places$}").parse().unwrap_or(value) + 0.0;
        format!("{name} from {} to {}", end(self.low), end(self.high))
    }
}

pub struct Canvas {
    across: Axis,
    up: Axis,
    columns: usize,
    cells: Vec<Vec<u8>>,
}

impl Canvas {
    /// `columns` and `rows` count characters, and must not be zero.
    pub fn new([across, up]: [Axis; 2], columns: usize, rows: usize) -> Self {
        Self { across, up, columns, cells: vec![vec![0; columns]; rows] }
    }

    /// The positions of the columns of dots, and those of the rows.
    pub fn grid(&self) -> [Vec<f64>; 2] {
        [self.across.centres(2 * self.columns).collect(), self.up.centres(4 * self.cells.len()).collect()]
    }

    fn locate(&self, [x, y]: [f64; 2]) -> Option<(usize, usize)> {
        let height = 4 * self.cells.len();
        Some((self.across.dot(x, 2 * self.columns)?, height - 1 - self.up.dot(y, height)?))
    }

    fn set(&mut self, column: usize, row: usize) {
        self.cells[row / 4][column / 2] |= BITS[row % 4][column % 2];
    }

    /// A point outside the axes is left out.
    pub fn dot(&mut self, point: [f64; 2]) {
        if let Some((column, row)) = self.locate(point) {
            self.set(column, row);
        }
    }

    /// Two by two dots, for a point that stands alone.
    pub fn blot(&mut self, point: [f64; 2]) {
        if let Some((column, row)) = self.locate(point) {
            [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().for_each(|(i, j)| self.set(column ^ i, row ^ j));
        }
    }

    /// The rows from the top, and then the range of each named axis.
    pub fn lines(&self, names: &[String]) -> Vec<String> {
        let row = |cells: &Vec<u8>| cells.iter().filter_map(|bits| char::from_u32(BLANK + u32::from(*bits))).collect();
        let labels = [self.across, self.up].into_iter().zip(names).map(|(axis, name)| axis.label(name));
        self.cells.iter().map(row).chain(labels).collect()
    }
}
