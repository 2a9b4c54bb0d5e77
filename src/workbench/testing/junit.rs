//! Results as JUnit XML, which CI systems read.

use super::Suite;

/// The results as JUnit XML, which CI systems read.
pub fn junit(suites: &[Suite]) -> String {
    let mut xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
    xml += &format!("<testsuites name=\"morfa\" {}>\n", counts(suites));
    for suite in suites {
        let file = escape(&suite.path.to_string_lossy());
        xml += &format!("  <testsuite name=\"{file}\" {}>\n", counts(std::slice::from_ref(suite)));
        if let Some(error) = &suite.error {
            xml += &format!("    <testcase classname=\"{file}\" name=\"read\" file=\"{file}\">\n");
            xml += &format!("      <error message=\"{}\"/>\n", escape(&error.to_string()));
            xml += "    </testcase>\n";
        }
        for case in &suite.cases {
            let name = match case.group.as_str() {
                "" => escape(&case.name),
                group => escape(&format!("{group}: {}", case.name)),
            };
            xml += &format!("    <testcase classname=\"{file}\" name=\"{name}\" file=\"{file}\"");
            xml.extend(case.line.map(|line| format!(" line=\"{line}\"")));
            xml += &match case.problems.first() {
                None => "/>\n".to_owned(),
                Some(first) => format!(
                    ">\n      <failure message=\"{}\">{}</failure>\n    </testcase>\n",
                    escape(first),
                    escape(&case.problems.join("\n"))
                ),
            };
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn counts(suites: &[Suite]) -> String {
    let errors = suites.iter().filter(|suite| suite.error.is_some()).count();
    let tests = errors + suites.iter().map(|suite| suite.cases.len()).sum::<usize>();
    let failures = suites.iter().flat_map(Suite::failures).count();
    format!("tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\"")
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for letter in text.chars() {
        match letter {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\t' | '\n' | '\r' => escaped += &format!("&#{};", u32::from(letter)),
            // XML has no way to write these.
            ..' ' | '\u{fffe}' | '\u{ffff}' => escaped.extend(letter.escape_unicode()),
            _ => escaped.push(letter),
        }
    }
    escaped
}
