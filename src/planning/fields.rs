//! The one table of what an output can say about an order. CSV, JSON, frames, tables and the workbook
//! are written from it, and a kept plan is read by it.

use super::decisions::Standing;
use super::model::Measure;
use super::{Entry, Plan, Time};
use crate::notation::Decimal;

/// What a field holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// An id or one of our words, which is never broken across lines.
    Name,
    /// Users' text.
    Text,
    Number,
    Money,
    /// A time on the plant's clock, or a number in a plain book.
    Time,
    Date,
    Truth,
}

/// One order's field.
#[derive(Clone, Copy)]
pub(crate) enum Value<'a> {
    Absent,
    /// Users' text.
    Text(&'a str),
    /// One of our own words.
    Word(&'static str),
    Number(Decimal),
    Time(Time),
    /// A day, by its first second on the wall clock.
    Date(i64),
    Truth(bool),
}

macro_rules! fields {
    (|$plan:ident, $entry:ident| $($field:ident: $name:literal, $title:literal, $kind:ident, $is_there:expr, $value:expr;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Field { $($field),* }

        impl Field {
            /// Those that a plan's CSV and JSON have.
            pub fn of_plan($plan: &Plan<'_>) -> Vec<Self> {
                [$((Self::$field, $is_there)),*].into_iter().filter_map(|(field, is_there)| is_there.then_some(field)).collect()
            }

            /// What programs call it.
            pub fn name(self) -> &'static str {
                match self { $(Self::$field => $name),* }
            }

            /// What people call it.
            pub fn title(self) -> &'static str {
                match self { $(Self::$field => $title),* }
            }

            pub fn kind(self) -> Kind {
                match self { $(Self::$field => Kind::$kind),* }
            }

            #[inline(always)]
            pub fn of<'a>(self, $entry: &Entry<'a>) -> Value<'a> {
                match self { $(Self::$field => $value),* }.unwrap_or(Value::Absent)
            }
        }
    };
}

// Scripts may count columns, so a field that an earlier release would not have given comes last.
fields! {
    |plan, entry|
    Id: "id", "Order", Name, true, Some(Value::Text(entry.id()));
    Row: "row", "Row in the book", Number, true, Some(Value::Number(entry.row().into()));
    Status: "status", "Status", Name, true, Some(Value::Word(status(entry)));
    Quantity: "quantity", "Quantity", Number, true, Some(Value::Number(entry.quantity()));
    Due: "due", "Due", Time, true, Some(Value::Time(entry.due()));
    Start: "start", "Start", Time, true, entry.start().map(Value::Time);
    End: "end", "End", Time, true, entry.end().map(Value::Time);
    Reason: "reason", "Why", Name, true, entry.reason().map(|reason| Value::Word(reason.name()));
    Fits: "fits", "Fits on time", Number, true, entry.fits().map(Value::Number);
    Offer: "offer", "Offer", Time, true, entry.offer().map(Value::Time);
    Customer: "customer", "Customer", Text, has_released_customers(plan), entry.customer().map(Value::Text);
    // An open order is not firm, which spares most a look into the book.
    Firm: "firm", "Firm", Truth, plan.book().firm.is_some(), Some(Value::Truth(entry.standing() != Standing::Open && entry.is_firm()));
    Value: "value", "Value", Money, plan.book().values.is_ok(), entry.value().map(Value::Number);
    NewCustomer: "customer", "Customer", Text, plan.book().labels.has_new_customers, entry.customer().map(Value::Text);
    Product: "product", "Product", Text, plan.book().labels.products.is_some(), entry.product().map(Value::Text);
    Earliest: "earliest", "Earliest", Time, true, entry.earliest().map(Value::Time);
    DueDate: "due_date", "Due date", Date, plan.is_dated(), entry.due_date().map(Value::Date);
    PreviousEnd: "previous_end", "Previous end", Time, plan.changes().is_some(), entry.previous_end().map(Value::Time);
    Line: "line", "Line", Name, plan.has_lines(), entry.line().map(Value::Text);
    Release: "release", "Release", Time, plan.book().demands.releases.is_some(), entry.release().map(Value::Time);
    Setup: "setup", "Setup", Number, plan.has_lines() || plan.model.measure == Measure::Time, entry.setup().map(Value::Number);
    Frozen: "frozen", "Frozen", Truth, plan.decisions.has_window, Some(Value::Truth(entry.is_frozen()));

    LateBy: "late_by", "Late by", Number, plan.model.has_grace() || plan.late().len() > 0, entry.late_by().map(Value::Number);
    LateCost: "late_cost", "Late cost", Money, plan.model.has_late_costs(), entry.late_cost().map(Value::Number);
    // With these a kept plan shows whether the terms have changed.
    Deadline: "deadline", "End of grace", Time, plan.model.has_grace(), entry.deadline().map(Value::Time);
    LateRate: "late_rate", "Cost of a day late", Number, plan.model.has_late_costs(), entry.late_rate().map(Value::Number);
    Priority: "priority", "Priority class", Text, plan.model.priorities() > 0, entry.priority().map(Value::Text);
    AcceptedQuantity: "accepted_quantity", "Cut short to", Number, plan.short().next().is_some(), entry.accepted_quantity().map(Value::Number);
    // Where each part has a row, its quantity and its value are its own.
    Part: "part", "Part no.", Number, plan.has_parts(), entry.part().map(|part| Value::Number((part as u64).into()));
    OrderQuantity: "order_quantity", "Part of", Number, plan.has_parts(), entry.part().map(|_| Value::Number(entry.whole().quantity()));
    // People see where a resequenced order has come from.
    PreviousLine: "previous_line", "Was on", Name, false, entry.previous_line().map(Value::Text);
    PreviousStart: "previous_start", "Was to start", Time, false, entry.previous_start().map(Value::Time);

    // The workbook shows ends at the next whole minute and with no offset, and hides these beside them.
    ExactEnd: "exact_end", "Exact end", Time, false, entry.end().filter(|&end| end != end.to_minute()).map(Value::Time);
    EndOffset: "end_offset", "Seconds ahead of UTC", Number, false, entry.offset_in_repeated_hour().map(|offset| Value::Number(Decimal::new(offset, 0)));
}

impl Field {
    /// Those by which a kept plan is read, so that no carried column may be called as they are.
    pub const KEPT: [Self; 17] = [
        Self::Id,
        Self::Row,
        Self::Quantity,
        Self::Due,
        Self::Start,
        Self::End,
        Self::Line,
        Self::Reason,
        Self::ExactEnd,
        Self::EndOffset,
        Self::Earliest,
        Self::Deadline,
        Self::LateRate,
        Self::Priority,
        Self::Part,
        Self::OrderQuantity,
        Self::AcceptedQuantity,
    ];
}

/// What follows the header of a carried column that would be taken for one of ours.
pub(crate) const CARRIED: &str = " (book)";

/// Whether a `header` has this `name`, with or without a unit.
pub(crate) fn is_called(header: &str, name: &str) -> bool {
    header.split(" (").next().is_some_and(|own| own.eq_ignore_ascii_case(name))
}

fn status(entry: &Entry<'_>) -> &'static str {
    if entry.is_accepted() {
        "accepted"
    } else if entry.is_late() {
        "late"
    } else {
        "rejected"
    }
}

fn has_released_customers(plan: &Plan<'_>) -> bool {
    let labels = &plan.book().labels;
    labels.customers.is_some() && !labels.has_new_customers
}
