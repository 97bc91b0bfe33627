//! Warns of a column that is not used, where its cells show that it would change the plan.

use crate::book::layout::{Layout, Source};
use crate::book::role::Role;
use crate::book::rows::status::{Status, Statuses, heads_marks, is_real_date};
use crate::book::rows::{Column, Rows};
use crate::book::typing::{may_be_date, priority, readings};
use crate::notation::stamp::DAY;
use crate::notation::terms::Grace;
use crate::notation::text::{count, quoted};
use crate::notation::vocabulary::mark;
use crate::notation::{Choice, Decimal, Notes, Part, date, phrase};
use crate::settings::Setting;

/// `quantities` has one for each entry that is an order.
pub(crate) fn warn(
    rows: &Rows,
    layout: &Layout,
    quantities: impl Iterator<Item = Option<Decimal>> + Clone,
    notes: &mut Notes,
) {
    // A test that leaves out no row may well be misspelt, and settles nothing.
    let is_tested = |column: &Column| {
        layout.filter.columns().any(|at| at == column.place) && rows.passed_over.len() > 0
    };
    for column in
        rows.columns.iter().filter(|column| column.source == Source::Watched && !is_tested(column))
    {
        let cells = column
            .texts
            .iter()
            .zip(quantities.clone())
            .filter_map(|(text, quantity)| Some((text, quantity?)));
        let Some(finding) = examine(rows, column, cells) else { continue };
        let finding = format!("Column {} is not used, but {finding}.", quoted(&column.header));
        let at = column.place;
        let Some((setting, purpose)) = remedy(column.role) else {
            // No setting names a column of due times.
            let advice =
                phrase!("Join it to the due dates, or " pass "the earliest as " DueTime ".");
            let warning = notes.warn(finding, advice).at_column(at);
            warning.offer("Give the earliest time", Setting::DueTime, Choice::Ask);
            continue;
        };
        let given = Part::Given(setting, layout.header.argument(at));
        let advice = phrase!(Pass {given} " to " {purpose.to_lowercase()} ".");
        notes.warn(finding, advice).at_column(at).offer(purpose, setting, Choice::Column(at));
    }
}

/// The setting that would put a column watched for `role` to use, and what that would do.
fn remedy(role: Role) -> Option<(Setting, &'static str)> {
    Some(match role {
        Role::Status => (Setting::Status, "Leave those out"),
        Role::Made => (Setting::Made, "Take that off the quantity"),
        Role::Open => (Setting::Quantity, "Plan what is still open"),
        Role::Promised => (Setting::Firm, "Keep those promises"),
        Role::Ready => (Setting::Release, "Wait for that"),
        Role::Duration => (Setting::Duration, "Take that time in place of the rate"),
        Role::Grace => (Setting::GraceColumn, "Allow that"),
        Role::LateCost => (Setting::LateCostColumn, "Count that cost"),
        Role::LeadTime => (Setting::LeadTimeColumn, "Leave that time after the line"),
        Role::MinLot => (Setting::MinLotColumn, "Make orders in parts"),
        Role::MinShare => (Setting::MinShareColumn, "Accept orders short"),
        Role::Priority => (Setting::Priority, "Accept orders by it"),
        _ => return None,
    })
}

/// Whether a cell may hold some grace, cost or time, other than none.
fn is_some_term(text: &&str) -> bool {
    text.contains(|letter: char| ('1'..='9').contains(&letter))
        || Grace::parse(text) == Some(Grace::Any)
}

/// What a column says that matters, if anything. `cells` has each order's text and quantity.
fn examine<'a>(
    rows: &Rows,
    column: &Column,
    cells: impl Iterator<Item = (&'a str, Decimal)> + Clone,
) -> Option<String> {
    let mut texts = cells.clone().map(|(text, _)| text);
    // Eight digits may be a date such as 20270301, and no amount.
    let figures = cells.filter(|(text, _)| text.len() != 8 || !is_real_date(text));
    match column.role {
        Role::Status => examine_statuses(&column.header, texts),
        Role::Made => {
            let is_begun = |text: &str| readings(text).any(|made| made > Decimal::default());
            let orders = counted(figures.filter(|(text, _)| is_begun(text)))?;
            Some(format!("shows that some of {orders} is already made"))
        }
        Role::Open => {
            let differs = |&(text, quantity): &(&str, Decimal)| {
                readings(text).next().is_some() && readings(text).all(|open| open != quantity)
            };
            let orders = counted(figures.filter(differs))?;
            Some(format!("differs from the quantity of {orders}"))
        }
        Role::Promised if texts.clone().all(|text| mark(text).is_some()) => {
            let orders = counted(texts.filter(|text| mark(text) == Some(true)))?;
            Some(format!("marks {orders}"))
        }
        Role::Ready => {
            let first_due = rows.dues().texts.iter().next();
            let is_plain =
                first_due.is_some_and(|due| !may_be_date(due) && readings(due).next().is_some());
            let is_release = |text: &&str| {
                may_be_date(text)
                    || is_plain && readings(text).any(|time| time > Decimal::default())
            };
            let orders = counted(texts.filter(is_release))?;
            Some(format!("may say when {orders} can start"))
        }
        Role::Duration => {
            let orders = counted(texts.filter(is_some_term))?;
            Some(format!("may be the running time of {orders}"))
        }
        Role::Grace => {
            let orders = counted(texts.filter(is_some_term))?;
            Some(format!("may say how late {orders} can be"))
        }
        Role::LateCost => {
            let orders = counted(texts.filter(is_some_term))?;
            Some(format!("may say what it costs for {orders} to be late"))
        }
        Role::LeadTime => {
            let orders = counted(texts.filter(is_some_term))?;
            Some(format!("may say how long {orders} can take after the line"))
        }
        Role::MinLot => {
            let holds_two_lots = |&(text, quantity): &(&str, Decimal)| {
                readings(text)
                    .any(|lot| lot.units() > 0 && lot.times(2).is_some_and(|two| two <= quantity))
            };
            let orders = counted(figures.filter(holds_two_lots))?;
            Some(format!("may let {orders} be made in parts"))
        }
        Role::MinShare => {
            let is_less = |text: &&str| is_some_term(text) && !text.starts_with("100");
            let orders = counted(texts.filter(is_less))?;
            Some(format!("may let {orders} be short"))
        }
        Role::Priority => {
            let first = texts.clone().find_map(priority)?;
            let differ = texts.any(|text| priority(text) != Some(first));
            differ.then(|| "puts some orders before others".into())
        }
        Role::Time => {
            let orders =
                counted(texts.filter_map(date::parse_time).filter(|time| time % DAY != 0))?;
            Some(format!("gives a time for {orders}"))
        }
        _ => None,
    }
}

fn examine_statuses<'a>(
    header: &str,
    texts: impl Iterator<Item = &'a str> + Clone,
) -> Option<String> {
    // Under "Delivered", a 1 among other numbers is a quantity.
    let is_number =
        |text: &str| mark(text).is_none() && !is_real_date(text) && readings(text).next().is_some();
    if heads_marks(header) && texts.clone().any(is_number) {
        return None;
    }
    let mut statuses = Statuses::new(header);
    let ended = counted(texts.filter(|text| statuses.add(text) != Status::Open))?;
    let tallies = [Status::Finished, Status::Doubtful].map(|status| statuses.tally(status));
    let listed: Vec<String> =
        tallies.iter().filter(|tally| tally.total > 0).map(|tally| tally.describe()).collect();
    Some(format!("shows {ended} as finished or cancelled: {}", listed.join(", ")))
}

/// "3 orders", or `None` if there are none.
fn counted(orders: impl Iterator) -> Option<String> {
    let found = orders.count();
    (found > 0).then(|| count(found, "order"))
}
