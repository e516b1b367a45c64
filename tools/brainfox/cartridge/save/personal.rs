//! The save that `play` keeps for the user when no other is named.

use std::fs::{self, File, TryLockError};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};

/// The user's own save, and a lock that keeps a second window from writing over it.
pub(crate) fn claim_users_save() -> Result<(PathBuf, File)> {
    let folders =
        choose_native_strategy().context("there is no data folder; name a save with --save")?;
    let folder = folders.data_dir().join("brainfox");
    let lock = fs::create_dir_all(&folder).and_then(|()| File::create(folder.join("play.lock")));
    let lock = lock.with_context(|| format!("cannot keep a save in {}", folder.display()))?;
    ensure!(
        !matches!(lock.try_lock(), Err(TryLockError::WouldBlock)),
        "another window is using your save\nhelp: close it, or choose another save with --save"
    );
    Ok((folder.join("brainfox.sav"), lock))
}
