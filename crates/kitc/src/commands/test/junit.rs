//! `--junit`: the results in the XML that CI servers show.

use std::io;
use std::path::Path;
use std::time::Duration;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::find::name_of;
use super::{Case, Verdict};
use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files;
use crate::report::printable;

type Xml = Writer<Vec<u8>>;

pub fn write(path: &Path, source: &Path, cases: &[Case]) -> Result<(), Failure> {
    let mut xml = Xml::new_with_indent(Vec::new(), b' ', 2);
    suite(&mut xml, source, cases)
        .map_err(|error| Failure::from(CliError::FileUnwritable(path, &error)))?;
    files::write(path, &[&xml.into_inner()[..], b"\n"].concat())
}

fn suite(xml: &mut Xml, source: &Path, cases: &[Case]) -> io::Result<()> {
    let name = plain(&source.file_stem().unwrap_or_default().to_string_lossy());
    let count = |verdict| cases.iter().filter(|case| case.verdict == verdict).count();
    let totals = [
        ("name", name.clone()),
        ("tests", cases.len().to_string()),
        ("failures", count(Verdict::Failed).to_string()),
        ("errors", count(Verdict::Broken).to_string()),
        ("time", seconds(cases.iter().map(|case| case.time).sum())),
    ];
    let totals = || totals.iter().map(|(key, value)| (*key, &**value));
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let suites = xml.create_element("testsuites").with_attributes(totals());
    suites.write_inner_content(|xml| {
        let suite = xml.create_element("testsuite").with_attributes(totals());
        let each = |xml: &mut Xml| cases.iter().try_for_each(|own| case(xml, &name, own));
        suite.write_inner_content(each).map(drop)
    })?;
    Ok(())
}

fn case(xml: &mut Xml, suite: &str, case: &Case) -> io::Result<()> {
    let element = xml.create_element("testcase").with_attributes([
        ("name", &*plain(&name_of(&case.path))),
        ("classname", suite),
        ("file", &plain(&case.path.to_string_lossy())),
        ("time", &seconds(case.time)),
    ]);
    let summary = plain(case.summary.trim_end());
    let (tag, message) = match case.verdict {
        Verdict::Passed if case.details.is_empty() => return element.write_empty().map(drop),
        Verdict::Passed => ("system-err", None),
        Verdict::Failed => ("failure", Some(("message", &*summary))),
        Verdict::Broken => ("error", Some(("message", &*summary))),
    };
    element.write_inner_content(|xml| {
        let inner = xml.create_element(tag).with_attributes(message);
        let details = plain(&case.details);
        inner.write_text_content(BytesText::new(&details)).map(drop)
    })?;
    Ok(())
}

fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}

/// XML has no way to write control characters, nor these two.
fn plain(text: &str) -> String {
    printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}
