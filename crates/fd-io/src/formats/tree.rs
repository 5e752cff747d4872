//! Binary trees as words, in Newick notation, as nested lists and as Dyck words. Nothing here recurses.

use fd_tri::Triangle;

use super::nexus;
use crate::document::{Cells, Document, List, Origin, Places};
use crate::error::{Error, Result, quote, refuse};
use crate::limits::{self, MAX_POINTS, MAX_TRIANGULATIONS};
use crate::trees::Notation;
use crate::{Format, Numbering, Trees, text};

const NOT_NNI: &str = "Newick trees are read as ordered trees, by the position of each leaf and without lengths; \
    the rotation distance is not the NNI distance of phylogenetics";

/// Collects a tree's inner nodes as triangles, from its brackets and leaves.
#[derive(Default)]
struct Builder {
    leaves: u32,
    triangles: Vec<Triangle>,
    /// Empty until a leaf has a label of its own.
    labels: Vec<String>,
    /// The nodes whose brackets are open, and the whole tree, which needs none.
    open: Vec<Node>,
    whole: Node,
    /// Whether brackets were put around what has to be the whole tree.
    has_root_edge: bool,
}

#[derive(Default)]
struct Node {
    first: u32,
    /// Where its first child ends.
    middle: u32,
    children: u32,
}

impl Builder {
    fn open(&mut self) -> Result<()> {
        self.open.push(Node { first: self.leaves, ..Node::default() });
        limits::check(self.open.len(), MAX_POINTS, "levels of brackets")
    }

    fn leaf(&mut self) -> Result<()> {
        self.leaves += 1;
        limits::check(self.leaves as usize + 1, MAX_POINTS, "leaves")?;
        self.end_child()
    }

    fn labelled_leaf(&mut self, label: &str, usual: &str) -> Result<()> {
        if label != usual || !self.labels.is_empty() {
            self.labels.resize(self.leaves as usize, usual.into());
            self.labels.push(label.into());
        }
        self.leaf()
    }

    fn end_child(&mut self) -> Result<()> {
        let parent = self.open.last_mut().unwrap_or(&mut self.whole);
        parent.children += 1;
        match parent.children {
            1 => parent.middle = self.leaves,
            2 if self.has_root_edge => return Err(childless(1)),
            2 => {}
            _ => refuse!(
                "a node has a third child here, but rotations need a binary tree; add brackets"
            ),
        }
        Ok(())
    }

    /// Brackets around a single child are allowed if they are `redundant`, or around the root.
    fn close(&mut self, redundant: bool) -> Result<()> {
        let Some(node) = self.open.pop() else { refuse!("this bracket closes nothing; remove it") };
        match node.children {
            2 => self.triangles.push([node.first, node.middle, self.leaves]),
            1 if redundant => {}
            1 if node.first == 0 && self.leaves > 1 => self.has_root_edge = true,
            children => return Err(childless(children)),
        }
        self.end_child()
    }

    /// In a Dyck word, the empty word before each `)` and at the end is a leaf. It ends the nodes
    /// whose right subtree it ends.
    fn dyck_leaf(&mut self) -> Result<()> {
        self.leaf()?;
        while self.open.last().is_some_and(|node| node.children == 2) {
            self.close(false)?;
        }
        Ok(())
    }

    fn is_empty(&self) -> bool {
        self.leaves == 0 && self.open.is_empty()
    }

    fn finish(mut self, notation: Notation) -> Result<List> {
        if !self.open.is_empty() {
            refuse!("the tree ends with a bracket still open; close it");
        }
        if self.whole.children == 2 {
            self.triangles.push([0, self.whole.middle, self.leaves]);
        }
        if self.leaves < 2 {
            refuse!("a tree needs at least two leaves");
        }
        let has_labels = notation == Notation::Sage && !self.labels.is_empty();
        let notation = if has_labels { Notation::Nested } else { notation };
        let origin =
            Origin::Tree(Trees { leaves: self.leaves, notation, labels: self.labels.into() });
        Ok(List { origin, ..List::new(Cells::Triangles(self.triangles), Places::Rows) })
    }
}

fn childless(children: u32) -> Error {
    Error::new(format_args!("a node needs two children, and this has {children}"))
        .hint("write each leaf, as in (aa), (a,b) or [., .]")
}

struct Parser<'a> {
    text: &'a str,
    /// The offset of the latest token, and of what follows it.
    token: usize,
    offset: usize,
    notation: Notation,
    /// In a word, whether a run of letters is one leaf. In Newick notation, whether each needs one.
    /// In lists, whether quotes make a label, and are not those of a spreadsheet.
    has_names: bool,
    /// In Newick notation, the latest of `(`, `,` and `)`, and the label and length since.
    previous: char,
    label: String,
    length: Option<String>,
}

/// Whether a text that is no list of numbers is trees.
pub(crate) fn matches(head: &str, has_rows: bool) -> bool {
    let lines = || lines(head);
    let Some(first) = lines().next() else { return false };
    let brackets = |marks| String::from_iter(lines().flat_map(|line| line.matches(marks)));
    let (round, square) = (brackets(['(', ')']), brackets(['[', ']']));
    let is_list =
        first.trim_start_matches(|c: char| c.is_ascii_digit() || c == '"').starts_with('[');
    nexus::matches(head)
        || (is_list && (!has_rows || square.contains("[[") || first.contains("[.")))
        || ((first.starts_with(['(', '[', '"']) || (first.contains('(') && first.contains('=')))
            && (round.contains("((") || (first.starts_with('(') && first.ends_with(';'))))
        || (!round.is_empty() && !has_rows)
}

pub(crate) fn is_dyck(text: &str) -> bool {
    let is_all = |marks: &str| {
        // SageMath prints one as `[1, 1, 0, 0]`.
        let mut words = lines(text).map(|line| {
            line.strip_prefix("[1,").and_then(|_| line[1..].strip_suffix(']')).unwrap_or(line)
        });
        words.all(|word| word.starts_with(&marks[..1]) && word.chars().all(|c| marks.contains(c)))
    };
    let is_listed = text.trim_start().starts_with('[') && text.matches(',').count() > 2;
    lines(text).next().is_some_and(|line| line.len() > 1)
        && if is_listed { is_all("10, ") } else { ["() ;\"", "10 ", "UD "].into_iter().any(is_all) }
}

/// The lines without their comments. Inside of brackets, `#` belongs to a label.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0_i64;
    let cut = move |line: &str| {
        line.find(|c| {
            depth += i64::from("([".contains(c)) - i64::from(")]".contains(c));
            c == '#' && depth <= 0
        })
    };
    text.split('\n')
        .scan(cut, |cut, line| Some(line[..cut(line).unwrap_or(line.len())].trim()))
        .filter(|line| !line.is_empty())
}

pub(crate) fn read(text: &str, forced: Option<Format>) -> Result<Document> {
    let is_nexus = nexus::matches(text) || forced == Some(Format::Nexus);
    let nexus = is_nexus.then(|| nexus::read(text)).transpose()?;
    let (text, forced) =
        nexus.as_ref().map_or((text, forced), |nexus| (&nexus.trees, Some(Format::Newick)));
    let parse = |&(notation, has_names): &(Notation, bool)| {
        let (label, length) = (String::new(), None);
        let mut parser =
            Parser { text, token: 0, offset: 0, notation, has_names, previous: '(', label, length };
        let lists = parser.trees().map_err(|error| error.at(text::place_of(text, parser.token)))?;
        Ok((lists, notation))
    };
    let notations = notations(text, forced.and_then(Notation::of));
    let (mut lists, notation) = parse(&notations[0])
        .or_else(|error: Error| notations[1..].iter().flat_map(parse).next().ok_or(error))?;
    nexus.iter().for_each(|nexus| nexus.translate(&mut lists));
    let remarks = Vec::from_iter((notation == Notation::Newick).then(|| NOT_NNI.into()));
    Ok(Document { numbering: Some(Numbering::default()), remarks, ..Document::of_lists(lists) })
}

/// What to try, and whether leaves have names there. No text is two different trees among these.
fn notations(text: &str, forced: Option<Notation>) -> Vec<(Notation, bool)> {
    let has = |mark| lines(text).any(|line| line.contains(mark));
    match forced {
        Some(Notation::Word) => vec![(Notation::Word, false), (Notation::Word, true)],
        Some(Notation::Sage | Notation::Nested) => {
            vec![(Notation::Sage, true), (Notation::Sage, false)]
        }
        Some(notation) => vec![(notation, false)],
        None if is_dyck(text) => vec![(Notation::Dyck, false)],
        None if has('[') && !has('(') => notations(text, Some(Notation::Sage)),
        // Lists among tuples, unless the text has what only Newick has. There they are comments.
        None if has('[') && ![';', ':', '&'].into_iter().any(has) => {
            vec![(Notation::Sage, true), (Notation::Newick, true)]
        }
        None if has(',') => vec![(Notation::Newick, false)],
        None => notations(text, Some(Notation::Word)),
    }
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn skip_while(&mut self, test: impl Fn(char) -> bool) {
        self.offset = self.text.len() - self.rest().trim_start_matches(test).len();
    }

    /// The text up to the quote that closes `mark`. Two in a row stand for one.
    fn quoted(&mut self, mark: char) -> Result<String> {
        let mut parts = Vec::new();
        loop {
            let Some((part, rest)) = self.rest().split_once(mark) else {
                refuse!("the {mark} that closes this is missing")
            };
            parts.push(part);
            self.offset += part.len() + 1 + usize::from(rest.starts_with(mark));
            if !rest.starts_with(mark) {
                return Ok(parts.join(&mark.to_string()));
            }
        }
    }

    /// A tree ends at a semicolon, or at the end of a line on which all its brackets are closed.
    fn trees(&mut self) -> Result<Vec<List>> {
        let (mut lists, mut tree) = (Vec::new(), Builder::default());
        loop {
            let next = self.rest().chars().next();
            self.token = self.offset;
            self.offset += next.map_or(0, char::len_utf8);
            let is_closed = tree.open.is_empty() || self.notation == Notation::Dyck;
            match (next, self.notation) {
                (Some('#'), _) if is_closed || self.notation != Notation::Newick => {
                    self.skip_while(|c| c != '\n')
                }
                (None | Some(';'), _) => lists.extend(self.finish(&mut tree)?),
                (Some('\n'), _) if is_closed => lists.extend(self.finish(&mut tree)?),
                (Some(c), _) if c.is_whitespace() => {}
                (Some(c), Notation::Word) => self.word(c, &mut tree)?,
                (Some(c), Notation::Dyck) => self.dyck(c, &mut tree)?,
                (Some(c), Notation::Newick) => self.newick(c, &mut tree)?,
                (Some(c), Notation::Sage | Notation::Nested) => self.nested(c, &mut tree)?,
            }
            limits::check(lists.len(), MAX_TRIANGULATIONS, "trees")?;
            match next {
                None if lists.is_empty() => refuse!("there is no tree"),
                None => return Ok(lists),
                Some(_) => {}
            }
        }
    }

    fn finish(&mut self, tree: &mut Builder) -> Result<Option<List>> {
        if self.notation == Notation::Dyck && !tree.is_empty() {
            tree.dyck_leaf()?;
        }
        // The outer brackets may be left out, as in `(A,B),C`. A comma alone only parts two trees.
        // A line with no bracket or comma is a title.
        self.length.take_if(|_| tree.is_empty());
        let label = self.take_label()?;
        if self.previous == ',' && !label.is_empty() {
            tree.labelled_leaf(&label, "")?;
        } else if self.previous == ',' && tree.labels.is_empty() {
            refuse!(
                "the last comma may stand before a leaf or after the tree; add the outer brackets"
            );
        }
        self.previous = '(';
        (!tree.is_empty()).then(|| std::mem::take(tree).finish(self.notation)).transpose()
    }

    fn dyck(&mut self, c: char, tree: &mut Builder) -> Result<()> {
        match c {
            '(' | '1' | 'U' => tree.open(),
            ')' | '0' | 'D' => tree.dyck_leaf().and_then(|()| match tree.open.is_empty() {
                true => refuse!("this closes nothing, so it is no Dyck word; remove it"),
                false => Ok(()),
            }),
            '[' | ']' | ',' | '"' => Ok(()),
            _ => Err(self.unexpected("(())()")),
        }
    }

    fn word(&mut self, c: char, tree: &mut Builder) -> Result<()> {
        match c {
            '(' => tree.open(),
            ')' => tree.close(!self.has_names),
            '*' | '\u{b7}' | '\u{d7}' | '"' => Ok(()),
            '.' | '\u{2022}' => tree.labelled_leaf("a", "a"),
            _ if c.is_alphanumeric() => {
                let (is_letter, has_names) = (c.is_alphabetic(), self.has_names);
                self.skip_while(|next| {
                    (has_names && next.is_alphanumeric())
                        || (is_letter && (next.is_numeric() || next == '_'))
                });
                tree.labelled_leaf(&self.text[self.token..self.offset], "a")
            }
            _ => Err(self.unexpected("((aa)a)a")),
        }
    }

    /// SageMath's notation, or nested lists with labels as leaves.
    fn nested(&mut self, c: char, tree: &mut Builder) -> Result<()> {
        let is_part = |c: char| !c.is_whitespace() && !"[](),'\"#;".contains(c);
        match c {
            '[' | '(' => tree.open(),
            ']' | ')' => {
                // `[]` is short for `[., .]`.
                if c == ']' && tree.open.last().is_some_and(|node| node.children == 0) {
                    tree.leaf().and_then(|()| tree.leaf())?;
                }
                tree.close(false)?;
                if tree.whole.children > 1 {
                    refuse!("a second tree ends here; put one on each line");
                }
                Ok(())
            }
            '\'' | '"' if self.has_names && !tree.open.is_empty() => {
                tree.labelled_leaf(&self.quoted(c)?, "")
            }
            ',' | '"' => Ok(()),
            '.' if !tree.open.is_empty()
                && !self.rest().starts_with(|c: char| c.is_ascii_digit()) =>
            {
                tree.labelled_leaf("", "")
            }
            _ => {
                self.skip_while(is_part);
                match &self.text[self.token..self.offset] {
                    // The label of a node in a labelled tree: `2[1[., .], .]`.
                    _ if self.rest().starts_with('[') => Ok(()),
                    _ if tree.open.is_empty() || self.rest().starts_with('(') => {
                        Err(self.unexpected("[[1, 2], 3]"))
                    }
                    "None" | "null" => tree.labelled_leaf("", ""),
                    label => tree.labelled_leaf(label, ""),
                }
            }
        }
    }

    /// A leaf is whatever stands between `(` or `,` and the next `,` or `)`, even nothing.
    fn newick(&mut self, c: char, tree: &mut Builder) -> Result<()> {
        match c {
            '(' if self.previous == ')' => {
                refuse!("a comma or semicolon is missing before this bracket")
            }
            '(' => {
                // A tree may have a name, but a leaf must not pass for one.
                let is_name = self.length.take().is_some() | self.label.ends_with('=');
                let is_ended =
                    || self.rest().split('\n').next().is_some_and(|line| line.contains(';'));
                if !(self.label.is_empty() || (tree.is_empty() && (is_name || is_ended()))) {
                    refuse!("a comma is missing before this bracket");
                }
                self.label.clear();
                tree.open()?;
            }
            ',' | ')' => {
                let label = self.take_label()?;
                if self.previous != ')' && self.has_names && label.is_empty() {
                    return Err(childless(1));
                } else if self.previous != ')' {
                    tree.labelled_leaf(&label, "")?;
                }
                if c == ')' {
                    tree.close(false)?;
                } else if tree.open.len() == 1 && tree.open[0].children == 2 {
                    refuse!(
                        "the root has a third child, as in an unrooted tree; root it first; the \
                         rotation distance is not the NNI distance of phylogenetics"
                    );
                }
            }
            '[' => return self.skip_comment(),
            ']' => return Err(self.unexpected("((a,b),c);")),
            '\'' => return self.quoted(c).map(|label| self.label.push_str(&label)),
            _ if c == ':' || self.length.is_some() => self.length.get_or_insert_default().push(c),
            _ => self.label.push(c),
        }
        self.previous = if "(,)".contains(c) { c } else { self.previous };
        Ok(())
    }

    /// A length is numbers, which PAML and jplace may follow with a mark. More may be a lost leaf.
    fn take_label(&mut self) -> Result<String> {
        let length = self.length.take().unwrap_or_default();
        let numbers = length.split(['#', '$', '{', '@', '"']).next().unwrap_or("");
        if !numbers.split(':').all(|part| part.is_empty() || part.parse::<f64>().is_ok()) {
            refuse!(
                "{} is no branch length; correct it, or put the label in single quotes",
                quote(&length[1..])
            );
        }
        Ok(std::mem::take(&mut self.label))
    }

    /// Comments may nest, as they do in PAUP.
    fn skip_comment(&mut self) -> Result<()> {
        let mut depth = 1_usize;
        let end = self.rest().find(|c| {
            depth = depth + usize::from(c == '[') - usize::from(c == ']');
            depth == 0
        });
        self.offset +=
            end.ok_or_else(|| Error::new("the ] that closes this comment is missing"))? + 1;
        Ok(())
    }

    fn unexpected(&self, example: &str) -> Error {
        let found = quote(&self.text[self.token..self.offset]);
        Error::new(format_args!("{found} does not belong in a tree such as {example}"))
            .hint("correct it, or name the format with --input-format")
    }
}
