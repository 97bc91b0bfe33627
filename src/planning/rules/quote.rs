//! What can be promised to one more order.

use crate::notation::text::quoted;
use crate::notation::{Decimal, Notes, Problem, ProblemKind, number, phrase, unit};
use crate::planning::model::{Model, Operation};
use crate::planning::room::Room;
use crate::planning::timetable::Timetable;
use crate::planning::units::{Instant, Quantity, Work};
use crate::planning::{Plan, Time};
use crate::plant::{Moment, folded};
use crate::settings::Setting;

/// The answer for one more order, with every accepted and late order held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quote {
    /// The quantity that was asked for.
    pub quantity: Decimal,
    /// The earliest due date that can be promised. There is none past the year 9999. Like an offer,
    /// it may lie after the plant's `until`.
    pub earliest: Option<Time>,
    /// The due date that was asked for.
    pub by: Option<Time>,
    /// The largest quantity that can be promised by then.
    pub fits: Option<Decimal>,
    /// Whether all of the quantity can be promised: by that date, if one was asked for.
    pub possible: bool,
}

/// A quote and the plan behind it, from [`Settings::quote`](crate::planning::Settings::quote).
#[derive(Debug)]
#[non_exhaustive]
pub struct Quoted {
    /// The answer.
    pub quote: Quote,
    /// The plan, whose warnings also speak of the question.
    pub plan: Plan<'static>,
}

impl Plan<'_> {
    /// Answers a question as `duely quote` takes it. The quantity is as people type it: `600`, `600t`
    /// or `12,5 t`.
    ///
    /// # Errors
    ///
    /// If that is not a number or is in another unit than the plan's, and as [`Self::quote_product`].
    pub fn quote_as_typed(
        &self,
        quantity: &str,
        by: Option<&str>,
        product: Option<&str>,
    ) -> Result<Quote, Problem> {
        self.quote_any(product, self.quantity(quantity)?, by)
    }

    fn quantity(&self, text: &str) -> Result<Decimal, Problem> {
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
        match ours {
            Some(ours) if !unit.is_empty() && !unit::are_same(unit, ours) => Err(refuse(
                &format!("is not in {ours}, as the plan is"),
                &format!("give it in {ours}"),
            )),
            _ => Ok(quantity),
        }
    }

    /// Quotes for `quantity` more, and for the due date `by` if given. That is written as the plant's
    /// `until` is, but a date with no time means the plant's due time. Takes O(n) time.
    ///
    /// ```
    /// let csv = "id,quantity,due\nA,5,5\nB,2,10\n";
    /// let book = duely::book::Book::read(std::io::Cursor::new(csv), "orders", &Default::default())?;
    /// let plan = duely::planning::plan(&book, &Default::default(), Default::default())?;
    ///
    /// let quote = plan.quote(4.into(), Some("10"))?;
    /// assert_eq!((quote.possible, quote.fits), (false, Some(3.into())));
    /// assert_eq!(quote.earliest.unwrap().to_string(), "11");
    /// # Ok::<(), duely::Problem>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `quantity` is negative, or `by` cannot be read or does not suit the book.
    pub fn quote(&self, quantity: Decimal, by: Option<&str>) -> Result<Quote, Problem> {
        self.quote_any(None, quantity, by)
    }

    /// The same for one product. Where rates or changeovers depend on it, [`quote`](Self::quote) holds
    /// for the slowest, and this may be earlier.
    ///
    /// # Errors
    ///
    /// The same, and if no line has a rate for `product`.
    pub fn quote_product(
        &self,
        product: &str,
        quantity: Decimal,
        by: Option<&str>,
    ) -> Result<Quote, Problem> {
        self.quote_any(Some(product), quantity, by)
    }

    fn quote_any(
        &self,
        product: Option<&str>,
        quantity: Decimal,
        by: Option<&str>,
    ) -> Result<Quote, Problem> {
        let refuse = |what: &str| {
            ProblemKind::Setting.problem(
                format!("the quantity {quantity} {what}"),
                "give a quantity such as 300 or 12.5",
            )
        };
        let product = self.product_to_quote(product, &mut Notes::default())?;
        // The quote may have more decimals than the book.
        let model = &self.model.for_enquiry(product.unwrap_or_default(), quantity.scale())?;
        let units = |quantity: Decimal| {
            let units = quantity.floor_at(model.speeds.decimals)?.unsigned_abs();
            (units < Work::ENDLESS.units()).then_some(Quantity(units))
        };
        let wanted = units(self.book_totals().quantity)
            .and(units(quantity))
            .ok_or_else(|| refuse("has too many digits"))?;
        if quantity < Decimal::default() {
            return Err(refuse("is negative"));
        }
        let moment = by.map(|by| Moment::parse(by, Setting::By)).transpose()?;
        let by = moment.map(|moment| model.clock.instant(moment, None)).transpose()?;

        let is_finer = model.lines[0].meter.scale != self.model.lines[0].meter.scale;
        let finer =
            is_finer.then(|| Timetable::new(model, &self.decisions, &self.timetable.sequences()));
        let rooms = Room::of(model, &self.decisions, finer.as_ref().unwrap_or(&self.timetable));
        // With no product it holds for each of the book's, and for one that no table names.
        let products = &model.speeds.products;
        let of_book = 0..if product.is_none() { products.in_book as u32 } else { 0 };
        let meant = of_book.chain(products.find(product.unwrap_or_default()));
        let answers = meant.filter_map(|product| room_for(model, &rooms, product, wanted, by));
        let worst = answers.reduce(|first, second| (first.0.max(second.0), first.1.min(second.1)));
        let (earliest, fits) = worst.ok_or_else(|| no_rate(product))?;

        let earliest = (earliest < Instant::NEVER).then(|| model.clock.time(earliest));
        Ok(Quote {
            quantity,
            earliest,
            by: by.map(|by| model.clock.time_of_day(by, moment.is_some_and(Moment::is_bare_date))),
            fits: by.map(|_| model.number(fits.unwrap_or_default())),
            possible: by
                .map_or(earliest.is_some(), |by| fits >= Some(wanted) && by >= model.clock.start),
        })
    }

    /// A product that nobody knows is refused where times depend on it, and otherwise only warned of.
    pub(crate) fn product_to_quote<'p>(
        &self,
        product: Option<&'p str>,
        notes: &mut Notes,
    ) -> Result<Option<&'p str>, Problem> {
        let (Some(given), plant) = (product, &self.model.plant) else { return Ok(None) };
        let name = folded(given);
        let mut in_book = self.book().labels.products.iter().flat_map(|products| products.iter());
        let in_tables =
            plant.rates.products.names(&name) || plant.changeovers.products.names(&name);
        if in_tables || name.is_empty() || in_book.any(|known| folded(known) == name) {
            return Ok(product);
        }
        let finding = phrase!(Of " " {quoted(given)} " is not a product of the book, or of the plant's tables");
        if plant.depends_on_products() {
            let advice = phrase!("correct it, or leave out " Of " for a quote that also holds for a new product");
            return Err(ProblemKind::Setting.problem(finding, advice));
        }
        notes.warn(
            finding.then("."),
            "The quote is the same for any product, but check the spelling.",
        );
        Ok(None)
    }
}

/// The earliest end of a quantity of one product, and the most of it that fits `by` an instant, unless no
/// line has a rate for it.
fn room_for(
    model: &Model,
    rooms: &[Room<'_>],
    product: u32,
    wanted: Quantity,
    by: Option<Instant>,
) -> Option<(Instant, Option<Quantity>)> {
    let on_line = |(line, room): (usize, &Room<'_>)| {
        let operation = Operation {
            product,
            release: Work::ZERO,
            length: model.speeds.time_for(product, line, wanted)?,
        };
        let longest =
            by.and_then(|by| room.longest(&operation, model.capacity(by, line), usize::MAX));
        let end = if operation.length < Work::ENDLESS {
            model.instant(line, room.earliest_end(&operation))
        } else {
            Instant::NEVER
        };
        Some((end, longest.map(|work| model.speeds.made_in(product, line, work))))
    };
    let answers = rooms.iter().enumerate().filter_map(on_line);
    answers.reduce(|first, second| (first.0.min(second.0), first.1.max(second.1)))
}

fn no_rate(product: Option<&str>) -> Problem {
    let finding = product.map_or("no line has a rate to quote by".into(), |name| {
        format!("no line has a rate for {}", quoted(name))
    });
    ProblemKind::Setting
        .problem(finding, phrase!(pass Rate ", or name a product that has one with " Of))
}
