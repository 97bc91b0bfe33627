//! The command that gives the same plan, written so that a shell takes users' text as text.

use crate::notation::text::is_unsafe;
use crate::settings::{Setting, Takes};

pub(super) fn command<'a>(book: &str, flags: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    let book = if book.starts_with('-') { format!("./{book}") } else { book.into() };
    let mut words = vec!["duely plan".into(), word(&book)];
    for (flag, text) in flags {
        let is_switch =
            Setting::called(flag).is_some_and(|setting| setting.row().takes == Takes::Switch);
        let flag = word(&format!("--{}", flag.replace('_', "-")));
        words.push(match text {
            _ if is_switch => flag,
            _ if text.starts_with('-') => format!("{flag}={}", word(text)),
            _ => format!("{flag} {}", word(text)),
        });
    }
    words.join(" ")
}

/// `text` as one word of a POSIX shell.
fn word(text: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_./:".contains(letter);
    if !text.is_empty() && text.chars().all(is_plain) {
        text.into()
    } else if text.contains(is_unsafe) {
        // A terminal would act on a control character as it is pasted, whatever quotes it is in.
        format!("$'{}'", text.as_bytes().escape_ascii())
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

#[cfg(all(test, unix))]
mod tests {
    #[test]
    fn a_shell_gives_back_each_text_as_it_was() {
        for text in [
            "SO-1",
            "",
            "a b",
            "it's",
            "$(echo no) `echo no` *",
            "Müller\"\\",
            "a\n\x1b[2J'\\\u{202E}é",
        ] {
            let script = format!("printf %s {}", super::word(text));
            assert!(!script.contains(super::is_unsafe));
            let output = std::process::Command::new("bash").args(["-c", &script]).output().unwrap();
            assert_eq!(output.stdout, text.as_bytes());
        }
    }
}
