//! Reports for a terminal. One that has a verdict starts with `REALIZABLE` or `UNREALIZABLE`.

mod exact;
mod explanation;
mod findings;
mod judgement;
pub(super) mod page;
mod repairs;
pub(super) mod table;

pub use exact::{exact_only, templates};
pub use explanation::{
    NO_CONFLICT, breach_words, core_heading, explanation, misplaced_words, play_heading,
    rest_words, shown_plays, vacuity_heading, vacuity_warning,
};
pub use findings::{checked, findings, incompatibility_only, row};
pub use judgement::judgement;

pub fn headline(is_realizable: bool) -> &'static str {
    if is_realizable { "REALIZABLE" } else { "UNREALIZABLE" }
}
