//! A suite's results as one page.

use std::path::Path;

use maud::{Markup, html};

use super::{Outcome, Report};
use crate::Failure;
use crate::files::FileError;
use crate::page::{self, Page, Tone, section};
use crate::words::{self, count};

/// What a page shows of [`Report::traces`]. Start from the default, which is nothing.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct PageOptions {
    /// Whether to show the M-cycles of each routine.
    pub profile: bool,
    /// Whether to show the routines that never ran.
    pub coverage: bool,
}

impl Report {
    /// Writes the report as one HTML file that needs nothing else. To have a failed test's steps
    /// in it, run the suite with [`Options::pictures`](crate::Options::pictures).
    pub fn write_html(&self, path: impl AsRef<Path>, shown: PageOptions) -> Result<(), FileError> {
        let (passed, failed): (Vec<_>, Vec<_>) = self.outcomes.iter().partition(|it| it.passed());
        let (warned, clean): (Vec<&Outcome>, Vec<_>) =
            passed.iter().partition(|it| !it.findings.is_empty());
        let missed = self.missed_floors();
        let tests = count(self.outcomes.len(), "test");
        let (tone, verdict) = match (failed.len(), missed.len()) {
            (0, 0) => (Tone::Good, format!("{tests} passed")),
            (0, _) => (Tone::Bad, "Coverage is below its floor".to_owned()),
            (failed, _) => (Tone::Bad, format!("{failed} of {tests} failed")),
        };
        let tally = |tone: Tone, tests: &[_], name| {
            (tone.if_any(tests.len()), tests.len().to_string(), name)
        };
        let emulated = self.outcomes.iter().map(|it| it.emulated).sum();
        let figures = vec![
            tally(Tone::Bad, &failed, "failed"),
            tally(Tone::Good, &passed, "passed"),
            tally(Tone::Doubtful, &warned, "passed with findings"),
            (Tone::Plain, words::time(emulated), "emulated"),
            (Tone::Plain, words::time(self.time), "real time"),
        ];
        let floors = missed.iter().map(|reason| {
            let body = html! { pre.reason { (reason) } };
            page::result(Tone::Bad, "fail", "coverage floor", "", body)
        });
        let body = html! {
            (section("Failed", failed.into_iter().map(outcome).chain(floors)))
            (section("Passed with findings", warned.into_iter().map(outcome)))
            (section("Passed", clean.into_iter().map(outcome)))
            @for trace in &self.traces {
                @let title = trace.rom().title();
                (section(
                    &format!("Coverage of “{title}”"),
                    shown.coverage.then(|| page::coverage(&trace.coverage(), self.min_coverage)),
                ))
                (section(
                    &format!("Profile of “{title}”"),
                    shown.profile.then(|| page::profile(&trace.profile())),
                ))
            }
        };
        let page = Page {
            command: "test",
            verdict,
            tone,
            figures,
            body,
        };
        page.write(path.as_ref())
    }
}

fn outcome(outcome: &Outcome) -> Markup {
    let (tone, label) = match (outcome.passed(), outcome.findings.is_empty()) {
        (false, _) => (Tone::Bad, "fail"),
        (true, false) => (Tone::Doubtful, "ok"),
        (true, true) => (Tone::Good, "ok"),
    };
    let tallies = [
        (outcome.findings.len(), "finding"),
        (outcome.power_cuts, "power cut"),
    ];
    let tallies = tallies.into_iter().filter(|(number, _)| *number > 0);
    let mut aside: Vec<_> = tallies.map(|(number, noun)| count(number, noun)).collect();
    aside.push(format!("{} emulated", words::time(outcome.emulated)));
    let body = html! {
        @if let Some(failed) = &outcome.failure { (failure(failed)) }
        @if !outcome.findings.is_empty() {
            h3 { "Findings" }
            (page::findings(&outcome.findings))
        }
        (page::listing("Warnings", &outcome.warnings))
        (page::listing("Messages and prints", &outcome.output))
        @if let Some(story) = &outcome.story { (page::film(story, outcome.failure.as_ref())) }
        (page::listing("Files written", outcome.evidence.iter().map(|path| path.display())))
        (page::listing("References updated", outcome.updated.iter().map(|path| path.display())))
    };
    page::result(tone, label, &outcome.name, &aside.join(" · "), body)
}

fn failure(failure: &Failure) -> Markup {
    let words = html! {
        div.words {
            div.reason {
                span.aside { (failure.path.display()) ":" (failure.line) }
                code { (failure.step) }
                pre { (failure.reason) }
            }
            details {
                summary { "The screen as text" }
                pre.listing.cells { (failure.text) }
            }
        }
    };
    let actual = page::figure(&failure.screen, "Actual");
    html! {
        @if let Some(reference) = &failure.reference {
            (words)
            div.pictures {
                (page::figure(reference, "Expected"))
                (actual)
                (page::figure(&failure.screen.difference_picture(reference), "Difference"))
            }
        } @else {
            div.pictures { (words) (actual) }
        }
    }
}
