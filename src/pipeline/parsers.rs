//! Shares work among threads that each have the stack for a parser.

use std::sync::Mutex;

use rayon::prelude::*;

use crate::frontend::syntax;

/// Each parser reserves a large stack, and address space may be limited.
const MAX_PARSERS: usize = if cfg!(debug_assertions) { 2 } else { 8 };

/// Runs `work` for each item on a parser's stack, with at most `most_threads`, and keeps the order.
/// Once a result `is_last`, no more items are started.
pub fn map<T: Send, R: Send>(
    items: impl Iterator<Item = T> + Send,
    most_threads: usize,
    work: impl Fn(T) -> R + Sync,
    is_last: impl Fn(&R) -> bool + Sync,
) -> Vec<R> {
    let queue = Queue(Mutex::new(Some(items.enumerate())));
    let take_turns = || {
        let mut results = Vec::new();
        while let Some((index, item)) = queue.next() {
            let result = work(item);
            if is_last(&result) {
                queue.close();
            }
            results.push((index, result));
        }
        results
    };
    let parsers = rayon::current_num_threads().min(MAX_PARSERS).min(most_threads);
    let mut results: Vec<_> = (0..parsers)
        .into_par_iter()
        .flat_map_iter(|_| syntax::with_parser_stack(take_turns))
        .collect();
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Runs `work` once for each parser but one, which the caller is.
pub fn on_other_threads(work: impl Fn() + Sync) {
    let parsers = rayon::current_num_threads().min(MAX_PARSERS);
    (1..parsers).into_par_iter().for_each(|_| syntax::with_parser_stack(&work));
}

/// The items that no thread has taken yet.
struct Queue<I>(Mutex<Option<I>>);

impl<I: Iterator> Queue<I> {
    fn next(&self) -> Option<I::Item> {
        self.0.lock().expect("no thread panics").as_mut()?.next()
    }

    fn close(&self) {
        *self.0.lock().expect("no thread panics") = None;
    }
}
