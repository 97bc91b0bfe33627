//! The lists of orders that people see, the same in the table, the workbook and the page.

use super::{names, words};
use crate::notation::Decimal;
use crate::notation::stamp::date_at;
use crate::notation::text::{grouped, printable};
use crate::planning::fields::{CARRIED, Field, Kind, Value, is_called};
use crate::planning::model::LineModel;
use crate::planning::{Entry, Objective, Plan, Reason, Standing};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum List {
    /// The promises that break.
    Broken,
    /// The accepted orders that use their grace.
    InGrace,
    /// The accepted and the late orders.
    Schedule,
    /// The same under the name of their line.
    OneLine,
    Rejected,
    /// The orders that have changed their places since the kept plan.
    Moved,
    /// Any orders, by what the book says of them.
    Plain,
}

type Getter = Box<dyn for<'a> Fn(&Entry<'a>) -> Value<'a>>;

pub(super) struct Column {
    /// The field that it shows, perhaps rounded or in other words. A carried column has none.
    pub field: Option<Field>,
    pub title: String,
    pub kind: Kind,
    /// Where room is short, the column with the least is left out first.
    pub weight: u8,
    pub value: Getter,
}

impl Column {
    pub fn new(field: Field, weight: u8, plan: &Plan<'_>) -> Self {
        let title = match (field, &plan.book().currency) {
            (Field::Quantity | Field::Fits | Field::OrderQuantity | Field::AcceptedQuantity, _) => {
                in_unit(field.title(), plan)
            }
            (Field::LateBy, _) if plan.is_dated() => format!("{} (days)", field.title()),
            (Field::Value | Field::LateCost, Some(currency)) => {
                format!("{} ({currency})", field.title())
            }
            (Field::Setup, _) if plan.is_dated() => format!("{} (min)", field.title()),
            _ => field.title().into(),
        };
        let kind = match field.kind() {
            Kind::Time if !plan.is_dated() => Kind::Number,
            Kind::Truth => Kind::Name,
            kind => kind,
        };
        let is_dated = plan.is_dated();
        let value: Getter = Box::new(move |entry| shown(field, entry, is_dated));
        Self { field: Some(field), title, kind, weight, value }
    }

    pub fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Money)
    }

    /// An order's cell, as people write it.
    pub fn readable(&self, entry: &Entry<'_>, plan: &Plan<'_>) -> String {
        match (self.value)(entry) {
            Value::Absent | Value::Truth(_) => String::new(),
            Value::Text(text) | Value::Word(text) => text.into(),
            Value::Number(amount) if self.kind == Kind::Money => names::money(amount, plan),
            Value::Number(number) => grouped(number),
            Value::Time(time) => time.readable(),
            Value::Date(day) => date_at(day).to_string(),
        }
    }
}

/// A field as people are shown it: in words, at whole minutes, and with values that add up to the plan's.
fn shown<'a>(field: Field, entry: &Entry<'a>, is_dated: bool) -> Value<'a> {
    match (field, field.of(entry)) {
        (Field::Start | Field::End, Value::Time(time)) => {
            // An order that is on time keeps its seconds, if rounding would put it past its due date.
            let looks_late = entry.late_by().is_none()
                && !entry.is_late()
                && time.to_minute().instant() > entry.due_instant();
            Value::Time(if looks_late { time } else { time.to_minute() })
        }
        (Field::Earliest | Field::PreviousStart | Field::PreviousEnd, Value::Time(time)) => {
            Value::Time(time.to_minute())
        }
        (Field::Earliest, _) if entry.starts_too_early_for_any_date() => Value::Word("none"),
        (Field::Earliest, _) if entry.reason() != Some(Reason::NoLine) => Value::Word("after 9999"),
        (Field::LateBy, Value::Number(seconds)) if is_dated => Value::Number(words::days(seconds)),
        (Field::Setup, Value::Number(time)) if time.units() == 0 => Value::Absent,
        (Field::Setup, Value::Number(time)) if is_dated => {
            Value::Number(Decimal::new((time.units() + 59) / 60, 0))
        }
        (Field::Value, _) => entry.earned().map_or(Value::Absent, Value::Number),
        (Field::Reason, _) => entry.reason().map(words::reason).map_or(Value::Absent, Value::Word),
        (Field::Firm, _) => promise(entry).map_or(Value::Absent, Value::Word),
        (_, value) => value,
    }
}

/// `title`, with the unit of the quantities.
pub(super) fn in_unit(title: &str, plan: &Plan<'_>) -> String {
    plan.model.unit().map_or(title.into(), |unit| format!("{title} ({})", printable(unit)))
}

pub(super) fn columns(plan: &Plan<'_>, list: List) -> Vec<Column> {
    let (book, merit) = (plan.book(), plan.merit());
    let is_schedule = matches!(list, List::Schedule | List::OneLine);
    let has_customers = book.labels.customers.is_some();
    let has_setups = is_schedule && has_setups(plan);
    let is_by_value = merit.then.map_or(merit.objective, |then| then.objective) == Objective::Value;
    let is_to_tell = matches!(list, List::Broken | List::InGrace);
    let has_parts = plan.has_parts() && (is_schedule || list == List::Moved);
    // Each field, whether it is shown, and its weight.
    let fields = [
        (Field::Line, plan.has_lines() && list == List::Schedule, 16),
        (Field::Customer, has_customers && is_to_tell, 15),
        (Field::Id, true, 20),
        (Field::Part, has_parts, 19),
        (Field::Customer, has_customers && !is_to_tell, 7),
        (Field::Priority, !plan.priorities().is_empty() && list != List::Moved, 6),
        (
            Field::Product,
            book.labels.products.is_some(),
            if list == List::OneLine && has_setups { 9 } else { 4 },
        ),
        (Field::Quantity, true, 10),
        (Field::OrderQuantity, has_parts, 5),
        (Field::AcceptedQuantity, list != List::Rejected && plan.short().next().is_some(), 10),
        (Field::Value, book.values.is_ok(), if is_by_value || list == List::Plain { 6 } else { 1 }),
        (Field::Release, book.demands.releases.is_some() && !is_to_tell && list != List::Moved, 3),
        (Field::Setup, has_setups, 8),
        (Field::PreviousLine, plan.has_lines() && list == List::Moved, 15),
        (Field::PreviousStart, list == List::Moved, 14),
        (Field::Line, plan.has_lines() && list == List::Moved, 16),
        (Field::Start, is_schedule || list == List::Moved, 13),
        (Field::End, is_schedule, 14),
        (Field::Due, true, if is_to_tell { 17 } else { 12 }),
        (Field::LateBy, is_schedule && plan.in_grace().len() > 0, 11),
        (Field::Firm, is_schedule && plan.held > 0, if plan.late().len() > 0 { 11 } else { 2 }),
        (Field::Reason, list == List::Rejected, 11),
        (Field::Fits, list == List::Rejected, 3),
        (Field::PreviousEnd, list == List::InGrace && plan.changes().is_some(), 14),
        (Field::Earliest, is_to_tell || list == List::Rejected, 18),
        (Field::LateBy, is_to_tell, 16),
        (Field::LateCost, is_to_tell && plan.model.has_late_costs(), 9),
    ];
    let mut columns = Vec::new();
    for (field, is_shown, weight) in fields {
        if is_shown {
            let mut column = Column::new(field, weight, plan);
            if let Some(title) = title_in(list, field) {
                column.title = title.into();
            }
            columns.push(column);
        }
    }
    columns.extend(carried(plan));
    columns
}

/// The title that a field has in one list, in place of its usual one.
fn title_in(list: List, field: Field) -> Option<&'static str> {
    match (list, field) {
        (List::Broken, Field::Due) => Some("Old date"),
        (List::Broken | List::InGrace, Field::Earliest) => Some("New date"),
        (List::Moved, Field::Line) => Some("Now on"),
        (List::Moved, Field::Start) => Some("Now starts"),
        _ => None,
    }
}

pub(super) fn has_setups(plan: &Plan<'_>) -> bool {
    let can_have =
        |line: &LineModel| line.changes.setup > 0 || line.changes.changeovers.longest > 0;
    plan.model.lines.iter().any(can_have)
        && plan.scheduled().any(|entry| entry.setup() > Some(Decimal::default()))
}

/// A carried column with the title of one of the plan's own gets a suffix.
fn carried(plan: &Plan<'_>) -> impl Iterator<Item = Column> {
    plan.book().labels.carried.iter().enumerate().map(|(at, (header, _))| {
        let is_ours = Field::KEPT.iter().any(|field| is_called(header, field.title()));
        let title = format!("{}{}", printable(header), if is_ours { CARRIED } else { "" });
        let value: Getter = Box::new(move |entry| {
            entry.carried().nth(at).map_or(Value::Absent, |(_, text)| Value::Text(text))
        });
        Column { field: None, title, kind: Kind::Text, weight: 5, value }
    })
}

/// Why an order that runs had to.
pub(super) fn promise(entry: &Entry<'_>) -> Option<&'static str> {
    if entry.is_late() {
        return Some("late");
    }
    if entry.is_frozen() {
        return Some("frozen");
    }
    match entry.standing() {
        Standing::Open | Standing::Dropped | Standing::DroppedTogether => None,
        Standing::Firm => Some("firm"),
        Standing::Kept => Some("kept"),
        Standing::Taken => Some("taken"),
        Standing::Running => Some("running"),
        Standing::Together => Some("group"),
    }
}
