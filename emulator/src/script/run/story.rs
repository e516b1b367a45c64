//! The steps that led to a failure, each with the screen that it left.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::player::Player;
use crate::script::syntax::{Action, Step};
use crate::{Finding, Screen};

/// Of a long run, this many steps are kept from the start,
const OPENING: usize = 29;
/// and this many from the end.
const ENDING: usize = 71;

/// Its pictures are screens while it is being told, and PNG files, far smaller, once it is over.
#[derive(Debug, Clone)]
pub(crate) struct Story<Picture = Screen> {
    pub(crate) opening: Vec<Scene<Picture>>,
    /// How many steps came between the two.
    pub(crate) omitted: usize,
    pub(crate) ending: VecDeque<Scene<Picture>>,
    findings_told: usize,
}

#[derive(Debug, Clone)]
pub(crate) struct Scene<Picture> {
    pub(crate) path: PathBuf,
    pub(crate) line: usize,
    pub(crate) step: String,
    /// How many times in a row it ran.
    pub(crate) times: usize,
    /// How many frames had ended when the step did.
    pub(crate) frame: u64,
    pub(crate) picture: Picture,
    /// What the checks found during the step.
    pub(crate) findings: Vec<Finding>,
    /// Whether it ran on a machine that booted after a sweep's power cut.
    pub(crate) is_after_cut: bool,
}

impl<Picture> Default for Story<Picture> {
    fn default() -> Self {
        Self {
            opening: Vec::new(),
            omitted: 0,
            ending: VecDeque::new(),
            findings_told: 0,
        }
    }
}

impl Story {
    fn push(&mut self, mut scene: Scene<Screen>) {
        if let Some(last) = self.ending.back_mut().or(self.opening.last_mut())
            && (last.line, &last.path) == (scene.line, &scene.path)
        {
            scene.times += last.times;
            scene.findings.append(&mut last.findings);
            return *last = scene;
        }
        if self.opening.len() < OPENING {
            return self.opening.push(scene);
        }
        if self.ending.len() == ENDING {
            self.ending.pop_front();
            self.omitted += 1;
        }
        self.ending.push_back(scene);
    }

    /// Goes on with another machine's story.
    pub(super) fn append(&mut self, sequel: Self) {
        // A sequel with a gap has a full ending, which pushes out all that came before the gap.
        self.omitted += sequel.omitted;
        let scenes = sequel.opening.into_iter().chain(sequel.ending);
        scenes.for_each(|scene| self.push(scene));
    }

    pub(crate) fn compress(self) -> Story<Vec<u8>> {
        let compress = |scene: Scene<Screen>| Scene {
            picture: scene.picture.png(1),
            path: scene.path,
            line: scene.line,
            step: scene.step,
            times: scene.times,
            frame: scene.frame,
            findings: scene.findings,
            is_after_cut: scene.is_after_cut,
        };
        Story {
            opening: self.opening.into_iter().map(compress).collect(),
            omitted: self.omitted,
            ending: self.ending.into_iter().map(compress).collect(),
            findings_told: self.findings_told,
        }
    }
}

impl Player<'_> {
    /// Adds a step that has just passed. A block is told by the steps in it, and a declaration not
    /// at all.
    pub(super) fn tell(&mut self, step: &Step) {
        use Action::{Charmap, Fonts, On, Repeat, Sweep};
        if let Repeat(..) | On(..) | Sweep(_) | Charmap(..) | Fonts(_) = step.action {
            return;
        }
        let story = &mut self.record.story;
        let mut findings = self.machine.findings_from(story.findings_told);
        story.findings_told += findings.len();
        findings.retain(|finding| !self.run.script.setup.allows(finding));
        story.push(Scene {
            path: step.line.path.to_path_buf(),
            line: step.line.number,
            step: step.line.step().to_owned(),
            times: 1,
            frame: self.machine.frames(),
            picture: self.machine.screen(),
            findings,
            is_after_cut: self.knowledge.is_copy,
        });
    }
}
