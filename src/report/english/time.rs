//! The step that a claim is about, in words.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Time<'n> {
    /// The step that the words before have just brought up.
    Unsaid,
    /// So many steps after the first one.
    Absolute(usize),
    /// So many steps after the one that has this letter.
    After(&'n str, usize),
}

/// Of the step so many after the first.
fn ordinal(later: usize) -> String {
    let number = later + 1;
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) | (_, 0 | 4..) => "th",
        (_, last) => ["st", "nd", "rd"][last - 1],
    };
    ["first", "second", "third"]
        .get(later)
        .map_or(format!("{number}{suffix}"), |word| word.to_string())
}

/// As "two steps in a row".
pub fn in_a_row(count: usize) -> String {
    let word = ["two", "three", "four"].get(count.wrapping_sub(2));
    format!("{} steps in a row", word.map_or(count.to_string(), |word| word.to_string()))
}

impl Time<'_> {
    pub const START: Time<'static> = Time::Absolute(0);

    /// An unsaid time is for Boolean formulas, so it has no later one.
    pub fn plus(self, steps: usize) -> Self {
        match self {
            Time::Unsaid => self,
            Time::Absolute(later) => Time::Absolute(later + steps),
            Time::After(letter, later) => Time::After(letter, later + steps),
        }
    }

    /// As "t+1".
    pub fn name(self) -> String {
        match self {
            Time::Unsaid => "that step".into(),
            Time::Absolute(later) => format!("the {} step", ordinal(later)),
            Time::After(letter, 0) => letter.into(),
            Time::After(letter, later) => format!("{letter}+{later}"),
        }
    }

    /// As " at t+1", to end a clause.
    pub fn at(self) -> String {
        match self {
            Time::Unsaid => String::new(),
            Time::Absolute(_) => format!(" in {}", self.name()),
            Time::After(..) => format!(" at {}", self.name()),
        }
    }

    /// As " from t+1 on", which goes without saying at the start.
    pub fn onwards(self) -> String {
        if self == Time::START { String::new() } else { format!(" from {} on", self.name()) }
    }
}
