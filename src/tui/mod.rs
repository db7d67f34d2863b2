//! The workbench. The event loop turns keys into actions and actions into state; drawing only reads that state.

mod actions;
mod app;
mod completion;
mod editor;
mod events;
mod files;
mod guard;
mod headless;
mod help;
mod job;
mod keys;
mod layout;
mod modules;
mod navigation;
mod panes;
mod picture;
mod popup;
mod scene;
mod screen;
mod statements;
mod steering;
mod storage;
mod terminal;
mod theme;
mod widgets;

pub use headless::Workbench;
pub use terminal::run;
