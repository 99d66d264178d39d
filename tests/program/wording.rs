//! Sentences and values in reports.
