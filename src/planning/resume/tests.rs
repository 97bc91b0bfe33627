use std::io::Cursor;
use std::ops::ControlFlow::{Break, Continue};
use std::time::Duration;

use fastrand::Rng;

use super::{Before, Snapshot};
use crate::book::Book;
use crate::planning::{EarlierPlan, Plan, PlantFile, Settings};
use crate::{ProblemKind, report};

type Flags = Vec<(&'static str, String)>;

/// Each is drawn by itself, so that they meet in every mix.
const OPTIONS: [(&str, &str); 12] = [
    ("lines", "2"),
    ("changeover", "2"),
    ("grace", "6"),
    ("late-cost", "1"),
    ("min-lot", "3"),
    ("priority", "rank"),
    ("together", "bundle"),
    ("maximize", "value"),
    ("running", "A1"),
    ("take", "A2"),
    ("drop", "A0"),
    ("spread", "true"),
];

fn random_book(rng: &mut Rng) -> String {
    let row = |at: usize| {
        let (quantity, due, value) = (rng.u32(..12), rng.u32(3..35), rng.u32(1..30));
        let bundle = if at > 2 && rng.bool() { format!("G{}", at / 2) } else { String::new() };
        format!("A{at},P{},{quantity},{due},{value},{},{bundle}\n", rng.u32(..3), rng.u32(1..3))
    };
    let rows: String = (0..7).map(row).collect();
    format!("id,product,quantity,due,value,rank,bundle\n{rows}")
}

fn random_flags(rng: &mut Rng) -> Flags {
    let drawn = OPTIONS.into_iter().filter(|_| rng.u32(..3) == 0);
    drawn.chain([("allow-late", "true")]).map(|(flag, text)| (flag, text.into())).collect()
}

fn settings(flags: &Flags, kept: Option<&str>) -> Settings {
    let file = PlantFile::parse("freeze = 4").unwrap();
    let settings = Settings::new(file, flags.iter().cloned()).unwrap();
    match kept {
        Some(kept) => settings.keep(EarlierPlan::read(Cursor::new(kept), "kept").unwrap()),
        None => settings,
    }
}

fn read(settings: &Settings, book: &str) -> Book {
    settings.read(Cursor::new(book), "book").unwrap()
}

fn json(plan: &Plan<'_>) -> String {
    let mut text = Vec::new();
    report::json(plan, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn plan(settings: &Settings, book: &Book, before: Option<&Plan<'_>>) -> (Plan<'static>, Snapshot) {
    let before = before.map_or(Before::Nothing, Before::ToRepair);
    settings.plan_after(book, before, Box::new(|_, _| Continue(()))).unwrap()
}

#[test]
fn a_snapshot_gives_the_same_plan_again_with_any_mix_of_settings() {
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let (text, mut flags) = (random_book(&mut rng), random_flags(&mut rng));
        let (mut kept, mut before) = (None::<String>, None);
        for _ in 0..3 {
            let settings = settings(&flags, kept.as_deref());
            let book = read(&settings, &text);
            let (made, snapshot) = plan(&settings, &book, before.as_ref());
            let stored = serde_json::from_slice(&serde_json::to_vec(&snapshot).unwrap()).unwrap();
            let restored = settings.restore(&book, &stored).unwrap().expect("it keeps the rules");
            assert_eq!(json(&restored), json(&made), "{seed}: {flags:?}");

            flags = random_flags(&mut rng);
            if rng.bool() {
                (kept, before) = (Some(json(&made)), None);
            } else {
                before = Some(made);
            }
        }
    }
}

#[test]
fn a_snapshot_that_breaks_the_rules_is_not_restored() {
    let book = "id,quantity,due\nA,5,5\nB,4,9\n";
    let free = settings(&Flags::new(), None);
    let (_, snapshot) = plan(&free, &read(&free, book), None);
    for (flag, text) in [("setup", "1"), ("drop", "B"), ("lines", "2")] {
        let other = settings(&vec![(flag, text.into())], None);
        assert!(other.restore(&read(&other, book), &snapshot).unwrap().is_none(), "{flag}");
    }
    let unknown = settings(&vec![("take", "C".into())], None);
    let refusal = unknown.restore(&read(&unknown, book), &snapshot).unwrap_err();
    assert_eq!(refusal.kind(), ProblemKind::Setting);
}

fn book_that_takes_a_search() -> String {
    let row = |at: u32| format!("P{},{},{}\n", at * at % 7, 10 + at * 37 % 90, at * 7919 % 3000);
    format!("product,quantity,due\n{}", (0..120).map(row).collect::<String>())
}

fn cut_short(settings: &Settings, book: &Book, before: Before<'_>) -> Plan<'static> {
    settings.plan_after(book, before, Box::new(|_, _| Break(()))).unwrap().0
}

#[test]
fn a_whole_search_never_ends_below_the_plan_before() {
    let whole: Flags = vec![("changeover", "60".into())];
    let in_parts = [&whole[..], &[("min-lot", "20".into()), ("lines", "2".into())]].concat();
    for flags in [whole, in_parts] {
        let settings = settings(&flags, None);
        let book = read(&settings, &book_that_takes_a_search());
        let (before, _) = plan(&settings, &book, None);
        let accepted = |before| cut_short(&settings, &book, before).accepted().len();
        assert!(accepted(Before::Nothing) < before.accepted().len());
        assert_eq!(accepted(Before::ToBeat(&before)), before.accepted().len());
    }
}

#[test]
fn a_change_with_no_effect_gains_nothing_even_after_a_search_was_cut_short() {
    let mut flags: Flags = vec![("changeover", "60".into())];
    let first = settings(&flags, None);
    let book = read(&first, &book_that_takes_a_search());
    let before = cut_short(&first, &book, Before::Nothing);

    flags.push(("until", "99999".into()));
    let (after, _) = plan(&settings(&flags, None), &book, Some(&before));
    let ids =
        |plan: &Plan<'_>| plan.accepted().map(|order| order.id().to_owned()).collect::<Vec<_>>();
    assert_eq!(ids(&after), ids(&before));
    assert!(plan(&first, &book, None).0.accepted().len() > before.accepted().len());
}

#[test]
fn the_time_of_a_repair_limits_the_search_for_the_parts_of_promises_that_may_break() {
    // C is on time only in parts, and it takes a search to find them.
    let text =
        "id,product,quantity,due,firm\nA,P2,11,12,x\nB,P1,12,23,x\nC,P2,12,10,x\nD,P2,3,23,x\n";
    let flags = [
        ("lines", "2"),
        ("min-lot", "3"),
        ("changeover", "2"),
        ("firm", "firm"),
        ("allow-late", "true"),
    ];
    let settings = settings(&flags.map(|(flag, text)| (flag, text.into())).into(), None);
    let book = read(&settings, text);
    let broken_within = |time: Duration| {
        let mut brief = settings.brief(&book).unwrap().briefly();
        brief.aim.repair_time = Some(time);
        brief.solve(None).unwrap().finish(false).late().len()
    };
    assert_eq!(broken_within(Duration::from_secs(60)), 0);
    assert_eq!(broken_within(Duration::ZERO), 1);
}
