//! Word of what a long computation is doing, for whoever wants to show it.

use std::sync::Arc;

type Listener = dyn Fn(Event) + Send + Sync;

#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub enum Event {
    /// A stage begins, which ends the one before.
    Stage(String),
    /// The latest counts of the current stage.
    Counts(String),
}

#[derive(Clone, Default)]
pub struct Progress(Option<Arc<Listener>>);

impl std::fmt::Debug for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Progress")
    }
}

impl Progress {
    pub fn new(listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        Progress(Some(Arc::new(listener)))
    }

    pub fn stage(&self, name: &str) {
        self.0.iter().for_each(|listener| listener(Event::Stage(name.into())));
    }

    pub fn counts(&self, counts: std::fmt::Arguments) {
        self.0.iter().for_each(|listener| listener(Event::Counts(counts.to_string())));
    }
}
