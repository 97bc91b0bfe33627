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
    /// Whether the header [`heads_marks`].
    holds_marks: bool,
    /// By [`Status`].
    tallies: [Tally; 3],
}

impl Statuses {
    pub fn new(header: &str) -> Self {
        Self { holds_marks: heads_marks(header), tallies: Default::default() }
    }

    /// Counts a cell, and says what it is.
    pub fn add(&mut self, text: &str) -> Status {
        for status in [Status::Open, Status::Doubtful, Status::Finished] {
            if self.tallies[status as usize].add_known(text) {
                return status;
            }
        }
        let is_marked = self.holds_marks && (mark(text) == Some(true) || is_real_date(text));
        let status = if is_marked { Status::Finished } else { Status::of(text) };
        self.tallies[status as usize].add(text);
        status
    }

    pub fn tally(&self, status: Status) -> &Tally {
        &self.tallies[status as usize]
    }
}

/// Whether a header is itself a finished status, such as "Cancelled", so that its cells are marks or dates.
pub(crate) fn heads_marks(header: &str) -> bool {
    let name = split_remark(header).0;
    Status::of(name) == Status::Finished && words(name).len() <= 4
}

/// Whether `text` is a date, and not one that stands for none.
pub(crate) fn is_real_date(text: &str) -> bool {
    Spelled::parse(text).is_some_and(|date| date.readings().any(|day| day.wall > 0))
}

impl Status {
    fn of(text: &str) -> Self {
        if text.len() > LONGEST {
            return Self::Open;
        }
        let words = words(text);
        let numbered = words.iter().take_while(|word| word.starts_with(char::is_numeric)).count();
        let words = &words[numbered..];

        // How far the words that say "finished" reach, with those that may stand beside them.
        let (mut reach, mut has_finished) = (0, false);
        let end_of = |list: &Words, start: usize| {
            list.runs_in(words).filter(|run| run.start == start).map(|run| run.end).max()
        };
        while end_of(&CANCELLED, reach).is_none() {
            let finished = end_of(&FINISHED, reach);
            let Some(end) = finished.or(end_of(&FULLY, reach)) else { break };
            has_finished |= finished.is_some();
            reach = end;
        }

        let has_code = words.iter().any(|word| CODE.has(word));
        if PARTLY.is_in(words) {
            Self::Open
        } else if has_code
            || end_of(&CANCELLED, reach).is_some()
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
