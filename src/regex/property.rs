//! The name in `\p{…}` → its characters and strings, from ICU's data.
//! Finding a set walks a whole Unicode table, so each is found once in a process.

use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use icu_properties::props::{BasicEmoji, GeneralCategory, GeneralCategoryGroup, Script};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, CodePointSetData, EmojiSetData, PropertyParser};
use rustc_hash::FxHashMap;

use super::RegexError;
use super::charset::{ALL, CharSet};
use super::class::Class;

pub(super) fn lookup(name: &str, value: Option<&str>) -> Result<Arc<Class>, RegexError> {
    static FOUND: LazyLock<Mutex<FxHashMap<String, Arc<Class>>>> = LazyLock::new(Mutex::default);
    let text = value.map_or_else(|| name.to_owned(), |value| format!("{name}={value}"));
    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(class) = found.get(&text) {
        return Ok(Arc::clone(class));
    }
    let class = match value {
        Some(value) => enumerated(name, value).map(Class::from),
        None => binary(name).map(Class::from).or_else(|| of_strings(name)),
    };
    if class.is_none() && name.starts_with("RGI_") {
        return Err(RegexError::unsupported(&format!("the property `{text}`")));
    }
    let class = class.ok_or_else(|| RegexError::syntax(&format!("unknown property `{text}`")))?;
    Ok(Arc::clone(found.entry(text).or_insert(Arc::new(class))))
}

fn enumerated(name: &str, value: &str) -> Option<CharSet> {
    let script = || PropertyParser::<Script>::new().get_strict(value);
    let set = match name {
        "General_Category" | "gc" => {
            let group = PropertyParser::<GeneralCategoryGroup>::new().get_strict(value)?;
            collect(CodePointMapData::<GeneralCategory>::new().iter_ranges_for_group(group))
        }
        "Script" | "sc" => collect(CodePointMapData::new().iter_ranges_for_value(script()?)),
        "Script_Extensions" | "scx" => {
            collect(ScriptWithExtensions::new().get_script_extensions_ranges(script()?))
        }
        _ => return None,
    };
    // ICU also knows script codes that Unicode gives to no character, such as `Latf`.
    (!set.ranges().is_empty()).then_some(set)
}

fn binary(name: &str) -> Option<CharSet> {
    match name {
        "Any" => Some(CharSet::new(ALL)),
        "ASCII" => Some(CharSet::new([(0, 0x7F)])),
        "Assigned" => Some(enumerated("gc", "Unassigned")?.complement()),
        "space" => binary("White_Space"),
        _ => Some(collect(CodePointSetData::new_for_ecma262(name.as_bytes())?.iter_ranges())),
    }
}

fn of_strings(name: &str) -> Option<Class> {
    let mut class = Class::default();
    match name {
        "Basic_Emoji" => {
            let data = EmojiSetData::new::<BasicEmoji>().static_to_owned();
            let list = data.to_code_point_inversion_list_string_list();
            class.chars = collect(list.code_points().iter_ranges());
            class.strings.extend(list.strings().iter().map(code_points));
        }
        "Emoji_Keycap_Sequence" => {
            class.strings.extend("#*0123456789".chars().map(|key| vec![key.into(), 0xFE0F, 0x20E3]))
        }
        _ => return None,
    }
    Some(class)
}

fn code_points(text: &str) -> Vec<u32> {
    text.chars().map(u32::from).collect()
}

fn collect(ranges: impl Iterator<Item = RangeInclusive<u32>>) -> CharSet {
    CharSet::new(ranges.map(RangeInclusive::into_inner).collect::<Vec<_>>())
}
