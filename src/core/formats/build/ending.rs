//! Finds a file that was cut inside its last number, where the other rows show how long that is.

use super::reading::Reading;
use crate::formats::error::{Parsed, malformed};
use crate::formats::syntax::Rows;

/// A number with this many decimals may just have lost a final zero. If it was cut, it is off by
/// less than 1e-7.
const ENOUGH_DECIMALS: usize = 7;

#[derive(Default)]
struct Ending {
    rows: usize,
    line: usize,
    last: usize,
    /// The decimals of every earlier row's last number, while those agree.
    usual: Option<usize>,
}

impl Ending {
    fn observe(&mut self, line: usize, cell: &str) {
        // A heading has no digits, and must not spoil the pattern.
        if self.rows == 0 && !cell.contains(|letter: char| letter.is_ascii_digit()) {
            return;
        }
        self.usual = Some(self.last).filter(|last| self.rows == 1 || self.usual == Some(*last));
        let after_mark = cell.rsplit_once(['.', ',']).map_or("", |(_, decimals)| decimals);
        (self.rows, self.line, self.last) = (self.rows + 1, line, after_mark.len());
    }
}

/// Checks rows whose last line has no line end.
pub fn check_ending(rows: &Rows, reading: &mut Reading) -> Parsed<()> {
    let (mut ending, mut exponents) = (Ending::default(), 0);
    let mut last_cell = String::new();
    rows(&mut |line, cells| {
        cells.last().copied().unwrap_or_default().clone_into(&mut last_cell);
        exponents += usize::from(last_cell.contains(['e', 'E', 'd', 'D']));
        ending.observe(line, &last_cell);
        Ok(())
    })?;
    let Ending { rows, line, last, usual } = ending;
    let Some(usual) = usual.filter(|usual| *usual >= 6 && rows > 4 && last < *usual) else {
        return Ok(());
    };
    let evidence = format!("its last number has {last} decimals and the others {usual}");
    // A cut in `1.25000000e-02` takes the exponent, and leaves another number altogether.
    if last < ENOUGH_DECIMALS || exponents > 0 {
        let what = format!("the file seems cut off, as {evidence}: if it is whole, end the line");
        return Err(malformed(what).at(line));
    }
    reading.account.warn(format!("line {line}: the file may be cut off, as {evidence}"));
    Ok(())
}
