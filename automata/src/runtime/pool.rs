//! Evaluators for callers that keep none, so that the lazy DFAs of look-around are not built for each call.

use super::matcher::Evaluator;
use std::fmt;
use std::sync::{Mutex, PoisonError};

/// The idle evaluators of one automaton. They are only a cache: a clone starts empty, and all pools are
/// equal.
#[derive(Default)]
pub(crate) struct EvaluatorPool(Mutex<Vec<Evaluator>>);

impl EvaluatorPool {
    /// Runs `work` with an evaluator that has seen no input.
    pub fn with<T>(&self, work: impl FnOnce(&mut Evaluator) -> T) -> T {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut evaluator = idle().pop().unwrap_or_default();
        let result = work(&mut evaluator);
        evaluator.reset();
        idle().push(evaluator);
        result
    }
}

impl Clone for EvaluatorPool {
    fn clone(&self) -> Self {
        EvaluatorPool::default()
    }
}

impl PartialEq for EvaluatorPool {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for EvaluatorPool {}

impl fmt::Debug for EvaluatorPool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("EvaluatorPool")
    }
}
