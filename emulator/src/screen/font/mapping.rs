//! The `.json` file beside a GB Studio font, which gives characters other codes than their own.

use std::path::Path;

use serde_json::Value;

use super::sheet::Names;
use crate::{Error, files};

/// The longest string that a mapping may name, in bytes.
const LONGEST_KEY: usize = 64;

/// Each string with the codes that draw it, from `{"mapping": {"ğ": 130, "…": [46, 46, 46]}}`.
pub(super) fn load(path: &Path) -> Result<Names, Error> {
    if !path.is_file() {
        return Ok(Vec::new());
    }
    parse(&files::read_text(path)?).map_err(|reason| Error::Font(reason).in_file(path))
}

fn parse(text: &str) -> Result<Names, String> {
    let json: Value =
        serde_json::from_str(text).map_err(|error| format!("it is not JSON ({error})"))?;
    let mapping = match &json["mapping"] {
        Value::Null => return Ok(Vec::new()),
        Value::Object(mapping) => mapping,
        _ => return Err("its `mapping` is not like {\"é\": 130}".into()),
    };
    let entry = |(key, value): (&String, &Value)| {
        if !(1..=LONGEST_KEY).contains(&key.len()) {
            return Err(format!("a key must have 1 to {LONGEST_KEY} bytes"));
        }
        let values = (value.as_array()).map_or(std::slice::from_ref(value), Vec::as_slice);
        let codes = values.iter().map(code).collect::<Option<Vec<_>>>();
        let codes = codes.ok_or_else(|| format!("{key:?} maps to neither a code nor a list"))?;
        Ok((key.clone(), codes))
    };
    mapping.iter().map(entry).collect()
}

/// To JavaScript, and so to GB Studio, `130.0` and `"130"` are 130 too.
fn code(value: &Value) -> Option<usize> {
    let number = (value.as_f64()).or_else(|| value.as_str()?.trim().parse().ok())?;
    (number >= 0.0 && number.fract() == 0.0).then_some(number as usize)
}
