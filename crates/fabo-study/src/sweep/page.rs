//! One HTML page with every figure inside it.

use fabo_plot::internal::escape;

use super::figures::Figure;
use super::totals::{ALL, Totals};
use super::{Plan, tables};

pub const FILE: &str = "index.html";

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>fabo sweep</title>
<style>
body { font-family: Helvetica, Arial, sans-serif; color: #1a1a1a; background: white; margin: 2em; }
figure { display: inline-block; vertical-align: top; margin: 0 0 2em; max-width: 100%; }
figcaption { color: #555; text-align: center; }
svg { max-width: 100%; height: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2em 0.8em; text-align: right; border-bottom: 1px solid #ddd; }
th:first-child, td:first-child { text-align: left; }
</style>
<h1>fabo sweep</h1>
"#;

pub fn write(plan: &Plan, totals: &Totals, figures: &[Figure]) -> String {
    let algorithms: Vec<_> = plan.settings.iter().map(ToString::to_string).collect();
    let mut page = format!(
        "{HEAD}<p>{} on {} nets of three pins or more, by fabo {}. Lower α, β and γ are better.</p>\n",
        algorithms.join(", "),
        totals.cell(0, 0).ranges[ALL].nets,
        env!("CARGO_PKG_VERSION"),
    );
    page += &table("Nets by pin count", &tables::pin_counts(plan, totals));
    page += "<h2>Figures</h2>\n";
    for Figure { caption, svg } in figures {
        page += &format!("<figure>\n{svg}<figcaption>{caption}</figcaption>\n</figure>\n");
    }
    page += &table(
        "Mean wirelength over FLUTE's, and microseconds per net",
        &tables::overview(plan, totals),
    );
    page += &table("Without budgets", &tables::knobs(plan, totals));
    page + &format!("<p>The numbers are in {}.</p>\n</html>\n", tables::FILES.join(", "))
}

fn table(heading: &str, rows: &[Vec<String>]) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let row = |(number, cells): (usize, &Vec<String>)| {
        let tag = if number == 0 { "th" } else { "td" };
        let cells = cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell)));
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    };
    let rows: String = rows.iter().enumerate().map(row).collect();
    format!("<h2>{heading}</h2>\n<table>\n{rows}</table>\n")
}
