//! The lists of orders that people see, the same in the table, the workbook and the page.

use super::fields::{Field, Key};
use super::words;
use crate::notation::Decimal;
use crate::notation::stamp::date_at;
use crate::notation::text::{grouped, printable};
use crate::planning::{Entry, Objective, Plan, Reason, Standing, Time};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum List {
    /// The promises that break.
    Broken,
    /// The accepted and the late orders.
    Schedule,
    /// The same under the name of their line.
    OneLine,
    Rejected,
    /// Any orders, by what the book says of them.
    Plain,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// An id or one of our words, which is never broken across lines.
    Name,
    /// Users' text.
    Text,
    Number,
    Money,
    /// A time on the plant's clock.
    Clock,
}

type Getter = Box<dyn for<'a> Fn(&Entry<'a>) -> Field<'a>>;

pub(super) struct Column {
    pub title: String,
    pub kind: Kind,
    /// Where room is short, the column with the least is left out first.
    pub weight: u8,
    pub field: Getter,
}

impl Column {
    pub fn new(
        title: impl Into<String>,
        kind: Kind,
        weight: u8,
        field: impl for<'a> Fn(&Entry<'a>) -> Field<'a> + 'static,
    ) -> Self {
        Self { title: title.into(), kind, weight, field: Box::new(field) }
    }

    fn of(title: impl Into<String>, kind: Kind, weight: u8, key: Key) -> Self {
        Self::new(title, kind, weight, move |entry| key.of(entry))
    }

    pub fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Money)
    }

    /// An order's cell, as people write it.
    pub fn readable(&self, entry: &Entry<'_>, plan: &Plan<'_>) -> String {
        match (self.field)(entry) {
            Field::Absent | Field::Truth(_) => String::new(),
            Field::Text(text) | Field::Word(text) => text.into(),
            Field::Number(amount) if self.kind == Kind::Money => words::money(amount, plan),
            Field::Number(number) => grouped(number),
            Field::Time(time) => time.readable(),
            Field::Date(day) => date_at(day).to_string(),
        }
    }
}

/// `title`, with the unit of the quantities.
pub(super) fn in_unit(title: &str, plan: &Plan<'_>) -> String {
    plan.clock.unit(plan.book).map_or(title.into(), |unit| format!("{title} ({})", printable(unit)))
}

pub(super) fn columns(plan: &Plan<'_>, list: List) -> Vec<Column> {
    let (book, labels, merit) = (plan.book, &plan.book.labels, plan.merit());
    let time = if plan.clock.calendar.is_some() { Kind::Clock } else { Kind::Number };
    let mut columns = vec![Column::of("Order", Kind::Name, 20, Key::Id)];

    if labels.customers.is_some() {
        let (place, weight) = if list == List::Broken { (0, 15) } else { (1, 7) };
        columns.insert(place, Column::of("Customer", Kind::Text, weight, Key::Customer));
    }
    if plan.has_lines && list == List::Schedule {
        columns.insert(0, Column::of("Line", Kind::Name, 16, Key::Line));
    }
    if labels.products.is_some() {
        let weight = if list == List::OneLine && has_setups(plan) { 9 } else { 4 };
        columns.push(Column::of("Product", Kind::Text, weight, Key::Product));
    }
    columns.push(Column::of(in_unit("Quantity", plan), Kind::Number, 10, Key::Quantity));
    if book.values.is_ok() {
        let title =
            book.currency.as_ref().map_or("Value".into(), |currency| format!("Value ({currency})"));
        let is_sought =
            merit.then.map_or(merit.objective, |then| then.objective) == Objective::Value;
        columns.push(Column::of(
            title,
            Kind::Money,
            if is_sought || list == List::Plain { 6 } else { 1 },
            Key::Value,
        ));
    }

    if book.demands.releases.is_some() && list != List::Broken {
        columns.push(Column::of("Release", time, 3, Key::Release));
    }

    let earliest = |title| {
        Column::new(title, time, 18, |entry| {
            let none = if entry.reason() == Some(Reason::NoLine) {
                Field::Absent
            } else {
                Field::Word("after 9999")
            };
            entry.earliest().map_or(none, |time| Field::Time(time.to_minute()))
        })
    };
    match list {
        List::Broken => {
            columns.extend([Column::of("Old date", time, 17, Key::Due), earliest("New date")])
        }
        List::Schedule | List::OneLine => {
            columns.extend(has_setups(plan).then(|| setup(plan)));
            columns.push(Column::new("Start", time, 13, |entry| to_minute(entry.start(), entry)));
            columns.push(Column::new("End", time, 14, |entry| to_minute(entry.end(), entry)));
            columns.push(Column::of("Due", time, 12, Key::Due));
            let weight = if plan.late().len() > 0 { 11 } else { 2 };
            columns.extend((plan.held > 0).then(|| {
                Column::new("Firm", Kind::Name, weight, |entry| {
                    promise(entry).map_or(Field::Absent, Field::Word)
                })
            }));
        }
        List::Rejected => columns.extend([
            Column::of("Due", time, 12, Key::Due),
            Column::new("Why", Kind::Name, 11, |entry| {
                entry.reason().map(words::reason).map_or(Field::Absent, Field::Word)
            }),
            Column::of(in_unit("Fits on time", plan), Kind::Number, 3, Key::Fits),
            earliest("Earliest"),
        ]),
        List::Plain => columns.push(Column::of("Due", time, 12, Key::Due)),
    }
    columns.extend(carried(plan));
    columns
}

pub(super) fn has_setups(plan: &Plan<'_>) -> bool {
    plan.is_sequenced() && plan.scheduled().any(|entry| entry.setup() > Some(Decimal::default()))
}

/// The set-up and the changeover before each order that has any, in whole minutes if the plan is dated.
fn setup(plan: &Plan<'_>) -> Column {
    let is_dated = plan.clock.calendar.is_some();
    Column::new(if is_dated { "Setup (min)" } else { "Setup" }, Kind::Number, 8, move |entry| {
        let shown =
            |time: Decimal| if is_dated { Decimal::new((time.units() + 59) / 60, 0) } else { time };
        entry
            .setup()
            .filter(|time| time.units() > 0)
            .map_or(Field::Absent, |time| Field::Number(shown(time)))
    })
}

/// A carried column that is called as one of ours is told from it.
pub(super) fn carried(plan: &Plan<'_>) -> impl Iterator<Item = Column> {
    const OURS: [&str; 8] =
        ["order", "quantity", "start", "end", "due", "why", "line", "row in the book"];
    plan.book.labels.carried.iter().enumerate().map(|(at, (header, _))| {
        let is_ours = OURS.iter().any(|ours| {
            header.split(" (").next().is_some_and(|name| name.eq_ignore_ascii_case(ours))
        });
        let title = format!("{}{}", printable(header), if is_ours { " (book)" } else { "" });
        Column::new(title, Kind::Text, 5, move |entry| {
            entry.carried().nth(at).map_or(Field::Absent, |(_, text)| Field::Text(text))
        })
    })
}

/// A time of an order's run at the next whole minute, unless that would make it look late.
fn to_minute(time: Option<Time>, entry: &Entry<'_>) -> Field<'static> {
    let is_in_time = |time: &Time| entry.is_late() || time.figure() <= entry.deadline();
    time.map_or(Field::Absent, |time| {
        Field::Time(Some(time.to_minute()).filter(is_in_time).unwrap_or(time))
    })
}

/// Why an order that runs had to.
pub(super) fn promise(entry: &Entry<'_>) -> Option<&'static str> {
    match entry.standing() {
        _ if entry.is_late() => Some("late"),
        Standing::Open | Standing::Dropped => None,
        Standing::Firm => Some("firm"),
        Standing::Kept => Some("kept"),
        Standing::Taken => Some("taken"),
        Standing::Running => Some("running"),
        Standing::Together => Some("group"),
    }
}
