//! FIRST and FOLLOW, and the LL(1) table.

use super::{part, with_rules};
use crate::document::html::escape;
use crate::document::{Block, Document};
use crate::ll::rewrite;
use crate::options::Layout;
use crate::page::data::Data;
use crate::page::study::Study;
use crate::page::tables;

pub fn sets(study: &Study, data: &mut Data) -> String {
    let mut legend = Document::default();
    study.sheet.sets(&mut legend);
    legend.0.retain(|block| !matches!(block, Block::Table(_)));
    let grid = data.grid("sets", |pool| tables::sets(&study.sheet, pool));
    legend.html()
        + "<p class=\"faint spoiler\">Point at a set to see where its members come from.</p>"
        + &with_rules(study, &grid)
}

pub fn table(study: &Study, data: &mut Data) -> String {
    let predictions = study.predictions();
    format!(
        "<h3>LL(1) table</h3><p>A rule stands under each token that it can begin with. If it can be empty, it also stands under each token in its row's FOLLOW.</p>{}<div class=spoiler>{}{}</div>",
        with_rules(study, &data.grid("ll", |pool| tables::ll(predictions, pool))),
        part(|it| predictions.verdict("The grammar", it)),
        rewritten(study, data),
    )
}

fn rewritten(study: &Study, data: &mut Data) -> String {
    let mut document = Document::default();
    study.predictions().rewritten(&mut document);
    let html = |block| match block {
        Block::Table(table) if table.is_grid => {
            offer(study).unwrap_or_default()
                + &data.grid("rewritten", |pool| tables::plain(&table, pool))
        }
        _ => part(|it| it.add(block)),
    };
    document.0.into_iter().map(html).collect()
}

/// A button that puts the rewritten grammar into the editor.
fn offer(study: &Study) -> Option<String> {
    const MAX_RULES: usize = 100;

    if study.choices.is_report || study.sheet.grammar.rules.len() > MAX_RULES {
        return None;
    }
    let rewritten = rewrite(study.sheet.grammar, study.sheet.analysis).ok()??;
    let text = escape(&rewritten.predictions(Layout::Textbook).sheet.lines().join("\n"));
    Some(format!("<p><button data-grammar=\"{text}\n\">Edit this grammar</button></p>"))
}
