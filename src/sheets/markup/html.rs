//! The tables of a web page, one under another as one sheet. Excel opens it so too.

use std::io::Read;

use html5gum::{DefaultEmitter, IoReader, StartTag, Token, Tokenizer};

use super::no_table;
use crate::notation::Problem;
use crate::sheets::builder::{Builder, MAX_COLUMNS};
use crate::sheets::{Cell, Kind, Sheet, cannot_read, damaged};

/// Where the next cell goes, and the one that is open. End tags may be missing.
struct Grid<'a, 'b> {
    builder: &'a mut Builder<'b>,
    /// How many rows have begun.
    rows: u32,
    column: u32,
    /// For each column, how many rows there are up to the end of its last cell.
    covered: Vec<u32>,
    /// The column of the open cell, and its text so far.
    cell: Option<(u32, String)>,
}

pub(super) fn read(page: impl Read, builder: &mut Builder<'_>) -> Result<(), Problem> {
    builder.start_sheet(Sheet::default());
    let covered = vec![0; MAX_COLUMNS as usize];
    let mut grid = Grid { builder, rows: 0, column: 0, covered, cell: None };
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut is_shown = true;
    let mut open_tables = 0u32;

    for token in Tokenizer::new_with_emitter(IoReader::new(page), emitter) {
        let token = token.map_err(cannot_read)?;
        if !grid.builder.is_wanted {
            return Ok(());
        }
        match token {
            Token::StartTag(tag) => match &tag.name[..] {
                b"table" => open_tables += 1,
                b"tr" => grid.start_row()?,
                b"td" | b"th" => grid.start_cell(&tag)?,
                b"br" | b"p" | b"div" => grid.add(" "),
                b"script" | b"style" => is_shown = false,
                _ => {}
            },
            Token::EndTag(tag) => match &tag.name[..] {
                b"table" => {
                    grid.end_cell()?;
                    grid.covered.fill(0);
                    open_tables = open_tables.saturating_sub(1);
                }
                b"td" | b"th" | b"tr" => grid.end_cell()?,
                b"script" | b"style" => is_shown = true,
                _ => {}
            },
            Token::String(text) if is_shown => grid.add(&String::from_utf8_lossy(&text)),
            _ => {}
        }
    }
    if grid.rows == 0 {
        return Err(no_table());
    }
    if open_tables > 0 && grid.cell.is_some() {
        return Err(damaged("it ends within a cell"));
    }
    grid.end_cell()?;
    grid.builder.end_sheet()
}

impl Grid<'_, '_> {
    fn start_row(&mut self) -> Result<(), Problem> {
        self.end_cell()?;
        self.rows = self.rows.saturating_add(1);
        self.column = 0;
        Ok(())
    }

    fn start_cell(&mut self, tag: &StartTag<()>) -> Result<(), Problem> {
        self.end_cell()?;
        self.rows = self.rows.max(1);
        let is_covered =
            |column: u32| self.covered.get(column as usize).is_some_and(|&rows| rows >= self.rows);
        let first = (self.column..).find(|&column| !is_covered(column)).unwrap_or(MAX_COLUMNS);
        let [down, across] = ["rowspan", "colspan"].map(|name| span(tag, name));
        let last_row = self.rows.saturating_add(down - 1);
        let end = (first + across).min(MAX_COLUMNS);
        if down > 1 {
            self.builder.merge((self.rows - 1, first), (last_row - 1, first));
            self.covered[first as usize..end as usize].fill(last_row);
        }
        self.column = end;
        self.cell = Some((first, String::new()));
        Ok(())
    }

    fn add(&mut self, more: &str) {
        if let Some((_, text)) = &mut self.cell {
            text.push_str(more);
        }
    }

    /// A browser shows any run of white space as one space.
    fn end_cell(&mut self) -> Result<(), Problem> {
        let Some((column, text)) = self.cell.take() else { return Ok(()) };
        let text = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        self.builder.put((self.rows - 1, column), Cell { text: &text, kind: Kind::Text })
    }
}

/// Over how many rows or columns a cell lies.
fn span(tag: &StartTag<()>, name: &str) -> u32 {
    let given = tag.attributes.get(name.as_bytes()).and_then(|value| str::from_utf8(value).ok());
    given.and_then(|digits| digits.trim().parse::<u16>().ok()).map_or(1, |span| span.max(1).into())
}
