//! Rates, shifts, zones and closed time, to the second.

use crate::*;

/// The start and end of each order, without the year and the seconds.
fn times(rows: &str, plant: &str) -> String {
    fields(&plan(format!("id,q,d\n{rows}"), plant), "start end")
        .replace("2027-", "")
        .replace(":00+00:00", "")
}

#[test]
fn decimals_add_up_exactly() {
    assert_eq!(times("A,0.1,0.3\nB,0.2,0.3", ""), "0 0.1, 0.1 0.3");
}

#[test]
fn a_date_alone_means_the_end_of_that_day_or_the_due_time() {
    assert_eq!(times("A,24,2027-03-01", MARCH), "03-01T00:00 03-02T00:00");
    assert_eq!(
        fields(
            &plan("q,d\n17.01,2027-03-01\n", &format!("{MARCH}due_time = '17:00'")),
            "reason fits"
        ),
        "too-large 17"
    );
}

#[test]
fn a_night_shift_is_an_hour_shorter_in_spring_and_longer_in_autumn() {
    for (day, hours) in [("03-27", 7), ("10-30", 9)] {
        let plant = format!(
            "start = 2027-{day}\nrate = '1/h'\nzone = 'Europe/Berlin'\nshifts = 'Sat 22:00-06:00'"
        );
        assert!(
            times(&format!("A,{hours},2027-12-31"), &plant)
                .contains(&format!("T06:00:00+0{}:00", (11 - hours) / 2))
        );
    }
}

#[test]
fn work_that_fills_a_shift_ends_with_it_and_the_next_starts_with_the_next() {
    let plant = format!("{MARCH}shifts = ['Mon 22:00-06:00', 'Mon 23:00-24:00']");
    assert_eq!(
        times("A,8,2027-03-02\nB,1,2027-03-31", &plant),
        "03-01T22:00 03-02T06:00, 03-08T22:00 03-08T23:00"
    );
}

#[test]
fn an_order_pauses_over_breaks_and_closed_days() {
    let plant = format!(
        "{MARCH}shifts = ['Mon-Fri 09:00-13:00', 'Mon-Fri 14:00-18:00']\nclosed = ['2027-03-01..2027-03-02', 2027-03-04]"
    );
    assert_eq!(times("A,10,2027-03-31", &plant), "03-03T09:00 03-05T11:00");
}

#[test]
fn orders_due_while_the_line_is_closed_still_run_by_due_date() {
    let plant = format!("{MARCH}shifts = 'Mon 08:00-16:00'");
    assert_eq!(fields(&plan("id,q,d\nA,1,2027-03-05\nB,1,2027-03-03\n", &plant), "id"), "B, A");
}

#[test]
fn until_caps_far_due_dates() {
    let plan = plan(
        "id,q,d\nA,20,2999-12-12\nB,20,2999-12-12\nC,20,2999-12-12\n",
        &format!("{MARCH}until = 2027-03-02"),
    );
    assert_eq!(fields(&plan, "id status fits"), "A accepted, B accepted, C rejected 8");
}

#[test]
fn the_last_date_there_is_works_in_every_zone() {
    for zone in ["Pacific/Kiritimati", "America/Los_Angeles", "UTC"] {
        let plan = plan("q,d\n1,9999-12-31\n1e12,9999-12-31\n", &format!("{MARCH}zone = '{zone}'"));
        assert_eq!(fields(&plan, "status offer"), "accepted, rejected");
        assert!(fields(&plan, "due").starts_with("9999-12-31T23:59:59"));
    }
}

#[test]
fn times_round_up_but_never_past_the_due_date() {
    assert_eq!(times("A,1,9\nB,1,9", "rate = '3/s'"), "0 1, 1 1");
    assert_eq!(times("A,1,0.5", "rate = '3/s'"), "0 0.5");
}

#[test]
fn an_empty_order_is_on_time_unless_it_is_overdue() {
    let plan = plan(
        "id,q,d\nA,0,2027-02-01\nB,0,2027-03-01 05:00\n",
        &format!("{MARCH}shifts = 'Mon 08:00-16:00'"),
    );
    assert_eq!(
        fields(&plan, "id quantity end reason"),
        "B 0 2027-03-01T05:00:00+00:00, A 0 overdue"
    );
}

#[test]
fn a_due_time_in_a_clock_change_takes_the_safe_side_and_is_reported() {
    let plan = plan(
        "q,d\n1,2027-03-28 02:30\n1,2027-10-31 02:30\n",
        &format!("{MARCH}zone = 'Europe/Berlin'"),
    );
    assert_eq!(fields(&plan, "due"), "2027-03-28T03:00:00+02:00, 2027-10-31T02:30:00+02:00");
    assert_assumes(&plan, "row 2 and 3");
}
