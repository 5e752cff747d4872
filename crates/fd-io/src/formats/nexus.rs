//! The trees of a NEXUS file, which are in Newick notation.

use std::collections::HashMap;

use crate::document::{List, Origin};
use crate::error::{Error, Result, refuse};
use crate::text;

pub(super) struct Nexus {
    /// The text with blanks for all but the trees, so that places stay the same.
    pub(super) trees: String,
    labels: HashMap<String, String>,
}

pub(super) fn matches(text: &str) -> bool {
    text.trim_start().get(..6).is_some_and(|word| word.eq_ignore_ascii_case("#NEXUS"))
}

/// Takes the commands `TREE` and `TRANSLATE` of each `TREES` block.
pub(super) fn read(text: &str) -> Result<Nexus> {
    let mut nexus = Nexus { trees: String::new(), labels: HashMap::new() };
    let (mut at, mut is_in_trees) = (0, false);
    while at < text.len() {
        let (words, body, length) =
            command(&text[at..]).map_err(|error| error.at(text::place_of(text, at + 1)))?;
        let words = &words[usize::from(words.first().is_some_and(|word| matches(word)))..];
        let mut blank = length;
        match words.first().map(|word| word.to_lowercase()).as_deref() {
            Some("begin") => {
                is_in_trees = words.get(1).is_some_and(|name| name.eq_ignore_ascii_case("trees"))
            }
            Some("translate") if is_in_trees => {
                nexus.labels.extend(
                    words[1..]
                        .as_chunks()
                        .0
                        .iter()
                        .map(|[key, label]| (key.clone(), label.clone())),
                );
            }
            Some("tree" | "utree") if is_in_trees => match body {
                Some(body) => blank = body,
                None => {
                    return Err(Error::new("this tree has no \"=\"; correct it")
                        .at(text::place_of(text, at + length)));
                }
            },
            _ => {}
        }
        nexus.trees.extend(text[at..at + blank].chars().map(|c| if c == '\n' { c } else { ' ' }));
        nexus.trees.push_str(&text[at + blank..at + length]);
        at += length;
    }
    Ok(nexus)
}

/// A command's words up to any `=`, the offset after that, and its length with its semicolon.
fn command(text: &str) -> Result<(Vec<String>, Option<usize>, usize)> {
    let (mut words, mut word, mut body) = (Vec::new(), String::new(), None);
    let (mut depth, mut is_quoted) = (0_usize, false);
    for (at, c) in text.char_indices().chain([(text.len(), ';')]) {
        match c {
            '\'' if depth == 0 => is_quoted = !is_quoted,
            _ if is_quoted => word.push(c),
            '[' => depth += 1,
            ']' if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            _ if c.is_whitespace() || ",=;".contains(c) => {
                words.extend(
                    Some(std::mem::take(&mut word))
                        .filter(|word| !word.is_empty() && body.is_none()),
                );
                body = body.or((c == '=').then_some(at + 1));
                if c == ';' {
                    return Ok((words, body, text.len().min(at + 1)));
                }
            }
            _ => word.push(c),
        }
    }
    refuse!("a comment or a quote of this command is not closed; close it")
}

impl Nexus {
    pub(super) fn translate(&self, lists: &mut [List]) {
        for list in lists {
            if let Origin::Tree(trees) = &mut list.origin {
                trees.labels = trees
                    .labels
                    .iter()
                    .map(|key| self.labels.get(key).unwrap_or(key).clone())
                    .collect();
            }
        }
    }
}
