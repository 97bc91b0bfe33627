//! Every public item, used with its released types.

use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::fs::File;
use std::hash::Hash;
use std::io::{self, Cursor};
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use duely::book::{self, Book, Skipped};
use duely::planning::{
    self, Changes, EarlierPlan, Entry, Merit, Objective, PlantFile, Quote, Reason, Time, Totals,
};
use duely::plant::Plant;
use duely::report::{self, Destination, TableStyle};
use duely::{Decimal, Maximum, Order, Problem, ProblemKind, Progress, Search, Slot, Stop, contest};

type Outcome = Result<(), Box<dyn StdError>>;

const BOOK: &str = "id,customer,q,d,firm,value\nA,Acme,5,5,,90\nB,Brio,2,6,x,30\nC,Cora,x,6,,1\n";

const fn is_shared<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
const fn is_data<T: Clone + Debug + Eq + Send + Sync + 'static>() {}
const fn is_value<T: Copy + Debug + Eq + Send + Sync + 'static>() {}
const fn is_key<T: Copy + Debug + Eq + Hash + Send + Sync + 'static>() {}
const fn is_error<T: StdError + Send + Sync + 'static>() {}
const fn is_shown<T: Display>() {}
const fn has_default<T: Default + Debug>() {}
const fn is_cloned<T: Clone>() {}
const fn is_copied<T: Copy>() {}
const fn is_ordered<T: Ord>() {}

const _: () = {
    is_key::<Order>();
    is_key::<Slot>();
    is_key::<Stop>();
    is_key::<ProblemKind>();
    is_key::<Objective>();
    is_key::<Reason>();
    is_value::<Progress>();
    is_value::<Decimal>();
    is_value::<contest::Detail>();
    is_value::<Merit>();
    is_value::<Totals>();
    is_value::<Quote>();
    is_value::<Time>();
    is_value::<Destination>();
    is_value::<TableStyle>();
    is_data::<duely::Plan>();
    is_data::<Maximum>();
    is_data::<duely::Error>();
    is_data::<Problem>();
    is_data::<contest::Malformed>();
    is_data::<book::Options>();
    is_data::<Skipped>();
    is_data::<Changes>();
    is_error::<duely::Error>();
    is_error::<Problem>();
    is_error::<contest::Error>();
    is_shared::<Book>();
    is_shared::<Plant>();
    is_shared::<PlantFile>();
    is_shared::<EarlierPlan>();
    is_shared::<planning::Plan<'_>>();
    is_shared::<Entry<'_>>();
    is_shown::<Decimal>();
    is_shown::<Time>();
    is_shown::<Reason>();
    is_shown::<Objective>();
    is_shown::<Skipped>();
    is_shown::<contest::Malformed>();
    has_default::<Search<'_>>();
    has_default::<Decimal>();
    has_default::<book::Options>();
    has_default::<Plant>();
    has_default::<PlantFile>();
    has_default::<EarlierPlan>();
    has_default::<Changes>();
    has_default::<Objective>();
    has_default::<planning::Options<'_>>();
    has_default::<TableStyle>();
    is_cloned::<Plant>();
    is_cloned::<PlantFile>();
    is_copied::<Entry<'_>>();
    is_ordered::<Decimal>();
};

#[test]
fn the_solver_keeps_its_items() -> Outcome {
    const LARGE: Order = Order::new(5, 5).with_value(90).with_firm(false);
    const PARTS: (u64, u64, u64, bool) =
        (LARGE.quantity(), LARGE.due(), LARGE.value(), LARGE.is_firm());
    assert_eq!((PARTS, duely::MAX_ORDERS), ((5, 5, 90, false), 250_000_000_usize));

    let orders = [LARGE, Order::new(2, 6), Order::new(2, 6)];
    let plan: duely::Plan = duely::plan(&orders)?;
    let slot: Slot = plan.accepted()[1];
    assert_eq!((slot.order(), slot.start(), slot.end()), (2_usize, 2_u64, 4_u64));
    assert_eq!((duely::count(&orders)?, plan.rejected()), (2_usize, &[0_usize][..]));

    let search = Search::default().time_limit(Duration::MAX).observe(|progress: Progress| {
        let _: (u64, u64, Duration) = (progress.achieved, progress.bound, progress.elapsed);
        ControlFlow::Continue(())
    });
    let Maximum { plan, achieved, bound, stop, .. } = duely::maximize(&orders, search)?;
    assert_eq!((plan.accepted().len(), achieved, bound), (1, 90_u64, 90_u64));
    assert!(!matches!(stop, Some(Stop::TimeLimit | Stop::MemoryLimit | Stop::Interrupted)));

    let found: (u64, u128, Vec<usize>) = match duely::plan(&[Order::new(3, 1).with_firm(true)]) {
        Err(duely::Error::FirmOrdersLate { due, shortfall, orders, .. }) => {
            (due, shortfall, orders)
        }
        Err(duely::Error::TooManyOrders { found, .. }) => (0, 0, vec![found]),
        Err(duely::Error::TooMuchValue) => panic!("the value is 1"),
        other => panic!("{other:?}"),
    };
    assert_eq!(found, (1, 2, vec![0]));
    Ok(())
}

#[test]
fn the_contest_format_keeps_its_items() -> Outcome {
    let mut output = Vec::new();
    contest::answer(&b"1\n1\n2 3\n"[..], &mut output, contest::Detail::Schedule)?;
    assert_eq!((&output[..], contest::MAX_NUMBER), (&b"1\n1 0 2\n"[..], 10_u64.pow(18)));

    let book = File::open("tests/release_1/orders.csv")?;
    match contest::answer_file(&book, io::sink(), contest::Detail::Count) {
        Err(contest::Error::Malformed(fault)) => {
            let (line, help): (u64, String) = (fault.line(), fault.help());
            assert!(line == 1 && !help.is_empty());
        }
        Err(contest::Error::Read(error) | contest::Error::Write(error)) => {
            panic!("{}", error.kind())
        }
        other => panic!("{other:?}"),
    }
    Ok(())
}

#[test]
fn a_problem_keeps_its_kinds() {
    let problem: Problem = "x".parse::<Decimal>().unwrap_err();
    let help: &str = problem.help();
    assert!(problem.kind() == ProblemKind::Setting && !help.is_empty());
    let others = [
        ProblemKind::Unreadable,
        ProblemKind::Ambiguous,
        ProblemKind::BadRows,
        ProblemKind::Limit,
        ProblemKind::FirmOrdersLate,
    ];
    assert!(!others.contains(&problem.kind()));
}

fn book() -> Result<Book, Problem> {
    let mut options = book::Options::default();
    options.quantity = Some(String::from("q"));
    options.due = Some(String::from("d"));
    options.id = vec![String::from("id")];
    options.customer = Some(String::from("customer"));
    options.firm = Some(String::from("firm"));
    options.value = Some(String::from("value"));
    options.sheet = None::<String>;
    options.delimiter = Some(String::from(","));
    options.decimal = Some(String::from("point"));
    options.encoding = Some(String::from("utf-8"));
    options.date_format = None::<String>;
    options.filters = Vec::<String>::new();
    options.skip_invalid = true;
    options.needs_values = true;
    Book::read(Cursor::new(BOOK), "orders", &options)
}

#[test]
fn books_and_plants_keep_their_items() -> Outcome {
    let book = book()?;
    let skipped: &[Skipped] = book.skipped();
    assert_eq!((book.len(), book.is_empty(), skipped[0].row()), (2_usize, false, 4_u64));

    let PlantFile { plant, book: options, .. } = PlantFile::open("tests/release_1/plant.toml")?;
    let plant: Plant = plant
        .start("2027-03-01")?
        .rate("120t/h")?
        .zone("UTC")?
        .shifts(["Mon-Fri 06:00-22:00"])?
        .closed(vec![String::from("2027-03-02")])?
        .until("2027-03-31")?
        .due_time("17:00")?;
    let book = Book::open("tests/release_1/orders.csv", &options)?;
    let plan = planning::plan(&book, &plant, planning::Options::default())?;
    let start: Option<i64> = plan.accepted().find_map(|entry| entry.start()?.unix_seconds());
    assert_eq!(start, Some(1_803_880_800));
    assert_eq!(PlantFile::parse("")?.book, book::Options::default());
    Ok(())
}

#[test]
fn a_plan_keeps_its_items() -> Outcome {
    fn both_ways<'a>(
        entries: impl ExactSizeIterator<Item = Entry<'a>> + DoubleEndedIterator + Clone,
    ) -> Vec<Entry<'a>> {
        entries.collect()
    }
    let number = |number: u64| Some(Decimal::from(number));
    let book = book()?;
    let earlier = EarlierPlan::read(Cursor::new("id,status\nB,accepted\nZ,accepted\n"), "plan")?;
    let options = planning::Options::default()
        .maximize(Objective::Value)
        .keep(&earlier)
        .time_limit(Duration::MAX)
        .observe(|_: Decimal, _: Decimal| ControlFlow::Continue(()));
    // The plan borrows the book alone.
    let plan: planning::Plan<'_> = planning::plan(&book, &Plant::default(), options)?;
    drop(earlier);

    let [accepted, rejected] = [both_ways(plan.accepted())[0], both_ways(plan.rejected())[0]];
    assert_eq!(both_ways(plan.orders()).len(), 2);
    assert_eq!((accepted.id(), accepted.row(), accepted.customer()), ("B", 3_u64, Some("Brio")));
    assert_eq!((accepted.quantity().to_f64(), accepted.value()), (2.0, number(30)));
    assert!(accepted.is_firm() && accepted.is_accepted());
    let times = [accepted.start(), accepted.end(), Some(accepted.due()), rejected.offer()];
    assert_eq!(times.map(|time| time.and_then(Time::number)), [0, 2, 6, 7].map(number));
    assert_eq!((rejected.reason(), rejected.fits()), (Some(Reason::NoRoom), number(4)));
    assert_eq!(format!("{} {}", Reason::Overdue, Reason::TooLarge), "overdue too-large");
    assert_eq!(format!("{} {}", Objective::Orders, Objective::Quantity), "orders quantity");

    let Merit { objective, achieved, bound, stop, fewest_rejections, .. } = plan.merit();
    assert_eq!((objective, achieved, bound), (Objective::Value, 30.into(), 30.into()));
    assert_eq!((stop, fewest_rejections), (None::<Stop>, Some(plan.accepted_totals())));
    let Totals { orders, quantity, value, .. } = plan.book_totals();
    assert_eq!((orders, quantity, value), (2_usize, Decimal::from(7), number(120)));
    assert_eq!(plan.first_come_first_served(), plan.accepted_totals());
    let _: &[String] = plan.assumptions();

    let Changes { kept, moved, altered, added, left, .. } = plan.changes().unwrap().clone();
    assert_eq!((kept, moved), (1_usize, 0_usize));
    assert_eq!([altered, added, left], [vec![], vec![], vec![String::from("Z")]]);

    let Quote { quantity, earliest, by, fits, possible, .. } = plan.quote(5.into(), Some("6"))?;
    assert_eq!((Some(quantity), fits, possible), (number(5), number(4), false));
    assert_eq!([earliest, by].map(|time| time.and_then(Time::number)), [7, 6].map(number));
    assert!(EarlierPlan::open("tests/release_1/plan.json").is_ok());
    Ok(())
}

#[test]
fn the_reports_keep_their_items() -> Outcome {
    let book = book()?;
    let plan = planning::plan(&book, &Plant::default(), planning::Options::default())?;
    let quote = plan.quote(1.into(), None)?;
    let mut style = TableStyle::default();
    (style.lines, style.summary_only, style.bold) = (Some(20_usize), false, true);

    let mut outputs = [const { Vec::new() }; 10];
    let results: [io::Result<()>; 10] = [
        report::csv(&plan, Destination::File, &mut outputs[0]),
        report::csv(&plan, Destination::Pipe, &mut outputs[1]),
        report::csv(&plan, Destination::Terminal, &mut outputs[2]),
        report::json(&plan, &mut outputs[3]),
        report::page(&plan, &mut outputs[4]),
        report::table(&plan, style, &mut outputs[5]),
        report::workbook(&plan, &mut outputs[6]),
        report::quote_csv(&quote, &mut outputs[7]),
        report::quote_json(&quote, &plan, &mut outputs[8]),
        report::quote_text(&quote, &plan, style, &mut outputs[9]),
    ];
    assert!(results.iter().all(Result::is_ok) && outputs.iter().all(|output| !output.is_empty()));
    Ok(())
}
