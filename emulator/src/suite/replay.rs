//! Running a suite's scripts for something other than a verdict. None of this writes a file.

use super::{Suite, Test};
use crate::script::{Record, Run, Setup, Stop, Story};
use crate::{Failure, Machine};

impl Suite {
    /// A test runs the same way every time, so only one that has failed need pay for pictures.
    pub(super) fn story_of(&self, test: &Test) -> Story<Vec<u8>> {
        self.quiet_plan(test).play(None).1.story.compress()
    }

    /// What the first script asks for.
    pub(crate) fn setup(&self) -> &Setup {
        &self.scripts[0].setup
    }

    /// Runs the first test, for as long as it `may_go_on`.
    pub(crate) fn replay(&self, may_go_on: impl Fn() -> bool) -> (Result<(), Stop>, Record) {
        let run = self.quiet_plan(&self.tests()[0]);
        run.play(Some(&mut |_, _| may_go_on()))
    }

    /// The machine of each test, as its last step leaves it.
    pub(crate) fn machines(&self) -> Result<Vec<Machine>, Box<Failure>> {
        let machine = |test| match self.quiet_plan(test).into_machine() {
            Ok(machine) => Ok(machine),
            Err(Stop::Failed(failure)) => Err(failure),
            Err(_) => unreachable!("nothing watches this run, and it updates no reference"),
        };
        self.tests().iter().map(machine).collect()
    }

    fn quiet_plan<'a>(&self, test: &Test<'a>) -> Run<'a> {
        let mut run = self.plan(test, &|_, _| {});
        (run.writes_files, run.update, run.config.trace) = (false, false, false);
        run.tells_story = self.options.pictures;
        run
    }
}
