//! Lists the pages, so that a new one cannot be left out of the tests.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=..");
    let mut modules = String::new();
    for folder in ["..", "../.."] {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path().canonicalize()?;
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if let Some(stem) = name.strip_suffix(".md") {
                let module = stem.to_lowercase().replace('-', "_");
                writeln!(modules, "#[doc = include_str!({path:?})] mod {module} {{}}")?;
            }
        }
    }
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("pages.rs"),
        modules,
    )?)
}
