//! The benchmark's results as tables.

use super::{Cell, Contender, Workload};
use crate::table::Table;

pub(super) fn times(contenders: &[Contender], rows: &[(Workload, Vec<Cell>)]) -> Table {
    let titles = contenders.iter().map(|contender| contender.title);
    let extra = ["Faster peer / Lacuna", "memcpy"];
    let mut table = Table::new(["Work"].into_iter().chain(titles).chain(extra));
    for (workload, cells) in rows {
        let best_peer = (contenders.iter().zip(cells))
            .filter(|(contender, _)| contender.is_peer)
            .filter_map(|(_, cell)| median(&cell.ms))
            .min_by(f64::total_cmp);
        let ratio = best_peer.zip(median(&cells[0].ms)).map(|(peer, ours)| peer / ours);
        let copies: Vec<_> = cells.iter().flat_map(|cell| &cell.memcpy_ms).copied().collect();
        let times = cells.iter().map(|cell| match cell.problem {
            Some(_) => format!("{} (bad)", figure(median(&cell.ms))),
            None => figure(median(&cell.ms)),
        });
        let extra = [figure(ratio), figure(median(&copies))];
        table.row([workload.title.clone()].into_iter().chain(times).chain(extra));
    }
    table
}

pub(super) fn peak_memory(contenders: &[Contender], rows: &[(Workload, Vec<Cell>)]) -> Table {
    let titles = contenders.iter().map(|contender| contender.title);
    let mut table = Table::new(["Work"].into_iter().chain(titles));
    for (workload, cells) in rows {
        let peaks = cells.iter().map(|cell| figure(median(&cell.peak_mib)));
        table.row([workload.title.clone()].into_iter().chain(peaks));
    }
    table
}

/// Each row is a workload's cells at its usual size, and at ten times that.
pub(super) fn scaling(rows: &[(&str, [Cell; 2])]) -> Table {
    let mut table =
        Table::new(["Ten times the", "ms", "ms, tenfold", "Ratio", "MiB", "MiB, tenfold"]);
    for (what, cells) in rows {
        let [usual, tenfold] = cells.each_ref().map(|cell| median(&cell.ms));
        let [small, large] = cells.each_ref().map(|cell| median(&cell.peak_mib));
        let figures =
            [usual, tenfold, tenfold.zip(usual).map(|(a, b)| a / b), small, large].map(figure);
        table.row([what.to_string()].into_iter().chain(figures));
    }
    table
}

pub(super) fn median(values: &[f64]) -> Option<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let upper = sorted.get(sorted.len() / 2)?;
    Some(upper.midpoint(sorted[(sorted.len() - 1) / 2]))
}

/// About three significant digits, or nothing.
pub(super) fn figure(value: Option<f64>) -> String {
    match value {
        None => String::new(),
        Some(value @ 100.0..) => format!("{value:.0}"),
        Some(value @ 10.0..) => format!("{value:.1}"),
        Some(value @ 1.0..) => format!("{value:.2}"),
        Some(value) => format!("{value:.3}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn medians_of_no_odd_and_even_counts() {
        assert_eq!(median(&[]), None);
        assert_eq!(median(&[9.0, 1.0, 2.0]), Some(2.0));
        assert_eq!(median(&[9.0, 1.0, 2.0, 4.0]), Some(3.0));
    }
}
