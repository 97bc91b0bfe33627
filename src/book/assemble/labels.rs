//! The texts that orders are known by.

use super::orders::Orders;
use crate::book::layout::Source;
use crate::book::role::Role;
use crate::book::rows::Column;
use crate::book::rows::remarks::sentence;
use crate::notation::{Notes, phrase};
use crate::sheets::Texts;

#[derive(Debug, Default)]
pub(crate) struct Labels {
    /// An order with no id of its own has its row number.
    pub ids: Texts,
    pub has_numbered_rows: bool,
    /// Whether the ids are joined from several columns.
    pub has_joined_ids: bool,
    /// Whether they are a workbook's numbers, with zeros in front that only its format adds.
    pub has_padded_ids: bool,
    pub customers: Option<Texts>,
    pub products: Option<Texts>,
    /// Each carried column, under a header that no other has.
    pub carried: Vec<(String, Texts)>,
    tested: Vec<Texts>,
    /// The role and the place in the header of each of the columns above.
    places: Vec<(Role, usize)>,
    /// Whether the first release would not have found the ids, and so gave row numbers.
    pub has_new_ids: bool,
    /// The same for the customers.
    pub has_new_customers: bool,
}

impl Labels {
    /// `rows` has each order's row number.
    pub(crate) fn new(
        columns: Vec<Column>,
        rows: &[u32],
        orders: &Orders,
        notes: &mut Notes,
    ) -> Self {
        let has_padded_ids =
            columns.iter().any(|column| column.role == Role::Id && column.is_padded());
        let mut labels = Self { has_padded_ids, ..Self::default() };
        let mut ids = None;
        for Column { role, source, place, header, texts, .. } in columns {
            let texts = || orders.keep_texts(texts);
            match role {
                Role::Id => {
                    ids = Some(texts());
                    labels.has_new_ids = source == Source::NewName;
                }
                Role::Customer => {
                    labels.customers = Some(texts());
                    labels.has_new_customers = source == Source::NewName;
                }
                Role::Product => labels.products = Some(texts()),
                Role::Carry if labels.carried.iter().any(|(other, _)| *other == header) => {
                    labels.carried.push((format!("{header} (column {})", place + 1), texts()));
                }
                Role::Carry => labels.carried.push((header, texts())),
                Role::Tested => labels.tested.push(texts()),
                _ => continue,
            }
            labels.places.push((role, place));
        }
        labels.set_ids(ids, rows, notes);
        if labels.all().any(Texts::has_lost_characters) {
            notes.assume("Some bytes are not valid in the file's encoding, and show as \u{FFFD}.");
        }
        labels
    }

    pub fn all(&self) -> impl Iterator<Item = &Texts> {
        let carried = self.carried.iter().map(|(_, texts)| texts);
        [&self.ids].into_iter().chain(&self.customers).chain(&self.products).chain(carried)
    }

    /// The texts of the header's column at `place`, if they were kept.
    pub(crate) fn at(&self, place: usize) -> Option<&Texts> {
        // A column that was joined into the ids is also kept alone, later.
        let found = self.places.iter().rposition(|&(_, at)| at == place)?;
        let role = self.places[found].0;
        let nth = self.places[..found].iter().filter(|&&(other, _)| other == role).count();
        match role {
            Role::Carry => Some(&self.carried[nth].1),
            Role::Tested => Some(&self.tested[nth]),
            role => self.of(role.name()),
        }
    }

    /// The texts of the role with this name.
    pub(crate) fn of(&self, role: &str) -> Option<&Texts> {
        match &role.trim().to_lowercase()[..] {
            "id" => Some(&self.ids),
            "customer" => self.customers.as_ref(),
            "product" => self.products.as_ref(),
            _ => None,
        }
    }

    fn set_ids(&mut self, own: Option<Texts>, rows: &[u32], notes: &mut Notes) {
        self.has_numbered_rows = own.as_ref().is_none_or(|ids| ids.iter().any(str::is_empty));
        if !self.has_numbered_rows {
            self.ids = own.unwrap_or_default();
            return;
        }
        let mut number = itoa::Buffer::new();
        let mut unnamed = Vec::new();
        for (index, &row) in rows.iter().enumerate() {
            match own.as_ref().map(|ids| ids.get(index)) {
                None => self.ids.push(number.format(row)),
                Some("") => {
                    unnamed.push(row);
                    self.ids.push(number.format(row));
                }
                Some(id) => self.ids.push(id),
            }
        }
        if !unnamed.is_empty() {
            let what =
                phrase!("without an id, and known by row number; " FillDown " takes the id above");
            notes.assume(sentence(&unnamed, what));
        }
    }
}
