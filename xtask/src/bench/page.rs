//! A report with its plot, and where they are written.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::results::Results;
use super::{models, plot, report, workspace};

pub(super) struct Page {
    /// The name of its files.
    stem: &'static str,
    /// The word in the comments around its section of docs/benchmarks.md.
    marker: &'static str,
    markdown: String,
    /// What is too long for the terminal and the docs.
    appendix: String,
    svg: String,
    caption: &'static str,
}

impl Page {
    pub(super) fn paper(results: &Results) -> Result<Self> {
        Ok(Self {
            stem: "benchmarks",
            marker: "generated",
            markdown: report::markdown(results),
            appendix: String::new(),
            svg: plot::svg(results)?,
            caption: "Times, row by row",
        })
    }

    pub(super) fn models(results: &Results) -> Result<Self> {
        Ok(Self {
            stem: "models",
            marker: "models",
            markdown: models::report::summary(results),
            appendix: models::report::details(results),
            svg: models::plot::svg(results)?,
            caption: "Models solved against time",
        })
    }

    pub(super) fn publish(&self, out: &Path, update_docs: bool) -> Result<()> {
        let Self { stem, marker, markdown, appendix, svg, caption } = self;
        let picture = format!("{stem}.svg");
        let illustrated = format!("{markdown}\n![{caption}]({picture})\n");
        fs::write(out.join(format!("{stem}.md")), format!("{illustrated}{appendix}"))?;
        fs::write(out.join(&picture), svg)?;
        print!("{markdown}");
        if update_docs {
            let page = workspace().join("docs/benchmarks.md");
            let text = fs::read_to_string(&page)?;
            let [start, end] = ["start", "end"].map(|edge| format!("<!-- {marker}: {edge} -->"));
            let missing = || format!("{} lacks the markers {start} and {end}", page.display());
            let (before, rest) = text.split_once(&start).with_context(missing)?;
            let (_, after) = rest.split_once(&end).with_context(missing)?;
            fs::write(&page, format!("{before}{start}\n\n{illustrated}\n{end}{after}"))?;
            fs::write(page.with_file_name(picture), svg)?;
        }
        Ok(())
    }
}
