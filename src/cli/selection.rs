//! The value of `--repair`.

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Selection {
    /// The position of one of the report's `repairs`, counted from 1.
    Rank(usize),
    /// The labels of choices.
    Labels(Vec<String>),
}

impl Selection {
    pub fn parse(text: &str) -> Result<Selection, String> {
        if let Ok(rank) = text.parse() {
            return Ok(Selection::Rank(rank));
        }
        let labels = Vec::from_iter(text.split(',').map(|label| label.trim().to_lowercase()));
        let is_label = |label: &String| {
            let number = label.strip_suffix(|letter: char| letter.is_ascii_lowercase());
            number.is_some_and(|number| number.parse::<usize>().is_ok())
        };
        match labels.iter().all(is_label) {
            true => Ok(Selection::Labels(labels)),
            false => {
                Err("expected labels of choices, as in 1a,2b, or the number of a repair".into())
            }
        }
    }
}
