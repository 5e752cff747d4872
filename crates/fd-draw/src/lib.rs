//! SVG pictures and an offline HTML player for flip sequences.
//!
//! A [`Drawing`] holds an instance and how to label it, and returns each picture as a string that
//! refers to nothing outside itself. The SVG has no style sheet and no ids, so that several
//! pictures can share a web page or a notebook. A [`CenterDrawing`] does the same for the centre of
//! many triangulations.
//!
//! ```
//! use fd_dag::Dag;
//! use fd_draw::Drawing;
//! use fd_tri::{Edge, Instance, PointSet};
//!
//! let square = PointSet::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])?;
//! let instance = Instance::new(square, &[[0, 1, 2], [0, 2, 3]], &[[0, 1, 3], [1, 2, 3]], &[])?;
//! let dag = Dag::new(&instance, [Edge::new(0, 2)])?;
//!
//! let drawing = Drawing::new(&instance).title("A square").vertex_numbers(|v| v + 1);
//! assert!(drawing.sequence_svg(&dag).contains("1-3 → 2-4"));
//! assert!(drawing.html(&dag).contains("Flip distance 1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bound;
mod center;
mod drawing;
mod figure;
mod layout;
mod numbers;
mod pictures;
mod plane;
mod player;
mod sheet;
mod style;
mod svg;
mod words;

pub use center::CenterDrawing;
pub use drawing::Drawing;
