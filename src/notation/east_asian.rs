//! Chinese, Japanese and Korean dates, rewritten as the date parser knows them.

/// Each era, and the year before its first.
const ERAS: [(&str, u32); 4] = [("令和", 2018), ("平成", 1988), ("民國", 1911), ("民国", 1911)];
const HALVES: [(&str, &str); 6] = [
    ("上午", "am"),
    ("午前", "am"),
    ("오전", "am"),
    ("下午", "pm"),
    ("午後", "pm"),
    ("오후", "pm"),
];
/// What may stand between a date and its time: a day of the week, in any of its forms.
const WEEKDAY: &str = "()月火水木金土日曜星期周週一二三四五六天월화수목금토일요 ";

/// `2027-3-1 5:30 pm` for `2027年3月1日(月) 午後5時30分`. It is `None` for any other kind of text.
pub(super) fn to_western(text: &str) -> Option<String> {
    if text.is_ascii() {
        return None;
    }
    let (date, time) = match text.split_once(['年', '년']) {
        Some((year, rest)) => {
            let (month, rest) = rest.split_once(['月', '월'])?;
            let (day, time) = rest.split_once(['日', '일', '号', '號'])?;
            (format!("{}-{}-{}", common_year(year.trim())?, month.trim(), day.trim()), time)
        }
        None => {
            let (date, time) =
                text.split_at(text.find(|letter: char| !letter.is_ascii() || letter == '(')?);
            (date.trim().into(), time)
        }
    };
    let time = time.trim_start_matches(|letter| WEEKDAY.contains(letter));
    Some(format!("{date} {}", clock(time)).trim_end().into())
}

fn common_year(year: &str) -> Option<u32> {
    match ERAS.iter().find_map(|&(era, before)| Some((year.strip_prefix(era)?, before))) {
        Some((count, before)) => Some(before + u32::from(count.trim().parse::<u8>().ok()?)),
        None if year.len() == 2 => Some(2000 + year.parse::<u32>().ok()?),
        None => year.parse().ok(),
    }
}

fn clock(time: &str) -> String {
    let half = HALVES.iter().find_map(|&(word, half)| Some((time.strip_prefix(word)?, half)));
    let (time, half) = half.unwrap_or((time, ""));
    let Some((hour, rest)) = time.split_once(['時', '时', '点', '點', '시']) else {
        return format!("{} {half}", time.trim());
    };
    let (minute, second) = rest.split_once(['分', '분']).unwrap_or((rest, ""));
    let second = second.trim_end_matches(['秒', '초']);
    format!("{}:{:0>2}:{:0>2} {half}", hour.trim(), minute.trim(), second.trim())
}
