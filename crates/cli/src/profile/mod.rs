//! `lacuna profile`: listing and showing profiles, and making one from `vulkaninfo`'s text.

mod import;

use std::ffi::OsString;

use anyhow::{Context, Result};
use lacuna_memory::profile::{BUILT_IN, ProfileFile};

use crate::console;

/// The subcommands of `lacuna profile`.
#[derive(clap::Subcommand)]
pub enum Command {
    /// List the built-in profiles
    List,
    /// Check a profile, and print it as TOML
    Show {
        /// The name of a built-in profile, or a file
        #[arg(value_name = "NAME|FILE")]
        profile: OsString,
    },
    /// Make a profile from the text that vulkaninfo printed
    #[command(after_help = import::HELP)]
    Import(import::Options),
}

/// Runs a subcommand.
pub fn run(command: &Command) -> Result<()> {
    let text = match command {
        Command::List => (BUILT_IN.iter())
            .map(|(name, text)| Ok(format!("{name:10}{}\n", ProfileFile::parse(text)?.description)))
            .collect::<Result<String>>()?,
        Command::Show { profile } => {
            let context = || format!("cannot use the profile {}", profile.display());
            let file = ProfileFile::load(profile).with_context(context)?;
            file.resolve().with_context(context)?;
            let built_in = BUILT_IN.iter().find(|(name, _)| profile == name);
            built_in.map_or_else(|| file.to_toml(), |&(_, text)| text.to_owned())
        }
        Command::Import(options) => return import::run(options),
    };
    console::print(&text)
}
