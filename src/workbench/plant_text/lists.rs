//! Edits to a TOML list that keep its line breaks, and each comment beside its item.

use toml_edit::{Array, Value};

use super::text;

/// What stands before each item of a list that has a line for each.
const NEW_LINE: &str = "\n    ";

/// The spaces and comments before an item, or before the end of the list.
struct Gap {
    /// The rest of the line above, which may be a comment on the item there.
    remark: String,
    /// All from that line's break on. It is empty if there is no break.
    lines: String,
}

/// Gives a `list` the `new` items. Those that it has at both of its ends stay as they are written.
pub(super) fn update(list: &mut Array, new: Array) {
    let plain = |item: &Value| {
        item.as_str().map_or_else(|| item.clone().decorated("", "").to_string(), String::from)
    };
    let old_texts: Vec<String> = list.iter().map(plain).collect();
    let new_texts: Vec<String> = new.iter().map(plain).collect();
    let is_same = |(old, new): &(&String, &String)| old == new;
    let front = old_texts.iter().zip(&new_texts).take_while(is_same).count();
    let back = old_texts[front..]
        .iter()
        .rev()
        .zip(new_texts[front..].iter().rev())
        .take_while(is_same)
        .count();

    let mut old_end = old_texts.len() - back;
    let new_end = new_texts.len() - back;
    for (at, item) in new.into_iter().enumerate().take(new_end).skip(front) {
        if at < old_end {
            list.replace(at, item);
        } else {
            insert(list, at, item);
            old_end += 1;
        }
    }
    for at in (new_end..old_end).rev() {
        remove(list, at);
    }
}

pub(super) fn insert(list: &mut Array, at: usize, item: Value) {
    if !item.is_inline_table() && !has_lines(list) {
        list.insert(at, item);
        list.fmt();
        return;
    }
    spread(list);
    let Gap { remark, lines } = gap(list, at);
    list.insert_formatted(at, item.decorated(remark + NEW_LINE, ""));
    set_gap(list, at + 1, lines);
}

pub(super) fn remove(list: &mut Array, at: usize) {
    if !has_lines(list) {
        list.remove(at);
        list.fmt();
        return;
    }
    spread(list);
    let joined = gap(list, at).remark + &gap(list, at + 1).lines;
    list.remove(at);
    set_gap(list, at, joined);
}

fn has_lines(list: &Array) -> bool {
    (0..=list.len()).any(|at| !gap(list, at).lines.is_empty())
}

/// Gives each item a line of its own, and a comma.
fn spread(list: &mut Array) {
    if let Some(last) = list.len().checked_sub(1).and_then(|last| list.get_mut(last)) {
        let after = text(last.decor().suffix()).to_owned();
        last.decor_mut().set_suffix("");
        list.set_trailing(after + text(Some(list.trailing())));
    }
    for at in 0..=list.len() {
        if gap(list, at).lines.is_empty() {
            set_gap(list, at, if at < list.len() { NEW_LINE } else { "\n" }.into());
        }
    }
    list.set_trailing_comma(true);
}

fn gap(list: &Array, at: usize) -> Gap {
    let gap = text(list.get(at).map_or(Some(list.trailing()), |item| item.decor().prefix()));
    let (remark, lines) = gap.split_at(gap.find(['\r', '\n']).unwrap_or(gap.len()));
    Gap { remark: remark.into(), lines: lines.into() }
}

fn set_gap(list: &mut Array, at: usize, gap: String) {
    match list.get_mut(at) {
        Some(item) => item.decor_mut().set_prefix(gap),
        None => list.set_trailing(gap),
    }
}
