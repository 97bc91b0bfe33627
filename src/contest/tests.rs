//! Every kernel, on one thread and two and across every edge, against the plain solver.

use std::fmt::Write as _;
use std::io::{self, Write};

use fastrand::Rng;

use super::*;
use crate::Order;

/// The output, and the error if there was one.
type Outcome = (String, Option<String>);

/// Gives its bytes in pieces of random length.
struct Pieces<'a> {
    text: &'a [u8],
    rng: Rng,
    longest: usize,
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.rng.usize(1..=self.longest).min(buffer.len());
        self.text.read(&mut buffer[..length])
    }
}

fn outcome(answer: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>) -> Outcome {
    let mut output = Vec::new();
    let error = answer(&mut output).err().map(|error| error.to_string());
    (String::from_utf8(output).unwrap(), error)
}

/// The one outcome that every way of reading `text` gives.
fn read_every_way(text: &[u8], detail: Detail) -> Outcome {
    let mut outcomes = Vec::new();
    for kernel in Kernel::available() {
        // Byte by byte, every line is left to the careful reader.
        for longest in [if text.len() < 5000 { 1 } else { 2000 }, 300, 1 << 20] {
            let pieces = Pieces { text, rng: Rng::with_seed(1), longest };
            outcomes.push(outcome(|output| stream::answer(pieces, kernel, output, detail)));
        }
        #[cfg(unix)]
        if stream::utf16(&text[..text.len().min(2)]).is_none() {
            let mut file = tempfile::tempfile().unwrap();
            file.write_all(text).unwrap();
            let range = 0..text.len() as u64;
            outcomes.push(outcome(|output| parallel::answer(&file, range, kernel, output, detail)));
        }
    }
    outcomes.dedup();
    assert!(outcomes.len() == 1, "{outcomes:?} from {:?}", String::from_utf8_lossy(text));
    outcomes.remove(0)
}

fn plain(cases: &[Vec<Order>], detail: Detail) -> Outcome {
    let answer = |orders: &Vec<Order>| {
        let plan = crate::plan(orders).unwrap();
        let mut answer = format!("{}\n", plan.accepted().len());
        if detail == Detail::Schedule {
            for slot in plan.accepted() {
                writeln!(answer, "{} {} {}", slot.order() + 1, slot.start(), slot.end()).unwrap();
            }
        }
        answer
    };
    (cases.iter().map(answer).collect::<Vec<_>>().join("\n"), None)
}

fn random_case(rng: &mut Rng, longest: usize) -> Vec<Order> {
    const BOUNDS: [(u64, u64); 6] = [
        (9, 99),
        (999, 1_999_999),
        (1023, 4_194_303),
        (1100, 5_000_000),
        (1 << 40, 1 << 54),
        (MAX_NUMBER, MAX_NUMBER),
    ];
    let (quantity, due) = BOUNDS[rng.usize(..BOUNDS.len())];
    let spread = rng.u32(1..30).saturating_sub(15) * 4;
    let length = rng.usize(..longest);
    let mut number = |most: u64| rng.u64(..=most) >> rng.u32(..=spread);
    (0..length).map(|_| Order::new(number(quantity), number(due))).collect()
}

/// Writes the cases with one kind of line end, and untidy white space now and then.
fn written(cases: &[Vec<Order>], rng: &mut Rng) -> String {
    let end = ["\n", "\r\n", "\r"][rng.usize(..3)];
    let padding = ["", "", " ", "\t "][rng.usize(..4)];
    let tidiness = [2, 50, 1_000_000][rng.usize(..3)];
    let mut pick = |usual: &'static str, others: &[&'static str]| {
        if rng.usize(..tidiness) == 0 { others[rng.usize(..others.len())] } else { usual }
    };
    let mut text = format!("{}{}{end}", pick("", &["\u{FEFF}", " ", end]), cases.len());
    for orders in cases {
        write!(text, "{}{}{end}", pick(end, &["", " "]), orders.len()).unwrap();
        for order in orders {
            let before = pick("", &[" ", "0", "0000", end]);
            let gap = pick(" ", &["\t", "  ", "\u{A0}", "\u{202F}", " 00"]);
            write!(
                text,
                "{before}{}{gap}{}{}{end}",
                order.quantity(),
                order.due(),
                pick(padding, &[" ", "\t"])
            )
            .unwrap();
        }
    }
    format!("{}{}", text.trim_end(), pick(end, &["", "\x1A", "\r\n\x1A", "\n\n"]))
}

#[test]
fn every_way_of_reading_gives_the_plain_solvers_plan() {
    let mut rng = Rng::with_seed(2);
    for longest in [5, 60].repeat(150).into_iter().chain([30_000; 12]) {
        let cases: Vec<_> = (0..rng.usize(..4)).map(|_| random_case(&mut rng, longest)).collect();
        let text = written(&cases, &mut rng);
        for detail in [Detail::Count, Detail::Schedule] {
            assert!(read_every_way(text.as_bytes(), detail) == plain(&cases, detail), "{text:?}");
        }
    }
}

#[test]
fn every_way_of_reading_finds_the_same_fault() {
    let mut rng = Rng::with_seed(3);
    let mut faults = 0;
    for longest in [80; 1200].into_iter().chain([30_000; 10]) {
        let cases = [random_case(&mut rng, longest), random_case(&mut rng, 5)];
        let mut text = written(&cases, &mut rng).into_bytes();
        let at = rng.usize(2..text.len());
        text[at] = if rng.bool() { rng.u8(..) } else { b" \n\r-/:09\x1A"[rng.usize(..9)] };
        faults += usize::from(read_every_way(&text, Detail::Schedule).1.is_some());
    }
    assert!(faults > 600, "only {faults} changes were faults");
}

#[test]
fn a_case_whose_first_orders_mislead_is_counted_exactly() {
    let mut rng = Rng::with_seed(5);
    let mut orders = |length, sizes: std::ops::Range<u64>| {
        (0..length)
            .map(|_| Order::new(rng.u64(sizes.clone()), rng.u64(..900_000)))
            .collect::<Vec<_>>()
    };
    let crowded = orders(100_000, 1..1000);
    let misleading = [orders(1600, 1..1000), orders(98_000, 900..1000)].concat();
    let ends_wide = [&crowded[..], &[Order::new(5000, 1 << 40)]].concat();
    for case in [misleading, ends_wide] {
        let cases = [orders(3, 1..9), case, crowded.clone()];
        let lines = |case: &Vec<Order>| {
            format!("{}\n", case.len())
                + &case
                    .iter()
                    .map(|order| format!("{} {}\n", order.quantity(), order.due()))
                    .collect::<String>()
        };
        let text = format!("3\n{}", cases.iter().map(lines).collect::<String>());
        assert_eq!(read_every_way(text.as_bytes(), Detail::Count), plain(&cases, Detail::Count));
    }
}

#[test]
fn every_kernel_reads_any_line_among_plain_ones_as_the_careful_reader_does() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..3000 {
        let mut lines = vec![b"5 900".to_vec(); 40];
        let byte = |_| {
            if rng.u8(..4) > 0 { b"00149"[rng.usize(..5)] } else { b"  \t/:\xB1"[rng.usize(..6)] }
        };
        let line: Vec<u8> = (0..15).map(byte).collect();
        lines[rng.usize(..40)] = line[..rng.usize(..15)].to_vec();
        let text = [b"1\n40\n", &lines.join(&b'\n')[..]].concat();
        read_every_way(&text, Detail::Schedule);
    }
}

#[test]
fn a_whole_file_on_one_line_is_read() {
    let cases = [vec![Order::new(7, 50_000); 40_000]];
    for space in [" ", "\u{A0}"] {
        let text = format!("1 40000{}", " 7 50000".repeat(40_000)).replace(' ', space);
        assert_eq!(read_every_way(text.as_bytes(), Detail::Count), plain(&cases, Detail::Count));
    }
}

#[test]
fn a_block_of_nothing_but_line_ends_keeps_the_line_count() {
    let text = format!("1\n1\n{}x", "\n".repeat(200_000));
    assert!(read_every_way(text.as_bytes(), Detail::Count).1.unwrap().starts_with("line 200003:"));
}

#[test]
fn utf16_is_read_with_and_without_a_mark() {
    for text in ["\u{FEFF}1\r\n2\r\n1\u{A0}1\r\n1 2", "1\n2\n1 1\n1 2\n"] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let text: Vec<u8> = text.encode_utf16().flat_map(bytes).collect();
            assert_eq!(read_every_way(&text, Detail::Count), ("2\n".into(), None));
        }
    }
}

#[test]
fn the_edges_of_the_format_are_valid() {
    for (text, answer) in [
        (&b"0\n"[..], ""),
        (b"1\n0", "0\n"),
        (b"2\n0\n0\n", "0\n\n0\n"),
        (b"1\n4\n0 0\n1 0\n5 4\n1000 1000\n", "2\n"),
        (b"2\n\n1 1\n1 2\n", "2\n"),
        (b"1\n3 3\x1A", "1\n"),
        (b"1 1\n3\xA03", "1\n"),
        (b"1\n1 3 3", "1\n"),
        (b"1\n2\n1000000000000000000 1000000000000000000\n1000000000000000000 1000000000000000000", "1\n"),
    ] {
        assert_eq!(read_every_way(text, Detail::Count), (answer.into(), None));
    }
}

#[test]
fn a_fault_names_its_line_and_keeps_earlier_answers() {
    for (text, answers, message) in [
        ("", "", "line 1: the input is empty"),
        (" \n\n", "", "line 1: the input is empty"),
        ("2\n1\n1 1\n\n1\n6 8x\n", "1\n", "line 6: found \"8x\""),
        ("1\r\n1\r\n-6 8\r\n", "", "line 3: found \"-6\""),
        ("1\r1\r+6 8\r", "", "line 3: found \"+6\""),
        ("1\n1\n6 \x1B[0m", "", "line 3: found \"\\u{1b}[0m\""),
        ("1\n2\n68\n4 9\n", "", "line 3: found the lone number 68"),
        ("1\n1\n6", "", "line 3: found the lone number 6"),
        ("1\n1\n1 1000000000000000001\n", "", "line 3: 1000000000000000001 is past the limit"),
        ("1\n1\n1 18446744073709551617\n", "", "line 3: 18446744073709551617 is past the limit"),
        ("1\n200000000\n1 1\n\n", "", "line 3: the input ends after 1 of the 200000000 orders"),
        ("1\n999999999999\n", "", "line 2: a count of 999999999999 orders"),
        ("2\n1\n1 1\n", "1\n", "line 3: the input ends after 1 of 2 cases"),
        ("1\n1\n1 1\n7 7\n", "1\n", "line 4: found 7 left over"),
        ("1\n1\n1 1\n\x1A\n7", "1\n", "line 5: found 7 left over"),
    ] {
        let (output, error) = read_every_way(text.as_bytes(), Detail::Count);
        assert_eq!(output, answers, "{text:?}");
        assert!(
            error.as_ref().is_some_and(|error| error.starts_with(message)),
            "{text:?}: {error:?}"
        );
    }
}

#[test]
fn an_endless_word_is_refused() {
    for byte in [b'1', b'0', 0] {
        assert!(matches!(
            answer(io::repeat(byte), io::sink(), Detail::Count),
            Err(Error::Malformed(_))
        ));
    }
}
