//! The Rust API, held against the release by cargo-semver-checks.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::findings::Findings;
use super::release::Release;
use crate::shell::{self, cargo};

const RUSTDOC_FLAGS: &str = "-Z unstable-options --output-format=json --document-private-items \
                             --document-hidden-items --cap-lints=allow";

pub(super) fn check(release: &Release, findings: &mut Findings) -> Result<()> {
    shell::stdout(cargo().args(["semver-checks", "--version"]))
        .context("install the tool with `cargo install cargo-semver-checks --locked`")?;
    let released = describe(release.tree(), &release.target())?;
    let today = describe(shell::root(), &shell::root().join("target/compat/today"))?;
    for (name, old) in &released {
        let new = today.get(name).with_context(|| format!("the crate {name} is gone"))?;
        let homes = top_items(new).collect::<BTreeMap<_, _>>();
        // The tool looks into one crate at a time. An item that has moved to a sibling, and is
        // re-exported from there, is therefore held against that sibling.
        let mut by_home: BTreeMap<&str, Vec<Value>> = BTreeMap::new();
        for (item, (id, _)) in top_items(old) {
            match homes.get(item) {
                Some(&(_, source)) => {
                    let sibling =
                        source.split("::").next().filter(|&home| today.contains_key(home));
                    by_home.entry(sibling.unwrap_or(name)).or_default().push(id.clone());
                }
                None => findings.note(name, Err(anyhow::anyhow!("`{item}` is gone"))),
            }
        }
        for (home, items) in by_home {
            let mut part = old.clone();
            let top = &mut part["index"][old["root"].to_string()];
            (top["name"], top["inner"]["module"]["items"]) = (home.into(), items.into());
            findings.note(format_args!("{name}, in {home}"), compare(&part, &today[home]));
        }
    }
    Ok(())
}

/// What rustdoc says of each published library. One call for all builds their dependencies once.
fn describe(workspace: &Path, target: &Path) -> Result<BTreeMap<String, Value>> {
    let mut crates = shell::published_crates(workspace)?;
    crates.retain(|package| package["targets"][0]["kind"][0] == "lib");
    let mut doc = cargo();
    doc.args(["doc", "--quiet", "--locked", "--no-deps", "--lib"]).current_dir(workspace);
    doc.args(crates.iter().flat_map(|package| ["-p", shell::crate_name(package)]));
    doc.env("RUSTC_BOOTSTRAP", "1").env("RUSTDOCFLAGS", RUSTDOC_FLAGS);
    shell::run(doc.env("CARGO_TARGET_DIR", target))?;
    let read = |package| {
        let name = shell::crate_name(package).replace('-', "_");
        let json = fs::read(target.join("doc").join(&name).with_extension("json"))?;
        Ok((name, serde_json::from_slice(&json)?))
    };
    crates.iter().map(read).collect()
}

/// The public items at the top of a crate: the name of each, its id, and the path that it re-exports.
fn top_items(description: &Value) -> impl Iterator<Item = (&str, (&Value, &str))> {
    let item = |id: &Value| &description["index"][id.to_string()];
    let ids = item(&description["root"])["inner"]["module"]["items"].as_array();
    ids.into_iter().flatten().filter_map(move |id| {
        let (item, export) = (item(id), &item(id)["inner"]["use"]);
        let name = item["name"].as_str().or(export["name"].as_str())?;
        let source = export["source"].as_str().unwrap_or_default();
        let is_hidden = item["attrs"].to_string().contains("doc(hidden)");
        (item["visibility"] == "public" && !is_hidden).then_some((name, (id, source)))
    })
}

fn compare(released: &Value, today: &Value) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let mut tool = cargo();
    // Whatever the version numbers say, nothing may break.
    tool.args(["semver-checks", "--release-type=minor"]).current_dir(&scratch);
    for (role, description) in [("baseline", released), ("current", today)] {
        fs::write(scratch.path().join(role), description.to_string())?;
        tool.args([&format!("--{role}-rustdoc"), role]);
    }
    let output = tool.output()?;
    let report = String::from_utf8([output.stdout, output.stderr].concat())?;
    ensure!(output.status.success(), "{report}");
    Ok(())
}
