//! The name in `\p{…}` → its characters and strings, from Unicode's data.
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
use super::syntax::Property;

pub(super) fn lookup(Property { name, value }: Property) -> Result<Arc<Class>, RegexError> {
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
    const SKIN_TONES: RangeInclusive<u32> = 0x1F3FB..=0x1F3FF;
    const REGIONAL_INDICATORS: RangeInclusive<u32> = 0x1F1E6..=0x1F1FF;
    let (mut class, has_shape): (_, fn(&[u32]) -> bool) = match name {
        "Basic_Emoji" => return Some(basic_emoji()),
        "RGI_Emoji" => (basic_emoji(), |emoji| emoji.len() > 1),
        "Emoji_Keycap_Sequence" => (Class::default(), |emoji| emoji.ends_with(&[0x20E3])),
        "RGI_Emoji_Tag_Sequence" => (Class::default(), |emoji| emoji.ends_with(&[0xE007F])),
        "RGI_Emoji_ZWJ_Sequence" => (Class::default(), |emoji| emoji.contains(&0x200D)),
        "RGI_Emoji_Flag_Sequence" => {
            (Class::default(), |emoji| matches!(emoji, [_, c] if REGIONAL_INDICATORS.contains(c)))
        }
        "RGI_Emoji_Modifier_Sequence" => {
            (Class::default(), |emoji| matches!(emoji, [_, c] if SKIN_TONES.contains(c)))
        }
        _ => return None,
    };
    // ICU has no list of emoji sequences.
    let toned = emojis::iter().filter_map(|emoji| emoji.skin_tones()).flatten();
    let all = emojis::iter().chain(toned).map(|emoji| code_points(emoji.as_str()));
    class.strings.extend(all.filter(|emoji| has_shape(emoji)));
    Some(class)
}

fn basic_emoji() -> Class {
    let data = EmojiSetData::new::<BasicEmoji>().static_to_owned();
    let list = data.to_code_point_inversion_list_string_list();
    let chars = collect(list.code_points().iter_ranges());
    Class { chars, strings: list.strings().iter().map(code_points).collect() }
}

fn code_points(text: &str) -> Vec<u32> {
    text.chars().map(u32::from).collect()
}

fn collect(ranges: impl Iterator<Item = RangeInclusive<u32>>) -> CharSet {
    CharSet::new(ranges.map(RangeInclusive::into_inner).collect::<Vec<_>>())
}
