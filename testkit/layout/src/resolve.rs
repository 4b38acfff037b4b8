//! Follows each path that a module names to the module that defines the item.

use crate::modules::{Module, Read, Segments, parse_crate};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::Path;

/// One module's use of an item of another. Modules are written `a::b`, and the root is empty.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Import {
    /// The module that names the item.
    pub from: String,
    /// The module that defines it.
    pub to: String,
    /// The item's name there.
    pub item: String,
    /// Whether the path leads through a re-export in the crate's root.
    pub through_root: bool,
}

impl fmt::Display for Import {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = |module: &'_ str| if module.is_empty() { "crate" } else { module }.to_owned();
        write!(f, "{} uses {}::{}", name(&self.from), name(&self.to), self.item)
    }
}

/// Lists the imports between the modules of the crate whose root file is `root`.
///
/// # Panics
///
/// If `read` has no text for a module's file, or the text is not Rust.
pub fn imports(root: &Path, read: Read) -> BTreeSet<Import> {
    let modules = parse_crate(root, read);
    let mut imports = BTreeSet::new();
    for (name, module) in &modules {
        for path in &module.paths {
            let mut resolver = Resolver { modules: &modules, from: name, imports: &mut imports };
            resolver.follow(name.clone(), path, false, &[]);
        }
    }
    imports
}

struct Resolver<'a> {
    modules: &'a BTreeMap<Segments, Module>,
    from: &'a Segments,
    imports: &'a mut BTreeSet<Import>,
}

impl Resolver<'_> {
    /// Resolves `path` as written in `module`. `followed` holds the bindings that led here, so that
    /// `use name::name` is not followed for ever.
    fn follow(
        &mut self,
        mut module: Segments,
        path: &[String],
        through_root: bool,
        followed: &[Segments],
    ) {
        for (index, segment) in path.iter().enumerate() {
            let rest = &path[index + 1..];
            let full_name = [&module[..], std::slice::from_ref(segment)].concat();
            let bindings = self.modules[&module].bindings.get(segment);
            let bindings = bindings.filter(|_| !followed.contains(&full_name));
            match (segment.as_str(), bindings) {
                ("crate", _) => module.clear(),
                ("super", _) => drop(module.pop()),
                ("self", _) => {}
                _ if !rest.is_empty() && self.modules.contains_key(&full_name) => {
                    module = full_name
                }
                (_, Some(bindings)) => {
                    let through_root = through_root || (module.is_empty() && index > 0);
                    let followed = [followed, &[full_name]].concat();
                    for binding in bindings {
                        let path = [binding, rest].concat();
                        self.follow(module.clone(), &path, through_root, &followed);
                    }
                    return;
                }
                _ if self.modules.contains_key(&full_name) => return,
                _ => {
                    self.follow_globs(&module, &path[index..], followed);
                    // A first segment that is not bound is a local name or another crate.
                    if index > 0 && &module != self.from {
                        let (from, to) = (self.from.join("::"), module.join("::"));
                        self.imports.insert(Import {
                            from,
                            to,
                            item: segment.clone(),
                            through_root,
                        });
                    }
                    return;
                }
            }
        }
    }

    /// Looks `path` up behind each `use prefix::*` of `module`, since it may be a re-export there.
    fn follow_globs(&mut self, module: &Segments, path: &[String], followed: &[Segments]) {
        let glob = [&module[..], &["*".to_owned()]].concat();
        let globs = self.modules[module].bindings.get("*").filter(|_| !followed.contains(&glob));
        let followed = [followed, &[glob]].concat();
        for glob in globs.into_iter().flatten() {
            let path = [&glob[..glob.len() - 1], path].concat();
            self.follow(module.clone(), &path, false, &followed);
        }
    }
}
