//! An enquiry as someone types it, beside a plan that is on show.

use super::{Question, Quote};
use crate::book::{Enquiry, EnquiryItem};
use crate::notation::{Decimal, Notes, Problem};
use crate::planning::Plan;

impl Plan<'_> {
    /// Answers for all the `items` together, of which each is a product and a quantity. Also gives the ids and the
    /// value of the orders that they would displace.
    pub(crate) fn enquire(
        &self,
        items: &[(String, String)],
        by: Option<&str>,
        notes: &mut Notes,
    ) -> Result<(Quote, Vec<String>, Option<Decimal>), Problem> {
        let typed = |(row, (product, quantity)): (u32, &(String, String))| {
            let quantity = self.quantity(quantity, notes)?;
            Ok(EnquiryItem { row, product: product.clone(), quantity })
        };
        let enquiry =
            Enquiry::of_items((1..).zip(items).map(typed).collect::<Result<_, Problem>>()?)?;
        let items = match &enquiry.items[..] {
            [only] => {
                let product = Some(&only.product[..]).filter(|product| !product.is_empty());
                vec![(self.product_to_quote(product, notes)?, only.quantity)]
            }
            _ => self.items_to_quote(&enquiry, notes)?,
        };
        let question = Question { items, by, asks_what_it_displaces: true };
        let (quote, displaced) = self.answer(&question, None)?;
        let (ids, value) = self.ids_and_value(&displaced);
        Ok((quote, ids, value))
    }
}
