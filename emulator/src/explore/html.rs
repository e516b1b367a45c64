//! An exploration as one page.

use std::path::Path;

use maud::{Markup, html};

use super::{Exploration, Fault};
use crate::files::FileError;
use crate::page::{self, Page, Tone, section};
use crate::words::{self, count, grouped};

impl Exploration {
    /// Writes the results as one HTML file that needs nothing else. To have the steps of each
    /// fault in it, explore with [`Options::pictures`](crate::Options::pictures).
    pub fn write_html(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        let (faults, advice) = (self.faults.len(), self.advice.len());
        let (tone, found) = match faults {
            0 => (Tone::Good, "No fault".to_owned()),
            _ => (Tone::Bad, count(faults, "fault")),
        };
        let figures = vec![
            (Tone::Bad.if_any(faults), faults.to_string(), "faults"),
            (Tone::Doubtful.if_any(advice), advice.to_string(), "advice"),
            (
                Tone::Plain,
                grouped(self.code_bytes as u64),
                "bytes of code reached",
            ),
            (
                Tone::Plain,
                grouped(self.data_bytes as u64),
                "bytes of data read",
            ),
            (Tone::Plain, words::time(self.emulated), "of play"),
            (Tone::Plain, words::time(self.time), "real time"),
        ];
        let advice = html! { div.card { (page::findings(&self.advice)) } };
        let screens = html! {
            ol.card.film {
                @for screen in &self.screens { li { (page::picture(&screen.png(1), "A screen")) } }
            }
        };
        let coverage = self.coverage.iter().map(|it| page::coverage(it, None));
        let page = Page {
            command: "explore",
            verdict: format!("{found} found in “{}”", self.title),
            tone,
            figures,
            body: html! {
                (section("Notes", self.notes.iter().map(|note| html! { p { (note) } })))
                (section("Faults", self.faults.iter().map(fault)))
                (section("Advice", (!self.advice.is_empty()).then_some(advice)))
                (section("Screens", (!self.screens.is_empty()).then_some(screens)))
                (section("Routines reached", coverage))
            },
        };
        page.write(path.as_ref())
    }
}

fn fault(fault: &Fault) -> Markup {
    let body = html! {
        pre.reason { (fault.description) }
        (page::listing("Script", [fault.text.trim_end()]))
        @if let Some(story) = &fault.story { (page::film(story, fault.failure.as_ref())) }
    };
    let (kind, name) = (fault.kind.to_string(), fault.script.display().to_string());
    page::result(Tone::Bad, &kind, &name, &fault.confirmation(), body)
}
