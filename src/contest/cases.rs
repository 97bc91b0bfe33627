//! The grammar: which number is a count and which belongs to an order.

use super::Error;
use super::answers::Answers;
use super::error::{Fault, Place};
use super::numbers::END_MARK;
use crate::solver::fast::Batch;
use crate::solver::{Job, MAX_ORDERS};

/// The room made for a case ahead of its orders, when the input's length is unknown.
const TRUSTED: usize = 1 << 20;
/// The fewest bytes that an order takes.
const SHORTEST_ORDER: u64 = 4;

pub(super) struct Cases<'a> {
    answers: Answers<'a>,
    batch: Batch,
    /// The most orders to make room for before they are read, since a count may be wrong.
    trusted: usize,
    line: u64,
    /// The last line that held a number.
    last_used: u64,
    /// The first numbers and their lines, held until they show whether cases are counted.
    opening: Option<Vec<(u64, u64)>>,
    /// The count of cases.
    declared: Option<u64>,
    /// The current case. It is complete when it has read all that it declared.
    place: Place,
    /// A quantity that waits for its due date.
    quantity: Option<u64>,
}

impl<'a> Cases<'a> {
    pub fn new(answers: Answers<'a>, batch: Batch, bytes: Option<u64>) -> Self {
        let backed = |bytes: u64| (bytes / SHORTEST_ORDER).try_into().unwrap_or(TRUSTED);
        Self {
            answers,
            batch,
            trusted: bytes.map_or(TRUSTED, backed),
            line: 1,
            last_used: 1,
            opening: Some(Vec::new()),
            declared: None,
            place: Place { case: 0, line: 0, declared: 0, read: 0 },
            quantity: None,
        }
    }

    /// Takes whole lines of one order each.
    #[inline]
    pub fn order_lines<T: Copy>(
        &mut self,
        mut lines: &[T],
        job: impl Fn(T) -> Job,
        extend: impl Fn(&mut Batch, &[T]),
    ) -> Result<(), Error> {
        while let Some(&first) = lines.first() {
            let taken = self.wanted().min(lines.len());
            if taken == 0 {
                self.numbers(&[job(first).quantity, job(first).due])?;
                self.end_line()?;
            } else {
                extend(&mut self.batch, &lines[..taken]);
                self.line += taken as u64;
                self.last_used = self.line - 1;
                self.advance(taken)?;
            }
            lines = &lines[taken.max(1)..];
        }
        Ok(())
    }

    /// Takes more numbers of the current line.
    #[inline]
    pub fn numbers(&mut self, numbers: &[u64]) -> Result<(), Error> {
        for &number in numbers {
            match &mut self.opening {
                None => self.number(number)?,
                Some(opening) => {
                    opening.push((number, self.line));
                    if opening.len() > 3 || number == END_MARK {
                        self.replay_opening()?;
                    }
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub fn end_line(&mut self) -> Result<(), Error> {
        if self.opening.as_ref().is_some_and(|opening| opening.len() > 1) {
            self.replay_opening()?;
        }
        if let Some(found) = self.quantity {
            return Err(Fault::LoneNumber { found, place: self.place }.at(self.line));
        }
        self.line += 1;
        Ok(())
    }

    /// Reports a fault on the current line, after answering what came before it.
    pub fn fail(&mut self, fault: Fault) -> Result<(), Error> {
        self.replay_opening()?;
        Err(fault.at(self.line))
    }

    pub fn finish(&mut self) -> Result<(), Error> {
        self.replay_opening()?;
        let fault = match (self.declared, self.quantity) {
            (None, _) => Fault::Empty,
            (_, Some(found)) => Fault::LoneNumber { found, place: self.place },
            _ if self.wanted() > 0 => Fault::MissingOrders(self.place),
            (Some(declared), _) if self.place.case < declared => {
                Fault::MissingCases { found: self.place.case, declared }
            }
            _ => return Ok(()),
        };
        Err(fault.at(self.last_used))
    }

    pub fn flush(&mut self) -> Result<(), Error> {
        self.answers.flush().map_err(Error::Write)
    }

    /// One number and then a line of two is a single case with no count of cases.
    #[cold]
    fn replay_opening(&mut self) -> Result<(), Error> {
        let opening = self.opening.take().unwrap_or_default();
        let numbers: Vec<_> = opening.iter().filter(|(number, _)| *number != END_MARK).collect();
        if matches!(numbers[..], [(_, first), (_, second), _] if first < second) {
            self.declared = Some(1);
        }
        let current = self.line;
        for (number, line) in opening {
            self.line = line;
            self.number(number)?;
        }
        self.line = current;
        Ok(())
    }

    #[inline]
    fn number(&mut self, number: u64) -> Result<(), Error> {
        if number == END_MARK {
            return self.finish();
        }
        self.last_used = self.line;
        if let Some(quantity) = self.quantity.take() {
            self.batch.extend(&[Job { quantity, due: number }]);
            return self.advance(1);
        }
        match self.declared {
            _ if self.wanted() > 0 => self.quantity = Some(number),
            None => self.declared = Some(number),
            Some(cases) if self.place.case == cases => {
                return Err(Fault::LeftOver { found: number, cases }.at(self.line));
            }
            Some(_) if number > MAX_ORDERS as u64 => {
                return Err(Fault::TooManyOrders(number).at(self.line));
            }
            Some(_) => {
                let (case, declared) = (self.place.case + 1, number as usize);
                self.place = Place { case, line: self.line, declared, read: 0 };
                self.batch.restart(declared.min(self.trusted));
                return self.advance(0);
            }
        }
        Ok(())
    }

    /// How many orders the current case still lacks.
    fn wanted(&self) -> usize {
        self.place.declared - self.place.read
    }

    /// Counts `orders` more as read, and answers the case if they were its last.
    #[inline]
    fn advance(&mut self, orders: usize) -> Result<(), Error> {
        self.place.read += orders;
        if self.wanted() > 0 {
            Ok(())
        } else {
            self.answers.write(&mut self.batch).map_err(Error::Write)
        }
    }
}
