//! Measuring a folder of programs on an engine.

mod case;
mod table;

pub(crate) use self::case::{Case, load_all};
pub(crate) use self::table::{Row, Table};
