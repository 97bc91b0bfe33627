//! Tells the rows that are finished or cancelled from those that are open.

use crate::book::tally::Tally;
use crate::notation::date::Spelled;
use crate::notation::vocabulary::{
    CANCELLED, CODE, FINISHED, FULLY, PARTLY, Words, mark, split_remark, words,
};

/// A longer cell is a remark, and no status.
const LONGEST: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Open,
    /// It starts like a finished one and goes on, as "Shipped 3 of 5" does. It is planned.
    Doubtful,
    Finished,
}

/// The cells of a column so far.
pub(crate) struct Statuses {
    /// Whether the header is itself a status, such as "Cancelled", over marks or dates.
    is_marked: bool,
    /// By [`Status`].
    tallies: [Tally; 3],
}

impl Statuses {
    pub fn new(header: &str) -> Self {
        Self { is_marked: heads_marks(header), tallies: Default::default() }
    }

    /// Counts a cell, and says what it is.
    pub fn add(&mut self, text: &str) -> Status {
        let mut all = [Status::Open, Status::Doubtful, Status::Finished].into_iter();
        if let Some(known) = all.find(|&status| self.tallies[status as usize].add_known(text)) {
            return known;
        }
        let is_marked = self.is_marked && (mark(text) == Some(true) || is_real_date(text));
        let status = if is_marked { Status::Finished } else { Status::of(text) };
        self.tallies[status as usize].add(text);
        status
    }

    pub fn tally(&self, status: Status) -> &Tally {
        &self.tallies[status as usize]
    }
}

pub(crate) fn heads_marks(header: &str) -> bool {
    let name = split_remark(header).0;
    Status::of(name) == Status::Finished && words(name).len() <= 4
}

/// Whether `text` is a date, and not one that stands for none.
pub(crate) fn is_real_date(text: &str) -> bool {
    let is_real = |date: Spelled| {
        date.sequences().iter().any(|&order| date.read(order).is_some_and(|day| day.wall > 0))
    };
    Spelled::parse(text).is_some_and(is_real)
}

impl Status {
    fn of(text: &str) -> Self {
        let words = words(if text.len() > LONGEST { "" } else { text });
        let numbered = words.iter().take_while(|word| word.starts_with(char::is_numeric)).count();
        let words = &words[numbered..];

        // How far the words that say "finished" reach, with those that may stand beside them.
        let (mut reach, mut has_finished) = (0, false);
        let from = |list: &Words, start: usize| {
            list.runs_in(words).filter(|run| run.start == start).map(|run| run.end).max()
        };
        while from(&CANCELLED, reach).is_none()
            && let Some(end) =
                from(&FINISHED, reach).inspect(|_| has_finished = true).or(from(&FULLY, reach))
        {
            reach = end;
        }

        let has_code = words.iter().any(|word| CODE.has(word));
        if PARTLY.is_in(words) {
            Self::Open
        } else if has_code
            || from(&CANCELLED, reach).is_some()
            || has_finished && reach == words.len()
        {
            Self::Finished
        } else if has_finished || text == "C" {
            Self::Doubtful
        } else {
            Self::Open
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Status;

    #[test]
    fn a_status_is_finished_only_when_no_work_is_left() {
        let finished = "Done|CANCELLED|Fully delivered|90 - Closed|Cancelled - not needed|TECO PRC DLV|REL DLFL|\
                        Shipped and invoiced|Erledigt|Livrée|Concluído|İPTAL|Teslim edildi|已完成|キャンセル|出荷済み|취소됨";
        let open = "|Open|To Deliver|To be closed|Partly delivered|Delivered in part|Not delivered|Undelivered|\
                    REL PDLV|Credit check done|Cancel requested|Geliefert (teilw.)|Livré partiellement|未完成|部分完成|미완료";
        let doubtful = "Completed 50%|Shipped 3 of 5|Finished rolling|Fertig zu melden|C";
        for (texts, status) in
            [(finished, Status::Finished), (open, Status::Open), (doubtful, Status::Doubtful)]
        {
            for text in texts.split('|') {
                assert_eq!(Status::of(text), status, "{text}");
            }
        }
    }
}
