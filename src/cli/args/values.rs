//! The values of flags: formats, parameters, times and sizes.

use std::time::Duration;

use clap::ValueEnum;

use super::Format;

pub fn formats(
    names: &'static [&'static str],
) -> impl clap::builder::TypedValueParser<Value = Format> {
    use clap::builder::{PossibleValuesParser, TypedValueParser};
    PossibleValuesParser::new(names).try_map(|name| Format::from_str(&name, false))
}

pub fn parameter(text: &str) -> Result<(String, u32), String> {
    let (name, value) = text.split_once('=').ok_or("write it as in `n=3`")?;
    Ok((
        name.trim().into(),
        value
            .trim()
            .parse()
            .map_err(|_| format!("the value must be a whole number from 0 to {}", u32::MAX))?,
    ))
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .strip_suffix('s')
        .unwrap_or(text)
        .parse()
        .ok()
        .filter(|&seconds: &f64| seconds > 0.0 && seconds < 1e9);
    seconds.map(Duration::from_secs_f64).ok_or("give a positive number of seconds")
}

/// A bare number would be bytes to some and megabytes to others, so a small one is refused.
pub fn bytes(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|&prefix| unit.to_uppercase().trim_end_matches(['B', 'I']) == prefix);
    let size = power
        .zip(number.trim().parse::<f64>().ok())
        .map(|(power, number)| number * 1024f64.powi(power as i32));
    size.filter(|&size| size >= (1 << 20) as f64)
        .map(|size| size as usize)
        .ok_or("give a size of at least 1M, such as 500M or 4G")
}
