//! Reports for a terminal. One that has a verdict starts with `REALIZABLE` or `UNREALIZABLE`.

mod conflicts;
mod exact;
mod explanation;
mod findings;
mod judgement;
pub(super) mod page;
pub(super) mod table;

pub use exact::{exact_only, templates};
pub use explanation::{
    NO_CONFLICT, core_heading, explanation, misplaced_words, play_heading, rest_words, shown_plays,
    vacuity_heading, vacuity_warning,
};
pub use findings::{PARTIAL, caution, checked, findings, incompatibility_only, row};
pub use judgement::judgement;

pub fn headline(is_realizable: bool) -> &'static str {
    if is_realizable { "REALIZABLE" } else { "UNREALIZABLE" }
}
