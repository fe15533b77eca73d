//! Rules for the workspace's own source code, which is read with syn.

mod api_examples;
mod imports;
mod modules;
mod type_names;
