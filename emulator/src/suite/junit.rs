//! JUnit XML, which CI services show as a list of tests.

use std::path::Path;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::report::Floor;
use super::{Outcome, Report};
use crate::files::{self, FileError};

const SUITE_NAME: &str = "joy";

impl Report {
    /// Writes the report as JUnit XML. A coverage floor is one more test for each ROM.
    pub fn write_junit(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        let mut suite = TestSuite::new(SUITE_NAME);
        suite.set_time(self.time);
        suite.add_test_cases(self.outcomes.iter().map(test_case));
        suite.add_test_cases(self.floors().map(floor_case));
        let mut report = quick_junit::Report::new(SUITE_NAME);
        report.set_time(self.time).add_test_suite(suite);
        let xml = report.to_string().expect("a string takes any report");
        files::write(path.as_ref(), xml.as_bytes())
    }
}

fn test_case(outcome: &Outcome) -> TestCase {
    let mut output = outcome.details();
    let mut status = TestCaseStatus::success();
    if !outcome.passed() {
        let details = std::mem::take(&mut output).join("\n");
        status = TestCaseStatus::non_success(NonSuccessKind::Failure);
        status.set_message(xml_text(details.lines().next().unwrap_or_default()));
        status.set_description(xml_text(&details));
        // Jenkins and GitLab show the files that are named like this.
        let attachment = |path: &Path| format!("[[ATTACHMENT|{}]]", path.display());
        output.extend(outcome.evidence.iter().map(|path| attachment(path)));
    }
    let output = [&outcome.output[..], &output].concat();
    let mut case = TestCase::new(xml_text(&outcome.name), status);
    case.set_classname(SUITE_NAME).set_time(outcome.time);
    if !output.is_empty() {
        case.set_system_out(xml_text(&output.join("\n")));
    }
    case
}

fn floor_case(floor: Floor) -> TestCase {
    let mut status = TestCaseStatus::success();
    if let Some(miss) = &floor.miss {
        status = TestCaseStatus::non_success(NonSuccessKind::Failure);
        status.set_message(xml_text(miss));
        status.set_description(xml_text(&floor.coverage.to_string()));
    }
    let name = format!("coverage of ROM \"{}\"", floor.title);
    let mut case = TestCase::new(xml_text(&name), status);
    case.set_classname(SUITE_NAME);
    case
}

/// The writer drops the control characters that XML forbids, but not these two.
fn xml_text(text: &str) -> String {
    text.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}
