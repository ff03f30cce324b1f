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
    /// What is too long for that page, and whether it has a section of docs/benchmark-tables.md.
    appendix: String,
    is_appendix_published: bool,
    svg: String,
    caption: &'static str,
}

impl Page {
    pub(super) fn paper(results: &Results) -> Result<Self> {
        Ok(Self {
            stem: "benchmarks",
            marker: "generated",
            markdown: report::summary(results),
            appendix: report::details(results),
            is_appendix_published: true,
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
            is_appendix_published: false,
            svg: models::plot::svg(results)?,
            caption: "Models solved against time",
        })
    }

    pub(super) fn publish(&self, out: &Path, update_docs: bool) -> Result<()> {
        let Self { stem, marker, markdown, appendix, is_appendix_published, svg, caption } = self;
        let picture = format!("{stem}.svg");
        let illustrated = format!("![{caption}]({picture})\n\n{}", markdown.trim_start());
        fs::write(out.join(format!("{stem}.md")), format!("{illustrated}{appendix}"))?;
        fs::write(out.join(&picture), svg)?;
        print!("{markdown}");
        if update_docs {
            let docs = workspace().join("docs");
            replace_section(&docs.join("benchmarks.md"), marker, &illustrated)?;
            if *is_appendix_published {
                replace_section(&docs.join("benchmark-tables.md"), marker, appendix.trim_start())?;
            }
            fs::write(docs.join(picture), svg)?;
        }
        Ok(())
    }
}

fn replace_section(page: &Path, marker: &str, section: &str) -> Result<()> {
    let text = fs::read_to_string(page)?;
    let [start, end] = ["start", "end"].map(|edge| format!("<!-- {marker}: {edge} -->"));
    let missing = || format!("{} lacks the markers {start} and {end}", page.display());
    let (before, rest) = text.split_once(&start).with_context(missing)?;
    let (_, after) = rest.split_once(&end).with_context(missing)?;
    Ok(fs::write(page, format!("{before}{start}\n\n{section}\n{end}{after}"))?)
}
