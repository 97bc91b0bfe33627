//! Every item that became public, used with its released types.

use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::fs::File;
use std::io::{self, Cursor};
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use duely::book::{self, Book};
use duely::planning::{
    self, Changes, EarlierPlan, Entry, Merit, Objective, Options, Plan, PlantFile, Quote, Reason,
    SecondMerit, Settings, Time, WhatIf,
};
use duely::plant::Plant;
use duely::report::{self, Destination, TableStyle};
use duely::sequencing::{self, Changeovers, Line, Order, Run, Solution};
use duely::{Decimal, Problem, ProblemKind, Search, Stop};

use crate::{FLAGS, FOLDER};

type Outcome = Result<(), Box<dyn StdError>>;

const fn is_shared<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
const fn is_data<T: Clone + Debug + Eq + Send + Sync + 'static>() {}
const fn is_value<T: Copy + Debug + Eq + Send + Sync + 'static>() {}
const fn is_error<T: StdError + Send + Sync + 'static>() {}
const fn is_shown<T: Display>() {}
const fn has_default<T: Default + Debug>() {}
const fn is_cloned<T: Clone + 'static>() {}

const _: () = {
    is_value::<Run>();
    is_value::<sequencing::Error>();
    is_value::<SecondMerit>();
    is_data::<Order>();
    is_data::<Solution>();
    is_error::<sequencing::Error>();
    is_shared::<Line>();
    is_shared::<Changeovers>();
    is_shared::<Settings>();
    is_shared::<WhatIf<'_>>();
    is_shown::<Stop>();
    has_default::<Line>();
    has_default::<Changeovers>();
    has_default::<Order>();
    has_default::<Settings>();
    is_cloned::<Line>();
    is_cloned::<Changeovers>();
};

/// An entry's texts outlive the entry.
fn _texts(entry: Entry<'_>) -> ([Option<&str>; 2], impl Iterator<Item = (&str, &str)>) {
    ([entry.product(), entry.line()], entry.carried())
}

fn go_on(_achieved: Decimal, _bound: Decimal) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn ids<'a>(entries: impl IntoIterator<Item = Entry<'a>>) -> Vec<&'a str> {
    let mut ids: Vec<&str> = entries.into_iter().map(|entry| entry.id()).collect();
    ids.sort_unstable();
    ids
}

fn entry<'a>(plan: &'a Plan<'_>, id: &str) -> Entry<'a> {
    plan.orders().find(|entry| entry.id() == id).expect(id)
}

fn mill() -> Result<(Book, Plant), Problem> {
    let file = PlantFile::open(format!("{FOLDER}/plant.toml"))?;
    Ok((Book::open(format!("{FOLDER}/orders.csv"), &file.book)?, file.plant))
}

#[test]
fn the_search_for_sequences_keeps_its_items() -> Outcome {
    let changeovers = Changeovers::between(2_u32, |from: u32, _to: u32| 2 + u64::from(from));
    let lines = [
        Line::default().with_setup(1_u64).with_changeovers(changeovers).with_last_product(1_u32),
        Line::default().with_changeovers(Changeovers::uniform(5_u64)),
    ];
    let orders = [
        Order::default().on(0_usize, 2_u64, 0_u64..6).on(1, 9, 0..6).with_firm(true),
        Order::default().on(1, 3, 4..7).with_product(1_u32).with_value(10_u64),
        Order::default().on(1, 1, 0..20).with_group(7_u32),
        Order::default().on(1, 30, 0..20).with_group(7),
    ];
    let Solution { lines, achieved, bound, stop, .. } =
        sequencing::solve(&lines, &orders, Search::default())?;
    assert_eq!((achieved, bound, stop), (11_u64, 11_u64, None::<Stop>));

    let lines: Vec<Vec<Run>> = lines;
    let parts = |&Run { order, setup, start, end, .. }: &Run| (order, setup, start, end);
    let runs: Vec<(usize, u64, u64, u64)> = lines.iter().flatten().map(parts).collect();
    assert_eq!(runs, [(0, 4, 4, 6), (1, 0, 4, 7)]);
    Ok(())
}

#[test]
fn the_search_for_sequences_keeps_its_errors() {
    use sequencing::Error;

    let line = [Line::default().with_changeovers(Changeovers::between(1, |_, _| 0))];
    let refusal = |orders: &[Order]| sequencing::solve(&line, orders, Search::default()).err();
    let on = |line, length| Order::default().on(line, length, 0..1);
    assert!(matches!(refusal(&[on(1, 1)]), Some(Error::BadLine { order: 0_usize, .. })));
    assert!(matches!(
        refusal(&[on(0, 1).with_product(1)]),
        Some(Error::BadProduct { line: 0_usize, .. })
    ));
    assert!(matches!(
        refusal(&[on(0, 2).with_firm(true)]),
        Some(Error::FirmOrdersLate { is_proven: true, .. })
    ));
    assert_eq!(refusal(&[on(0, 1), on(0, 1).with_value(u64::MAX)]), Some(Error::TooMuchValue));
    assert_ne!(Error::TooManyOrders, Error::TooMuchTime);
}

#[test]
fn stops_and_reasons_keep_their_names() {
    let stops = [Stop::TimeLimit, Stop::MemoryLimit, Stop::Interrupted];
    assert_eq!(stops.map(|stop| stop.to_string()), ["time-limit", "memory-limit", "interrupted"]);
    let stops = [Stop::DigitLimit, Stop::NoGain, Stop::Gap];
    assert_eq!(stops.map(|stop| stop.to_string()), ["digit-limit", "no-gain", "gap"]);
    let reasons = [Reason::Dropped, Reason::NoLine, Reason::Together];
    assert_eq!(reasons.map(|reason| reason.to_string()), ["dropped", "no-line", "together"]);
}

#[test]
fn books_plants_and_options_keep_their_items_and_agree_with_the_flags() -> Outcome {
    let text = |text: &str| Some(String::from(text));
    let mut read = book::Options::default();
    (read.quantity, read.due, read.value) = (text("Amount"), text("By"), text("Worth"));
    (read.customer, read.firm, read.date_format) = (text("Who"), text("Sure"), text("%d.%m.%Y"));
    (read.id, read.filters) = (vec!["Ref".into(), "Pos".into()], vec!["Site=North".into()]);
    (read.product, read.status, read.made) = (text("What"), text("Stage"), text("Done"));
    (read.release, read.duration) = (text("From"), text("Takes"));
    (read.fixed_line, read.together) = (text("On"), text("Lot"));
    (read.carry, read.fill_down, read.skip_invalid) = (vec![String::from("Note")], true, true);
    let book = Book::open(format!("{FOLDER}/items.csv"), &read)?;

    let plant: Plant = Plant::default()
        .start("2027-03-01 06:00")?
        .rate("60t/h")?
        .zone("Europe/Berlin")?
        .shifts(["Mon-Fri 06:00-22:00"])?
        .lines("2")?
        .setup("10min")?
        .changeover("0:30")?
        .last_product("Coil")?
        .add_shifts(["Sat 06:00-14:00@2"])?
        .add_closed(vec![String::from("2027-03-02 06:00..2027-03-02 08:00@2")])?;
    let options = Options::default()
        .then(Objective::Value)
        .allow_late(true)
        .running("A/1@1")
        .take(String::from("customer=Brio"))
        .drop("F/1")
        .gap(0.0_f64);
    let by_items = planning::plan(&book, &plant, options)?;

    let settings = Settings::new(PlantFile::default(), FLAGS)?;
    let same: Book = settings.read(File::open(format!("{FOLDER}/items.csv"))?, "items.csv")?;
    let by_flags: Plan<'_> = settings.plan(&same, go_on)?;
    // The plan borrows the book alone.
    drop(settings);

    for plan in [by_items, by_flags] {
        let Merit { then, .. } = plan.merit();
        let SecondMerit { objective, achieved, bound, .. } = then.unwrap();
        assert_eq!((objective, achieved, bound), (Objective::Value, 35.into(), Decimal::from(35)));
        assert_eq!(ids(plan.accepted()), ["A/1", "B/1", "B/2"]);
        assert_eq!(entry(&plan, "F/1").reason(), Some(Reason::Dropped));

        let running = entry(&plan, "A/1");
        assert_eq!((running.product(), running.line()), (Some("Coil"), Some("1")));
        assert_eq!((running.quantity(), running.setup()), (60.into(), Some(Decimal::from(0))));
        assert_eq!(running.carried().collect::<Vec<(&str, &str)>>(), [("Note", "rush")]);

        let timed = entry(&plan, "B/1");
        let [release, start, end] = [timed.release(), timed.start(), timed.end()]
            .map(|time| time.and_then(Time::unix_seconds).unwrap());
        assert_eq!((release, end - start), (1_803_942_000, 7200));
    }
    Ok(())
}

#[test]
fn a_kept_plan_with_a_broken_promise_keeps_its_items() -> Outcome {
    fn both_ways<'a>(
        entries: impl ExactSizeIterator<Item = Entry<'a>> + DoubleEndedIterator + Clone,
    ) -> Vec<Entry<'a>> {
        entries.collect()
    }
    let (book, plant) = mill()?;
    let refusal = planning::plan(&book, &plant, Options::default()).unwrap_err();
    assert_eq!(refusal.kind(), ProblemKind::FirmOrdersLate);

    let earlier = EarlierPlan::open(format!("{FOLDER}/plan.xlsx"))?;
    let options = Options::default().keep(&earlier).allow_late(true).drop("O");
    let plan = planning::plan(&book, &plant, options)?;
    let [late] = both_ways(plan.late())[..] else { panic!("one promise breaks") };
    assert!(late.id() == "A" && late.is_late() && !late.is_accepted());
    let [due, earliest, previous_end] = [Some(late.due()), late.earliest(), late.previous_end()]
        .map(|time| time.and_then(Time::unix_seconds).unwrap());
    assert!(due < earliest && previous_end == 1_803_978_000);

    let Changes { dropped, .. } = plan.changes().unwrap().clone();
    assert_eq!(dropped, vec![String::from("O")]);
    let reasons = ["M", "N"].map(|id| entry(&plan, id).reason());
    assert_eq!(reasons, [Reason::Together, Reason::NoLine].map(Some));
    let _: &[String] = plan.warnings();
    Ok(())
}

#[test]
fn a_quote_can_name_its_product() -> Outcome {
    let (book, plant) = mill()?;
    let plan = planning::plan(&book, &plant, Options::default().allow_late(true))?;
    let quote: Quote = plan.quote_product("Strip", 300.into(), Some("2027-03-12"))?;
    assert!(quote.possible && quote.fits >= Some(300.into()));
    assert_eq!(plan.quote_as_typed("300t", Some("2027-03-12"), Some("Strip"))?.by, quote.by);
    assert_eq!(plan.quote_as_typed("12,5 t", None, None)?.quantity, "12.5".parse()?);
    assert_eq!(
        plan.quote_product("Wire", 1.into(), None).unwrap_err().kind(),
        ProblemKind::Setting
    );
    Ok(())
}

#[test]
fn settings_keep_a_plan_that_is_owned_or_shared() -> Outcome {
    let earlier = || EarlierPlan::read(Cursor::new("id,status\nB,accepted\n"), "plan");
    let flags = || vec![(String::from("time_limit"), String::from("60"))];
    for settings in [
        Settings::default().keep(earlier()?),
        Settings::new(PlantFile::default(), flags())?.keep(Arc::new(earlier()?)),
    ] {
        let book =
            settings.read(Cursor::new("id,quantity,due\nA,2,5\nB,5,5\nC,2,5\n"), "orders")?;
        let mut looks = 0;
        let plan = settings.plan(&book, |achieved, bound| {
            looks += 1;
            go_on(achieved, bound)
        })?;
        assert_eq!(ids(plan.accepted()), ["B"]);
    }
    let unknown: Problem = Settings::new(PlantFile::default(), [("no-such", "1")]).unwrap_err();
    assert_eq!(unknown.kind(), ProblemKind::Setting);
    Ok(())
}

#[test]
fn a_whatif_and_its_reports_keep_their_items() -> Outcome {
    let file = PlantFile::open(format!("{FOLDER}/plant.toml"))?;
    let flags = [("maximize", "value"), ("allow_late", "true"), ("take", "D")];
    let (book, _) = mill()?;
    let whatif: WhatIf<'_> = Settings::new(file, flags)?.whatif(&book, go_on)?;
    let [gained, lost]: [Vec<Entry<'_>>; 2] = [whatif.gained(), whatif.lost()];
    assert_eq!([ids(gained), ids(lost)], [["D"], ["C"]]);

    let mut style = TableStyle::default();
    style.width = Some(80_usize);
    let mut outputs = [const { Vec::new() }; 3];
    let results: [io::Result<()>; 3] = [
        report::whatif_csv(&whatif, Destination::Pipe, &mut outputs[0]),
        report::whatif_json(&whatif, &mut outputs[1]),
        report::whatif_text(&whatif, style, &mut outputs[2]),
    ];
    assert!(results.iter().all(Result::is_ok) && outputs.iter().all(|output| !output.is_empty()));

    let WhatIf { before, after, .. } = whatif;
    let values = [before, after].map(|plan: Plan<'_>| plan.merit().achieved);
    assert_eq!(values, [32_130, 28_546].map(Decimal::from));
    Ok(())
}
