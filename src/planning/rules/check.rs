//! Holds a finished plan's dates against the book and the plant. It knows nothing of new dates or of
//! any solver's problem, and every plan passes here before it is shown.

use crate::planning::decisions::{Decisions, Standing};
use crate::planning::model::{LineModel, Model};
use crate::planning::timetable::{Run, Timetable};
use crate::planning::units::{OrderId, Work};

/// The order at fault, and the rule that it breaks.
type Fault = (OrderId, &'static str);

/// # Panics
///
/// If the plan breaks a rule, which would be a fault of an engine.
pub(in crate::planning) fn check(model: &Model, decisions: &Decisions, timetable: &Timetable) {
    if let Err((order, fault)) = faults(model, decisions, timetable) {
        panic!("the plan is wrong: order {} {fault}", model.quoted_id(order));
    }
}

fn faults(model: &Model, decisions: &Decisions, timetable: &Timetable) -> Result<(), Fault> {
    for (line, positions) in model.lines.iter().zip(&timetable.lines) {
        check_line(model, decisions, line, &timetable.runs[positions.clone()])?;
    }
    let mut is_run = vec![false; model.orders().len()];
    for run in &timetable.runs {
        ensure(!is_run[run.order as usize], run.order, "runs twice")?;
        is_run[run.order as usize] = true;
    }
    let mut group_runs = vec![None; model.groups()];
    for (order, runs) in model.orders().zip(is_run) {
        let standing = decisions.standing(order);
        ensure(runs || !standing.is_promised(), order, "is promised, and rejected")?;
        ensure(!runs || !standing.is_dropped(), order, "is dropped, and runs")?;
        let is_whole =
            model.group(order).is_none_or(|group| *group_runs[group].get_or_insert(runs) == runs);
        ensure(is_whole, order, "is parted from its group")?;
        if runs && model.is_cut() {
            check_part(model, decisions, order)?;
        }
    }
    Ok(())
}

fn check_part(model: &Model, decisions: &Decisions, order: OrderId) -> Result<(), Fault> {
    let (index, parts) = (model.index(order), model.parts_of(order));
    let sum: u128 = parts.clone().map(|part| model.quantity(part).0).sum();
    ensure(
        (decisions.least(model, order).0..=model.whole(index).0).contains(&sum),
        order,
        "has parts that do not add up",
    )?;
    let is_remainder = decisions.kept_in_parts.contains(&index);
    let is_a_lot = model.lot(index).is_some_and(|lot| is_remainder || model.quantity(order) >= lot);
    ensure(parts.len() == 1 || is_a_lot, order, "has a part below its least lot")
}

fn check_line(
    model: &Model,
    decisions: &Decisions,
    line: &LineModel,
    runs: &[Run],
) -> Result<(), Fault> {
    let (mut free, mut last_product) = (Work::ZERO, line.changes.last_product);
    let (busy, _) = decisions.line_start(model, line.number);
    let mut capacities = model.capacities(line.number);
    let is_waiting = |run: &&Run| {
        decisions.standing(run.order) != Standing::Running
            && decisions.waived.binary_search(&run.order).is_err()
    };
    let mut waiting = runs.iter().filter(is_waiting).map(|run| run.order);
    for &order in &decisions.frozen[line.number] {
        ensure(waiting.next() == Some(order), order, "is frozen, and out of its place")?;
    }
    for run in runs {
        let Run { order, is_late, setup, start, end, .. } = *run;
        let standing = decisions.standing(order);
        if end == Work::ZERO
            && standing.is_promised()
            && model.is_empty(order)
            && decisions.waived.binary_search(&order).is_ok()
        {
            continue;
        }
        let operation = model
            .operation(order, line.number)
            .ok_or((order, "is on a line that cannot make it"))?;
        ensure(end - start == operation.length, order, "does not take its time")?;
        if standing == Standing::Running {
            ensure(start == Work::ZERO && free == Work::ZERO, order, "is running, and not first")?;
        } else {
            ensure(
                setup == line.setup_time(last_product, operation.product),
                order,
                "lacks its set-up",
            )?;
            ensure(
                last_product.is_none_or(|last| line.allows(last, operation.product)),
                order,
                "follows a product that it must not",
            )?;
            ensure(start >= free + setup, order, "overlaps the order before")?;
            check_release(model, line, run)?;
        }

        let is_on_time = end <= capacities.by(model.deadline(order));
        let takes_no_time = start == busy && end == busy;
        ensure(is_on_time || is_late || takes_no_time, order, "is late")?;
        ensure(standing.is_promised() || !is_late, order, "is late, and no promise")?;
        (free, last_product) = (end, Some(operation.product));
    }
    Ok(())
}

fn check_release(model: &Model, line: &LineModel, run: &Run) -> Result<(), Fault> {
    let Run { order, setup, start, .. } = *run;
    let is_released = |release| line.resumption(start).is_none_or(|start| start >= release);
    ensure(
        model.earliest_start(order).is_none_or(is_released),
        order,
        "starts before its release",
    )?;
    if model.plant.sets_up_after_release
        && let Some(release) = model.release(order)
    {
        ensure(start - setup >= line.not_before(release), order, "is set up before its release")?;
    }
    Ok(())
}

fn ensure(holds: bool, order: OrderId, fault: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err((order, fault)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::book::Book;
    use crate::planning::PlantFile;

    /// The fault in running these orders on the first line, once `spoil` has changed their times.
    fn fault(orders: &[OrderId], spoil: fn(&mut Vec<Run>)) -> Option<&'static str> {
        let book = "id,product,quantity,release,due,firm,group,machine\n\
                    A,red,2,,2027-03-01 04:00,yes,,\nB,blue,2,,2027-03-01 06:00,,,\n\
                    C,red,2,2027-03-01 09:00,2027-03-02,,G,\nD,red,2,,2027-03-02,,G,\nE,red,2,,2027-03-03,,,2\n";
        let plant = "start = 2027-03-01\nrate = '1/h'\nlines = 2\nchangeover = '3h'\n\
                     [book]\ntogether = 'group'\nfixed_line = 'machine'";
        let file = PlantFile::parse(plant).unwrap();
        let book = Book::read(std::io::Cursor::new(book), "", &file.book).unwrap();
        let model = Model::new(&book, &file.plant, &[], &mut Default::default()).unwrap();
        let decisions = Decisions::new(&model);
        let mut timetable = Timetable::new(&model, &decisions, &vec![orders.to_vec(), Vec::new()]);
        spoil(&mut timetable.runs);
        faults(&model, &decisions, &timetable).err().map(|(_, fault)| fault)
    }

    fn move_last_to(runs: &mut [Run], hour: u64) {
        let last = runs.last_mut().unwrap();
        (last.start, last.end) = (Work::new(3600 * hour), Work::new(3600 * (hour + 2)));
    }

    #[test]
    fn each_broken_rule_is_found() {
        assert_eq!(fault(&[0, 3, 2], |_| {}), None);
        assert_eq!(fault(&[0, 1], |_| {}), Some("is late"));
        assert_eq!(fault(&[0, 1], |runs| runs[1].is_late = true), Some("is late, and no promise"));
        assert_eq!(fault(&[0, 0], |_| {}), Some("runs twice"));
        assert_eq!(fault(&[1], |_| {}), Some("is promised, and rejected"));
        assert_eq!(fault(&[0, 3], |_| {}), Some("is parted from its group"));
        assert_eq!(
            fault(&[0, 3], |runs| runs[1].order = 4),
            Some("is on a line that cannot make it")
        );
        assert_eq!(fault(&[0, 1], |runs| runs[1].setup = Work::ZERO), Some("lacks its set-up"));
        assert_eq!(fault(&[0], |runs| runs[0].end = Work::ZERO), Some("does not take its time"));
        assert_eq!(fault(&[0, 3], |runs| move_last_to(runs, 1)), Some("overlaps the order before"));
        assert_eq!(
            fault(&[0, 3, 2], |runs| move_last_to(runs, 8)),
            Some("starts before its release")
        );
    }
}
