//! Which modules of a crate use which, and the circles in that.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::modules::{Modules, Names};

/// No chain of re-exports is longer. `use name;` would otherwise lead to itself for ever.
const MOST_HOPS: usize = 8;

/// For each module, the siblings that it or anything in it uses, each with an example.
pub(super) type Imports = BTreeMap<Names, BTreeMap<Names, String>>;

/// A module and its own children are one whole, so uses between them do not count.
pub(super) fn between_siblings(modules: &Modules) -> Imports {
    let mut imports = Imports::new();
    for (user, module) in modules {
        // Backwards, so that an example is a `crate::` or `super::` path rather than a type's.
        for path in module.mentions.iter().rev() {
            for used in follow(modules, user, path, MOST_HOPS) {
                let Some(fork) = user.iter().zip(&used).position(|(a, b)| a != b) else {
                    continue;
                };
                let example = format!("{} names {}", module.file.display(), path.join("::"));
                let siblings = imports.entry(user[..=fork].into()).or_default();
                siblings.entry(used[..=fork].into()).or_insert(example);
            }
        }
    }
    imports
}

/// The module that `path` leads to from `start`, and those that its re-exports lead on to.
fn follow(modules: &Modules, start: &Names, path: &[String], hops: usize) -> Vec<Names> {
    let mut here = start.clone();
    for (index, name) in path.iter().enumerate() {
        let child = [&here[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => here.clear(),
            "super" => drop(here.pop()),
            "self" => {}
            _ if modules.contains_key(&child) => here = child,
            _ if hops == 0 => break,
            _ => {
                let onward = |source: &[String], rest: &[String]| {
                    follow(modules, &here, &[source, rest].concat(), hops - 1)
                };
                let module = &modules[&here];
                let mut reached = if let Some(source) = module.imports.get(name) {
                    onward(source, &path[index + 1..])
                } else if module.items.contains(name) {
                    Vec::new()
                } else {
                    let has_it = |module: &Names| modules[module].items.contains(name);
                    // A glob from another crate leads nowhere here.
                    let is_local = |glob: &&Names| onward(glob, &[])[0] != here;
                    let globs = module.globs.iter().filter(is_local);
                    let mut tries = globs.map(|glob| onward(glob, &path[index..]));
                    tries.find(|it| it.iter().any(has_it)).unwrap_or_default()
                };
                reached.push(here);
                return reached;
            }
        }
    }
    vec![here]
}

/// Describes the circles among top-level modules, and those at any depth that pass through a
/// folder. The files of one folder may use each other freely.
pub(super) fn circles(modules: &Modules) -> Vec<String> {
    let imports = between_siblings(modules);
    let mut told = BTreeSet::new();
    let mut circles = Vec::new();
    for start in imports.keys() {
        if (start.len() == 1 || modules[start].is_folder)
            && !told.contains(start)
            && let Some(circle) = shortest_circle(&imports, start)
        {
            let names: Vec<_> = circle.iter().map(|module| module.join("::")).collect();
            let steps = circle.windows(2).map(|step| &*imports[step[0]][step[1]]);
            let steps = steps.collect::<Vec<_>>().join("\n  ");
            circles.push(format!("{}\n  {steps}", names.join(" -> ")));
            told.extend(circle);
        }
    }
    circles
}

/// The modules from `start` round to `start` again.
fn shortest_circle<'a>(imports: &'a Imports, start: &'a Names) -> Option<Vec<&'a Names>> {
    let mut seen = BTreeSet::new();
    let mut routes = VecDeque::from([vec![start]]);
    while let Some(route) = routes.pop_front() {
        let onward = imports.get(*route.last()?).into_iter();
        for next in onward.flat_map(BTreeMap::keys) {
            let longer = [&route[..], &[next]].concat();
            if next == start {
                return Some(longer);
            }
            if seen.insert(next) {
                routes.push_back(longer);
            }
        }
    }
    None
}
