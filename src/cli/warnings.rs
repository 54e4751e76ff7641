//! `-w` and the `-W` flags → which warnings are shown, and which fail the build.

use std::collections::HashMap;

use anyhow::{Result, bail};
use minihbc::{Diagnostic, Warning};

/// A kind of warning, as the flags name it.
#[derive(Clone, Copy)]
pub struct Category {
    pub name: &'static str,
    /// `None` for those of `hermesc` that minihbc never gives.
    warning: Option<Warning>,
    /// The code will fail at run time. `-w` does not hide that, since Gradle always passes it.
    pub predicts_failure: bool,
}

const MISC: Category = Category::advice("misc", None);

const CATEGORIES: [Category; 8] = [
    Category::failure("use-before-declaration", Warning::UseBeforeDeclaration),
    Category::failure("dynamic-import", Warning::DynamicImport),
    Category::failure("unsupported-regex", Warning::UnsupportedRegex),
    Category::advice("direct-eval", Some(Warning::DirectEval)),
    Category::advice("undefined-variable", None),
    Category::advice("eval-disabled", None),
    Category::advice("unresolved-static-require", None),
    MISC,
];

impl Category {
    const fn failure(name: &'static str, warning: Warning) -> Self {
        Self { name, warning: Some(warning), predicts_failure: true }
    }

    const fn advice(name: &'static str, warning: Option<Warning>) -> Self {
        Self { name, warning, predicts_failure: false }
    }

    pub fn of(diagnostic: &Diagnostic) -> Self {
        let is_its = |it: &Self| it.warning.is_some() && it.warning == diagnostic.warning;
        CATEGORIES.into_iter().find(is_its).unwrap_or(MISC)
    }

    fn named(name: &str) -> Result<Self> {
        let Some(category) = CATEGORIES.into_iter().find(|it| it.name == name) else {
            let names = CATEGORIES.map(|it| it.name).join(", ");
            bail!("no warning is named `{name}`: the names are {names}");
        };
        Ok(category)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Hidden,
    Warning,
    Error,
}

#[derive(Default)]
pub struct Policy {
    /// `-w`
    pub is_quiet: bool,
    /// `-Werror`
    all_are_errors: bool,
    /// `-WNAME` and `-Wno-NAME`
    is_enabled: HashMap<&'static str, bool>,
    /// `-Werror=NAME` and `-Wno-error=NAME`
    is_error: HashMap<&'static str, bool>,
}

impl Policy {
    /// Takes what follows `-W`. A later flag overrides an earlier one.
    pub fn apply(&mut self, flag: &str) -> Result<()> {
        let (is_on, flag) = flag.strip_prefix("no-").map_or((true, flag), |rest| (false, rest));
        if matches!(flag, "error" | "error=") {
            self.all_are_errors = is_on;
            self.is_error.clear();
        } else if let Some(name) = flag.strip_prefix("error=") {
            self.is_error.insert(Category::named(name)?.name, is_on);
        } else {
            self.is_enabled.insert(Category::named(flag)?.name, is_on);
        }
        Ok(())
    }

    pub fn level(&self, category: Category) -> Level {
        let is_disabled = self.is_enabled.get(category.name) == Some(&false);
        // Under hermesc, `-w -Werror` never fails, so what shows through `-w` may not either.
        let by_default = self.all_are_errors && !self.is_quiet;
        if is_disabled || (self.is_quiet && !category.predicts_failure) {
            Level::Hidden
        } else if self.is_error.get(category.name).copied().unwrap_or(by_default) {
            Level::Error
        } else {
            Level::Warning
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Level::*, *};

    #[test]
    fn flags_decide_the_level_of_each_category() {
        for (flags, eval, early_use) in [
            ("", Warning, Warning),
            ("-w", Hidden, Warning),
            ("-w direct-eval", Hidden, Warning),
            ("no-direct-eval", Hidden, Warning),
            ("no-direct-eval direct-eval", Warning, Warning),
            ("-w no-use-before-declaration", Hidden, Hidden),
            ("error", Error, Error),
            ("error no-direct-eval", Hidden, Error),
            ("error no-error=direct-eval", Warning, Error),
            ("no-error=direct-eval error", Error, Error),
            ("error=direct-eval no-error", Warning, Warning),
            ("error=undefined-variable", Warning, Warning),
            ("-w error", Hidden, Warning),
            ("-w error=direct-eval error=use-before-declaration", Hidden, Error),
        ] {
            let mut policy = Policy::default();
            for flag in flags.split_whitespace() {
                match flag {
                    "-w" => policy.is_quiet = true,
                    _ => policy.apply(flag).unwrap(),
                }
            }
            let level = |name| policy.level(Category::named(name).unwrap());
            assert_eq!(level("direct-eval"), eval, "{flags}");
            assert_eq!(level("use-before-declaration"), early_use, "{flags}");
        }
    }
}
