//! Many texts, stored end to end.

use std::ops::BitXor;

#[derive(Debug, Default)]
pub(crate) struct Texts {
    text: String,
    /// The readers' limits on text keep these within 32 bits.
    ends: Vec<u32>,
}

impl Texts {
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len() as u32);
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
    }

    /// Brings these texts into the cache. In loops so short, the misses overlap.
    pub fn prefetch(&self, indices: &[usize]) {
        prefetch(&self.ends, indices.iter().copied());
        prefetch(&self.ends, indices.iter().map(|index| index.saturating_sub(1)));
        prefetch(self.text.as_bytes(), indices.iter().map(|&index| self.ends[index] as usize));
        prefetch(
            self.text.as_bytes(),
            indices.iter().map(|&index| self.ends[index.saturating_sub(1)] as usize),
        );
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn has_room_for(&self, text: &str) -> bool {
        u32::try_from(self.text.len() + text.len()).is_ok()
    }

    pub fn is_ascii(&self) -> bool {
        self.text.is_ascii()
    }

    /// Whether decoding met bytes that meant nothing.
    pub fn has_lost_characters(&self) -> bool {
        self.text.contains(char::REPLACEMENT_CHARACTER)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.ends.len()).map(|index| self.get(index))
    }
}

impl<T: AsRef<str>> FromIterator<T> for Texts {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut texts = Self::default();
        for item in items {
            texts.push(item.as_ref());
        }
        texts
    }
}

/// Brings these items into the cache.
#[inline]
pub(crate) fn prefetch<T: Copy + Default + BitXor<Output = T>>(
    items: &[T],
    indices: impl Iterator<Item = usize>,
) {
    std::hint::black_box(
        indices.filter_map(|index| items.get(index)).fold(T::default(), |all, &item| all ^ item),
    );
}
