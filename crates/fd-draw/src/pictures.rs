//! The pictures that a drawing gives.

use fd_dag::{Claim, Dag, Trace};

use crate::{CenterDrawing, Drawing, figure, player};

impl Drawing<'_> {
    /// Start and target side by side, with their differing edges marked.
    pub fn pair_svg(&self) -> String {
        figure::pair(self, None)
    }

    /// Start and target with the bounds. A sequence of fewer than 30 flips follows as a strip, in
    /// which each frame marks the next flip. Trees of more than 24 leaves have no strip.
    pub fn sequence_svg(&self, dag: &Dag) -> String {
        figure::pair(self, Some(dag))
    }

    /// D_F, with one row for each round.
    pub fn dag_svg(&self, dag: &Dag) -> String {
        figure::dependencies(self, dag)
    }

    /// D_F, and beside it the forest G that NDTRV builds on it.
    pub fn trace_svg(&self, dag: &Dag, trace: &Trace) -> String {
        figure::forest(self, dag, trace)
    }

    /// The moment at which `claims` fail: the offending edge in its quadrilateral, or the edges
    /// that are left at the end. `None` if they lead from start to target.
    pub fn refusal_svg(&self, claims: impl IntoIterator<Item: Into<Claim>>) -> Option<String> {
        figure::refusal(self, &claims.into_iter().map(Into::into).collect::<Vec<_>>())
    }

    /// A page that plays the sequence by flips or by rounds, with D_F linked to the mesh.
    pub fn html(&self, dag: &Dag) -> String {
        player::page(self, dag)
    }
}

impl CenterDrawing<'_> {
    /// The centre, and around it the members with the lengths of their paths.
    pub fn svg(&self) -> String {
        figure::center(self)
    }

    /// A page that plays the path of any member.
    pub fn html(&self) -> String {
        player::center_page(self)
    }
}
