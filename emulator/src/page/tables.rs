//! Findings, profiles and coverage as HTML.

use maud::{Markup, html};

use super::{Tone, badge};
use crate::words::{count, grouped};
use crate::{Coverage, Finding, Profile, Severity};

/// A profile shows this many routines until it is asked for the rest.
const COSTLIEST: usize = 15;
/// A list of more names than this starts closed.
const SHORT_LIST: usize = 60;

impl From<Severity> for Tone {
    fn from(severity: Severity) -> Self {
        match severity {
            Severity::Fault => Self::Bad,
            Severity::Advice => Self::Doubtful,
        }
    }
}

pub(crate) fn findings(findings: &[Finding]) -> Markup {
    html! {
        ul.findings {
            @for finding in findings {
                li {
                    (badge(finding.severity.into(), &finding.severity.to_string()))
                    div {
                        b { (finding.check) } " at " code { (finding.pc) }
                        @if let Some(symbol) = &finding.symbol { " " code { (symbol) } }
                        span.aside {
                            " · frame " (finding.frame)
                            @if finding.count() > 1 { " · " (count(finding.count(), "place")) }
                        }
                        p { (finding.account()) }
                    }
                }
            }
        }
    }
}

pub(crate) fn profile(profile: &Profile) -> Markup {
    let routines = &profile.routines;
    let total: u64 = routines.iter().map(|(_, m_cycles)| m_cycles).sum();
    let table = |rows: &[(String, u64)]| {
        html! {
            table.profile {
                thead { tr { th { "Routine" } th { "M-cycles" } th { "Share" } th {} } }
                @for (name, m_cycles) in rows {
                    @let percent = 100.0 * *m_cycles as f64 / total.max(1) as f64;
                    tr {
                        td { code { (name) } }
                        td { (grouped(*m_cycles)) }
                        td { (format!("{percent:.1}%")) }
                        td { (bar(Tone::Plain, percent, None)) }
                    }
                }
            }
        }
    };
    let (costliest, rest) = routines.split_at(routines.len().min(COSTLIEST));
    html! {
        div.card {
            p { b { (grouped(total)) } " M-cycles. A routine's share leaves out what it calls." }
            (table(costliest))
            @if !rest.is_empty() {
                details { summary { (rest.len()) " more" } (table(rest)) }
            }
        }
    }
}

/// `floor` is the share that had to run, in percent.
pub(crate) fn coverage(coverage: &Coverage, floor: Option<f64>) -> Markup {
    let (run, never_run) = (&coverage.run, &coverage.never_run);
    let (total, percent) = (run.len() + never_run.len(), coverage.percent());
    let tone = match floor {
        Some(floor) if percent < floor => Tone::Bad,
        _ => Tone::Good,
    };
    let list = |heading: &str, names: &[String], is_open: bool| {
        html! {
            @if !names.is_empty() {
                details open[is_open] {
                    summary { (names.len()) " " (heading) }
                    ul.names { @for name in names { li { code { (name) } } } }
                }
            }
        }
    };
    html! {
        div.card {
            @if total == 0 {
                p { (coverage) }
            } @else {
                p {
                    b { (format!("{percent:.1}%")) } " of the routines ran: " (run.len()) " of " (total) "."
                    @if let Some(floor) = floor { " The floor is " (floor) "%." }
                }
                (bar(tone, percent, floor))
                (list("never ran", never_run, never_run.len() <= SHORT_LIST))
                (list("ran", run, false))
            }
        }
    }
}

fn bar(tone: Tone, percent: f64, mark: Option<f64>) -> Markup {
    html! {
        div.bar.(tone.class()) {
            span style={ "width:" (format!("{percent:.1}")) "%" } {}
            @if let Some(mark) = mark { i style={ "left:" (mark) "%" } {} }
        }
    }
}
