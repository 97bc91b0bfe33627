//! The command that gives the same plan, written so that a shell takes users' text as text.

use crate::notation::text::is_unsafe;
use crate::settings::{Setting, Takes};

#[derive(Clone, Copy)]
pub(super) enum Shell {
    Posix,
    Powershell,
    CommandPrompt,
}

impl Shell {
    /// The shells of this operating system.
    pub const USUAL: &[Self] =
        if cfg!(windows) { &[Self::Powershell, Self::CommandPrompt] } else { &[Self::Posix] };

    pub fn name(self) -> &'static str {
        match self {
            Self::Posix => "a terminal",
            Self::Powershell => "PowerShell",
            Self::CommandPrompt => "the Command Prompt",
        }
    }

    /// `None` if this shell has no way to write some text.
    pub fn command(self, book: &str, flags: &[(&str, &str)]) -> Option<String> {
        let mut words = vec![if book.starts_with('-') { format!("./{book}") } else { book.into() }];
        for (flag, text) in flags {
            if Setting::called(flag).is_some_and(|setting| setting.row().takes == Takes::Switch) {
                words.push(format!("--{flag}"));
            } else if text.starts_with('-') {
                words.push(format!("--{flag}={text}"));
            } else {
                words.extend([format!("--{flag}"), (*text).into()]);
            }
        }
        let words: Option<Vec<String>> = words.iter().map(|word| self.word(word)).collect();
        Some(format!("duely plan {}", words?.join(" ")))
    }

    fn word(self, text: &str) -> Option<String> {
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_./:".contains(letter);
        if !text.is_empty() && text.chars().all(is_plain) {
            return Some(text.into());
        }
        // A terminal would act on a control character as it is pasted, whatever quotes it is in.
        let needs_escapes = text.contains(is_unsafe);
        match self {
            Self::Posix if needs_escapes => Some(format!("$'{}'", text.as_bytes().escape_ascii())),
            Self::Posix => Some(format!("'{}'", text.replace('\'', r"'\''"))),
            Self::Powershell | Self::CommandPrompt if needs_escapes => None,
            Self::Powershell => for_powershell(text),
            Self::CommandPrompt => for_the_command_prompt(text),
        }
    }
}

/// Its versions differ in how they pass on a double quote, or a last backslash. It takes curly quotes for straight ones.
fn for_powershell(text: &str) -> Option<String> {
    if text.contains('"') || text.ends_with('\\') {
        return None;
    }
    let mut doubled = String::new();
    for letter in text.chars() {
        doubled.push(letter);
        if "'‘’‚‛".contains(letter) {
            doubled.push(letter);
        }
    }
    Some(format!("'{doubled}'"))
}

/// It expands a `%` even within quotes. Backslashes before a quote are doubled for the program.
fn for_the_command_prompt(text: &str) -> Option<String> {
    if text.contains('%') {
        return None;
    }
    let quoted = |piece: &str| {
        let last_backslashes = &piece[piece.trim_end_matches('\\').len()..];
        format!("\"{piece}{last_backslashes}\"")
    };
    Some(text.split('"').map(quoted).collect())
}

#[cfg(test)]
mod tests {
    use super::Shell;

    #[cfg(unix)]
    #[test]
    fn bash_gives_back_each_text_as_it_was() {
        let texts = [
            "SO-1",
            "",
            "a b",
            "it's",
            "$(echo no) `echo no` *",
            "Müller\"\\",
            "a\n\x1b[2J'\\\u{202E}é",
        ];
        for text in texts {
            let script = format!("printf %s {}", Shell::Posix.word(text).unwrap());
            assert!(!script.contains(super::is_unsafe));
            let output = std::process::Command::new("bash").args(["-c", &script]).output().unwrap();
            assert_eq!(output.stdout, text.as_bytes());
        }
    }

    #[test]
    fn each_shell_of_windows_has_its_own_quotes() {
        for (text, power, prompt) in [
            ("SO-1", Some("SO-1"), Some("SO-1")),
            ("it's $x & O’Hara", Some("'it''s $x & O’’Hara'"), Some(r#""it's $x & O’Hara""#)),
            ("%PATH%", Some("'%PATH%'"), None),
            (r#"6" pipe\"#, None, Some(r#""6"" pipe\\""#)),
            ("a\nb", None, None),
        ] {
            assert_eq!(Shell::Powershell.word(text).as_deref(), power);
            assert_eq!(Shell::CommandPrompt.word(text).as_deref(), prompt);
        }
    }
}
