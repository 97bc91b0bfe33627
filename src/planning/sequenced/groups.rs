//! `--together`: the rows that are accepted all or none.

use std::collections::HashMap;

use crate::book::Book;
use crate::notation::text::quoted;
use crate::notation::{Problem, ProblemKind};
use crate::planning::place::{Place, Standing};

#[derive(Debug, Default)]
pub(super) struct Groups {
    /// The group of each order of the book, or nothing if no two rows go together.
    of_order: Vec<Option<u32>>,
    pub len: usize,
    /// The orders that are dropped only because a row of their group is, in order.
    dropped: Vec<u32>,
}

impl Groups {
    pub fn new(book: &Book) -> Self {
        let Some(texts) = &book.demands.groups else { return Self::default() };
        // A dash is as good as an empty cell.
        let mut firsts: HashMap<&str, usize> = HashMap::new();
        let mut groups = Self { of_order: vec![None; book.len()], ..Self::default() };
        for (index, text) in
            texts.iter().enumerate().filter(|(_, text)| text.contains(char::is_alphanumeric))
        {
            let first = *firsts.entry(text).or_insert(index);
            if first != index {
                groups.len += usize::from(groups.of_order[first].is_none());
                groups.of_order[index] =
                    Some(*groups.of_order[first].get_or_insert(groups.len as u32 - 1));
            }
        }
        groups
    }

    pub fn of(&self, place: Place) -> Option<u32> {
        *self.of_order.get(place.index as usize)?
    }

    /// Drops each group that has a dropped row, and promises each other one that has a promised row.
    /// `places` are in the book's order.
    pub fn spread(&mut self, book: &Book, places: &mut [Place]) -> Result<(), Problem> {
        let (mut is_dropped, mut is_promised) = (vec![false; self.len], vec![false; self.len]);
        for (place, group) in places
            .iter()
            .zip(&self.of_order)
            .filter_map(|(place, &group)| Some((place, group? as usize)))
        {
            is_dropped[group] |= place.standing == Standing::Dropped;
            is_promised[group] |= place.is_promised();
        }
        for (place, group) in places
            .iter_mut()
            .zip(&self.of_order)
            .filter_map(|(place, &group)| Some((place, group? as usize)))
        {
            match place.standing {
                Standing::Dropped => {}
                Standing::Running if is_dropped[group] => {
                    let message = format!(
                        "order {} is running, but goes together with a dropped one",
                        quoted(book.labels.ids.get(place.index as usize))
                    );
                    return Err(
                        ProblemKind::Setting.problem(message, "leave out --running or --drop")
                    );
                }
                _ if is_dropped[group] => {
                    place.standing = Standing::Dropped;
                    self.dropped.push(place.index);
                }
                Standing::Open if is_promised[group] => place.standing = Standing::Together,
                _ => {}
            }
        }
        Ok(())
    }

    pub fn is_dropped_with_another(&self, place: Place) -> bool {
        self.dropped.binary_search(&place.index).is_ok()
    }
}
