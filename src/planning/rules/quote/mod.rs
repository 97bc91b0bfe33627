//! What can be promised to one more order, or to an enquiry of several items.

mod answer;
mod parts;
mod question;
#[cfg(feature = "workbench")]
mod typed;

use crate::book::Enquiry;
use crate::notation::{Decimal, Notes, Problem};
use crate::planning::aim::Observer;
use crate::planning::engine::{Goal, Item, Outcome, Trial};
use crate::planning::model::{Model, Slot};
use crate::planning::room::Room;
use crate::planning::timetable::Timetable;
use crate::planning::units::{Instant, OrderId, Quantity};
use crate::planning::{Objective, Plan, Time, Totals};
use crate::plant::Moment;
use crate::settings::Setting;
use answer::{Answer, resequence};
use question::{Question, no_rate};

/// The answer for one more order, with every accepted order still on time and no late one later.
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
    /// The largest quantity that was found to fit by then. Several items have none.
    pub fits: Option<Decimal>,
    /// Whether all of the quantity can be promised: by that date, if one was asked for.
    pub possible: bool,
    /// With a no, whether it is certain that no sequence can do it.
    pub proven: Option<bool>,
    /// If the answer counts on making the order in parts, how many.
    pub parts: Option<usize>,
}

/// A quote and the plan behind it, from [`Settings::quote`](crate::planning::Settings::quote).
#[derive(Debug)]
#[non_exhaustive]
pub struct Quoted {
    /// The answer.
    pub quote: Quote,
    /// The plan, whose warnings also speak of the question.
    pub plan: Plan<'static>,
    /// With a no, the ids of the cheapest accepted but unpromised orders found whose rejection would make it a yes.
    pub displaces: Vec<String>,
    /// What those are worth, if there are any and the book has values.
    pub displaced_value: Option<Decimal>,
}

impl Quoted {
    /// The answer for a `quantity` as people type it.
    pub(in crate::planning) fn of_one(
        mut plan: Plan<'static>,
        quantity: &str,
        by: Option<&str>,
        product: Option<&str>,
        observer: Observer<'_>,
    ) -> Result<Self, Problem> {
        let mut notes = Notes::default();
        let product = plan.product_to_quote(product, &mut notes)?;
        let items = vec![(product, plan.quantity(quantity, &mut notes)?)];
        plan.add_notes(notes);
        Self::new(plan, &Question { items, by, asks_what_it_displaces: true }, observer)
    }

    pub(in crate::planning) fn of_items(
        mut plan: Plan<'static>,
        enquiry: &Enquiry,
        by: Option<&str>,
        observer: Observer<'_>,
    ) -> Result<Self, Problem> {
        let mut notes = enquiry.notes.clone();
        let items = plan.items_to_quote(enquiry, &mut notes)?;
        plan.add_notes(notes);
        Self::new(plan, &Question { items, by, asks_what_it_displaces: true }, observer)
    }

    fn new(
        plan: Plan<'static>,
        question: &Question<'_>,
        observer: Observer<'_>,
    ) -> Result<Self, Problem> {
        let (quote, displaced) = plan.answer(question, Some(observer))?;
        let (displaces, displaced_value) = plan.ids_and_value(&displaced);
        Ok(Self { quote, plan, displaces, displaced_value })
    }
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
        self.quote_any(product, self.quantity(quantity, &mut Notes::default())?, by)
    }

    /// Quotes for `quantity` more, and for the due date `by` if given. That is written as the plant's
    /// `until` is, but a date with no time means the plant's due time. Takes O(n) time on one line at
    /// one rate. On any other plant it searches for sequences, within the plan's own time limit.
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
        let items = vec![(self.product_to_quote(product, &mut Notes::default())?, quantity)];
        let question = Question { items, by, asks_what_it_displaces: false };
        let (quote, _) = self.answer(&question, None)?;
        Ok(quote)
    }

    /// The quote, and the orders that it would displace.
    fn answer(
        &self,
        question: &Question<'_>,
        observer: Option<Observer<'_>>,
    ) -> Result<(Quote, Vec<OrderId>), Problem> {
        let names: Vec<&str> =
            question.items.iter().map(|(product, _)| product.unwrap_or_default()).collect();
        // The quote may have more decimals than the book.
        let decimals = question.items.iter().map(|(_, quantity)| quantity.scale()).max();
        let model = &self.model.for_enquiry(&names, decimals.unwrap_or(0))?;
        let (total, cases) = self.cases(model, question)?;
        let moment = question.by.map(|by| Moment::parse(by, Setting::By)).transpose()?;
        let by = moment.map(|moment| model.clock.instant(moment, None)).transpose()?;
        let asked = by.map(|by| {
            let slot = model.slot(None, model.before_lead_time(by));
            Slot { by: model.clock.limit(slot.by), ..slot }
        });

        // With more decimals, a line that counts in quantities has another unit of work.
        let is_retimed = model.lines[0].meter.scale != self.model.lines[0].meter.scale;
        let decisions = is_retimed.then(|| self.decisions.retimed(model));
        let decisions = decisions.as_ref().unwrap_or(&self.decisions);
        let sequences = self.engine.roomier(&self.timetable);
        let sequences = sequences.or_else(|| is_retimed.then(|| self.timetable.sequences()));
        let other = sequences.map(|sequences| Timetable::new(model, decisions, &sequences));
        let timetable = other.as_ref().unwrap_or(&self.timetable);
        let rooms = Room::of(model, decisions, timetable);

        // Where one sequence has the most room, the items can run as one.
        let has_roomiest = self.engine.has_roomiest();
        let joined = |items: Vec<Item>| {
            if has_roomiest { vec![Item { quantity: total, ..items[0] }] } else { items }
        };
        let mut answers: Vec<Answer> = cases
            .into_iter()
            .filter_map(|items| Answer::in_gaps(model, &rooms, joined(items), asked))
            .collect();
        if answers.is_empty() {
            return Err(no_rate(model, question));
        }

        let mut goal = Goal::new(model, self.aim.briefly(), observer)?;
        let trial = || Trial::new(model, decisions, timetable);
        if !has_roomiest {
            resequence(model, &trial(), &mut answers, asked, &mut goal);
        }
        if model.lines.len() > 1
            && let Some(lot) = model.usual_lot()
        {
            for answer in &mut answers {
                answer.try_parts(model, &rooms, lot, asked);
            }
        }
        let mut displaced = None;
        if question.asks_what_it_displaces
            && let [only] = &answers[..]
            && only.refusal.is_some()
            && let Some(slot) = asked
            && slot.by >= model.clock.start
        {
            displaced = trial().displace(&only.items, slot, |order| self.price(order), &mut goal);
        }

        let by = by.map(|by| model.clock.time_of_day(by, moment.is_some_and(Moment::is_bare_date)));
        let quote = self.worst_of(&answers, model, question, total, by);
        Ok((quote, displaced.unwrap_or_default()))
    }

    /// The quote that holds for all the `answers`, for a `total` quantity and any date that it is wanted `by`.
    fn worst_of(
        &self,
        answers: &[Answer],
        model: &Model,
        question: &Question<'_>,
        total: Quantity,
        by: Option<Time>,
    ) -> Quote {
        let earliest = answers
            .iter()
            .map(|answer| answer.earliest)
            .max()
            .filter(|&earliest| earliest < Instant::NEVER)
            .and_then(|end| model.delivered(None, end));
        let refusals = || answers.iter().filter_map(|answer| answer.refusal);
        let possible = refusals().next().is_none() && (by.is_some() || earliest.is_some());
        let is_impossible = refusals().any(|why| why == Outcome::Impossible)
            || by.is_none() && self.engine.has_roomiest();
        let may_split =
            self.model.may_divide() || model.usual_lot().is_some() && model.gains_by_parts();
        let quantity = match question.items[..] {
            [(_, quantity)] => quantity,
            _ => model.number(total),
        };
        let fits = if by.is_some() && question.items.len() == 1 {
            answers.iter().map(|answer| answer.fits.unwrap_or_default()).min()
        } else {
            None
        };
        Quote {
            quantity,
            earliest: earliest.map(|earliest| model.clock.time(earliest)),
            by,
            fits: fits.map(|fits| model.number(fits)),
            possible,
            // A plan may use grace, and other parts.
            proven: (!possible).then(|| is_impossible && !model.has_grace() && !may_split),
            parts: answers.iter().filter_map(|answer| answer.parts).max(),
        }
    }

    fn ids_and_value(&self, orders: &[OrderId]) -> (Vec<String>, Option<Decimal>) {
        let firsts = orders.iter().filter(|&&order| self.model.is_first_part(order));
        let ids = firsts.map(|&order| self.book().labels.ids.get(self.model.index(order)).into());
        let value = Totals::of(&self.model, orders.iter().copied()).value;
        (ids.collect(), value.filter(|_| !orders.is_empty()))
    }

    /// What it costs to displace an order: its value if the book has values, or else what the objective counts.
    fn price(&self, order: OrderId) -> u64 {
        match (&self.book().values, self.aim.objective) {
            (Ok(_), _) => self.model.value(order),
            (_, Objective::Quantity) => self.model.quantity(order).0 as u64,
            _ => self.model.is_first_part(order).into(),
        }
    }
}
