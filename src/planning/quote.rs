//! What can be promised to one more order.

use super::place::{Fate, Standing};
use super::{Clock, Plan, Time};
use crate::notation::text::quoted;
use crate::notation::{Decimal, Problem, ProblemKind, number, unit};
use crate::plant::Moment;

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
        let ours = self.clock.unit(self.book);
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
        // The quote may have more decimals than the book.
        let clock = self.clock.with_scale(self.clock.scale.max(quantity.scale()))?;
        let units = |quantity: Decimal| {
            quantity
                .floor_at(clock.scale)
                .filter(|&units| units < i128::MAX / 4)
                .map(i128::unsigned_abs)
        };
        let wanted = units(quantity)
            .filter(|_| units(self.book_totals().quantity).is_some())
            .ok_or_else(|| refuse("has too many digits"))?;
        if quantity < Decimal::default() {
            return Err(refuse("is negative"));
        }
        let moment = by.map(|by| Moment::parse(by, "by")).transpose()?;
        let by = moment.map(|moment| clock.deadline(moment, None)).transpose()?;

        let (earliest, fits) = match self.engine.sequenced() {
            Some(plant) => plant.quote(self.book, &clock, product, wanted, by)?,
            None => self.room_on_one_line(&clock, wanted, by),
        };
        Ok(Quote {
            quantity,
            earliest: earliest.map(|end| clock.time(end)),
            by: by.map(|by| clock.time_of_day(by, moment.is_some_and(Moment::is_bare_date))),
            fits: by
                .map(|_| clock.quantity(i128::try_from(fits.unwrap_or(0)).unwrap_or(i128::MAX))),
            possible: by
                .map_or(earliest.is_some(), |by| fits >= Some(wanted) && by >= clock.start()),
        })
    }

    /// The earliest end of a quantity that has the decimals of `clock`, and the most that fits by a deadline.
    fn room_on_one_line(
        &self,
        clock: &Clock,
        wanted: u128,
        by: Option<Decimal>,
    ) -> (Option<Decimal>, Option<u128>) {
        // For each order that runs, the loads around it and how much more may come before it.
        let finer =
            |load: u64| self.clock.quantity(load).floor_at(clock.scale).unwrap_or_default() as u128;
        let held = self.scheduled().filter_map(|entry| {
            let Fate::Runs { start, end, .. } = entry.placed().fate else { return None };
            let is_fixed = entry.is_late() || entry.standing() == Standing::Running;
            let room = if is_fixed {
                0
            } else {
                clock.capacity(entry.deadline()).saturating_sub(finer(end))
            };
            (start < end).then_some((finer(start), finer(end), room))
        });

        // The new order can only end after the last one that has no room for it.
        let ahead = held.clone().rfind(|&(.., room)| room < wanted).map_or(0, |(_, end, _)| end);
        let fits = by.map(|by| {
            let (capacity, mut least_room) = (clock.capacity(by), u128::MAX);
            let last =
                capacity.saturating_sub(held.clone().next_back().map_or(0, |(_, end, _)| end));
            let before = held.rev().map(|(start, _, room)| {
                least_room = least_room.min(room);
                least_room.min(capacity.saturating_sub(start))
            });
            before.fold(last, u128::max)
        });
        (clock.end(ahead + wanted), fits)
    }
}
