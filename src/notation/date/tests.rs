use super::*;
use crate::notation::stamp::readable;

#[test]
fn every_spelling_of_a_day_reads_as_that_day() {
    let day = Some(Stamp::day(jiff::civil::date(2027, 3, 23)));
    for text in [
        "2027-03-23",
        "2027/3/23",
        "23.03.2027",
        "23. 3. 2027",
        "3/23/2027",
        "23/03/27",
        "20270323",
        "23-Mar-27",
        "23MAR2027",
        "March 23, 2027",
        "Tue, 23rd March 2027",
        "23. März 2027",
        "2027-Mar-23",
        "2027年3月23日",
        "2027年03月23日(火)",
        "2027年3月23日 星期二",
        "27年3月23日",
        "令和9年3月23日",
        "民國116年3月23日",
        "2027년 3월 23일 화요일",
        "2027. 3. 23.",
    ] {
        assert_eq!(parse(text), day, "{text}");
    }
}

#[test]
fn times_and_offsets_are_read() {
    for (text, wall, form) in [
        ("2027-03-23T17:05:09.999", "2027-03-23 17:05:09", Form::Local),
        ("3/23/2027 12:30 AM", "2027-03-23 00:30", Form::Local),
        ("3/23/2027 5:30:00\u{202F}pm", "2027-03-23 17:30", Form::Local),
        ("23.03.2027, 24:00", "2027-03-24 00:00", Form::Local),
        ("2027年3月23日 17時5分", "2027-03-23 17:05", Form::Local),
        ("2027/3/23 下午 5:30:00", "2027-03-23 17:30", Form::Local),
        ("2027. 3. 23. 오후 5시", "2027-03-23 17:00", Form::Local),
        ("March 23, 2027 1:35 (GMT+1)", "2027-03-23 01:35", Form::Offset(3600)),
        ("2027-03-23 5:00 PM (UTC)", "2027-03-23 17:00", Form::Offset(0)),
        ("20270323T170000Z", "2027-03-23 17:00", Form::Offset(0)),
        ("2027-03-23 17:00 +0530", "2027-03-23 17:00", Form::Offset(19_800)),
        ("2027-03-23T17:00:00-07:00", "2027-03-23 17:00", Form::Offset(-25_200)),
    ] {
        assert_eq!(
            parse(text).map(|stamp| (readable(stamp.wall), stamp.form)),
            Some((wall.into(), form)),
            "{text}"
        );
    }
}

#[test]
fn what_is_not_one_date_is_refused() {
    for text in [
        "07/11/2027",
        "23-03-27",
        "2027-02-30",
        "2027-03",
        "1.2.3",
        "23/03-2027",
        "0000-00-00",
        "2027-03-23 24:01",
        "2027-03-23 17",
        "2027-03-23 13:00 PM",
        "2027-03-23 17:00 CET",
        "2027-03-23 17:00.5",
        "2027-03-23x",
        "1 jui 2027",
    ] {
        assert_eq!(parse(text), None, "{text}");
    }
}

#[test]
fn the_quick_way_agrees_with_the_plain_one() {
    let (mut rng, mut quick) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..20_000 {
        let mut text = *b"2027-02-23T17:05:09+01:30";
        for _ in 0..3 {
            text[rng.usize(..25)] = rng.choice(*b"0123456789-+: T").unwrap();
        }
        let text = str::from_utf8(&text[..rng.choice([10, 19, 25]).unwrap()]).unwrap();
        quick += usize::from(rfc_3339(text).is_some());
        assert_eq!(parse(text), parse_any(text), "{text}");
    }
    assert!(quick > 500);
}
