//! The vector reader must agree with the careful one, and an answer with the plain solver's.
#![no_main]

use std::io::{self, Read};

use duely::contest::{Detail, answer};

/// One byte at a time leaves every line to the careful reader.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

fn outcome(input: impl Read) -> (Vec<u8>, Result<(), String>) {
    let mut output = Vec::new();
    let result = answer(input, &mut output, Detail::Count);
    (output, result.map_err(|error| error.to_string()))
}

/// The answers to `numbers` as a counted list of cases, if they are one.
fn plain(mut numbers: impl Iterator<Item = u64>) -> Option<String> {
    let mut answers = Vec::new();
    for _ in 0..numbers.next()? {
        let orders: Option<Vec<_>> = (0..numbers.next()?)
            .map(|_| Some(duely::Order::new(numbers.next()?, numbers.next()?)))
            .collect();
        answers.push(format!("{}\n", duely::plan(&orders?).ok()?.accepted().len()));
    }
    numbers.next().is_none().then(|| answers.join("\n"))
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (output, result) = outcome(data);
    assert_eq!((output.clone(), result.clone()), outcome(Trickle(data)));
    if result.is_ok() && data.iter().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
    {
        let text = String::from_utf8_lossy(data);
        let counted = text
            .split(['\r', '\n'])
            .map(|line| line.split_whitespace().count())
            .filter(|&count| count > 0)
            .take(2)
            .ne([1, 2]);
        let numbers = text.split_whitespace().flat_map(str::parse);
        let expected = plain((!counted).then_some(1).into_iter().chain(numbers));
        assert_eq!(expected.map(String::into_bytes), Some(output));
    }
});
