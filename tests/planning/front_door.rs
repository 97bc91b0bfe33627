//! A book from rows, a typed plant and a plan that owns its book, and messages in each face's words.

use duely::Wording;
use duely::planning::Description;
use duely::plant::{Line, Plant};

use crate::*;

const FILE: &str = "start = 2027-03-01\nrate = '2/h'\n\
    lines = [{ name = 'A', last_product = 'red' }, { name = 'B', rate = '1/h', shifts = ['Mon 6-14'], setup = '1h' }]\n\
    rates = [{ product = 'blue', line = 'B', rate = 'none' }]\n\
    changeovers = [{ from = 'red', to = 'blue', time = '3h' }]";
const ROWS: [[&str; 4]; 3] = [
    ["id", "product", "quantity", "due"],
    ["X", "blue", "40", "2027-03-01"],
    ["Y", "red", "6", "2027-03-01"],
];

fn owned(plant: &Plant) -> planning::Plan<'static> {
    let book = Book::from_rows(ROWS, "orders", &Options::default()).unwrap();
    planning::plan(&book, plant, Default::default()).unwrap()
}

#[test]
fn rows_on_a_typed_plant_give_the_plan_of_their_files() -> Result<(), Problem> {
    let plant = Plant::default()
        .start("2027-03-01")?
        .rate("2/h")?
        .add_line(Line::new("A").last_product("red")?)?
        .add_line(Line::new("B").rate("1/h")?.shifts(["Mon 6-14"])?.setup("1h")?)?
        .add_rate("blue", "B", "none")?
        .add_changeover("red", "blue", "*", "3h")?;
    let planned = std::thread::spawn(move || owned(&plant)).join().unwrap();
    assert_eq!(as_json(&planned), plan(ROWS.map(|row| row.join(",")).join("\n"), FILE));
    assert_eq!(fields(&as_json(&planned), "id line setup"), "X A 10800, Y B 3600");
    Ok(())
}

#[test]
fn a_fault_in_a_described_plant_is_placed_by_its_table_and_row() {
    let row = |rate: &str| -> Description {
        [("product", "a".into()), ("rate", rate.into())].into_iter().collect()
    };
    let plant = [("rates", [row("1/h"), row("fast")].into_iter().collect())].into_iter().collect();
    assert_says(
        &PlantFile::described(&plant).unwrap_err(),
        ProblemKind::Setting,
        &["rates, row 2, \"fast\" is not a rate"],
    );
}

#[test]
fn each_face_names_settings_in_its_own_way_and_users_text_stays() {
    let problem = try_plan("--weight,when\n5,2027-03-01\n", "").unwrap_err();
    let [flags, keywords] =
        [Wording::Flags, Wording::Keywords].map(|wording| problem.help_in(wording));
    assert!(
        flags.ends_with("--due \"when\"") && keywords.ends_with("due=\"when\""),
        "{flags}\n{keywords}"
    );
    assert!(problem.message_in(Wording::Keywords).contains("\"--weight\""));

    let problem = try_plan("q,d\n5,2027-03-01\n", "").unwrap_err();
    assert!(problem.help_in(Wording::Keywords).contains("start=\"2027-03-01\", rate=\"120t/h\""));
    assert_eq!(problem.message_in(Wording::Labels), "a book with dates needs a start and a rate");

    let plan = owned(&PlantFile::parse(MARCH).unwrap().plant);
    let clock = |wording| plan.assumptions_in(wording).remove(1);
    assert_eq!(
        [Wording::Flags, Wording::Keywords, Wording::Labels].map(clock),
        [
            "The plant's clock is UTC (--zone).",
            "The plant's clock is UTC (`zone`).",
            "The plant's clock is UTC."
        ]
    );
}

#[test]
fn too_many_closures_for_lines_that_differ_are_refused() -> Result<(), Problem> {
    let mut plant =
        Plant::default().start("2027-03-01")?.rate("1/h")?.closed(vec!["2027-03-02"; 30_000])?;
    for minute in 0..200 {
        let shift = format!("Mon 0{}:{:02}-22:00", minute / 60, minute % 60);
        plant = plant.add_line(Line::new(&shift).shifts([&shift])?)?;
    }
    let book = Book::from_rows(ROWS, "orders", &Options::default())?;
    assert_says(
        &planning::plan(&book, &plant, Default::default()).unwrap_err(),
        ProblemKind::Limit,
        &["5,000,000"],
    );
    Ok(())
}

#[test]
fn the_workbench_is_never_told_to_pass_a_setting() {
    let book = "q,d,value\n5,5,90\n";
    let problem = try_plan(book, "min_share = '80%'").unwrap_err();
    assert_eq!(problem.help_in(Wording::Labels), "set “Aim” to value or quantity");

    let file = PlantFile::parse("late_cost = '2%'").unwrap();
    let book = read(book, &file.book).unwrap();
    let plan = planning::plan(&book, &file.plant, Default::default()).unwrap();
    assert!(plan.warnings_in(Wording::Labels).concat().contains(". Use “"));
    assert!(plan.warnings().concat().contains(". Pass --grace"));
}
