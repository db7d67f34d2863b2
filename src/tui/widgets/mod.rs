//! The parts that panes are drawn with.

pub mod canvas;
pub mod fit;
pub mod outline;
pub mod top_down;
