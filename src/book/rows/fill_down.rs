//! `--fill-down`: an order's further lines take what its first line alone says.

use crate::book::layout::Layout;
use crate::book::role::Role;
use crate::sheets::{Row, RowBuffer};

pub(crate) struct FillDown {
    /// The columns that are about the whole order.
    places: Vec<usize>,
    /// The column that a further line leaves empty or repeats: the id, or else the due date.
    key: usize,
    has_ids: bool,
    /// The last row, as it was filled.
    above: RowBuffer,
    spare: RowBuffer,
}

impl FillDown {
    pub fn new(layout: &Layout) -> Self {
        let places_of = |roles: &[Role]| -> Vec<usize> {
            let fields = layout.fields.iter().filter(|field| roles.contains(&field.role));
            fields.flat_map(|field| field.places.clone()).collect()
        };
        let mut places = places_of(&[
            Role::Id,
            Role::Customer,
            Role::Due,
            Role::Firm,
            Role::Status,
            Role::Together,
            Role::Grace,
            Role::LeadTime,
            Role::Priority,
        ]);
        // The further lines of an order that a test leaves out must go with it.
        let of_line = places_of(&[Role::Quantity, Role::Value, Role::Product, Role::Made]);
        let tested = layout.filter.columns().chain(places_of(&[Role::Tested]));
        places.extend(tested.filter(|at| !of_line.contains(at)));

        let id = layout.place(Role::Id);
        let key = id.or(layout.place(Role::Due)).unwrap_or_default();
        Self {
            places,
            key,
            has_ids: id.is_some(),
            above: RowBuffer::default(),
            spare: RowBuffer::default(),
        }
    }

    pub fn fill(&mut self, row: Row<'_>) -> Row<'_> {
        let above = self.above.row(0);
        let key = row.cell(self.key).text;
        let is_further = key.is_empty() || self.has_ids && key == above.cell(self.key).text;
        self.spare.clear();
        for at in 0..row.width().max(above.width()) {
            let is_filled = is_further && row.cell(at).text.is_empty() && self.places.contains(&at);
            self.spare.put(at, if is_filled { above.cell(at) } else { row.cell(at) });
        }
        std::mem::swap(&mut self.above, &mut self.spare);
        self.above.row(row.number)
    }
}
