//! How good a plan is known to be.

use crate::notation::text::count;
use crate::notation::{Decimal, Wording, phrase};
use crate::planning::{Merit, Objective, Plan};
use crate::report::names::worth;
use crate::solver::Stop;

/// What is proven of the plan. If the search stopped early, also why, and how large the gap is.
pub(in crate::report) fn verdict(plan: &Plan<'_>, wording: Wording) -> String {
    let Merit { objective, achieved, bound, stop, then, .. } =
        plan.given_new_dates.unwrap_or(plan.merit());
    // The second objective says little while the first is in doubt.
    let second = if achieved == bound { then } else { None };
    let is_first_proven = stop.is_none() || second.is_some();
    let has_late = plan.late().len() > 0;
    let has_in_grace = plan.in_grace().len() > 0;
    let is_net = objective == Objective::Value && plan.model.has_late_costs();

    let doubt = plan.given_new_dates.and(plan.merit().stop);
    let mut known = match doubt {
        Some(stop) => may_exist("a plan that keeps the promises better", stop, wording),
        None if has_late && is_first_proven => on_promises(plan, objective),
        None => String::new(),
    };
    if stop.is_none() && plan.rejected().len() == 0 && !(is_net && has_in_grace) {
        return match (has_late, has_in_grace) {
            (true, _) => known.trim_end().into(),
            (false, true) => "Nothing is past its grace.".into(),
            (false, false) => "Nothing is late.".into(),
        };
    }

    let no = if plan.priorities().len() > 1 { "Priority by priority, no" } else { "No" };
    let mut rival = match (has_late, plan.held) {
        (true, _) => "plan with these new dates",
        (false, 0) => "plan",
        (false, _) => "plan that keeps the firm orders",
    };
    let does_better = |objective| match objective {
        Objective::Orders => "rejects fewer",
        Objective::Value if is_net => "is worth more after late costs",
        Objective::Value => "is worth more",
        Objective::Quantity => "makes more",
    };
    let (objective, achieved, bound) = match second {
        Some(second) => {
            known += &format!("{no} {rival} {}. ", does_better(objective));
            rival = "such plan that rejects as few";
            (second.objective, second.achieved, second.bound)
        }
        None => (objective, achieved, bound),
    };
    let Some(stop) = stop else {
        return format!("{known}{no} {rival} {}.", does_better(objective));
    };

    if doubt.is_none() {
        known += &may_exist("a better plan", stop, wording);
    }
    let does_better =
        if objective == Objective::Orders { "accepts more" } else { does_better(objective) };
    let gap = Decimal::new(bound.units() - achieved.units(), bound.scale());
    format!(
        "{known}{no} {rival} {does_better} than {}, so this one is at most {} ({}%) short of the best.",
        in_units_of(objective, bound, plan),
        in_units_of(objective, gap, plan),
        percent(gap.to_f64() / bound.to_f64().abs().max(achieved.to_f64().abs()))
    )
}

/// What is proven of a plan that breaks promises, with a space after it.
fn on_promises(plan: &Plan<'_>, objective: Objective) -> String {
    let no_plan =
        if plan.holds_kept_dates { "No plan that holds the kept plan's dates" } else { "No plan" };
    if plan.is_spread {
        format!("{no_plan} makes the longest delay shorter. ")
    } else if plan.priorities().len() > 1 {
        format!("{no_plan} keeps the promises better, priority by priority. ")
    } else if objective == Objective::Orders {
        format!("{no_plan} breaks fewer promises. ")
    } else {
        format!("{no_plan} keeps more of the promised {objective} on time. ")
    }
}

/// Why a `better` plan may exist, with a space after it.
fn may_exist(better: &str, stop: Stop, wording: Wording) -> String {
    let why = match stop {
        Stop::TimeLimit => phrase!("reached its time limit"[TimeLimit]),
        Stop::MemoryLimit => phrase!("reached its memory limit"),
        Stop::Interrupted => phrase!("was interrupted"),
        Stop::DigitLimit => phrase!("had to round the values"),
        Stop::NoGain => phrase!("stopped gaining" [TimeLimit " lets it go on"]),
        Stop::Steady => phrase!("stayed close to an earlier plan" [Reshuffle " frees it"]),
        Stop::Gap => phrase!("came close enough"[Gap]),
    };
    format!("The search {}, so {better} may exist. ", why.worded(wording))
}

fn in_units_of(objective: Objective, amount: Decimal, plan: &Plan<'_>) -> String {
    match objective {
        Objective::Orders => count(amount.units() as usize, plan.noun()),
        Objective::Value => worth(amount, plan),
        Objective::Quantity => plan.model.describe(amount),
    }
}

/// `share` in percent, rounded up to two digits.
fn percent(share: f64) -> Decimal {
    let decimals = (1.0 - (100.0 * share).log10().floor()).clamp(0.0, 24.0) as i32;
    Decimal::new((100.0 * share * 10f64.powi(decimals)).ceil() as i64, decimals as u32)
}
