//! A crate's modules and the paths that each of them names, read from its source.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

/// The names in a path, such as `["crate", "machine", "Model"]`.
pub(super) type Names = Vec<String>;

/// Every module by its path. That of the root is empty.
pub(super) type Modules = BTreeMap<Names, Module>;

const DEFINERS: [&str; 7] = ["const", "enum", "fn", "static", "struct", "trait", "type"];

#[derive(Default)]
pub(super) struct Module {
    pub(super) file: PathBuf,
    /// Whether it has modules in files of their own.
    pub(super) is_folder: bool,
    /// Every path in its code, macros and attributes included.
    pub(super) mentions: BTreeSet<Names>,
    /// The path behind each name that a `use` brings in.
    pub(super) imports: BTreeMap<String, Names>,
    /// The paths before `::*`.
    pub(super) globs: Vec<Names>,
    pub(super) items: BTreeSet<String>,
}

/// Reads the crate whose `lib.rs` or `main.rs` this is. Unit tests are left out, as they may use
/// any layer.
pub(super) fn read(root: &Path) -> Modules {
    let mut reader = Reader {
        folder: root.parent().unwrap(),
        modules: Modules::new(),
    };
    reader.module(Names::new(), root, tokens_of(root));
    reader.modules
}

fn tokens_of(file: &Path) -> TokenStream {
    let text = fs::read_to_string(file).unwrap();
    text.parse()
        .unwrap_or_else(|error| panic!("{}: {error}", file.display()))
}

struct Reader<'a> {
    folder: &'a Path,
    modules: Modules,
}

impl Reader<'_> {
    fn module(&mut self, path: Names, file: &Path, code: TokenStream) {
        let mut module = Module {
            file: file.into(),
            ..Module::default()
        };
        self.scan(&path, &mut module, code);
        self.modules.insert(path, module);
    }

    fn scan(&mut self, path: &Names, module: &mut Module, code: TokenStream) {
        let tokens: Vec<_> = code.into_iter().collect();
        let mut rest = &tokens[..];
        while let Some(token) = rest.first() {
            let mut length = 1;
            match rest {
                [TokenTree::Group(group), ..] => self.scan(path, module, group.stream()),
                [_, TokenTree::Ident(name), body, ..] if is(token, "mod") => {
                    if name != "tests" {
                        self.child([path, &[name.to_string()][..]].concat(), module, body);
                    }
                    length = 3;
                }
                [_, TokenTree::Ident(name), ..] if DEFINERS.iter().any(|it| is(token, it)) => {
                    module.items.insert(name.to_string());
                }
                // `use<..>` is a bound, and no import.
                [_, next, ..] if is(token, "use") && !is(next, "<") => {
                    length = rest.iter().take_while(|token| !is(token, ";")).count();
                    module.add_use(Names::new(), &rest[1..length]);
                }
                _ => {
                    let names = leading_path(rest);
                    if names.len() > 1 {
                        length = 3 * names.len() - 2;
                        module.mentions.insert(names);
                    }
                }
            }
            rest = &rest[length..];
        }
    }

    /// `body` is what follows `mod NAME`.
    fn child(&mut self, path: Names, parent: &mut Module, body: &TokenTree) {
        if let TokenTree::Group(inline) = body {
            return self.module(path, &parent.file, inline.stream());
        }
        parent.is_folder = true;
        let stem = self.folder.join(path.join("/"));
        let files = [stem.with_extension("rs"), stem.join("mod.rs")];
        // With neither, a `#[path]` borrows the file from another crate, where it is read.
        if let Some(file) = files.iter().find(|file| file.is_file()) {
            self.module(path, file, tokens_of(file));
        }
    }
}

impl Module {
    /// Adds a tree such as `a::{self, b as c, d::*}`, which follows `path`.
    fn add_use(&mut self, mut path: Names, tree: &[TokenTree]) {
        let mut branches = tree.split(|token| is(token, "as"));
        for token in branches.next().unwrap_or_default() {
            match token {
                TokenTree::Ident(name) if name == "self" && !path.is_empty() => {}
                TokenTree::Ident(name) => path.push(name.to_string()),
                TokenTree::Group(list) => {
                    let list: Vec<_> = list.stream().into_iter().collect();
                    let trees = list.split(|token| is(token, ","));
                    return (trees.filter(|tree| !tree.is_empty()))
                        .for_each(|tree| self.add_use(path.clone(), tree));
                }
                _ => {}
            }
        }
        let new_name = branches.next().map(|name| name[0].to_string());
        if tree.last().is_some_and(|token| is(token, "*")) {
            self.globs.push(path.clone());
        } else if let Some(name) = new_name.or_else(|| path.last().cloned()) {
            self.imports.insert(name, path.clone());
        }
        self.mentions.insert(path);
    }
}

/// The names of the `a::b::c` at the start of `tokens`.
fn leading_path(mut tokens: &[TokenTree]) -> Names {
    let mut names = Names::new();
    while let [TokenTree::Ident(name), rest @ ..] = tokens {
        names.push(name.to_string());
        match rest {
            [first, second, rest @ ..] if is(first, ":") && is(second, ":") => tokens = rest,
            _ => break,
        }
    }
    names
}

fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(name) => name == text,
        TokenTree::Punct(mark) => text.chars().eq([mark.as_char()]),
        _ => false,
    }
}
