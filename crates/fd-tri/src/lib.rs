//! Plane triangulations with undoable constant-time flips.
//!
//! A [`Triangulation`] covers any polygonal region: a convex hull, a polygon, or several pieces
//! with holes, inner points and fixed edges. Building one validates it, and flips keep it valid.
//! An [`Instance`] is a start and a target triangulation of the same region.
//!
//! ```
//! use fd_tri::{Edge, Instance, PointSet};
//!
//! let square = PointSet::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])?;
//! let instance = Instance::new(square, &[[0, 1, 2], [0, 2, 3]], &[[0, 1, 3], [1, 2, 3]], &[])?;
//! let diagonal = instance.necessary_edges()[0];
//!
//! let mut mesh = instance.start().clone();
//! assert_eq!(mesh.flip(diagonal)?.insert(), Edge::new(1, 3));
//! assert_eq!(&mesh, instance.target());
//! mesh.undo(diagonal);
//! assert_eq!(&mesh, instance.start());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod build;
mod collection;
mod edge;
mod edge_index;
mod error;
mod groups;
mod instance;
mod sweep;
mod triangulation;

pub use collection::{Collection, CollectionError};
pub use edge::{Edge, EdgeId, Flip, HalfEdge, Triangle};
pub use edge_index::EdgeIndex;
pub use error::{FlipError, InstanceError, MeshError, Side};
pub use fd_geom::PointSet;
pub use groups::Groups;
pub use instance::Instance;
pub use triangulation::Triangulation;
