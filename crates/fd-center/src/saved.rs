//! A solution of an earlier run, from which a search goes on.

use fd_dag::Paths;
use fd_io::{CenterEvidence, Claimed, ClaimedCenter, Input, ReadOptions, Source};
use fd_search::Options;
use fd_tri::Collection;

use crate::Error;
use crate::verify::confirm;

/// A saved solution whose paths were replayed.
#[derive(Clone)]
pub(crate) struct Saved {
    pub(crate) name: String,
    pub(crate) claimed: ClaimedCenter,
    pub(crate) paths: Paths,
}

impl Saved {
    pub(crate) fn read(
        source: Source,
        input: &Input,
        collection: &Collection,
    ) -> Result<Self, Error> {
        let name = source.name().to_owned();
        let claimed = Claimed::read(source, &ReadOptions::new(), input.numbering())?;
        let claimed = claimed.to_center().ok_or_else(|| Error::NoCenter.in_file(&name))?;
        let paths =
            claimed.replay(input, collection).map_err(|error| Error::from(error).in_file(&name))?;
        Ok(Self { name, claimed, paths })
    }

    /// Its lower bound with the proof, if the checker confirms that. No bound is taken on trust.
    pub(crate) fn confirmed_bound(
        &self,
        input: &Input,
        collection: &Collection,
        options: &Options,
    ) -> Result<Option<(usize, CenterEvidence)>, Error> {
        let proof = self.claimed.proof().filter(|proof| proof.is_complete());
        let Some((stated, proof)) = self.claimed.lower_bound().zip(proof) else { return Ok(None) };
        let (shown, _) = confirm(input, collection, &self.claimed, options)
            .map_err(|error| error.in_file(&self.name))?;
        Ok((shown >= stated).then(|| (stated, proof.clone())))
    }
}
