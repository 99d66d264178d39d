//! Joining words so that the reach of each "and", "or" and "if" shows.

/// What may stand beside some words without blurring where they end, from most to least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// One subject and one verb.
    Clause,
    /// "A and B".
    Both,
    /// "either A or B".
    Either,
    /// One of those two within the other.
    Mixed,
    /// A heading and its items, after which a new line must start.
    List,
    /// It would take in whatever followed.
    Open,
}

#[derive(Debug, Clone)]
pub struct Words {
    pub text: String,
    pub reach: Reach,
    pub opens_with_name: bool,
}

/// As "a, b and c".
pub fn series(items: &[&str], word: &str) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} {word} {last}", most.join(", ")),
        _ => items.concat(),
    }
}

impl Words {
    /// One that opens with its subject.
    pub fn clause(text: String) -> Words {
        Words { text, reach: Reach::Clause, opens_with_name: true }
    }

    pub fn open(text: String) -> Words {
        Words { text, reach: Reach::Open, opens_with_name: false }
    }

    /// `lead` covers all of these words.
    pub fn after(self, lead: &str) -> Words {
        Words::open(format!("{lead} {}", self.text))
    }

    pub fn is_inline(&self) -> bool {
        self.reach <= Reach::Mixed
    }

    fn list(heading: &str, items: &[Words]) -> Words {
        let item = |words: &Words| format!("\n  - {}", words.text.replace('\n', "\n    "));
        let text = format!("{heading}:{}", items.iter().map(item).collect::<String>());
        Words { text, reach: Reach::List, opens_with_name: false }
    }

    pub fn all(mut parts: Vec<Words>) -> Words {
        const MOST_INLINE: usize = 5;
        // An "either" can only come last, as nothing marks its end.
        parts.sort_by_key(|part| part.reach == Reach::Either);
        let (last, most) = (&parts[parts.len() - 1], &parts[..parts.len() - 1]);
        let reach = match last.reach {
            _ if most.iter().any(|part| part.reach > Reach::Clause) => Reach::List,
            Reach::Clause => Reach::Both,
            Reach::Either => Reach::Mixed,
            Reach::Both | Reach::Mixed | Reach::List | Reach::Open => Reach::List,
        };
        if reach == Reach::List || parts.len() > MOST_INLINE {
            let heading = if parts.len() == 2 { "both of these hold" } else { "all of these hold" };
            return Words::list(heading, &parts);
        }
        let texts: Vec<&str> = parts.iter().map(|part| part.text.as_str()).collect();
        Words { text: series(&texts, "and"), reach, opens_with_name: parts[0].opens_with_name }
    }

    pub fn any(parts: Vec<Words>) -> Words {
        const MOST_INLINE: usize = 4;
        let is_simple = |part: &Words| part.reach <= Reach::Both && !part.text.contains(',');
        if parts.len() > MOST_INLINE || !parts.iter().all(is_simple) {
            return Words::list("at least one of these holds", &parts);
        }
        let is_mixed = parts.iter().any(|part| part.reach == Reach::Both);
        let texts: Vec<&str> = parts.iter().map(|part| part.text.as_str()).collect();
        let has_joins = texts.iter().any(|text| text.contains(" or ") || text.contains(" and "));
        let text = format!("either {}", texts.join(if has_joins { ", or " } else { " or " }));
        let reach = if is_mixed { Reach::Mixed } else { Reach::Either };
        Words { text, reach, opens_with_name: false }
    }

    /// `word` is "if" or "whenever".
    pub fn conditional(word: &str, premise: Words, conclusion: Words) -> Words {
        let premise = match premise.reach {
            Reach::Open => Words::list("this holds", &[premise]),
            _ => premise,
        };
        let pause = if premise.is_inline() { ", " } else { "\n" };
        Words::open(format!("{word} {}{pause}then {}", premise.text, conclusion.text))
    }

    pub fn equivalence(left: Words, right: Words) -> Words {
        if left.reach.max(right.reach) > Reach::Clause {
            return Words::list("these two are both true or both false", &[left, right]);
        }
        let text = format!("{} if and only if {}", left.text, right.text);
        Words { text, reach: Reach::Open, ..left }
    }
}
