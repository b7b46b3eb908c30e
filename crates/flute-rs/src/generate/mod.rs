//! Makes `table.bin`.
//!
//! The leftmost pin can always be reached by a wire from the second column, and likewise on the
//! other sides. So a permutation counts only by its *pattern*: its pins with the outermost ones
//! moved one line inwards. Patterns that are mirror images or transposes form one *class*.

mod pareto;

use std::collections::BTreeMap;

use crate::table::format::{FIRST_PINS, LANES, MAGIC, Symmetry, key, key_count};

/// A column and a row of the Hanan grid.
type Cell = [u8; 2];

/// The bytes of the table for nets of up to `most_pins` pins. Smaller tables are its prefixes.
pub fn generate(most_pins: usize) -> Vec<u8> {
    let mut file = MAGIC.to_vec();
    for pins in FIRST_PINS..=most_pins.min(crate::EXACT_PINS) {
        write_section(pins, &mut file);
    }
    file
}

fn write_section(pins: usize, file: &mut Vec<u8>) {
    let mut keys = vec![None; key_count(pins)];
    for_each_permutation(pins, |rows| {
        let padded = std::array::from_fn(|column| rows[column % pins]);
        keys[key(&padded, pins)].get_or_insert_with(|| {
            let images = (0..8).map(|symmetry| (pattern(rows, Symmetry(symmetry)), symmetry));
            images.min().expect("there are symmetries")
        });
    });
    let mut classes: BTreeMap<_, u16> =
        keys.iter().flatten().map(|(class, _)| (class, 0)).collect();
    assert!(classes.len() < 1 << 13, "a class and a symmetry share 16 bits");
    classes.values_mut().zip(0..).for_each(|(slot, number)| *slot = number);

    file.extend((classes.len() as u32).to_le_bytes());
    for (class, symmetry) in keys.iter().flatten() {
        file.extend((classes[class] << 3 | u16::from(*symmetry)).to_le_bytes());
    }
    let (mut vectors, mut steiner) = (Vec::new(), Vec::new());
    file.extend([0; 8]);
    for class in classes.keys() {
        for powv in pareto::powvs(class) {
            vectors.push(powv.vector);
            steiner.extend(powv.steiner);
        }
        vectors.resize(vectors.len().next_multiple_of(LANES), vectors[vectors.len() - 1]);
        for end in [vectors.len() / LANES, steiner.len() / (pins - 2)] {
            file.extend((end as u32).to_le_bytes());
        }
    }
    file.extend(vectors.into_iter().flat_map(u32::to_le_bytes));
    file.extend(steiner.as_flattened());
}

/// The sorted cells of a permutation's pins, moved off the outermost lines and put through
/// `symmetry`.
fn pattern(rows: &[u8], symmetry: Symmetry) -> Vec<Cell> {
    let last = rows.len() as u8 - 1;
    let image = |cell: Cell| {
        [0, 1].map(|axis| {
            let (source, reversed) = symmetry.source(axis);
            (if reversed { last - cell[source] } else { cell[source] }).clamp(1, last - 1)
        })
    };
    let mut cells: Vec<_> =
        rows.iter().zip(0..).map(|(&row, column)| image([column, row])).collect();
    cells.sort_unstable();
    cells
}

/// Visits the permutations of `0..length`.
pub(crate) fn for_each_permutation(length: usize, mut visit: impl FnMut(&[u8])) {
    fn shuffle(items: &mut [u8], fixed: usize, visit: &mut impl FnMut(&[u8])) {
        if fixed == items.len() {
            visit(items);
        }
        for next in fixed..items.len() {
            items.swap(fixed, next);
            shuffle(items, fixed + 1, visit);
            items.swap(fixed, next);
        }
    }
    shuffle(&mut (0..length as u8).collect::<Vec<_>>(), 0, &mut visit);
}
