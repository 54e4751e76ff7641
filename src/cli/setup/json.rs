//! Adds to a JSON object or array and takes out again, with the rest of the text left as it is.
//! Every `&str` for a value is a slice of the text, which is how its place is known.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

pub fn member<'a>(object: &'a str, name: &str) -> Option<&'a str> {
    Some(members(object)?.get(name)?.get())
}

fn members(object: &str) -> Option<BTreeMap<String, &RawValue>> {
    serde_json::from_str(object).ok()
}

/// The values in an array or an object, in the order of the text.
pub fn values(container: &str) -> Vec<&str> {
    let raw: Vec<&RawValue> = match members(container) {
        Some(members) => members.into_values().collect(),
        None => serde_json::from_str(container).unwrap_or_default(),
    };
    let mut values: Vec<_> = raw.into_iter().map(RawValue::get).collect();
    values.sort_by_key(|value| value.as_ptr());
    values
}

/// Adds a last entry, spaced as the first one is.
pub fn push(text: &str, container: &str, entry: &str) -> String {
    let (at, added) = match values(container).last() {
        Some(last) => {
            let inside = &container[1..];
            let space = &inside[..inside.len() - inside.trim_start().len()];
            (end(text, last), format!(",{}{entry}", if space.is_empty() { " " } else { space }))
        }
        None => (start(text, container) + 1, format!(" {entry} ")),
    };
    [&text[..at], &added, &text[at..]].concat()
}

/// Takes out the entry that has this value. For the last one, that undoes [`push`].
pub fn remove(text: &str, container: &str, value: &str) -> String {
    let after = &text[end(text, value)..];
    let previous = values(container).into_iter().rfind(|it| it.as_ptr() < value.as_ptr());
    if let Some(previous) = previous {
        return [&text[..end(text, previous)], after].concat();
    }
    let opening = &text[..=start(text, container)];
    match after.trim_start().strip_prefix(',') {
        Some(others) => [opening, others].concat(),
        None => [opening, after.strip_prefix(' ').unwrap_or(after)].concat(),
    }
}

fn start(text: &str, value: &str) -> usize {
    value.as_ptr().addr() - text.as_ptr().addr()
}

fn end(text: &str, value: &str) -> usize {
    start(text, value) + value.len()
}
