//! An array of integers with 16 bits each if all fit, else 32.

#[derive(Clone, Debug)]
pub(super) enum Cells {
    Narrow(Box<[u16]>),
    Wide(Box<[u32]>),
}

impl Cells {
    pub fn new(numbers: Vec<u32>) -> Self {
        if numbers.iter().all(|&number| u16::try_from(number).is_ok()) {
            Cells::Narrow(numbers.iter().map(|&number| number as u16).collect())
        } else {
            Cells::Wide(numbers.into())
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> usize {
        match self {
            Cells::Narrow(cells) => usize::from(cells[index]),
            Cells::Wide(cells) => cells[index] as usize,
        }
    }

    pub fn size_in_bytes(&self) -> usize {
        match self {
            Cells::Narrow(cells) => size_of_val(&**cells),
            Cells::Wide(cells) => size_of_val(&**cells),
        }
    }
}
