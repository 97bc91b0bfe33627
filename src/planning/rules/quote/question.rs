//! Reads and checks what a quote is asked for.

use crate::book::Enquiry;
use crate::notation::text::quoted;
use crate::notation::{Decimal, Notes, Problem, ProblemKind, number, phrase, unit};
use crate::planning::Plan;
use crate::planning::engine::Item;
use crate::planning::model::Model;
use crate::planning::rules::doubts;
use crate::planning::units::{Quantity, Work};
use crate::plant::folded;

/// Each product, if it is known, with its quantity. One alone with no product holds for any.
pub(super) struct Question<'q> {
    pub items: Vec<(Option<&'q str>, Decimal)>,
    pub by: Option<&'q str>,
    pub asks_what_it_displaces: bool,
}

impl Plan<'_> {
    /// A quantity as people type it, with or without the plan's unit.
    pub(super) fn quantity(&self, text: &str, notes: &mut Notes) -> Result<Decimal, Problem> {
        let refuse = |what: &str, help: &str| {
            ProblemKind::Setting.problem(format!("the quantity {} {what}", quoted(text)), help)
        };
        let ours = self.model.unit();
        let digits = text.trim().trim_end_matches(char::is_alphabetic);
        let (digits, unit) = (digits.trim_end(), &text.trim()[digits.len()..]);
        let is_unit = unit.is_empty() || unit::is_quantity(unit) || ours == Some(unit);
        let quantity = match number::parse_clock(digits) {
            Some(seconds) if ours.is_none_or(|ours| ours == "h") => Some(number::hours(seconds)),
            _ => number::parse_typed(digits).filter(|_| is_unit),
        };
        let quantity = quantity.ok_or_else(|| {
            refuse("is not a number", "write it like 1250, 12.5 or 600t, with no thousands mark")
        })?;
        doubts::of_typed(self.book(), "the quantity".into(), digits, notes);
        match ours {
            Some(ours) if !unit.is_empty() && !unit::are_same(unit, ours) => Err(refuse(
                &format!("is not in {ours}, as the plan is"),
                &format!("give it in {ours}"),
            )),
            _ => Ok(quantity),
        }
    }

    /// Each item's product and quantity, if the plan's unit and products suit them.
    pub(super) fn items_to_quote<'q>(
        &self,
        enquiry: &'q Enquiry,
        notes: &mut Notes,
    ) -> Result<Vec<(Option<&'q str>, Decimal)>, Problem> {
        if let (Some(ours), Some(theirs)) = (self.model.unit(), enquiry.unit)
            && !unit::are_same(ours, theirs)
        {
            let finding = format!("the quantities are in {theirs}, but the plan is in {ours}");
            return Err(ProblemKind::Setting
                .problem(finding, format!("give them in {ours}"))
                .in_book(&enquiry.name, ':'));
        }
        let mut items = Vec::new();
        for item in &enquiry.items {
            let product = Some(&item.product[..]).filter(|product| !product.is_empty());
            let place = format!("{}, row {}", enquiry.name, item.row);
            if product.is_none()
                && enquiry.items.len() > 1
                && self.model.plant.depends_on_products()
            {
                let help = "give each item a product, since the plant's times depend on it";
                return Err(ProblemKind::BadRows
                    .problem("the item has no product", help)
                    .within(place));
            }
            if let Some(unknown) = product.filter(|product| !self.knows(product)) {
                let finding = format!(
                    "the product {} is not one of the book, or of the plant's tables",
                    quoted(unknown)
                );
                if self.model.plant.has_product_tables() {
                    return Err(ProblemKind::BadRows
                        .problem(finding, "correct it, or give it rows there")
                        .within(place));
                }
                notes.assume(format!("In {place}, {finding}."));
            }
            items.push((product, item.quantity));
        }
        Ok(items)
    }

    /// The whole quantity, and each set of items that the quote must hold for. With no product that is one of
    /// each of the book's, and one of a product that no table names.
    pub(super) fn cases(
        &self,
        model: &Model,
        question: &Question<'_>,
    ) -> Result<(Quantity, Vec<Vec<Item>>), Problem> {
        let units = |quantity: Decimal| {
            let units = quantity.floor_at(model.speeds.decimals)?.unsigned_abs();
            (units < Work::ENDLESS.units()).then_some(units)
        };
        let products = &model.speeds.products;
        let mut total = 0;
        let mut items = Vec::new();
        for &(product, quantity) in &question.items {
            let refuse = |what: &str| {
                ProblemKind::Setting.problem(
                    format!("the quantity {quantity} {what}"),
                    "give a quantity such as 300 or 12.5",
                )
            };
            // The book's own quantities must fit too, with as many decimals.
            let wanted = units(self.book_totals().quantity).and(units(quantity));
            let wanted = wanted
                .filter(|wanted| total + wanted < Work::ENDLESS.units())
                .ok_or_else(|| refuse("has too many digits"))?;
            if quantity < Decimal::default() {
                return Err(refuse("is negative"));
            }
            total += wanted;
            let product = products.find(product.unwrap_or_default()).expect("the model knows it");
            items.push(Item { product, quantity: Quantity(wanted) });
        }
        let mut cases = Vec::new();
        if matches!(question.items[..], [(None, _)]) && model.plant.depends_on_products() {
            let others =
                (0..products.in_book as u32).filter(|&product| product != items[0].product);
            cases.extend(others.map(|product| vec![Item { product, ..items[0] }]));
        }
        cases.push(items);
        Ok((Quantity(total), cases))
    }

    /// A product that nobody knows is refused where times depend on it, and otherwise only warned of.
    pub(crate) fn product_to_quote<'p>(
        &self,
        product: Option<&'p str>,
        notes: &mut Notes,
    ) -> Result<Option<&'p str>, Problem> {
        let Some(given) = product.filter(|given| !self.knows(given)) else { return Ok(product) };
        let finding = phrase!(Of " " {quoted(given)} " is not a product of the book, or of the plant's tables");
        if self.model.plant.depends_on_products() {
            let advice = phrase!("correct it, or leave out " Of " for a quote that also holds for a new product");
            return Err(ProblemKind::Setting.problem(finding, advice));
        }
        notes.warn(
            finding.then("."),
            "The quote is the same for any product, but check the spelling.",
        );
        Ok(None)
    }

    fn knows(&self, product: &str) -> bool {
        let name = folded(product);
        let (plant, products) = (&self.model.plant, &self.model.speeds.products);
        let mut in_book = self.book().labels.products.iter().flat_map(|products| products.iter());
        let in_tables =
            plant.rates.products.names(&name) || plant.changeovers.products.names(&name);
        in_tables
            || name.is_empty()
            || products.is_ordered(&name)
            || in_book.any(|known| folded(known) == name)
    }
}

pub(super) fn no_rate(model: &Model, question: &Question<'_>) -> Problem {
    let has_no_line = |name: &&str| {
        let item =
            model.speeds.products.find(name).map(|product| Item { product, quantity: Quantity(0) });
        item.is_none_or(|item| {
            (0..model.lines.len()).all(|line| item.operation(model, line, None).is_none())
        })
    };
    let product = question.items.iter().filter_map(|&(product, _)| product).find(has_no_line);
    let finding = product.map_or("no line has a rate to quote by".into(), |name| {
        format!("no line has a rate for {}", quoted(name))
    });
    ProblemKind::Setting
        .problem(finding, phrase!(pass Rate ", or name a product that has one with " Of))
}
