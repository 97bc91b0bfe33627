//! The number and date parsers. What is read reads back the same, and agrees with the float parser.
#![no_main]

use duely::fuzzing::{date, number};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let [point, comma] = number(text);
    for read in [point, comma].into_iter().flatten() {
        assert_eq!(number(&read.to_string())[0], Some(read));
    }
    if let (Some(read), Ok(float)) = (point, text.parse::<f64>()) {
        assert_eq!(read.to_string().parse(), Ok(float));
    }
    if let Some(iso) = date(text) {
        assert_eq!(date(&iso), Some(iso));
    }
});
