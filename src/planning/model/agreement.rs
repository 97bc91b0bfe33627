//! Whether a plant suits a book: in its units, and in having dates or not.

use crate::book::{Book, Dues};
use crate::notation::stamp::Form;
use crate::notation::{Choice, Notes, Phrase, Problem, ProblemKind, phrase, unit};
use crate::plant::Plant;
use crate::settings::Setting;

pub(super) fn check(book: &Book, plant: &Plant) -> Result<(), Problem> {
    check_units(book, plant)?;
    check_decimal_marks(book, plant)?;
    if is_dated(book, plant)? {
        check_start_and_rate(book, plant)?;
    }
    Ok(())
}

fn check_units(book: &Book, plant: &Plant) -> Result<(), Problem> {
    let mut in_units = plant.all_rates().filter(|rate| unit::is_quantity(&rate.unit));
    let Some(first) = in_units.next() else { return Ok(()) };
    if let Some(other) = in_units.find(|other| other.unit != first.unit) {
        let finding = phrase!("the rates {first} and {other} are in different units");
        let advice = phrase!("give every rate in the unit of the quantities");
        return Err(refusal(book, Setting::Rate, finding, advice));
    }
    if let Some(unit) = book.unit.filter(|&unit| unit != first.unit) {
        let finding = phrase!("the quantities are in {unit}, but the rate is {first}");
        return Err(refusal(book, Setting::Rate, finding, phrase!("give " Rate " in {unit}")));
    }
    Ok(())
}

fn check_decimal_marks(book: &Book, plant: &Plant) -> Result<(), Problem> {
    if book.has_decimal_commas
        && let Some(typed) = plant.all_rates().find_map(|rate| rate.doubtful_number.as_ref())
    {
        let finding = phrase!(
            "the book has decimal commas, so the point in the rate {typed} could mark thousands or decimals"
        );
        let thousands = typed.replace('.', "");
        let advice = phrase!(
            "write {thousands} if it marks thousands. If it marks decimals, add a zero: {typed}0"
        );
        return Err(refusal(book, Setting::Rate, finding, advice));
    }
    Ok(())
}

/// Whether the plan is on a calendar. It fails if the plant has dates, and the book only numbers.
fn is_dated(book: &Book, plant: &Plant) -> Result<bool, Problem> {
    match (&*book.dues, plant.dated_setting()) {
        (Dues::Dates(_), _) => Ok(!book.is_empty() || plant.has_start()),
        (Dues::Numbers { .. }, None) => Ok(false),
        (Dues::Numbers { are_seconds, .. }, Some(_)) if *are_seconds || book.is_empty() => Ok(true),
        (Dues::Numbers { .. }, Some(setting)) => {
            let finding = phrase!("the due dates are numbers, so " {setting} " means nothing yet");
            let advice = phrase!(
                "say what they count with " (DateFormat = "excel") ", unix or seconds, or give a pattern such as %Y%m or %G%V, "
                "or leave the dates out of the plant"
            );
            let mut problem = refusal(book, Setting::DateFormat, finding, advice);
            let remedies = &mut problem.diagnostic;
            remedies.offer("Plan without a calendar", setting, Choice::NoCalendar);
            remedies.offer(
                "They are dates: say how they are written",
                Setting::DateFormat,
                Choice::Ask,
            );
            Err(problem)
        }
    }
}

fn check_start_and_rate(book: &Book, plant: &Plant) -> Result<(), Problem> {
    let has_rate = plant.all_rates().next().is_some() || book.demands.durations.is_some();
    let (setting, missing, advice) = match (plant.has_start(), has_rate) {
        (true, true) => return Ok(()),
        (false, false) => (
            Setting::Start,
            "a start and a rate",
            phrase!(
                pass Start " and " Rate ", as in " (Start = "2027-03-01") (Rate = "120t/h") ", or " (PlantFile = "FILE")
            ),
        ),
        (false, true) => (
            Setting::Start,
            "a start",
            phrase!(
                pass Start ", as in " (Start = "2027-03-01 06:00") " or " (Start = "now")
            ),
        ),
        (true, false) => (
            Setting::Rate,
            "a rate",
            phrase!(
                pass Rate ", as in " (Rate = "120t/h") ", or " (Rate = "1/h") " if the quantities are hours"
            ),
        ),
    };
    Err(refusal(book, setting, phrase!("a book with dates needs {missing}"), advice))
}

fn refusal(book: &Book, setting: Setting, finding: Phrase, advice: Phrase) -> Problem {
    ProblemKind::Setting.problem(finding, advice).in_book(&book.name, ':').about(&setting.key())
}

/// Notes what is taken for granted between the two.
pub(super) fn explain(book: &Book, plant: &Plant, notes: &mut Notes) {
    let rate = plant.rate_with_unit();
    if plant.has_start() {
        let has_bare_dates = match &*book.dues {
            Dues::Dates(stamps) => stamps.iter().any(|stamp| stamp.form == Form::Day),
            Dues::Numbers { .. } => false,
        };
        plant.note_defaults(has_bare_dates, notes);
        plant.warn_of_slips(notes);
    } else if plant.all_rates().next().is_some() {
        notes.assume("Due dates and times are seconds from the start.");
    }
    if let (Some(listed), Some(rate), None) = (book.listed_unit, rate, book.unit)
        && unit::is_weight(&rate.unit)
        && listed != rate.unit
    {
        let finding = format!("The book shows the unit {listed}, but the rate is {rate}.");
        let warning = notes.warn(finding, phrase!("Give " Rate " in {listed}, or with no unit."));
        warning.offer("Change the rate", Setting::Rate, Choice::Ask);
    }
}
