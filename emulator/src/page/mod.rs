//! The parts of an HTML report: one file, with no script in it and nothing to fetch.
//!
//! All text goes through `maud`, which escapes it.

mod film;
mod tables;

use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use maud::{DOCTYPE, Markup, PreEscaped, html};

pub(crate) use self::film::film;
pub(crate) use self::tables::{coverage, findings, profile};
use crate::Screen;
use crate::files::{self, FileError};

/// Even if text were ever to become markup, it could run nothing and fetch nothing.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/// How a result is coloured.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tone {
    Good,
    Doubtful,
    Bad,
    Plain,
}

impl Tone {
    pub(crate) fn class(self) -> &'static str {
        match self {
            Self::Good => "good",
            Self::Doubtful => "doubtful",
            Self::Bad => "bad",
            Self::Plain => "plain",
        }
    }

    /// This tone if there are any, and otherwise none.
    pub(crate) fn if_any(self, count: usize) -> Self {
        if count > 0 { self } else { Self::Plain }
    }
}

pub(crate) struct Page {
    /// The command that it reports on.
    pub(crate) command: &'static str,
    pub(crate) verdict: String,
    pub(crate) tone: Tone,
    /// The figures at the top: each a value, and what it counts.
    pub(crate) figures: Vec<(Tone, String, &'static str)>,
    pub(crate) body: Markup,
}

impl Page {
    pub(crate) fn write(&self, path: &Path) -> Result<(), FileError> {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { (self.verdict) " · brainfox " (self.command) }
                    style { (PreEscaped(include_str!("style.css"))) }
                }
                body {
                    header.(self.tone.class()) {
                        p.command { "brainfox " (self.command) }
                        h1 { (self.verdict) }
                        ul.figures {
                            @for (tone, value, name) in &self.figures {
                                li.(tone.class()) { b { (value) } " " (name) }
                            }
                        }
                    }
                    main { (self.body) }
                }
            }
        };
        files::write(path, page.into_string().as_bytes())
    }
}

/// A heading and its parts, or nothing if there are none.
pub(crate) fn section(heading: &str, parts: impl IntoIterator<Item = Markup>) -> Markup {
    let parts: Vec<_> = parts.into_iter().collect();
    html! {
        @if !parts.is_empty() {
            section {
                h2 { (heading) }
                @for part in parts { (part) }
            }
        }
    }
}

/// One result as a line, which opens to show `body` if there is one. A bad one starts open.
pub(crate) fn result(tone: Tone, label: &str, name: &str, aside: &str, body: Markup) -> Markup {
    let line = html! { (badge(tone, label)) " " span.name { (name) } " " span.aside { (aside) } };
    html! {
        @if body.0.is_empty() {
            div.result.(tone.class()) { div.line { (line) } }
        } @else {
            details.result.(tone.class()) open[tone == Tone::Bad] {
                summary.line { (line) }
                div.body { (body) }
            }
        }
    }
}

pub(crate) fn badge(tone: Tone, label: &str) -> Markup {
    html! { span.badge.(tone.class()) { (label) } }
}

/// A screen, from its PNG file.
pub(crate) fn picture(png: &[u8], description: &str) -> Markup {
    html! {
        img.screen alt=(description) width=(Screen::WIDTH) height=(Screen::HEIGHT)
            src={ "data:image/png;base64," (STANDARD.encode(png)) };
    }
}

/// A screen at twice its size, with a caption.
pub(crate) fn figure(screen: &Screen, caption: &str) -> Markup {
    html! { figure { (picture(&screen.png(1), caption)) figcaption { (caption) } } }
}

/// Lines of text under a heading, or nothing if there are none.
pub(crate) fn listing(heading: &str, lines: impl IntoIterator<Item = impl ToString>) -> Markup {
    let lines: Vec<_> = lines.into_iter().map(|line| line.to_string()).collect();
    html! {
        @if !lines.is_empty() {
            h3 { (heading) }
            pre.listing { (lines.join("\n")) }
        }
    }
}
