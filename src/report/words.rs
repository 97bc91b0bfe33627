//! A plan in plain words, the same in the table, the workbook and the page.

use super::load;
use super::names::{line_name, worth};
use crate::notation::text::{count, grouped, list, printable, quoted, shortened};
use crate::notation::{Decimal, Part, Wording, phrase};
use crate::planning::model::{LineModel, Measure, Model};
use crate::planning::{Changes, Entry, Merit, Objective, Plan, Reason, Totals};
use crate::settings::Setting;
use crate::solver::Stop;

/// The answer, in a sentence or two.
pub(crate) fn headline(plan: &Plan<'_>) -> String {
    let (all, accepted, rejected) =
        (plan.orders().len(), plan.accepted().len(), plan.rejected().len());
    let answer = match (all, accepted == all) {
        (0, _) => "The book has no orders.".into(),
        (1, true) => format!("Accept the one {}.", plan.noun()),
        (_, true) => format!("Accept all {}.", count(all, plan.noun())),
        _ => format!(
            "Accept {} of {} and reject {}.",
            grouped(accepted),
            count(all, plan.noun()),
            grouped(rejected)
        ),
    };
    let answer = match plan.in_grace().len() {
        0 => answer,
        1 => format!("{answer} 1 ends late, within its grace."),
        late => format!("{answer} {} end late, within their grace.", grouped(late)),
    };
    match plan.late().len() {
        0 => answer,
        1 => format!("1 promise breaks. {answer}"),
        late => format!("{} promises break. {answer}", grouped(late)),
    }
}

/// How good the plan is known to be.
pub(super) fn verdict(plan: &Plan<'_>, wording: Wording) -> String {
    let Merit { objective, achieved, bound, stop, then, .. } = plan.merit();
    let is_net = objective == Objective::Value && plan.model.has_late_costs();
    let in_turn = if plan.priorities().len() > 1 { "Priority by priority, no" } else { "No" };
    // The second objective says little while the first is in doubt.
    let then = then.filter(|_| achieved == bound);
    let (last, achieved, bound) = then
        .map_or((objective, achieved, bound), |then| (then.objective, then.achieved, then.bound));
    let better = |objective| match objective {
        Objective::Orders => "rejects fewer",
        Objective::Value if is_net => "is worth more after late costs",
        Objective::Value => "is worth more",
        Objective::Quantity => "makes more",
    };
    let amount = |amount: Decimal| match last {
        Objective::Orders => count(amount.units() as usize, plan.noun()),
        Objective::Value => worth(amount, plan),
        Objective::Quantity => plan.model.describe(amount),
    };

    let mut known = match (plan.late().len(), objective) {
        (0, _) => String::new(),
        _ if stop.is_some() && then.is_none() => String::new(),
        _ if plan.is_spread => "No plan's longest delay is shorter. ".into(),
        _ if plan.priorities().len() > 1 => {
            "No plan keeps the promises better, priority by priority. ".into()
        }
        (_, Objective::Orders) => "No plan breaks fewer promises. ".into(),
        (_, objective) => format!("No plan keeps more of the promised {objective} on time. "),
    };
    let mut rivals = match (plan.late().len(), plan.held) {
        (0, 0) => "plan",
        (0, _) => "plan that keeps the firm orders",
        _ => "plan with these new dates",
    };
    if stop.is_none() && plan.rejected().len() == 0 && !(is_net && plan.in_grace().len() > 0) {
        return match (&known[..], plan.in_grace().len()) {
            ("", 0) => "Nothing is late.".into(),
            ("", _) => "Nothing is past its grace.".into(),
            _ => known.trim_end().into(),
        };
    } else if then.is_some() {
        known += &format!("{in_turn} {rivals} {}. ", better(objective));
        rivals = "such plan that rejects as few";
    }

    let better =
        if stop.is_some() && last == Objective::Orders { "accepts more" } else { better(last) };
    let why = match stop {
        None => return format!("{known}{in_turn} {rivals} {better}."),
        Some(Stop::TimeLimit) => phrase!("reached its time limit"[TimeLimit]),
        Some(Stop::MemoryLimit) => phrase!("reached its memory limit"),
        Some(Stop::Interrupted) => phrase!("was interrupted"),
        Some(Stop::DigitLimit) => phrase!("had to round the values"),
        Some(Stop::NoGain) => phrase!("stopped gaining" [TimeLimit " lets it go on"]),
        Some(Stop::Steady) => {
            phrase!("moved no more of the kept orders than a gain was worth" [Reshuffle " frees them"])
        }
        Some(Stop::Gap) => phrase!("came close enough"[Gap]),
    };
    let why = why.worded(wording);
    let gap = Decimal::new(bound.units() - achieved.units(), bound.scale());
    format!(
        "{known}The search {why}, so a better plan may exist. {in_turn} {rivals} {better} than {}, so this one is at most {} ({}%) short of the best.",
        amount(bound),
        amount(gap),
        percent(gap.to_f64() / bound.to_f64().abs().max(achieved.to_f64().abs()))
    )
}

/// `share` in percent, rounded up to two digits.
fn percent(share: f64) -> Decimal {
    let decimals = (1.0 - (100.0 * share).log10().floor()).clamp(0.0, 24.0) as i32;
    Decimal::new((100.0 * share * 10f64.powi(decimals)).ceil() as i64, decimals as u32)
}

/// Some `seconds` in days, rounded up to two decimals.
pub(super) fn days(seconds: Decimal) -> Decimal {
    Decimal::new((seconds.units() + 863) / 864, 2)
}

/// What the lateness is, what it costs and what it buys.
fn lateness(plan: &Plan<'_>) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    if let Some(longest) = plan.in_grace().filter_map(|entry| entry.late_by()).max() {
        let longest = if plan.is_dated() {
            format!("{} days", grouped(days(longest)))
        } else {
            grouped(longest)
        };
        facts.push((
            "In grace",
            format!("{}, late by {longest} at most", count(plan.in_grace().len(), plan.noun())),
        ));
        facts.push((
            "Grace buys",
            format!(
                "{}, which this sequence would lose without it",
                totals(plan.bought_by_grace(), plan)
            ),
        ));
    }
    if let Some(cost) = plan.late_cost().filter(|cost| cost.units() > 0) {
        let net = plan.accepted_totals().value.and_then(|value| value.minus(cost));
        let left =
            net.map(|net| format!(", which leaves {}", worth(net, plan))).unwrap_or_default();
        facts.push(("Late costs", format!("{}{left}", worth(cost, plan))));
    }
    facts
}

/// The orders that are made in parts or short, and those that are too large but could be.
fn parts(plan: &Plan<'_>, wording: Wording) -> Vec<(&'static str, String)> {
    let named = |orders: &[Entry<'_>]| list(orders.iter().map(|entry| quoted(entry.id())));
    let mut facts = Vec::new();
    if plan.has_parts() {
        let split: Vec<Entry<'_>> = plan.orders().filter(|entry| entry.parts().len() > 0).collect();
        let parts = count(split.iter().map(|entry| entry.parts().len()).sum(), "part");
        facts.push((
            "In parts",
            format!("{} in {parts}: {}", count(split.len(), plan.noun()), named(&split)),
        ));
    }
    if let short @ [_, ..] = &plan.short().collect::<Vec<_>>()[..] {
        let missing =
            short.iter().filter_map(|entry| entry.quantity().minus(entry.accepted_quantity()?));
        let missing = plan.model.describe(
            missing.reduce(|sum, more| sum.plus(more).unwrap_or(sum)).unwrap_or_default(),
        );
        facts.push((
            "Short",
            format!("{}, by {missing} in all: {}", count(short.len(), plan.noun()), named(short)),
        ));
    }
    for (setting, how) in
        [(Setting::MinLot, "in parts"), (Setting::MinShare, "short, by at most half")]
    {
        if let large @ [_, ..] =
            &plan.rejected().filter(|entry| entry.remedy() == Some(setting)).collect::<Vec<_>>()[..]
        {
            let remedy =
                if setting == Setting::MinLot { phrase!([MinLot]) } else { phrase!([MinShare]) };
            facts.push((
                "Too large",
                format!(
                    "{} would fit an empty plant {how}{}",
                    named(large),
                    remedy.worded(wording)
                ),
            ));
        }
    }
    facts
}

/// How many orders of each priority are accepted.
fn priorities(plan: &Plan<'_>) -> impl Iterator<Item = (String, String)> {
    let mut counts = vec![(0, 0); plan.priorities().len()];
    for entry in plan.orders().take_while(|_| !plan.priorities().is_empty()) {
        let (accepted, all) = &mut counts[usize::from(plan.model.priority(entry.order))];
        (*accepted, *all) = (*accepted + usize::from(entry.is_accepted()), *all + 1);
    }
    plan.priorities().iter().zip(counts).map(|(merit, (accepted, all))| {
        let label = match merit.priority.as_deref() {
            None => "No priority".into(),
            Some("preferred") => "Preferred".into(),
            Some(name) => format!("Priority {}", printable(&shortened(name, 16))),
        };
        (label, format!("{} of {} accepted", grouped(accepted), count(all, plan.noun())))
    })
}

/// "56 orders, 34,240 t, worth 26,128,900".
pub(super) fn totals(totals: Totals, plan: &Plan<'_>) -> String {
    let worth =
        totals.value.map(|value| format!(", worth {}", worth(value, plan))).unwrap_or_default();
    let label = if plan.model.unit().is_some() { "" } else { "quantity " };
    format!(
        "{}, {label}{}{worth}",
        count(totals.orders, plan.noun()),
        plan.model.describe(totals.quantity)
    )
}

/// The main figures, each with its label.
pub(super) fn facts(plan: &Plan<'_>, wording: Wording) -> Vec<(String, String)> {
    let Model { clock, plant, lines, measure, .. } = &plan.model;
    let mut facts = vec![("This plan", totals(plan.accepted_totals(), plan))];
    facts.extend(lateness(plan));
    facts.extend(parts(plan, wording));
    facts.extend(
        plan.merit().fewest_rejections.map(|fewest| ("Fewest rejections", totals(fewest, plan))),
    );
    if let Some(more) = plan.value_forgone() {
        let more = worth(more, plan);
        let fact = phrase!("another plan is worth at least {more} more"[(Maximize = "value")]);
        facts.push(("More value", fact.worded(wording)));
    }
    if plan.late().len() > 0 {
        facts.push(("Late", totals(plan.totals(plan.late()), plan)));
    }
    facts.push(("Whole book", totals(plan.book_totals(), plan)));
    if plan.held > 0 {
        facts.push(("Firm", count(plan.held, plan.noun())));
    }
    if let Some([start, end]) = plan.work() {
        facts.push((
            "Work",
            format!("from {} to {}", start.to_minute().readable(), end.to_minute().readable()),
        ));
    }
    let frozen = plan.frozen();
    if frozen > 0 {
        facts.push(("Frozen", count(frozen, plan.noun())));
    }
    if plan.rejected().len() > 0 {
        facts.extend(load::bottleneck(plan, &plan.load()).map(|fact| ("Bottleneck", fact)));
    }
    if let Some(until) = clock.until {
        facts.push(("Until", clock.time(until).readable()));
    }
    let mut facts: Vec<(String, String)> =
        facts.into_iter().map(|(label, fact)| (label.into(), fact)).collect();
    facts.extend(priorities(plan));
    match (measure, &plant.rate) {
        (Measure::Time, _) => {
            facts.extend(lines.iter().map(|line| (line_name(line, plan), line_facts(line, plan))))
        }
        // One line at one rate has no changeovers or waits to account for.
        (Measure::Quantity, Some(rate)) if plan.is_dated() => {
            facts.push((
                "Line".into(),
                format!("{rate}, {}", plant.describe_hours(&lines[0].given)),
            ));
            facts.extend(
                plant.describe_closed(&lines[0].given).map(|closed| ("Closed".into(), closed)),
            );
        }
        (Measure::Quantity, rate) => {
            facts.extend(rate.as_ref().map(|rate| ("Line".into(), rate.to_string())))
        }
    }
    facts
}

/// "12 orders: 81% running, 7% changing over, 12% idle; 120 t/h, round the clock".
fn line_facts(line: &LineModel, plan: &Plan<'_>) -> String {
    let mut facts = count(plan.on_line(line).len(), plan.noun());
    let [running, changing, idle] = plan.time_spent(line).map(|time| time.units() as f64);
    if running + changing > 0.0 {
        // Rounding the sums makes the shares add up to 100.
        let [running, busy] = [running, running + changing]
            .map(|time| (100.0 * time / (running + changing + idle)).round());
        facts += &format!(
            ": {running}% running, {}% changing over, {}% idle",
            busy - running,
            100.0 - busy
        );
    }
    let (plant, given) = (&plan.model.plant, &line.given);
    let rate = match (&given.rate, plant.rates.rows.is_empty()) {
        (Some(rate), true) => Some(rate.to_string()),
        (Some(rate), false) => Some(format!("{rate} or by product")),
        (None, is_empty) => (!is_empty).then(|| "rates by product".into()),
    };
    let hours = plan.is_dated().then(|| plant.describe_hours(given));
    let closed = plant.describe_closed(given).map(|closed| format!("closed {closed}"));
    let about: Vec<String> = [rate, hours, closed].into_iter().flatten().collect();
    if about.is_empty() { facts } else { format!("{facts}; {}", printable(&about.join(", "))) }
}

/// What changed, was assumed and was skipped, under a heading each. At most `most` skipped rows are
/// listed.
pub(super) fn notes(plan: &Plan<'_>, most: usize, wording: Wording) -> Vec<(String, Vec<String>)> {
    let skipped = plan.book().skipped();
    let mut rows: Vec<String> =
        skipped.iter().take(most).map(|row| row.describe().worded(wording)).collect();
    if skipped.len() > most {
        let json = Part::by_face("--format json", "to_dict()", "the plan as JSON");
        rows.push(
            phrase!("… and " {grouped(skipped.len() - most)} " more, which " {json} " lists")
                .worded(wording),
        );
    }
    let mut notes = vec![
        (
            "Since the kept plan".into(),
            plan.changes().map(|since| changes(since, plan)).unwrap_or_default(),
        ),
        ("Assumptions".into(), plan.assumptions_in(wording)),
        (format!("Skipped {}", count(skipped.len(), "row")), rows),
    ];
    notes.retain(|(_, lines)| !lines.is_empty());
    notes
}

fn changes(changes: &Changes, plan: &Plan<'_>) -> Vec<String> {
    let has_skipped = !plan.book().skipped().is_empty();
    let left = if has_skipped { "Left the book, or in a skipped row" } else { "Left the book" };
    let lists = [
        ("Resequenced", &changes.resequenced),
        ("Newly accepted", &changes.added),
        (left, &changes.left),
        ("Dropped, though promised", &changes.dropped),
        ("Kept with another quantity or due date", &changes.altered),
    ];
    let named = |&(label, ids): &(&str, &Vec<String>)| {
        format!("{label} ({}): {}.", grouped(ids.len()), list(ids.iter().map(|id| quoted(id))))
    };
    let mut lines: Vec<String> =
        lists.iter().filter(|(_, ids)| !ids.is_empty()).map(named).collect();
    let kept = format!("Kept {}", count(changes.kept, plan.noun()));
    let first = match changes.moved {
        0 if lines.is_empty() && plan.late().len() == 0 => format!("{kept}, and nothing changed."),
        0 => format!("{kept}, at the same times."),
        moved => format!(
            "{kept}, {} of them at another time{}.",
            grouped(moved),
            if plan.model.lines.len() > 1 { " or on another line" } else { "" }
        ),
    };
    lines.insert(0, first);
    lines
}

/// What the reasons mean.
pub(super) fn reasons(plan: &Plan<'_>) -> String {
    let has = |reason: Reason| plan.rejected().any(|entry| entry.reason() == Some(reason));
    let sentences = [
        (
            true,
            "“Too large” would be late even on an empty line, and “no room” fits alone but not beside the accepted orders.",
        ),
        (has(Reason::NoLine), " “No line” has a rate on none."),
        (
            has(Reason::Together),
            " “Its group” goes together with rows that cannot all be accepted.",
        ),
    ];
    sentences.into_iter().filter_map(|(applies, sentence)| applies.then_some(sentence)).collect()
}

pub(super) fn reason(reason: Reason) -> &'static str {
    match reason {
        Reason::Overdue => "already overdue",
        Reason::TooLarge => "too large",
        Reason::NoRoom => "no room",
        Reason::Dropped => "dropped",
        Reason::NoLine => "no line",
        Reason::Together => "its group",
    }
}

/// What the last columns of the rejected orders mean.
pub(super) const OFFERS: &str = "“Fits on time” holds for one order at a time. The “Earliest” dates can all be promised together.";
pub(super) const MOVED: &str = "Resequenced since the kept plan, the soonest first";
pub(super) const BROKEN: &str = "Broken promises, to phone";
pub(super) const IN_GRACE: &str = "Late within their grace, to tell";

/// What follows the list to phone, where the delay could be shared.
pub(super) fn spread_hint(plan: &Plan<'_>, wording: Wording) -> Option<String> {
    let hint = || {
        phrase!("More promises could share the delay, each by less" [Spread] ".").worded(wording)
    };
    (plan.late().len() > 0 && !plan.is_spread && plan.held > plan.late().len()).then(hint)
}
