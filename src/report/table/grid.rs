//! One list of orders in aligned columns, made to fit the terminal.

use std::io::{self, Write};

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::TableStyle;
use crate::notation::stamp::date_at;
use crate::notation::text::{grouped, list, printable};
use crate::planning::fields::Kind;
use crate::planning::{Entry, Plan};
use crate::report::columns::{Column, List, columns};

/// Text is cut at this width, unless every row is asked for.
const WIDEST_TEXT: usize = 28;
/// A column is left out sooner than have text cut shorter than this.
const NARROWEST_TEXT: usize = 11;
const GAP: usize = 2;

pub(in crate::report) struct Grid<'a> {
    plan: &'a Plan<'a>,
    style: TableStyle,
    tracks: Vec<Track>,
    /// Once room is short, dates that start with this year are written without it.
    usual_year: Option<String>,
}

/// A column and its width. Numbers line up at their decimal points, so it has a part on either side.
struct Track {
    column: Column,
    whole: usize,
    fraction: usize,
}

impl Track {
    fn width(&self) -> usize {
        self.whole + self.fraction
    }

    /// The width of a number's point and the digits after it.
    fn decimals(&self, cell: &str) -> usize {
        if !self.column.is_number() {
            return 0;
        }
        cell.find('.').map_or(0, |point| cell.len() - point)
    }

    /// Its width if text is cut at `most`.
    fn width_within(&self, most: usize) -> usize {
        if self.column.kind == Kind::Text { self.width().min(most) } else { self.width() }
    }
}

impl<'a> Grid<'a> {
    pub fn new(plan: &'a Plan<'a>, list: List, style: TableStyle) -> Self {
        let tracks =
            columns(plan, list).into_iter().map(|column| Track { column, whole: 0, fraction: 0 });
        Self { plan, style, tracks: tracks.collect(), usual_year: None }
    }

    /// Writes the first `shown` of `orders`, or nothing if there are none.
    pub fn write<'e>(
        mut self,
        heading: &str,
        orders: impl ExactSizeIterator<Item = Entry<'e>> + Clone,
        shown: usize,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let hidden = orders.len().saturating_sub(shown);
        let orders = orders.take(shown);
        if orders.len() == 0 {
            return Ok(());
        }
        self.measure(orders.clone());
        let room = self.style.width.unwrap_or(usize::MAX);
        if self.width_within(usize::MAX) > room {
            self.abbreviate();
            self.measure(orders.clone());
        }
        let left_out = self.fit(room);

        writeln!(out, "\n{}", self.style.headline(heading).join("\n"))?;
        writeln!(out, "{}", self.line(|track| track.column.title.clone(), true))?;
        for entry in orders {
            writeln!(out, "{}", self.line(|track| self.cell(track, &entry), false))?;
        }
        let mut closing = Vec::new();
        if hidden > 0 {
            closing.push(format!("… and {} more.", grouped(hidden)));
        }
        if !left_out.is_empty() {
            closing.push(format!("No room here for {}.", list(left_out.into_iter())));
        }
        if !closing.is_empty() {
            writeln!(out, "{}", self.style.wrapped("  ", &closing.join(" ")).join("\n"))?;
        }
        Ok(())
    }

    fn measure<'e>(&mut self, orders: impl Iterator<Item = Entry<'e>> + Clone) {
        for at in 0..self.tracks.len() {
            let track = &self.tracks[at];
            let (mut whole, mut fraction) = (0, 0);
            for cell in orders.clone().map(|entry| self.cell(track, &entry)) {
                fraction = fraction.max(track.decimals(&cell));
                whole = whole.max(cell.width() - track.decimals(&cell));
            }
            let is_cut =
                self.style.is_cut() && matches!(track.column.kind, Kind::Text | Kind::Name);
            let whole = whole.max(track.column.title.width().saturating_sub(fraction));
            self.tracks[at].whole = if is_cut { whole.min(WIDEST_TEXT) } else { whole };
            self.tracks[at].fraction = fraction;
        }
    }

    fn abbreviate(&mut self) {
        let year = |start: i64| format!("{}-", date_at(start).year());
        self.usual_year =
            self.plan.model.clock.calendar.as_ref().map(|calendar| year(calendar.start()));
        for Track { column, .. } in self.tracks.iter_mut().filter(|track| track.column.is_number())
        {
            column.title = column.title.replace("Quantity", "Qty").replace("Fits on time", "Fits");
        }
    }

    /// Leaves out columns and cuts text until a row is within `room`. Gives the titles of those left out.
    fn fit(&mut self, room: usize) -> Vec<String> {
        let mut left_out = Vec::new();
        while self.width_within(NARROWEST_TEXT) > room && self.tracks.len() > 1 {
            let least = (0..self.tracks.len())
                .rev()
                .min_by_key(|&at| self.tracks[at].column.weight)
                .unwrap_or(0);
            left_out.push(self.tracks.remove(least).column.title);
        }
        let widest = self.tracks.iter().map(Track::width).max().unwrap_or(0);
        let most = (NARROWEST_TEXT..=widest)
            .rfind(|&most| self.width_within(most) <= room)
            .unwrap_or(NARROWEST_TEXT);
        for track in &mut self.tracks {
            track.whole =
                (track.width_within(most) - track.fraction).min(room.saturating_sub(GAP).max(1));
        }
        left_out
    }

    fn width_within(&self, most: usize) -> usize {
        self.tracks.iter().map(|track| GAP + track.width_within(most)).sum()
    }

    fn cell(&self, track: &Track, entry: &Entry<'_>) -> String {
        let cell = track.column.readable(entry, self.plan);
        match &self.usual_year {
            Some(year) if track.column.kind == Kind::Time && cell.starts_with(year) => {
                without_year(&cell)
            }
            _ => printable(&cell).into(),
        }
    }

    fn line(&self, cell: impl Fn(&Track) -> String, is_title: bool) -> String {
        let mut line = String::new();
        for track in &self.tracks {
            let cell = cut(cell(track), track.width());
            let padding = track.width().saturating_sub(cell.width());
            let after = match track.column.is_number() {
                true if is_title => 0,
                true => track.fraction.saturating_sub(track.decimals(&cell)).min(padding),
                false => padding,
            };
            line.extend([" ".repeat(GAP + padding - after), cell, " ".repeat(after)]);
        }
        line.trim_end().into()
    }
}

/// ` 1 Mar 06:00` for `2027-03-01 06:00`.
fn without_year(time: &str) -> String {
    let (day, rest) = time.split_at("2027-03-01".len());
    day.parse::<jiff::civil::Date>()
        .map_or(time.into(), |day| format!("{}{rest}", day.strftime("%e %b")))
}

fn cut(text: String, width: usize) -> String {
    if text.width() <= width {
        return text;
    }
    let mut used = 0;
    let fits = |letter: &char| {
        used += letter.width().unwrap_or(0);
        used < width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}
