//! Shares work among the threads, where there is enough of it.

use rayon::prelude::*;

/// Left to itself, rayon cuts a few large shares, and one long function in them leaves a thread idle.
const SHARES: usize = 128;

#[derive(Clone, Copy)]
pub enum Threads {
    This,
    All,
}

impl Threads {
    pub fn map<T: Send, R: Send>(
        self,
        items: Vec<T>,
        work: impl Fn(T) -> R + Sync + Send,
    ) -> Vec<R> {
        let share = items.len().div_ceil(SHARES);
        match self {
            Self::This => items.into_iter().map(work).collect(),
            Self::All => items.into_par_iter().with_max_len(share).map(work).collect(),
        }
    }
}

/// Has another thread free a large value, before steps that would leave it idle.
pub fn free_aside(value: impl Send + 'static) {
    if rayon::current_num_threads() > 1 {
        rayon::spawn(|| drop(value));
    }
}
