//! The workbench. The event loop turns keys into actions and actions into state; drawing only reads that state.

mod actions;
mod app;
mod completion;
mod config;
mod editor;
mod events;
mod export;
mod files;
mod headless;
mod help;
mod history;
mod job;
mod key;
mod keymap;
mod keys;
mod layout;
mod modules;
mod navigation;
mod panes;
mod picture;
mod popup;
mod reuse;
mod scene;
mod screen;
mod statements;
mod steering;
mod storage;
mod terminal;
mod theme;
mod tour;
mod welcome;
mod widgets;

pub use config::Config;
pub use headless::Workbench;
pub use terminal::{run, run_tour};
