//! The text on both sides of a syntax error → the language that it seems to be written in.
//! Only a message depends on the answer, so a look at the nearest words is enough.

/// Words that begin a declaration or a member only in TypeScript or Flow: `type Id = string`.
const TYPE_DECLARATIONS: [&str; 13] = [
    "abstract",
    "component",
    "declare",
    "enum",
    "hook",
    "interface",
    "namespace",
    "opaque",
    "private",
    "protected",
    "public",
    "readonly",
    "type",
];

/// Words that follow a value or a name only in TypeScript or Flow: `value as Id`.
const TYPE_OPERATORS: [&str; 4] = ["as", "enum", "implements", "satisfies"];

pub fn likely_cause(before: &str, rest: &str) -> Option<&'static str> {
    let header = &before[..before.floor_char_boundary(4096)];
    let before = before.trim_end();
    if is_jsx(before, rest) {
        Some("this looks like JSX, which Babel or Metro must compile first")
    } else if is_type_syntax(before, rest) {
        Some(if header.contains("@flow") {
            "this looks like Flow, whose types Babel or Metro must remove first"
        } else {
            "this looks like TypeScript or Flow, whose types Babel or Metro must remove first"
        })
    } else if rest
        .strip_prefix('@')
        .is_some_and(|name| name.starts_with(|it| is_word_part(it) || it == '('))
    {
        Some("this looks like a decorator, which Babel must compile first")
    } else if last_word(before) == "accessor" {
        Some("this looks like an `accessor` field, which Babel must compile first")
    } else if last_word(before) == "using" || rest.starts_with("await using ") {
        Some("this looks like a `using` declaration, which Babel must compile first")
    } else if last_word(before) == "await" && rest.starts_with(is_word_part) {
        Some("in a script, `await` works only inside an async function")
    } else {
        None
    }
}

/// A tag where an operand belongs: `return <View />`.
fn is_jsx(before: &str, rest: &str) -> bool {
    let opens_tag = |name: &str| name.starts_with(|it: char| it.is_alphabetic() || it == '>');
    let follows_name = !matches!(last_word(before), "" | "return" | "yield" | "default");
    rest.strip_prefix('<').is_some_and(opens_tag) && !follows_name
}

fn is_type_syntax(before: &str, rest: &str) -> bool {
    let follows_value = before.ends_with(|it| is_word_part(it) || ")]}".contains(it));
    match rest.as_bytes() {
        [b':', ..] => follows_value || before.ends_with('?'), // `(a: T)`, `(a?: T)`
        [b'?', b':', ..] | [b'<', ..] => follows_value,       // `f(a?: T)`, `function f<T>`
        [b'!', b'.' | b';' | b')' | b',' | b'[', ..] => follows_value, // `a!.b`
        _ => {
            let word = first_word(rest);
            TYPE_OPERATORS.contains(&word)
                || (!word.is_empty() && TYPE_DECLARATIONS.contains(&last_word(before)))
        }
    }
}

fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '$'
}

fn first_word(text: &str) -> &str {
    text.split(|it| !is_word_part(it)).next().unwrap_or_default()
}

pub fn last_word(text: &str) -> &str {
    text.rsplit(|it| !is_word_part(it)).next().unwrap_or_default()
}
