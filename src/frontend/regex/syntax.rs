//! Pattern text → swc's regex AST. A linear scan comes first and covers what that parser lacks:
//! limits, group numbers, the rule for duplicate names, and the newest property names.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use swc_atoms::Atom;
use swc_ecma_regexp::{LiteralParser, Options, ast, decode_group_name};

use super::{RegexError, flags::Flags};

const MAX_LENGTH: usize = 1 << 22;
const MAX_DEPTH: usize = 1000;

/// What one pass over the text finds. It need only be right for a valid pattern.
#[derive(Default)]
pub(super) struct Outline<'a> {
    /// The pattern, with `\p{Any}` standing in for each property in `properties`.
    text: Cow<'a, str>,
    /// By the offset of the escape in `text`.
    properties: FxHashMap<u32, &'a str>,
    /// The deepest nesting of groups and classes.
    pub depth: usize,
    pub group_count: u16,
    pub names: IndexMap<Atom, NamedGroup, FxBuildHasher>,
}

pub(super) struct NamedGroup {
    pub number: u16,
    offset: usize,
}

/// `\p{name}` or `\p{name=value}`.
pub(super) struct Property<'a> {
    pub name: &'a str,
    pub value: Option<&'a str>,
}

/// A group whose `)` is still to come.
#[derive(Default)]
struct OpenGroup {
    start: usize,
    alternative_start: usize,
}

impl<'a> Outline<'a> {
    pub fn scan(pattern: &'a str, flags: Flags) -> Result<Self, RegexError> {
        if pattern.len() > MAX_LENGTH {
            return Err(RegexError::limit(MAX_LENGTH, "bytes of source"));
        }
        let mut outline = Self::default();
        let mut whole = OpenGroup::default();
        let mut open = Vec::new();
        let (mut at, mut copied, mut class_depth) = (0, 0, 0);
        while let Some(&byte) = pattern.as_bytes().get(at) {
            at += 1;
            match byte {
                b'\\' => {
                    if let Some(property) = newer_property(&pattern[at..], flags) {
                        outline.stand_in(&pattern[copied..at + 2], property);
                        copied = at + 2 + property.len();
                    }
                    at += 1;
                }
                b'[' if class_depth == 0 || flags.unicode_sets => class_depth += 1,
                b']' if class_depth > 0 => class_depth -= 1,
                _ if class_depth > 0 => continue,
                b'|' => open.last_mut().unwrap_or(&mut whole).alternative_start = at,
                b')' => {
                    open.pop();
                }
                b'(' => {
                    outline.open_group(&pattern[at..], at, &whole, &open)?;
                    open.push(OpenGroup { start: at, alternative_start: at });
                }
                _ => continue,
            }
            outline.depth = outline.depth.max(open.len() + class_depth);
            if outline.depth > MAX_DEPTH {
                return Err(RegexError::limit(MAX_DEPTH, "levels of nesting"));
            }
        }
        outline.text += &pattern[copied..];
        Ok(outline)
    }

    /// Appends `before`, which ends in `\p{`, and the stand-in for `property`.
    fn stand_in(&mut self, before: &str, property: &'a str) {
        let text = self.text.to_mut();
        text.push_str(before);
        self.properties.insert((text.len() - r"\p{".len()) as u32, property);
        text.push_str("Any");
    }

    /// Numbers the group if it captures. `rest` follows its `(`.
    fn open_group(
        &mut self,
        rest: &str,
        offset: usize,
        whole: &OpenGroup,
        open: &[OpenGroup],
    ) -> Result<(), RegexError> {
        let named = rest.strip_prefix("?<").filter(|name| !name.starts_with(['=', '!']));
        if named.is_none() && rest.starts_with('?') {
            return Ok(());
        }
        let number = self.group_count.checked_add(1);
        self.group_count = number.ok_or_else(|| RegexError::limit(u16::MAX, "capturing groups"))?;
        let Some(named) = named else { return Ok(()) };
        let end = named.find(['>', '(']).filter(|&end| named[end..].starts_with('>'));
        let end = end.ok_or_else(|| RegexError::syntax("unterminated group name"))?;
        let name = decode_group_name(&named[..end]);
        let group = NamedGroup { number: self.group_count, offset };
        let Some(earlier) = self.names.insert(name.clone(), group) else { return Ok(()) };
        let around_both = open.iter().rfind(|group| group.start < earlier.offset).unwrap_or(whole);
        Err(if around_both.alternative_start > earlier.offset {
            // `groups` reads each name from one fixed element of the match.
            RegexError::unsupported(&format!("a second group named `{name}`"))
        } else {
            RegexError::syntax(&format!("duplicate group name `{name}`"))
        })
    }

    pub fn parse(&self, flags: Flags) -> Result<ast::Pattern, RegexError> {
        let mode = if flags.unicode_sets { Some("v") } else { flags.unicode.then_some("u") };
        let parsed = LiteralParser::new(&self.text, mode, Options::default()).parse();
        parsed.map_err(|error| explain(&error.to_string()))
    }

    /// The name and value that the source gives for this escape.
    pub fn property<'s>(&'s self, escape: &'s ast::UnicodePropertyEscape) -> Property<'s> {
        let Some(text) = self.properties.get(&escape.span.lo.0) else {
            return Property { name: &escape.name, value: escape.value.as_deref() };
        };
        match text.split_once('=') {
            Some((name, value)) => Property { name, value: Some(value) },
            None => Property { name: text, value: None },
        }
    }
}

/// The `…` of `p{…}` at the start of `escape`, if the parser's lists of names may be too old for it.
fn newer_property(escape: &str, flags: Flags) -> Option<&str> {
    let rest = escape.strip_prefix(['p', 'P']).filter(|_| flags.unicode)?.strip_prefix('{')?;
    let end = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '=')?;
    let property = &rest[..end];
    (property == "WSpace" || property.contains('=')).then_some(property)
}

/// Rewords a message of the parser in the style of ours.
fn explain(message: &str) -> RegexError {
    let line = message.lines().next().unwrap_or_default();
    let reason = line.rsplit_once("regular expression: ").map_or(line, |(_, reason)| reason);
    if reason.contains("too large") && !reason.contains("hex") {
        return RegexError::limit("2^53 - 1", "as a count");
    }
    let (first, rest) = reason.split_at_checked(1).unwrap_or(("", reason));
    RegexError::syntax(&(first.to_lowercase() + rest))
}
