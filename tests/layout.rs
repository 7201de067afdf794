//! Holds the imports in `src` to the layers of the architecture, and finds siblings that import
//! each other in a circle.
//!
//! A name counts as an import of the file that defines it, whatever re-exports lead there. A file
//! may always use what the modules around it define themselves.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};

enum MayUse {
    Only(&'static [&'static str]),
    /// The layers that come before it in the table.
    Above,
}

const LAYERS: &[(&str, MayUse)] = &[
    ("base", MayUse::Only(&[])),
    ("tuning", MayUse::Only(&[])),
    ("model", MayUse::Only(&["base", "tuning"])),
    ("flatzinc", MayUse::Only(&["base", "tuning", "model"])),
    ("presolve", MayUse::Only(&["base", "tuning", "model"])),
    ("local", MayUse::Only(&["base", "tuning", "model", "presolve"])),
    ("engine", MayUse::Only(&["base", "tuning"])),
    ("lp", MayUse::Only(&["base", "tuning"])),
    ("propagators", MayUse::Only(&["base", "tuning", "engine", "lp"])),
    ("encode", MayUse::Only(&["base", "tuning", "model", "engine", "propagators"])),
    ("search", MayUse::Above),
    ("subsolvers", MayUse::Above),
    ("portfolio", MayUse::Above),
    ("debug", MayUse::Above),
    ("library", MayUse::Above),
    ("cli", MayUse::Above),
    // Any code under `#[cfg(test)]` may use it in turn.
    ("testing", MayUse::Above),
];

/// The names of the modules from the root down, or the segments of a path in the source.
type Path = Vec<String>;

/// The names in one module.
#[derive(Default)]
struct Scope {
    defined: BTreeSet<String>,
    imported: BTreeMap<String, Path>,
    globs: Vec<Path>,
}

/// A path in the source.
struct Mention {
    file: Path,
    /// The same as `file`, unless it is an inline module.
    module: Path,
    path: Path,
    is_test: bool,
}

/// The modules that a path leads through.
#[derive(Default)]
struct Route {
    modules: Vec<Path>,
    /// Whether it ends at an item of the last module, and not at the module itself.
    has_item: bool,
}

impl Route {
    fn to(module: Path) -> Self {
        Self { modules: vec![module], has_item: false }
    }
}

/// Reads a crate, module by module.
struct Crate<'a> {
    /// The text of a file, by its path from `src`.
    read: &'a dyn Fn(&str) -> Option<String>,
    scopes: BTreeMap<Path, Scope>,
    mentions: Vec<Mention>,
    /// Where the reading has come to.
    file: Path,
    module: Path,
    is_test: bool,
}

impl Crate<'_> {
    fn read_file(&mut self) {
        let stem = if self.module.is_empty() { "lib".into() } else { self.module.join("/") };
        let text = [".rs", "/mod.rs"].iter().find_map(|end| (self.read)(&format!("{stem}{end}")));
        let text = text.unwrap_or_else(|| panic!("{stem} has no file"));
        let outer = std::mem::replace(&mut self.file, self.module.clone());
        self.scope();
        self.visit_file(&syn::parse_file(&text).unwrap_or_else(|error| panic!("{stem}: {error}")));
        self.file = outer;
    }

    fn scope(&mut self) -> &mut Scope {
        self.scopes.entry(self.module.clone()).or_default()
    }

    fn mention(&mut self, path: Path) {
        let (file, module) = (self.file.clone(), self.module.clone());
        self.mentions.push(Mention { file, module, path, is_test: self.is_test });
    }

    fn read_use(&mut self, mut path: Path, tree: &syn::UseTree) {
        let (last, alias) = match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.read_use(path, &step.tree);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.read_use(path.clone(), tree));
            }
            syn::UseTree::Glob(_) => {
                self.scope().globs.push(path.clone());
                return self.mention(path);
            }
            syn::UseTree::Name(name) => (&name.ident, None),
            syn::UseTree::Rename(name) => (&name.ident, Some(name.rename.to_string())),
        };
        path.extend((last != "self").then(|| last.to_string()));
        let name = alias.unwrap_or_else(|| path[path.len() - 1].clone());
        self.scope().imported.insert(name, path.clone());
        self.mention(path);
    }

    /// The arguments of a macro are not parsed, so any `a::b` among them is taken for a path.
    fn read_tokens(&mut self, tokens: TokenStream) {
        let (mut paths, mut colons) = (Vec::<Path>::new(), 0);
        for token in tokens {
            match (&token, paths.last_mut()) {
                (TokenTree::Ident(name), Some(path)) if colons == 2 => path.push(name.to_string()),
                (TokenTree::Ident(name), _) => paths.push(vec![name.to_string()]),
                (TokenTree::Group(group), _) => self.read_tokens(group.stream()),
                _ => {}
            }
            let is_colon = matches!(token, TokenTree::Punct(mark) if mark.as_char() == ':');
            colons = if is_colon { colons + 1 } else { 0 };
        }
        paths.into_iter().for_each(|path| self.mention(path));
    }

    /// Follows `path` from `module`, unless it does not begin in this crate.
    fn resolve(&self, module: &Path, path: &[String], depth: u32) -> Option<Route> {
        let mut route = Route::to(module.clone());
        for (index, name) in path.iter().enumerate() {
            let here = route.modules.last()?;
            let next = match name.as_str() {
                // What follows an item is its variant or its method.
                _ if route.has_item => break,
                "self" => continue,
                "crate" => Route::to(Path::new()),
                "super" => Route::to(here.split_last()?.1.to_vec()),
                _ => match self.look_up(here, name, index + 1 == path.len(), depth) {
                    Some(next) => next,
                    None if index == 0 => return None,
                    // A macro or another crate defines it.
                    None => Route { modules: Vec::new(), has_item: true },
                },
            };
            route.modules.extend(next.modules);
            route.has_item = next.has_item;
        }
        Some(route)
    }

    fn look_up(&self, module: &Path, name: &str, is_last: bool, depth: u32) -> Option<Route> {
        // Globs can lead round and round.
        let (scope, depth) = (&self.scopes[module], depth.checked_sub(1)?);
        let child = [&module[..], &[name.into()]].concat();
        let is_item = scope.defined.contains(name) || scope.imported.contains_key(name);
        // A function may have the name of a module.
        if self.scopes.contains_key(&child) && !(is_last && is_item) {
            return Some(Route::to(child));
        }
        if scope.defined.contains(name) {
            return Some(Route { modules: vec![module.clone()], has_item: true });
        }
        if let Some(path) = scope.imported.get(name) {
            return self.resolve(module, path, depth);
        }
        scope.globs.iter().filter(|glob| glob[0] != name).find_map(|glob| {
            let route = self.resolve(module, glob, depth).filter(|route| !route.has_item)?;
            self.look_up(route.modules.last()?, name, is_last, depth)
        })
    }
}

impl Visit<'_> for Crate<'_> {
    fn visit_item(&mut self, item: &syn::Item) {
        let name = match item {
            syn::Item::Const(item) => Some(&item.ident),
            syn::Item::Enum(item) => Some(&item.ident),
            syn::Item::Fn(item) => Some(&item.sig.ident),
            syn::Item::Macro(item) => item.ident.as_ref(),
            syn::Item::Static(item) => Some(&item.ident),
            syn::Item::Struct(item) => Some(&item.ident),
            syn::Item::Trait(item) => Some(&item.ident),
            syn::Item::Type(item) => Some(&item.ident),
            _ => None,
        };
        self.scope().defined.extend(name.map(ToString::to_string));
        let was_test = self.is_test;
        visit::visit_item(self, item);
        self.is_test = was_test;
    }

    fn visit_impl_item(&mut self, item: &syn::ImplItem) {
        let was_test = self.is_test;
        visit::visit_impl_item(self, item);
        self.is_test = was_test;
    }

    /// An item's attributes are visited before the rest of it.
    fn visit_attribute(&mut self, attribute: &syn::Attribute) {
        if let syn::Meta::List(list) = &attribute.meta {
            self.is_test |= list.path.is_ident("cfg") && list.tokens.to_string() == "test";
        }
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        self.module.push(item.ident.to_string());
        self.scope();
        visit::visit_item_mod(self, item);
        if item.content.is_none() {
            self.read_file();
        }
        self.module.pop();
    }

    fn visit_use_tree(&mut self, tree: &syn::UseTree) {
        self.read_use(Path::new(), tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mention(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.read_tokens(call.tokens.clone());
    }
}

/// The first import from one file or folder into its sibling, by the paths of the two.
type Imports = BTreeMap<(String, String), String>;

fn imports(read: &dyn Fn(&str) -> Option<String>) -> Imports {
    let (scopes, mentions, file, module) = Default::default();
    let mut source = Crate { read, scopes, mentions, file, module, is_test: false };
    source.read_file();
    let is_within = |path: &Path, folder: &str| path.first().is_some_and(|own| own == folder);
    let mut imports = Imports::new();
    for Mention { file, module, path, is_test } in &source.mentions {
        // A lone name in lower case may be a local variable.
        if path.len() == 1 && !path[0].starts_with(char::is_uppercase) {
            continue;
        }
        for target in source.resolve(module, path, 8).unwrap_or_default().modules {
            let is_excused =
                *is_test && is_within(&target, "testing") && !is_within(file, "testing");
            let fork = file.iter().zip(&target).position(|(ours, theirs)| ours != theirs);
            if let Some(fork) = fork.filter(|_| !is_excused) {
                let siblings = (file[..=fork].join("/"), target[..=fork].join("/"));
                let place = || format!("{} uses {}", file.join("/"), path.join("::"));
                imports.entry(siblings).or_insert_with(place);
            }
        }
    }
    imports
}

fn may_use(user: &str, used: &str) -> bool {
    let row = |name: &str| LAYERS.iter().position(|layer| layer.0 == name);
    row(user).zip(row(used)).is_some_and(|(user, row)| match LAYERS[user].1 {
        MayUse::Only(layers) => layers.contains(&used),
        MayUse::Above => row < user,
    })
}

fn leads_to(imports: &Imports, from: &str, to: &str) -> bool {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![from]);
    while let Some(user) = pending.pop() {
        let used = imports.keys().filter(|pair| pair.0 == user).map(|pair| pair.1.as_str());
        pending.extend(used.filter(|&used| reached.insert(used)));
    }
    reached.contains(to)
}

/// A line for each import that the table forbids or that lies on a circle.
fn faults(imports: &Imports) -> Vec<String> {
    let fault = |((user, used), place): (&(String, String), &String)| {
        if user.contains('/') {
            leads_to(imports, used, user).then(|| format!("circle: {user} -> {used} ({place})"))
        } else {
            (!may_use(user, used)).then(|| format!("layer: {user} -> {used} ({place})"))
        }
    };
    imports.iter().filter_map(fault).collect()
}

#[test]
fn imports_follow_the_layers_and_form_no_circle() {
    let read =
        |path: &str| fs::read_to_string(format!("{}/src/{path}", env!("CARGO_MANIFEST_DIR"))).ok();
    let imports = imports(&read);
    assert!(leads_to(&imports, "cli", "engine"), "the source was not read in full");
    let faults = faults(&imports);
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

/// The faults of a crate with two layers, whose `engine` has the files `a`, `b` and `c`.
fn faults_of(a: &str, b: &str, c: &str) -> Vec<String> {
    let [a, b, c] =
        [("A", a), ("B", b), ("C", c)].map(|(own, text)| format!("pub struct {own}; {text}"));
    let files = BTreeMap::from([
        ("lib.rs", "mod engine; mod model; #[cfg(test)] mod testing; pub use model::*;"),
        ("model.rs", "pub struct Model;"),
        ("testing.rs", "use crate::engine::A; pub fn check() {}"),
        ("engine/mod.rs", "mod a; mod b; mod c; pub use a::A; use b::B as Second; struct Own;"),
        ("engine/a.rs", &a),
        ("engine/b.rs", &b),
        ("engine/c/mod.rs", "mod inner; pub use inner::*;"),
        ("engine/c/inner.rs", &c),
    ]);
    let faults = faults(&imports(&|path| files.get(path).map(|&text| text.into())));
    faults.iter().map(|fault| fault.split(" (").next().unwrap().into()).collect()
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let circle = ["circle: engine/a -> engine/b", "circle: engine/b -> engine/a"];
    for import in [
        "use super::a::A;",
        "use super::A;",
        "use super::{Own, a::{self}};",
        "use crate::engine::A as First;",
        "use super::*; type T = Vec<A>;",
        "fn f() { crate::engine::A::new(); }",
        "fn f() { assert!(g(super::A)); }",
        "mod inline { use super::super::A; }",
    ] {
        assert_eq!(faults_of("use super::Second;", import, ""), circle, "{import}");
        assert_eq!(faults_of("", import, ""), [""; 0], "{import}");
    }
}

#[test]
fn a_circle_may_be_long_and_pass_through_a_folder() {
    let faults = faults_of("use super::b::B;", "use super::c::C;", "use crate::engine::A;");
    assert_eq!(faults.len(), 3, "{faults:?}");
}

#[test]
fn what_the_parent_defines_closes_no_circle() {
    assert_eq!(faults_of("use super::{Own, b::B};", "use super::Own;", ""), [""; 0]);
}

#[test]
fn a_variant_is_not_taken_for_its_namesake() {
    let b = "fn f() { super::Own::A; }";
    assert_eq!(faults_of("use super::b::B;", b, ""), [""; 0]);
}

#[test]
fn a_forbidden_layer_is_found() {
    for import in ["use crate::model::Model;", "use crate::Model;", "type T = crate::model::Model;"]
    {
        assert_eq!(faults_of("", "", import), ["layer: engine -> model"], "{import}");
    }
}

#[test]
fn only_tests_may_use_the_harness() {
    let (test, import) =
        ("#[cfg(test)] mod tests { use crate::testing; }", "use crate::testing::check;");
    assert_eq!(faults_of(test, "", ""), [""; 0]);
    assert_eq!(faults_of(&format!("{test} {import}"), "", ""), ["layer: engine -> testing"]);
}
