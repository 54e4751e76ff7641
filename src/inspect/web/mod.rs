//! A template, its styles, its scripts and its data in; one self-contained web page out.
//! The user's text reaches the page only inside the JSON, where no `<` is left to end the script.
//!
//! The scripts are modules, which the playground imports. Here they are joined into one.

use serde::Serialize;

pub struct Page {
    pub template: &'static str,
    pub styles: &'static [&'static str],
    /// Each after those that it imports. An import takes one line, and no two share a top-level name.
    pub scripts: &'static [&'static str],
}

impl Page {
    pub fn html(&self, data: &impl Serialize) -> String {
        let styles = [include_str!("base.css")].iter().chain(self.styles).copied();
        let scripts = [include_str!("dom.js")].iter().chain(self.scripts).copied();
        let lines = scripts.flat_map(str::lines).filter(|line| !line.starts_with("import "));
        let lines: Vec<_> = lines.map(|it| it.strip_prefix("export ").unwrap_or(it)).collect();
        let script = format!("\"use strict\";\n{{\n{}\n}}", lines.join("\n"));
        // The data goes in last, so that nothing in it is taken for a placeholder.
        self.template
            .replace("/* styles */", &styles.collect::<String>())
            .replace("/* scripts */", &script)
            .replace("/* data */", &json(data).replace('<', "\\u003c"))
    }
}

pub fn json(data: &impl Serialize) -> String {
    serde_json::to_string(data).expect("the data has no map, so it cannot fail")
}
