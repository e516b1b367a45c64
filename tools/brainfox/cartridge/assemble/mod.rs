//! Making cartridges with RGBDS: the editor, and stand-alone ones of a single program.

mod sources;
pub(crate) mod standalone;
mod warnings;

use anyhow::Result;
use brainfox_rgbds::Built;

use self::warnings::Warnings;

/// The BrainFox cartridge, from the checkout that we are in or else from the embedded sources.
pub(crate) fn editor() -> Result<Built> {
    let (mut project, warnings) = match sources::find_checkout() {
        Some(root) => (sources::from_checkout(&root)?, Warnings::Show),
        None => (sources::embedded(|_| true), Warnings::Mention),
    };
    let is_ours =
        |name: &str| name.starts_with("rom-src/") && !name.starts_with("rom-src/standalone/");
    for unit in sources::units(&project, is_ours) {
        project.assemble(unit);
    }
    project
        .link_options("-d -t -p 0xFF".split(' '))
        .fix_options("-v -c -p 0xFF -m MBC5+RAM+BATTERY -r 2 -t BRAINFOX".split(' '));
    warnings::build(project, warnings)
}
