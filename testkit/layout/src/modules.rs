//! Parses a crate into its modules, and lists the paths that each one names.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use syn::punctuated::Punctuated;
use syn::token::Comma;
use syn::visit::{self, Visit};
use syn::{Attribute, Item, Meta, UseTree, Visibility};

/// The segments of a path. That of a module starts below the crate's root.
pub(crate) type Segments = Vec<String>;

/// Returns the text of a source file, or `None` if there is no such file.
pub(crate) type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

#[derive(Default)]
pub(crate) struct Module {
    /// What each `use` binds its name to. Under `cfg`, one name can have several meanings.
    pub bindings: BTreeMap<String, Vec<Segments>>,
    /// The paths in code and in private `use` items. A re-export alone is no import.
    pub paths: BTreeSet<Segments>,
}

pub(crate) fn parse_crate(root: &Path, read: Read) -> BTreeMap<Segments, Module> {
    let mut modules = BTreeMap::new();
    let mut files = vec![(Segments::new(), root.to_owned())];
    while let Some((name, file)) = files.pop() {
        let text = read(&file).unwrap_or_else(|| panic!("cannot read {}", file.display()));
        let syntax = syn::parse_file(&text).unwrap_or_else(|e| panic!("{}: {e}", file.display()));
        let owns_folder = name.is_empty() || file.ends_with("mod.rs");
        let folder = if owns_folder { file.with_file_name("") } else { file.with_extension("") };
        let mut parser =
            Parser { modules: &mut modules, files: &mut files, read, file, name, folder };
        parser.module(&syntax.items);
    }
    modules
}

struct Parser<'a> {
    modules: &'a mut BTreeMap<Segments, Module>,
    /// The files that are still to be parsed, with the names of their modules.
    files: &'a mut Vec<(Segments, PathBuf)>,
    read: Read<'a>,
    file: PathBuf,
    /// The current module, and the folder of its children.
    name: Segments,
    folder: PathBuf,
}

impl Parser<'_> {
    fn current(&mut self) -> &mut Module {
        self.modules.entry(self.name.clone()).or_default()
    }

    fn module(&mut self, items: &[Item]) {
        self.current();
        items.iter().for_each(|item| self.visit_item(item));
    }

    fn use_tree(&mut self, tree: &UseTree, mut path: Segments, is_private: bool) {
        let (last, binding) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.use_tree(&step.tree, path, is_private);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|t| self.use_tree(t, path.clone(), is_private));
            }
            UseTree::Name(name) => (name.ident.to_string(), None),
            UseTree::Rename(name) => (name.ident.to_string(), Some(name.rename.to_string())),
            UseTree::Glob(_) => ("*".to_owned(), None),
        };
        if last != "self" {
            path.push(last);
        }
        let binding = binding.or_else(|| path.last().cloned()).unwrap_or_default();
        if is_private {
            self.current().paths.insert(path.clone());
        }
        self.current().bindings.entry(binding).or_default().push(path);
    }

    /// The arguments of a macro have no syntax tree, so their paths are found as `a::b::c`.
    fn tokens(&mut self, tokens: TokenStream) {
        let (mut path, mut continues) = (Segments::new(), false);
        for token in tokens {
            match token {
                TokenTree::Ident(name) => {
                    if !std::mem::take(&mut continues) {
                        self.current().paths.insert(std::mem::take(&mut path));
                    }
                    path.push(name.to_string());
                }
                TokenTree::Punct(mark) if mark.as_char() == ':' => {
                    continues |= mark.spacing() == Spacing::Joint;
                }
                TokenTree::Group(group) => self.tokens(group.stream()),
                _ => continues = false,
            }
        }
        self.current().paths.insert(path);
    }
}

impl Visit<'_> for Parser<'_> {
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if item.attrs.iter().any(is_cfg_test) {
            return;
        }
        self.name.push(item.ident.to_string());
        self.folder.push(item.ident.to_string());
        if let Some((_, items)) = &item.content {
            self.module(items);
        } else {
            let flat = self.folder.with_extension("rs");
            let usual =
                if (self.read)(&flat).is_some() { flat } else { self.folder.join("mod.rs") };
            let is_replaced = item.attrs.iter().any(|attribute| attribute.path().is_ident("path"));
            // A module that `cfg_attr` gives another file has the imports of both.
            let others = item.attrs.iter().filter_map(explicit_path);
            let files = others
                .map(|path| self.file.with_file_name(path))
                .chain((!is_replaced).then_some(usual));
            self.files.extend(files.map(|file| (self.name.clone(), file)));
        }
        self.name.pop();
        self.folder.pop();
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.use_tree(&item.tree, Segments::new(), matches!(item.vis, Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.current().paths.insert(path.segments.iter().map(|s| s.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.tokens(call.tokens.clone());
        visit::visit_macro(self, call);
    }

    /// `pub(in path)` names a module but imports nothing.
    fn visit_visibility(&mut self, _: &Visibility) {}
}

fn is_cfg_test(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg")
        && attribute.parse_args::<syn::Ident>().is_ok_and(|condition| condition == "test")
}

/// Returns the file that `#[path = ".."]` or `#[cfg_attr(.., path = "..")]` names.
fn explicit_path(attribute: &Attribute) -> Option<String> {
    let metas = match attribute.path().is_ident("cfg_attr") {
        true => attribute.parse_args_with(Punctuated::<Meta, Comma>::parse_terminated).ok()?,
        false => Punctuated::from_iter([attribute.meta.clone()]),
    };
    let mut pairs = metas.iter().filter_map(|meta| meta.require_name_value().ok());
    match &pairs.find(|pair| pair.path.is_ident("path"))?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(path), .. }) => Some(path.value()),
        _ => None,
    }
}
