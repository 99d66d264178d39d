//! Reports for a terminal. One that has a verdict starts with `REALIZABLE` or `UNREALIZABLE`.

mod exact;
mod explanation;
mod findings;
mod judgement;
mod page;
mod table;

pub use exact::exact_only;
pub use explanation::{breach_words, core_heading, explanation, hollow_heading, play_heading};
pub use findings::{checked, findings, incompatibility_only, row};
pub use judgement::judgement;

pub fn headline(is_realizable: bool) -> &'static str {
    if is_realizable { "REALIZABLE" } else { "UNREALIZABLE" }
}
