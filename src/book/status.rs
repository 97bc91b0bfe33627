//! Tells the rows that are finished or cancelled from those that are open.

use super::header::split_remark;
use super::tally::Tally;
use super::vocabulary::{CODE, FINISHED, FULLY, PARTLY, mark, words};

/// A longer cell is a remark, and no status.
const LONGEST: usize = 200;

/// The cells of a column so far.
pub(super) struct Statuses {
    /// Whether the header is itself a status, such as "Cancelled", over yes and no.
    is_marked: bool,
    pub finished: Tally,
    pub open: Tally,
}

impl Statuses {
    pub fn new(header: &str) -> Self {
        let is_marked = FINISHED.has(split_remark(header).0);
        Self { is_marked, finished: Tally::default(), open: Tally::default() }
    }

    /// Counts a cell, and says whether its order is finished.
    pub fn add(&mut self, text: &str) -> bool {
        if self.open.add_known(text) {
            return false;
        } else if self.finished.add_known(text) {
            return true;
        }
        let is_finished = is_finished(text) || self.is_marked && mark(text) == Some(true);
        if is_finished {
            self.finished.add(text)
        } else {
            self.open.add(text)
        }
        is_finished
    }
}

/// A status is finished if it has such a code, or starts with such a word and nothing takes that back.
fn is_finished(status: &str) -> bool {
    if status.len() > LONGEST {
        return false;
    }
    let words = words(status);
    let is_filler = |word: &&String| FULLY.has(word) || word.starts_with(char::is_numeric);
    let first = words.iter().take_while(is_filler).count();
    let starts_so = FINISHED.runs_in(&words).any(|run| run.start == first);
    (starts_so || words.iter().any(|word| CODE.has(word))) && !PARTLY.is_in(&words)
}

#[cfg(test)]
mod tests {
    use super::is_finished;

    #[test]
    fn a_status_is_finished_only_when_no_work_is_left() {
        let finished = "Done|CANCELLED|Fully delivered|90 - Closed|Cancelled by customer|TECO PRC DLV|REL DLFL|\
                        Erledigt|Livrée|Concluído|İPTAL|Teslim edildi|已完成|キャンセル|出荷済み|취소됨";
        let open = "|Open|To Deliver|To be closed|Partly delivered|Delivered in part|Not delivered|Undelivered|\
                    REL PDLV|Credit check done|Teilgeliefert|Livré partiellement|未完成|部分完成|未完了|미완료";
        for (statuses, expected) in [(finished, true), (open, false)] {
            for status in statuses.split('|') {
                assert_eq!(is_finished(status), expected, "{status}");
            }
        }
    }
}
