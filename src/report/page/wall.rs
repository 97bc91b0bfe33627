//! The chart that a plant hangs on its wall: a row for each day, with the orders along it.

use std::collections::HashMap;
use std::ops::Range;

use maud::{Markup, html};

use super::axis::{left, span};
use super::days::Days;
use super::shown;
use crate::planning::{Entry, Plan, Totals};
use crate::report::{columns, words};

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
}

/// A lane on one day.
struct Row {
    label: String,
    /// The working time, in percent.
    open: Vec<Range<f64>>,
    bars: Vec<Bar>,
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
    let lane = Lane::new(plan.scheduled());
    let Some(end) = lane.times.last().map(|last| last.end) else { return html! {} };
    let days = Days::new(plan.clock.calendar.as_ref(), end, lane.orders.len());
    let least = (100.0 * days.rows.len() as f64 / most).max(LEAST_PERCENT);
    let colours = Colours::new(plan);

    let row = |(label, start): &(String, f64)| {
        let (open, place) = (days.open(*start), |time: &Range<f64>| days.place(*start, time));
        let bars = open.iter().flat_map(|open| lane.bars(open, least, place)).collect();
        Row { label: label.clone(), open: open.iter().map(place).collect(), bars }
    };
    let rows: Vec<Row> = days.rows.iter().map(row).collect();
    let is_shared = rows.iter().flat_map(|row| &row.bars).any(|bar| bar.orders.len() > 1);
    let ticks = html! {
        div.ticks aria-hidden="true" { @for (at, label) in &days.ticks { span style=(left(*at)) { (label) } } }
    };
    html! {
        section #schedule {
            h2 { "When each order runs" }
            p.caption {
                "A row for each " (days.unit) ". "
                @if is_shared { "Orders that are too short to draw share a bar, in the colour of the longest. " }
                @if !days.shows_stops { "Stops of the line are not drawn. " }
                span.on-screen { "Point at a bar, or tab to it, for its details." }
            }
            ul.legend {
                @for (colour, product) in colours.products.iter().enumerate() { li { i.swatch.{ "c" (colour) } {} (shown(product)) } }
                @if colours.has_others { li { i.swatch.other {} "other products" } }
                @if plan.held > plan.late().len() { li { i.swatch.firm {} "promised" } }
                @if plan.late().len() > 0 { li { i.swatch.late {} "late" } }
                @if plan.clock.calendar.is_some() { li { i.swatch.closed {} "line closed" } }
            }
            div.wall {
                (ticks)
                @for Row { label, open, bars } in &rows {
                    div.day.idle[open.is_empty()] {
                        span.label { (label) }
                        div.track.closed {
                            @for open in open { i.open style=(span(open.start, open.end)) {} }
                            @for bar in bars { (lane.draw(bar, &colours, plan)) }
                        }
                    }
                }
                @if rows.len() > 12 { (ticks) }
            }
        }
    }
}

impl<'a> Lane<'a> {
    fn new(orders: impl Iterator<Item = Entry<'a>>) -> Self {
        let timed = orders.filter_map(|order| {
            Some((order, order.start()?.figure().to_f64()..order.end()?.figure().to_f64()))
        });
        let (orders, times) = timed.filter(|(_, time)| !time.is_empty()).unzip();
        Self { orders, times }
    }

    /// The bars in a stretch of working time. One that is under the `least` percent takes in the next
    /// order, unless that is wide enough itself.
    fn bars(
        &self,
        open: &Range<f64>,
        least: f64,
        place: impl Fn(&Range<f64>) -> Range<f64>,
    ) -> Vec<Bar> {
        let first = self.times.partition_point(|time| time.end <= open.start);
        let mut bars: Vec<Bar> = Vec::new();
        for (at, time) in
            (first..).zip(&self.times[first..]).take_while(|(_, time)| time.start < open.end)
        {
            let percent = place(&(time.start.max(open.start)..time.end.min(open.end)));
            let is_narrow = |percent: &Range<f64>| percent.end - percent.start < least;
            match bars.last_mut().filter(|last| {
                is_narrow(&(last.percent.start..percent.start)) && is_narrow(&percent)
            }) {
                Some(last) => (last.orders.end, last.percent.end) = (at + 1, percent.end),
                None => bars.push(Bar { orders: at..at + 1, percent }),
            }
        }
        bars
    }

    fn draw(&self, bar: &Bar, colours: &Colours<'_>, plan: &Plan<'_>) -> Markup {
        let length = |&at: &usize| (self.times[at].end - self.times[at].start).to_bits();
        let longest = &self.orders[bar.orders.clone().max_by_key(length).unwrap_or_default()];
        let orders = &self.orders[bar.orders.clone()];
        let is_late = orders.iter().any(Entry::is_late);
        let is_firm = !is_late && orders.iter().all(|order| columns::promise(order).is_some());
        html! {
            div.bar.(colours.class(longest)).firm[is_firm].late[is_late].on-right[bar.percent.start > 50.0]
                tabindex=[(orders.len() == 1).then_some(0)]
                style=(span(bar.percent.start, bar.percent.end))
                data-details=(details(orders, plan)) {
                @if let [order] = orders { span { b { (shown(order.id())) } } }
            }
        }
    }
}

fn details(orders: &[Entry<'_>], plan: &Plan<'_>) -> String {
    let (first, last) = (&orders[0], &orders[orders.len() - 1]);
    let [start, end] = [first.start(), last.end()]
        .map(|time| time.map(|time| time.to_minute().readable()).unwrap_or_default());
    let totals = Totals::of(plan.book, orders.iter().map(Entry::index));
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
    let quantity = plan.clock.describe(totals.quantity, plan.book);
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
