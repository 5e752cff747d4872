//! A solution that someone states, read but not yet checked.

use fd_dag::Claim;
use fd_proof::Proof;
use fd_tri::Instance;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::stored::{StoredClaim, StoredResult, VERSION};
use super::values::{List, check_version};
use super::{CgshopSolution, ClaimedCenter, ClaimedRounds, Record, flip_list};
use crate::error::{Error, Result};
use crate::formats::binary;
use crate::formats::json_syntax::explain;
use crate::source::Content;
use crate::{Numbering, ReadOptions, Source, detect, text};

/// What a solution file claims.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Claimed {
    /// Flips from a start to a target.
    Sequence(Sequence),
    /// Rounds of flips that take all of an instance's triangulations to a common one.
    Cgshop(CgshopSolution),
    /// Rounds of simultaneous flips from a start to a target.
    Rounds(ClaimedRounds),
    /// Paths from all of an instance's triangulations to their centre.
    Center(ClaimedCenter),
}

/// A claimed sequence, perhaps with a lower bound. Its vertices count from 0.
#[derive(Clone, Debug, Default)]
pub struct Sequence {
    claims: Vec<Claim>,
    lines: Vec<u32>,
    lower_bound: Option<usize>,
    proof: Option<Proof>,
    contradiction: Option<String>,
}

impl Claimed {
    /// Reads a result of any kind, a CG:SHOP solution, or a list or array with a flip in each row:
    /// `a b`, the edge removed, or `a b c d`, removed and then inserted. Its vertices have the
    /// numbers of the instance's `numbering`.
    pub fn read(
        source: impl Into<Source>,
        options: &ReadOptions,
        numbering: &Numbering,
    ) -> Result<Self> {
        Self::read_with(source.into(), options, numbering, false)
    }

    fn read_with(
        Source { name, content }: Source,
        options: &ReadOptions,
        numbering: &Numbering,
        may_have_header: bool,
    ) -> Result<Self> {
        let mut claimed =
            Self::parse(content, options, may_have_header).map_err(|error| error.in_file(name))?;
        let inner = |number| numbering.inner(number);
        match &mut claimed {
            Self::Sequence(sequence) => {
                sequence.claims.iter_mut().for_each(|claim| *claim = claim.map(inner));
                sequence.proof = sequence.proof.take().map(|proof| proof.map_vertices(inner));
            }
            Self::Rounds(rounds) => rounds.rename(inner),
            Self::Center(center) => center.count_from_zero(numbering),
            Self::Cgshop(_) => {}
        }
        Ok(claimed)
    }

    /// The paths to a centre, if that is what it claims. A CG:SHOP solution counts rounds.
    pub fn to_center(&self) -> Option<ClaimedCenter> {
        match self {
            Self::Center(center) => Some(center.clone()),
            Self::Cgshop(solution) => Some(solution.to_center()),
            Self::Sequence(_) | Self::Rounds(_) => None,
        }
    }

    /// Like [`read`](Self::read), but with the instance to settle what a list leaves open: a first
    /// row `0,1` is the header that pandas writes if the flips get further without it.
    pub fn read_for(
        source: impl Into<Source>,
        options: &ReadOptions,
        instance: &Instance,
        numbering: &Numbering,
    ) -> Result<Self> {
        let mut source = source.into();
        source.keep_stream()?;
        let claimed = Self::read(source.clone(), options, numbering)?;
        // How many flips are left at the first fault, if there is one.
        let fault = |claimed: &Self| match claimed {
            Self::Sequence(list) if list.line(0).is_some() => {
                fd_dag::replay(instance, list.claims())
                    .err()
                    .map(|error| error.position().map_or(0, |at| list.claims().len() - at))
            }
            _ => None,
        };
        let Some(left) = fault(&claimed) else { return Ok(claimed) };
        let other = Self::read_with(source, options, numbering, true)?;
        Ok(if fault(&other) < Some(left) { other } else { claimed })
    }

    fn parse(content: Content, options: &ReadOptions, may_have_header: bool) -> Result<Self> {
        let bytes = match content {
            Content::Array(array) => {
                return flip_list::of_array(&array).map(Sequence::of_list).map(Self::Sequence);
            }
            content => content.into_bytes()?,
        };
        if binary::matches(&bytes) {
            return Ok(Self::Sequence(Sequence::of_record(&Record::from_bytes(&bytes)?)));
        }
        let text = text::decode(bytes)?;
        if detect::is_json(text::head(text.trim_start())) {
            return Self::parse_object(&text);
        }
        let sequence = match serde_json::from_str::<List<StoredClaim>>(&text) {
            Ok(list) => Sequence::of_claims(list),
            Err(_) => {
                Sequence::of_list(flip_list::read(&text::plain(text), options, may_have_header)?)
            }
        };
        Ok(Self::Sequence(sequence))
    }

    fn parse_object(text: &str) -> Result<Self> {
        // Reading the most common kind first saves a pass over a long file.
        let stored = match serde_json::from_str::<StoredResult>(text) {
            Ok(stored) if !stored.flips.0.is_empty() => {
                return Sequence::of_stored(stored).map(Self::Sequence);
            }
            stored => stored,
        };
        let error = match (stored, serde_json::from_str(text)) {
            (Err(_), Ok(Head { paths: Some(_), .. })) => {
                return ClaimedCenter::parse(text).map(Self::Center);
            }
            (_, Ok(head)) if head.is_cgshop() => {
                return CgshopSolution::parse(text).map(Self::Cgshop);
            }
            (Ok(stored), _) => return Sequence::of_stored(stored).map(Self::Sequence),
            // D_F's JSON has both rounds and flips.
            (_, Ok(Head { flips: None, rounds: Some(_), .. })) => {
                return ClaimedRounds::parse(text).map(Self::Rounds);
            }
            (_, Ok(Head { flips: None, .. })) => {
                Error::new("it has no \"flips\"; give a result, or a list of flips")
            }
            // A fault of syntax comes first, since it hides which kind of solution this is.
            (_, Err(syntax)) if !syntax.is_data() => explain(&syntax, text),
            (Err(error), _) => explain(&error, text),
        };
        check_version(text, VERSION).and(Err(error))
    }
}

/// The fields that tell the kinds of solution apart.
#[derive(Deserialize)]
struct Head {
    content_type: Option<IgnoredAny>,
    instance_uid: Option<IgnoredAny>,
    format: Option<IgnoredAny>,
    flips: Option<IgnoredAny>,
    rounds: Option<IgnoredAny>,
    paths: Option<IgnoredAny>,
}

impl Head {
    fn is_cgshop(&self) -> bool {
        let is_named = self.content_type.is_some() || self.instance_uid.is_some();
        is_named && self.flips.is_some() && self.format.is_none()
    }
}

impl Sequence {
    fn of_claims(claims: List<StoredClaim>) -> Self {
        Self { claims: StoredClaim::list(claims), ..Self::default() }
    }

    fn of_stored(stored: StoredResult) -> Result<Self> {
        stored.check_format()?;
        Ok(Self {
            contradiction: stored.contradiction(),
            lower_bound: stored.lower_bound(),
            proof: (stored.proof.filter(|proof| !proof.is_bare_sum()))
                .map(|proof| proof.into_proof())
                .transpose()?,
            ..Self::of_claims(stored.flips)
        })
    }

    fn of_record(record: &Record) -> Self {
        let (bound, count) = (record.lower_bound(), record.upper_bound());
        Self {
            claims: record.flips().iter().map(Claim::from).collect(),
            lines: Vec::new(),
            lower_bound: Some(bound),
            proof: Some(record.proof().clone()),
            contradiction: (bound > count)
                .then(|| format!("it states lower_bound {bound}, but lists only {count}")),
        }
    }

    fn of_list((claims, lines): flip_list::Listed) -> Self {
        Self { claims, lines, ..Self::default() }
    }

    /// The flips in order.
    pub fn claims(&self) -> &[Claim] {
        &self.claims
    }

    /// The line of the flip at `position`, if the file is a list of flips.
    pub fn line(&self, position: usize) -> Option<usize> {
        self.lines.get(position).map(|&line| line as usize)
    }

    /// The lower bound that it states.
    pub fn lower_bound(&self) -> Option<usize> {
        self.lower_bound
    }

    /// The proof that it offers.
    pub fn proof(&self) -> Option<&Proof> {
        self.proof.as_ref()
    }

    /// How its distance or bounds disagree with its own number of flips, which makes it invalid.
    pub fn contradiction(&self) -> Option<&str> {
        self.contradiction.as_deref()
    }

    /// How its lower bound exceeds its own evidence, which makes it invalid. `confirmed` is the
    /// bound that the checker found in its [`proof`](Self::proof).
    pub fn overclaim(&self, confirmed: usize) -> Option<String> {
        let claimed = self.lower_bound?;
        (claimed > confirmed && self.proof.as_ref()?.is_complete()).then(|| {
            format!("the lower bound is given as {claimed}, but its proof shows {confirmed}")
        })
    }
}
