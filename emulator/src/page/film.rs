//! The steps of a script, each with the screen that it left.

use maud::{Markup, html};

use super::{badge, picture};
use crate::Failure;
use crate::script::{Scene, Story};
use crate::words::count;

pub(crate) fn film(story: &Story<Vec<u8>>, failure: Option<&Failure>) -> Markup {
    html! {
        h3 { "Steps" }
        ol.film {
            @for step in &story.opening { (scene(step)) }
            @if story.omitted > 0 { li.gap { (count(story.omitted, "more step")) } }
            @for step in &story.ending { (scene(step)) }
            @if let Some(failure) = failure {
                li.bad {
                    (picture(&failure.screen.png(1), "The screen when the step failed"))
                    code { (failure.step) }
                    span.aside title=(failure.path.display()) { "line " (failure.line) " · failed" }
                }
            }
        }
    }
}

fn scene(scene: &Scene<Vec<u8>>) -> Markup {
    let mut kinds: Vec<_> = (scene.findings.iter())
        .map(|finding| (finding.check, finding.severity))
        .collect();
    kinds.sort_unstable();
    kinds.dedup();
    html! {
        li {
            (picture(&scene.picture, "The screen after the step"))
            code { (scene.step) }
            span.aside title=(scene.path.display()) {
                "line " (scene.line)
                @if scene.times > 1 { ", " (scene.times) " times" }
                " · frame " (scene.frame)
                @if scene.is_after_cut { " after the power cut" }
            }
            @for (check, severity) in kinds { (badge(severity.into(), check.name())) " " }
        }
    }
}
