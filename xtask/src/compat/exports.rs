//! Finds the types that a library's signatures use, and that its users cannot name through it.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

/// The `crate_id` of the crate that a file describes.
const LOCAL: u64 = 0;

/// The types in a public signature that come from another crate than Rust's own, and that neither a
/// `pub use` nor a type alias offers. `file` is rustdoc's JSON, with or without private items.
pub(super) fn unexported_types(file: &Value) -> BTreeSet<String> {
    let items = file["index"].as_object().into_iter().flat_map(|index| index.values());
    let items: BTreeMap<u64, &Value> =
        items.filter_map(|item| Some((item["id"].as_u64()?, item))).collect();
    let (mut used, mut offered, mut seen) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    let mut pending = Vec::from_iter(file["root"].as_u64());
    while let Some(id) = pending.pop() {
        let Some(item) = items.get(&id).filter(|item| item["crate_id"] == LOCAL && seen.insert(id))
        else {
            continue;
        };
        let inner = &item["inner"];
        let is_own_impl =
            inner["impl"]["blanket_impl"].is_null() && inner["impl"]["is_synthetic"] != true;
        if !matches!(item["visibility"].as_str(), Some("public" | "default")) || !is_own_impl {
            continue;
        }
        offered.extend(
            inner["use"]["id"]
                .as_u64()
                .or(inner["type_alias"]["type"]["resolved_path"]["id"].as_u64()),
        );
        pending.extend(inner["use"]["id"].as_u64());
        collect(inner, &mut used, &mut pending);
    }
    let name = |id: &u64| {
        let summary = &file["paths"][id.to_string()];
        let path = Vec::from_iter(summary["path"].as_array()?.iter().filter_map(Value::as_str));
        let is_foreign =
            summary["crate_id"] != LOCAL && !["std", "core", "alloc"].contains(path.first()?);
        (is_foreign && summary["kind"] != "trait").then(|| path.join("::"))
    };
    used.difference(&offered).filter_map(name).collect()
}

/// Notes the types that a part of an item mentions, and the items that it holds.
fn collect(part: &Value, types: &mut BTreeSet<u64>, members: &mut Vec<u64>) {
    part.as_array().into_iter().flatten().for_each(|element| collect(element, types, members));
    for (key, value) in part.as_object().into_iter().flatten() {
        match key.as_str() {
            "resolved_path" => types.extend(value["id"].as_u64()),
            "items" | "fields" | "tuple" | "variants" | "impls" => {
                members.extend(value.as_array().into_iter().flatten().filter_map(Value::as_u64));
            }
            _ => {}
        }
        collect(value, types, members);
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn only_a_public_use_of_a_type_that_is_not_offered_is_found() {
        let item = |id: u64, visibility: &str, inner: Value| json!({"id": id, "crate_id": 0, "visibility": visibility, "inner": inner});
        let returning =
            |id: u64| json!({"function": {"sig": {"output": {"resolved_path": {"id": id}}}}});
        let foreign =
            |name: &str| json!({"crate_id": 1, "kind": "struct", "path": ["other", name]});
        let file = json!({
            "root": 0,
            "index": {
                "0": item(0, "public", json!({"module": {"items": [1, 2, 3, 4]}})),
                "1": item(1, "public", returning(7)),
                "2": item(2, "public", returning(8)),
                "3": item(3, "crate", returning(9)),
                "4": item(4, "public", json!({"use": {"id": 8}})),
            },
            "paths": {"7": foreign("Missing"), "8": foreign("Offered"), "9": foreign("Hidden")},
        });
        assert_eq!(unexported_types(&file), BTreeSet::from(["other::Missing".to_owned()]));
    }
}
