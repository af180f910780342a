//! What an experiment hands back, and how it is written out.

mod check;
mod plot;
mod table;

use std::fs;
use std::io::{self, Write};
use std::path::Path;

pub use self::check::Check;
pub use self::plot::{Axes, Curve, Figure, Panel};
pub use self::table::{Table, beside, number, ratio};
use crate::Result;

/// The results for one paper.
pub struct Report {
    pub tables: Vec<Table>,
    pub figures: Vec<Figure>,
    pub checks: Vec<Check>,
}

impl Report {
    /// The name and Markdown of each table, and then of the checks.
    fn blocks(&self, paper: &str) -> Vec<(String, String)> {
        let tables = self.tables.iter();
        let tables = tables.map(|table| (table.name.to_owned(), table.to_string()));
        let checks = self.checks.iter().map(|check| format!("- {check}\n"));
        let checks = (format!("{paper}-checks"), checks.collect());
        tables.chain([checks]).collect()
    }

    fn markdown(&self, paper: &str) -> String {
        let blocks = self.blocks(paper).into_iter();
        blocks.fold(format!("# {paper}\n\n"), |text, (_, block)| {
            text + &block + "\n"
        })
    }

    pub fn print(&self, paper: &str) -> Result<()> {
        Ok(io::stdout().write_all(self.markdown(paper).as_bytes())?)
    }

    /// Writes a Markdown file and the plots.
    pub fn save(&self, paper: &str, folder: &Path) -> Result<()> {
        write(&folder.join(format!("{paper}.md")), &self.markdown(paper))?;
        self.save_figures(folder)
    }

    /// Rewrites this paper's blocks of the manual's page, and its plots.
    pub fn publish(&self, paper: &str, docs: &Path) -> Result<()> {
        let path = docs.join("reproduction.md");
        let mut page = fs::read_to_string(&path).map_err(at(&path))?;
        for (name, block) in self.blocks(paper) {
            replace_block(&mut page, &name, &block)?;
        }
        write(&path, &page)?;
        self.save_figures(&docs.join("plots"))
    }

    fn save_figures(&self, folder: &Path) -> Result<()> {
        create_folder(folder)?;
        let save = |figure: &Figure| {
            let path = folder.join(format!("{}.svg", figure.name));
            write(&path, &figure.svg()?)
        };
        self.figures.iter().try_for_each(save)
    }
}

/// Replaces what stands between `<!-- name -->` and `<!-- /name -->`.
fn replace_block(page: &mut String, name: &str, block: &str) -> Result<()> {
    let (opening, closing) = (format!("<!-- {name} -->"), format!("<!-- /{name} -->"));
    let start = page.find(&opening).map(|start| start + opening.len());
    let range = start.and_then(|start| Some(start..start + page[start..].find(&closing)?));
    let range = range.ok_or(format!("the page needs `{opening}`, and then `{closing}`"))?;
    page.replace_range(range, &format!("\n\n{block}\n"));
    Ok(())
}

pub fn create_folder(folder: &Path) -> Result<()> {
    Ok(fs::create_dir_all(folder).map_err(at(folder))?)
}

fn write(path: &Path, text: &str) -> Result<()> {
    Ok(fs::write(path, text).map_err(at(path))?)
}

/// Adds the path to an error.
fn at(path: &Path) -> impl Fn(io::Error) -> String {
    move |error| format!("{}: {error}", path.display())
}

#[test]
fn only_the_named_block_of_a_page_is_replaced() {
    let mut page = "<!-- a-b -->x<!-- /a-b --><!-- a -->old<!-- /a --> text".to_owned();
    replace_block(&mut page, "a", "new\n").unwrap();
    let expected = "<!-- a-b -->x<!-- /a-b --><!-- a -->\n\nnew\n\n<!-- /a --> text";
    assert_eq!(page, expected);
    assert!(replace_block(&mut page, "b", "new\n").is_err());
}
