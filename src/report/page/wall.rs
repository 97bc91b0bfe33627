//! The chart that a plant hangs on its wall: a row for each day, with the orders along it.

use std::collections::HashMap;
use std::ops::Range;

use maud::{Markup, html};

use super::axis::{left, span};
use super::days::Days;
use super::shown;
use crate::planning::{Entry, Plan};
use crate::report::{columns, names, words};

/// The largest products have a colour each, and the others share one.
const COLOURS: usize = 9;
/// Orders share a bar once there would be about this many, or a bar would be narrower than the least.
const MOST_BARS: f64 = 4000.0;
const MOST_BYTES: usize = 1_500_000;
const LEAST_PERCENT: f64 = 0.4;

/// What one line makes.
struct Lane<'a> {
    /// Those that take any time, as they run.
    orders: Vec<Entry<'a>>,
    times: Vec<Range<f64>>,
    /// The set-ups and changeovers.
    setups: Vec<Range<f64>>,
    /// The work on orders that are already due.
    overdue: Vec<Range<f64>>,
}

/// A lane on one day.
struct Row {
    /// The working time, in percent.
    open: Vec<Range<f64>>,
    setups: Vec<Range<f64>>,
    bars: Vec<Bar>,
    overdue: Vec<Range<f64>>,
}

/// A run of a lane's orders, within one stretch of working time.
struct Bar {
    orders: Range<usize>,
    percent: Range<f64>,
}

/// The products with a colour, the largest first.
struct Colours<'a> {
    products: Vec<&'a str>,
    has_others: bool,
}

/// Long texts may make it too large for the page, and then more orders share a bar.
pub(super) fn chart(plan: &Plan<'_>) -> Markup {
    let mut charts = (0..8).map(|halvings| with_bars(plan, MOST_BARS / f64::from(1 << halvings)));
    charts.find(|chart| chart.0.len() <= MOST_BYTES).unwrap_or_default()
}

fn with_bars(plan: &Plan<'_>, most: f64) -> Markup {
    let lanes: Vec<Lane<'_>> =
        plan.model.lines.iter().map(|line| Lane::new(plan.on_line(line))).collect();
    let Some([_, end]) = plan.work() else { return html! {} };
    let calendars = plan.model.lines.iter().filter_map(|line| line.calendar.as_ref()).collect();
    let most_orders = lanes.iter().map(|lane| lane.orders.len()).max().unwrap_or(0);
    let days = Days::new(calendars, end.instant().to_f64(), most_orders);
    let least = (100.0 * (days.rows.len() * lanes.len()) as f64 / most).max(LEAST_PERCENT);
    let colours = Colours::new(plan);

    let row = |start: f64, line: usize| {
        lanes[line].row(&days.open(start, line), least, |time| days.place(start, time))
    };
    let rows: Vec<Vec<Row>> = days
        .rows
        .iter()
        .map(|&(_, start)| (0..lanes.len()).map(|line| row(start, line)).collect())
        .collect();
    let is_shared = rows.iter().flatten().flat_map(|row| &row.bars).any(|bar| bar.orders.len() > 1);
    let ticks = html! {
        div.ticks aria-hidden="true" { @for (at, label) in &days.ticks { span style=(left(*at)) { (label) } } }
    };
    html! {
        section #schedule {
            h2 { "When each order runs" }
            p.caption {
                "A row for each " (days.unit) @if lanes.len() > 1 { " and line" } ". "
                @if is_shared { "Orders that are too short to draw share a bar, in the colour of the longest. " }
                @if !days.shows_stops { "Stops of the line are not drawn. " }
                span.on-screen { "Point at a bar, or tab to it, for its details." }
            }
            (legend(&colours, plan))
            div.wall.lines[lanes.len() > 1] {
                (ticks)
                @for ((label, _), rows) in days.rows.iter().zip(&rows) {
                    (day(label, rows, &lanes, &colours, plan))
                }
                @if rows.len() * lanes.len() > 12 { (ticks) }
            }
        }
    }
}

fn legend(colours: &Colours<'_>, plan: &Plan<'_>) -> Markup {
    html! {
        ul.legend {
            @for (colour, product) in colours.products.iter().enumerate() {
                li { i.swatch.{ "c" (colour) } {} (shown(product)) }
            }
            @if colours.has_others { li { i.swatch.other {} "other products" } }
            @if plan.held > plan.late().len() { li { i.swatch.firm {} "promised" } }
            @if plan.late().len() > 0 { li { i.swatch.late {} "late" } }
            @if plan.late().len() + plan.in_grace().len() > 0 { li { i.swatch.overdue {} "made after it is due" } }
            @if plan.has_parts() { li { i.swatch.part {} "one of an order's parts" } }
            @if columns::has_setups(plan) { li { i.swatch.setup {} "set-up or changeover" } }
            @if plan.is_dated() { li { i.swatch.closed {} "line closed" } }
        }
    }
}

/// A row for each line. A day on which none works takes one thin row.
fn day(
    label: &str,
    rows: &[Row],
    lanes: &[Lane<'_>],
    colours: &Colours<'_>,
    plan: &Plan<'_>,
) -> Markup {
    let is_idle = rows.iter().all(|row| row.open.is_empty());
    let rows = if is_idle { &rows[..1] } else { rows };
    html! {
        @for (at, Row { open, setups, bars, overdue }) in rows.iter().enumerate() {
            div.day.idle[open.is_empty()].first[at == 0] {
                span.label {
                    @if at == 0 { (label) }
                    @if lanes.len() > 1 && !is_idle { em { (names::line_name(&plan.model.lines[at], plan)) } }
                }
                div.track.closed {
                    @for open in open { i.open style=(span(open.start, open.end)) {} }
                    @for setup in setups { i.setup style=(span(setup.start, setup.end)) {} }
                    @for bar in bars { (lanes[at].draw(bar, colours, plan)) }
                    @for part in overdue { i.overdue style=(span(part.start, part.end)) {} }
                }
            }
        }
    }
}

impl<'a> Lane<'a> {
    fn new(orders: impl Iterator<Item = Entry<'a>> + Clone) -> Self {
        let setups = orders.clone().filter_map(|order| order.setup_times());
        let setups =
            setups.map(|[start, end]| start.instant().to_f64()..end.instant().to_f64()).collect();
        let timed = orders.filter_map(|order| {
            Some((order, order.start()?.instant().to_f64()..order.end()?.instant().to_f64()))
        });
        let (orders, times): (Vec<Entry<'a>>, Vec<Range<f64>>) =
            timed.filter(|(_, time)| !time.is_empty()).unzip();
        let late = orders.iter().zip(&times).filter(|(order, _)| order.late_by().is_some());
        let overdue = late
            .map(|(order, time)| order.due_instant().to_f64().max(time.start)..time.end)
            .collect();
        Self { orders, times, setups, overdue }
    }

    /// What is drawn in the `open` stretches of one day. `place` turns time into percent, and no
    /// detail is much finer than the `least` percent.
    fn row(
        &self,
        open: &[Range<f64>],
        least: f64,
        place: impl Fn(&Range<f64>) -> Range<f64> + Copy,
    ) -> Row {
        let placed = |times: &[Range<f64>]| -> Vec<Range<f64>> {
            open.iter().flat_map(|open| within(times, open)).map(|(_, time)| place(&time)).collect()
        };
        let bars = open.iter().flat_map(|open| self.bars(open, least, place)).collect();
        let mut setups = placed(&self.setups);
        setups.retain(|percent| percent.end - percent.start >= least / 2.0);
        let mut overdue = placed(&self.overdue);
        overdue.dedup_by(|next, last| {
            let is_joined = next.start - last.end < least;
            if is_joined {
                last.end = next.end;
            }
            is_joined
        });
        Row { open: open.iter().map(place).collect(), setups, bars, overdue }
    }

    /// The bars in a stretch of working time. One that is under the `least` percent takes in the next
    /// order, unless that is wide enough itself.
    fn bars(
        &self,
        open: &Range<f64>,
        least: f64,
        place: impl Fn(&Range<f64>) -> Range<f64>,
    ) -> Vec<Bar> {
        let mut bars: Vec<Bar> = Vec::new();
        for (at, time) in within(&self.times, open) {
            let percent = place(&time);
            match bars.last_mut() {
                Some(last)
                    if percent.start - last.percent.start < least
                        && percent.end - percent.start < least =>
                {
                    last.orders.end = at + 1;
                    last.percent.end = percent.end;
                }
                _ => bars.push(Bar { orders: at..at + 1, percent }),
            }
        }
        bars
    }

    fn draw(&self, bar: &Bar, colours: &Colours<'_>, plan: &Plan<'_>) -> Markup {
        // Positive floats sort as their bits do.
        let length = |&at: &usize| (self.times[at].end - self.times[at].start).to_bits();
        let longest = &self.orders[bar.orders.clone().max_by_key(length).unwrap_or_default()];
        let orders = &self.orders[bar.orders.clone()];
        let is_late = orders.iter().any(Entry::is_late);
        let is_firm = !is_late && orders.iter().all(|order| columns::promise(order).is_some());
        html! {
            div.bar.(colours.class(longest)).firm[is_firm].late[is_late].part[longest.part().is_some()].on-right[bar.percent.start > 50.0]
                tabindex=[(orders.len() == 1).then_some(0)]
                style=(span(bar.percent.start, bar.percent.end))
                data-details=(details(orders, plan)) {
                @if let [order] = orders { span { b { (shown(order.id())) @if let Some(part) = order.part() { " " (part) "/" (order.whole().parts().len()) } } } }
            }
        }
    }
}

/// Those of the sorted `times` that meet a stretch of working time, numbered and cut to it.
fn within(times: &[Range<f64>], open: &Range<f64>) -> impl Iterator<Item = (usize, Range<f64>)> {
    let first = times.partition_point(|time| time.end <= open.start);
    let meeting = (first..).zip(&times[first..]).take_while(|(_, time)| time.start < open.end);
    meeting.map(|(at, time)| (at, time.start.max(open.start)..time.end.min(open.end)))
}

fn details(orders: &[Entry<'_>], plan: &Plan<'_>) -> String {
    let (first, last) = (&orders[0], &orders[orders.len() - 1]);
    let [start, end] = [first.start(), last.end()]
        .map(|time| time.map(|time| time.to_minute().readable()).unwrap_or_default());
    let totals = plan.totals(orders.iter().copied());
    if orders.len() > 1 {
        return format!(
            "{} to {}\n{}\n{start} to {end}",
            shown(first.id()),
            shown(last.id()),
            words::totals(totals, plan)
        );
    }
    let names: Vec<String> = [Some(first.id()), first.customer(), first.product()]
        .into_iter()
        .flatten()
        .map(shown)
        .collect();
    let promise = columns::promise(first).map(|promise| format!(", {promise}")).unwrap_or_default();
    let mut quantity = plan.model.describe(totals.quantity);
    let whole = first.whole();
    if totals.quantity != whole.quantity() {
        quantity += &format!(" of {}", plan.model.describe(whole.quantity()));
    }
    if let Some(part) = first.part() {
        quantity += &format!(", part {part} of {}", whole.parts().len());
    }
    format!(
        "{}\n{quantity}, due {}{promise}\n{start} to {end}",
        names.join(" · "),
        first.due().readable()
    )
}

impl<'a> Colours<'a> {
    fn new(plan: &'a Plan<'_>) -> Self {
        let mut quantities: HashMap<&str, i128> = HashMap::new();
        for order in plan.scheduled() {
            if let Some(product) = order.product() {
                *quantities.entry(product).or_default() += order.quantity().units();
            }
        }
        let mut products: Vec<(&str, i128)> = quantities.into_iter().collect();
        let all = products.len();
        products.retain(|(product, _)| !product.is_empty());
        products.sort_by_key(|&(product, quantity)| (-quantity, product));
        products.truncate(COLOURS);
        Self {
            has_others: products.len() < all,
            products: products.into_iter().map(|(product, _)| product).collect(),
        }
    }

    fn class(&self, order: &Entry<'_>) -> String {
        let Some(product) = order.product() else { return "c0".into() };
        self.products
            .iter()
            .position(|&known| known == product)
            .map_or("other".into(), |colour| format!("c{colour}"))
    }
}
