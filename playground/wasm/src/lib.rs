//! The functions that `src/worker.js` calls. A call takes byte buffers and gives byte buffers, and
//! the first of each is JSON. Rust owns them all, so nothing here follows a pointer.

mod compile;
mod inspect;

use std::{cell::RefCell, panic};

use serde::{Deserialize, Serialize};
use serde_json::json;

type Buffers = Vec<Vec<u8>>;

thread_local! {
    /// The inputs until `run`, and the outputs after it.
    static BUFFERS: RefCell<Buffers> = RefCell::default();
}

/// `Request` in `src/protocol.js`.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Request {
    Explain(compile::Settings),
    Compile(compile::Settings),
    Inspect(inspect::Files),
}

// SAFETY, for each `no_mangle`: nothing else in the module has a name that starts with `minihbc_`.

#[unsafe(no_mangle)]
extern "C" fn minihbc_clear() {
    BUFFERS.take();
}

/// Adds an input, and returns where to write it. Null means that it does not fit in memory.
#[unsafe(no_mangle)]
extern "C" fn minihbc_add(length: usize) -> *mut u8 {
    let mut buffer = Vec::new();
    if buffer.try_reserve_exact(length).is_err() {
        return std::ptr::null_mut();
    }
    buffer.resize(length, 0);
    let address = buffer.as_mut_ptr();
    BUFFERS.with_borrow_mut(|buffers| buffers.push(buffer));
    address
}

/// After a panic, which traps, the only output is its message.
#[unsafe(no_mangle)]
extern "C" fn minihbc_run() {
    panic::set_hook(Box::new(|panic| BUFFERS.set(vec![panic.to_string().into()])));
    let mut inputs = BUFFERS.take();
    let outputs = match serde_json::from_slice(&inputs.remove(0)) {
        Ok(Request::Explain(settings)) => compile::explain(&settings, &inputs[0]),
        Ok(Request::Compile(settings)) => compile::compile(&settings, &inputs[0], &inputs[1]),
        Ok(Request::Inspect(files)) => inspect::treemap(&files, &inputs),
        Err(error) => Err(Problem::from(error.to_string())),
    };
    BUFFERS.set(outputs.unwrap_or_else(|it| vec![json!({ "failure": it }).to_string().into()]));
}

#[unsafe(no_mangle)]
extern "C" fn minihbc_count() -> usize {
    BUFFERS.with_borrow(Vec::len)
}

#[unsafe(no_mangle)]
extern "C" fn minihbc_address(index: usize) -> *const u8 {
    BUFFERS.with_borrow(|buffers| buffers[index].as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn minihbc_length(index: usize) -> usize {
    BUFFERS.with_borrow(|buffers| buffers[index].len())
}

/// `Problem` in `src/protocol.js`.
#[derive(Serialize)]
struct Problem {
    message: String,
    /// A line and a column.
    place: Option<[u32; 2]>,
}

impl From<String> for Problem {
    fn from(message: String) -> Self {
        Self { message, place: None }
    }
}
