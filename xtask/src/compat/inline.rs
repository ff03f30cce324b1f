//! Makes the items that a crate takes from its workspace look like its own, in rustdoc's JSON.
//!
//! cargo-semver-checks follows `pub use`, globs included, but only within one file. So a crate's
//! items are copied under new ids along with everything in the workspace that they lead to. A
//! copied item counts as API only if a chain of re-exports makes it importable.

use std::collections::{BTreeMap, HashMap};

use anyhow::{Context, Result, bail};
use serde_json::{Map, Value, json};

/// The fields whose numbers, alone or in a list, are ids of items.
const ID_FIELDS: [&str; 7] =
    ["id", "items", "fields", "tuple", "variants", "impls", "implementations"];
/// The `crate_id` of the crate that a file describes.
const LOCAL: u64 = 0;
/// The new id of the root module, which is copied first.
const ROOT: usize = 0;

/// An id, with the position of the file in which it has its meaning.
type Place = (usize, u64);

/// The rustdoc JSON of a workspace's libraries.
pub(super) struct Crates {
    names: Vec<String>,
    files: Vec<Value>,
    /// One place for each path and kind: the definition, if the workspace has it.
    places: HashMap<String, Place>,
}

impl Crates {
    pub(super) fn new(crates: BTreeMap<String, Value>) -> Self {
        let (names, files): (_, Vec<Value>) = crates.into_iter().unzip();
        let mut places = HashMap::new();
        for (position, file) in files.iter().enumerate() {
            for (id, summary) in entries(&file["paths"]) {
                if summary["crate_id"] == LOCAL {
                    places.insert(identity(summary), (position, id));
                } else {
                    places.entry(identity(summary)).or_insert((position, id));
                }
            }
        }
        Self { names, files, places }
    }

    /// Each crate's name and its own JSON.
    pub(super) fn files(&self) -> impl Iterator<Item = (&String, &Value)> {
        self.names.iter().zip(&self.files)
    }

    /// The JSON of one crate, with the items of the others that it refers to.
    pub(super) fn inlined(&self, name: &str) -> Result<Value> {
        let position = self.names.iter().position(|other| other == name);
        let position = position.with_context(|| format!("{name} was not documented"))?;
        let file = &self.files[position];
        let mut merge = Merge { crates: self, places: Vec::new(), ids: HashMap::new() };
        merge.id((position, file["root"].as_u64().context("unknown format of rustdoc's JSON")?));
        for (id, _) in entries(&file["index"]).chain(entries(&file["paths"])) {
            merge.id((position, id));
        }

        let (mut index, mut paths) = (Map::new(), Map::new());
        let mut external = ExternalCrates::default();
        let mut id = ROOT;
        while let Some(&place) = merge.places.get(id) {
            let home = &self.files[place.0];
            if let Some(item) = self.get("index", place) {
                self.ensure_followed(item, place.0)?;
                let mut item = external.adopt(item, home);
                merge.renumber_item(&mut item, place.0);
                index.insert(id.to_string(), item);
            }
            if let Some(summary) = self.get("paths", place) {
                paths.insert(id.to_string(), external.adopt(summary, home));
            }
            id += 1;
        }
        let mut merged = file.clone();
        merged["root"] = ROOT.into();
        merged["index"] = index.into();
        merged["paths"] = paths.into();
        merged["external_crates"] = external.entries.into();
        Ok(merged)
    }

    fn get(&self, table: &str, (position, id): Place) -> Option<&Value> {
        self.files[position][table].get(id.to_string())
    }

    fn resolve(&self, place: Place) -> Place {
        let foreign = self.get("paths", place).filter(|_| self.get("index", place).is_none());
        foreign.map_or(place, |summary| self.places[&identity(summary)])
    }

    /// A re-export from the workspace that leads nowhere would go unchecked without a word.
    fn ensure_followed(&self, item: &Value, position: usize) -> Result<()> {
        let import = &item["inner"]["use"];
        let Some(id) = import["id"].as_u64() else { return Ok(()) };
        let target = self.resolve((position, id));
        let owner = self.get("paths", target).map(|summary| &summary["path"][0]);
        let is_ours = owner.is_some_and(|owner| self.names.iter().any(|name| owner == name));
        if is_ours && self.get("index", target).is_none() {
            bail!("cannot find {}, which {} re-exports", import["source"], self.names[position]);
        }
        Ok(())
    }
}

fn entries(table: &Value) -> impl Iterator<Item = (u64, &Value)> {
    let entries = table.as_object().into_iter().flatten();
    entries.filter_map(|(id, entry)| Some((id.parse().ok()?, entry)))
}

/// What an item is known by in every file. A function and a module may share a path.
fn identity(summary: &Value) -> String {
    format!("{} {}", summary["kind"], summary["path"])
}

/// The new ids, which are positions in `places`. Giving one out queues its item for copying.
struct Merge<'a> {
    crates: &'a Crates,
    places: Vec<Place>,
    ids: HashMap<Place, usize>,
}

impl Merge<'_> {
    fn id(&mut self, place: Place) -> usize {
        let place = self.crates.resolve(place);
        *self.ids.entry(place).or_insert_with(|| {
            self.places.push(place);
            self.places.len() - 1
        })
    }

    fn renumber_item(&mut self, item: &mut Value, position: usize) {
        // Links in the docs and the scope of a private item are no API, so they bring nothing along.
        item["links"] = json!({});
        if let Some(parent) = item.pointer_mut("/visibility/restricted/parent") {
            *parent = ROOT.into();
        }
        self.renumber(item, position, false);
        let is_root = item["id"] == ROOT;
        if let Some(is_crate) = item.pointer_mut("/inner/module/is_crate") {
            *is_crate = is_root.into();
        }
    }

    fn renumber(&mut self, value: &mut Value, position: usize, holds_ids: bool) {
        match value {
            Value::Object(fields) => fields.iter_mut().for_each(|(name, field)| {
                self.renumber(field, position, ID_FIELDS.contains(&name.as_str()));
            }),
            Value::Array(list) => {
                list.iter_mut().for_each(|entry| self.renumber(entry, position, holds_ids));
            }
            _ => {
                if let Some(id) = value.as_u64().filter(|_| holds_ids) {
                    *value = self.id((position, id)).into();
                }
            }
        }
    }
}

/// The crates outside the workspace, which each file numbers in its own way.
#[derive(Default)]
struct ExternalCrates {
    ids: HashMap<String, usize>,
    entries: Map<String, Value>,
}

impl ExternalCrates {
    /// A copy of an item or summary from `home`, with its `crate_id` in the merged numbering.
    fn adopt(&mut self, entry: &Value, home: &Value) -> Value {
        let mut entry = entry.clone();
        if let Some(owner) = home["external_crates"].get(entry["crate_id"].to_string()) {
            let next = self.ids.len() + 1;
            let id = *self.ids.entry(owner["name"].to_string()).or_insert(next);
            self.entries.entry(id.to_string()).or_insert_with(|| owner.clone());
            entry["crate_id"] = id.into();
        }
        entry
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn item(id: u64, name: &str, inner: Value) -> (String, Value) {
        (id.to_string(), json!({"id": id, "crate_id": 0, "name": name, "inner": inner}))
    }

    fn module(id: u64, name: &str, items: &[u64]) -> (String, Value) {
        item(id, name, json!({"module": {"is_crate": true, "items": items}}))
    }

    fn import(id: u64, source: &str, target: u64, is_glob: bool) -> (String, Value) {
        item(id, "", json!({"use": {"source": source, "id": target, "is_glob": is_glob}}))
    }

    fn summary(id: u64, crate_id: u64, kind: &str, path: &str) -> (String, Value) {
        let path: Vec<&str> = path.split("::").collect();
        (id.to_string(), json!({"crate_id": crate_id, "kind": kind, "path": path}))
    }

    fn file(index: Vec<(String, Value)>, paths: Vec<(String, Value)>, external: Value) -> Value {
        let (index, paths) = (Map::from_iter(index), Map::from_iter(paths));
        json!({"root": 9, "index": index, "paths": paths, "external_crates": external})
    }

    /// `facade` re-exports `middle::*`, `middle` re-exports one struct of `base`, and ids collide.
    fn workspace(exported: &str) -> Crates {
        let point = json!({"struct": {"kind": {"tuple": [null, 2]}, "impls": [3]}});
        let base = file(
            vec![
                module(9, "base", &[1, 5]),
                item(1, "Point", point),
                item(2, "1", json!({"struct_field": {"tuple": [{"resolved_path": {"id": 1}}]}})),
                item(3, "", json!({"impl": {"trait": {"id": 6}, "items": [4]}})),
                item(4, "clone", json!({"function": {}})),
                item(5, "Point", json!({"function": {}})),
            ],
            vec![
                summary(1, 0, "struct", "base::Point"),
                summary(5, 0, "function", "base::Point"),
                summary(6, 1, "trait", "core::Clone"),
            ],
            json!({"1": {"name": "core"}}),
        );
        let middle = file(
            vec![module(9, "middle", &[1]), import(1, exported, 2, false)],
            vec![summary(9, 0, "module", "middle"), summary(2, 1, "struct", exported)],
            json!({"1": {"name": "base"}}),
        );
        let facade = file(
            vec![module(9, "facade", &[1]), import(1, "middle", 2, true)],
            vec![summary(2, 1, "module", "middle"), summary(3, 7, "trait", "core::Clone")],
            json!({"1": {"name": "middle"}, "7": {"name": "core"}}),
        );
        let crates = [("base", base), ("middle", middle), ("facade", facade)];
        Crates::new(crates.map(|(name, file)| (name.to_owned(), file)).into())
    }

    fn follow<'a>(merged: &'a Value, from: &Value, pointer: &str) -> &'a Value {
        &merged["index"][from.pointer(pointer).unwrap().to_string()]
    }

    fn first_export<'a>(merged: &'a Value, module: &Value) -> &'a Value {
        follow(merged, follow(merged, module, "/inner/module/items/0"), "/inner/use/id")
    }

    #[test]
    fn a_struct_comes_through_a_glob_and_two_crates_with_its_parts() {
        let merged = &workspace("base::Point").inlined("facade").unwrap();
        let root = follow(merged, merged, "/root");
        let middle = first_export(merged, root);
        assert_eq!((&root["name"], &middle["name"]), (&json!("facade"), &json!("middle")));
        assert_eq!(root["inner"]["module"]["is_crate"], true);
        assert_eq!(middle["inner"]["module"]["is_crate"], false);

        let point = first_export(merged, middle);
        assert_eq!(point["name"], "Point");
        assert_eq!(merged["paths"][point["id"].to_string()]["crate_id"], LOCAL);
        let field = follow(merged, point, "/inner/struct/kind/tuple/1");
        assert_eq!(follow(merged, field, "/inner/struct_field/tuple/0/resolved_path/id"), point);
        let block = follow(merged, point, "/inner/struct/impls/0");
        assert_eq!(follow(merged, block, "/inner/impl/items/0")["name"], "clone");

        let clone = &merged["paths"][block["inner"]["impl"]["trait"]["id"].to_string()];
        assert_eq!(clone["path"], json!(["core", "Clone"]));
        assert_eq!(merged["external_crates"][clone["crate_id"].to_string()]["name"], "core");
        assert_eq!(entries(&merged["paths"]).filter(|entry| entry.1 == clone).count(), 1);
    }

    #[test]
    fn what_nothing_refers_to_stays_out() {
        let merged = workspace("base::Point").inlined("middle").unwrap();
        let names = entries(&merged["index"]).filter_map(|(_, item)| item["name"].as_str());
        let mut names: Vec<&str> = names.filter(|name| !name.is_empty()).collect();
        names.sort_unstable();
        assert_eq!(names, ["1", "Point", "clone", "middle"]);
    }

    #[test]
    fn a_re_export_that_cannot_be_followed_is_an_error() {
        let error = workspace("base::Gone").inlined("facade").unwrap_err();
        assert_eq!(error.to_string(), "cannot find \"base::Gone\", which middle re-exports");
    }
}
