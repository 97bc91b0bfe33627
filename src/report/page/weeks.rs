//! The picture of the load: lines by weeks, with the bottleneck marked.

use maud::{Markup, html};

use crate::notation::Decimal;
use crate::notation::text::grouped;
use crate::planning::{Load, Plan};
use crate::report::load;
use crate::report::names::line_name;

pub(super) fn chart(plan: &Plan<'_>) -> Markup {
    let loads = plan.load();
    if loads.is_empty() {
        return html! {};
    }
    let periods = loads.len() / plan.model.lines.len();
    let dearest =
        loads.iter().map(|load| load.hour_value.to_f64()).fold(f64::MIN_POSITIVE, f64::max);
    html! {
        section #weeks {
            h2 { "The load, week by week" }
            p.caption { (load::bottleneck(plan, &loads).map_or("No line lacks time for a whole week.".into(), |fact| format!("The bottleneck is {fact}."))) }
            ul.legend {
                li { i.swatch.running {} "running" }
                li { i.swatch.changing {} "changing over" }
                li { i.swatch.scarce {} "no time to spare, with what one more hour is worth" }
            }
            div.weeks tabindex="0" {
                table {
                    thead { tr { td {} @for load in &loads[..periods] { th scope="col" { (load::day(load.from)) } } } }
                    tbody {
                        @for (line, loads) in plan.model.lines.iter().zip(loads.chunks(periods)) {
                            tr {
                                th scope="row" { (line_name(line, plan)) }
                                @for load in loads { (cell(load, dearest, plan)) }
                            }
                        }
                    }
                }
            }
        }
    }
}

/// A period is the darker, the nearer its hour is to the `dearest`.
fn cell(load: &Load, dearest: f64, plan: &Plan<'_>) -> Markup {
    let percent = |hours: Decimal| 100.0 * hours.to_f64() / load.open.to_f64();
    let (running, changeover) = (percent(load.running), percent(load.changeover));
    let is_scarce = load.hour_value > Decimal::default();
    let details = format!(
        "{} h open, {} h running, {} h changing over",
        grouped(load.open),
        grouped(load.running),
        grouped(load.changeover)
    );
    html! {
        @if load.open == Decimal::default() {
            td.closed { "closed" }
        } @else {
            td.scarce[is_scarce] title=(details) style=[is_scarce.then(|| format!("--heat:{:.0}%", 8.0 + 27.0 * load.hour_value.to_f64() / dearest))] {
                div.gauge {
                    i.running style=(format!("width:{running:.0}%")) {}
                    i.changing style=(format!("width:{changeover:.0}%")) {}
                }
                (format!("{:.0}%", running + changeover))
                @if is_scarce { " " b { "+" (load::hour_value(load, plan)) } }
            }
        }
    }
}
