//! What stack traces and source maps call the script.

use memchr::memmem;

use super::comments::{LINE_ENDS, LineComments};

const DEFAULT_NAME: &str = "bundle.js";
const MARKER: &str = "//# sourceURL=";
const QUOTES: [char; 3] = ['"', '\'', '`'];

/// The last `sourceURL` comment's name, or else `path` without its folder, which would make the
/// output depend on where it was built.
pub fn script_name<'a>(text: &'a str, path: Option<&'a str>) -> &'a str {
    let base_name = path.and_then(|path| path.rsplit(['/', '\\']).next());
    source_url(text).or(base_name).filter(|name| !name.is_empty()).unwrap_or(DEFAULT_NAME)
}

/// Only an unusual script is read token by token.
fn source_url(text: &str) -> Option<&str> {
    let mut candidates = memmem::find_iter(text.as_bytes(), MARKER).collect::<Vec<_>>();
    // `"//# sourceURL=" + name` is common in libraries.
    candidates.retain(|&start| !text[start + MARKER.len()..].starts_with(QUOTES));
    let (before, rest) = text.split_at(*candidates.last()?);

    // A bundler puts the comment on a line of its own, with nothing after it that could close a
    // string, a template or a block comment.
    let starts_line = before.is_empty() || before.ends_with(LINE_ENDS);
    if starts_line
        && !rest.contains(QUOTES)
        && !rest.contains("*/")
        && let Some(url) = rest.split(LINE_ENDS).next().and_then(url_in)
    {
        return Some(url);
    }
    LineComments::new(text).filter_map(url_in).last()
}

fn url_in(comment: &str) -> Option<&str> {
    let url = comment.strip_prefix(MARKER)?.trim();
    if url.is_empty() || url.starts_with(QUOTES) { None } else { Some(url) }
}
