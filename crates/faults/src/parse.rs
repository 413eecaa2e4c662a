//! Reading `LACUNA_FAULTS`.

use std::str::FromStr;

use lacuna_memory::profile::Size;
use lacuna_memory::{Bytes, HeapIndex};

use crate::{Budget, BudgetSize, Call, Failure, Plan, Rule, Trigger};

const BUDGETS: [(&str, Call); 2] = [("budget", Call::Allocate), ("submit-budget", Call::Submit)];

/// An item of the list that makes no sense.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("in {item:?}: {problem}")]
pub struct PlanError {
    item: String,
    problem: Problem,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
enum Problem {
    #[error("there is no such fault; there are {}", names())]
    Kind,
    #[error("say which calls fail, as in {0}@3, {0}@3-5, {0}@3+ or {0}@10%")]
    Trigger(&'static str),
    #[error("a call's number is a whole number from 1 up")]
    Number,
    #[error("the range ends before it starts")]
    Backwards,
    #[error("a percentage lies between 0% and 100%")]
    Percentage,
    #[error("write a seed once, as a whole number, as in seed=7")]
    Seed,
    #[error("write a budget as {0}@N=SIZE for all heaps, or {0}@N:HEAP=SIZE for one")]
    Budget(&'static str),
    #[error("a budget is more than zero, and is written like 64MiB, 2GiB, 4096 or 25%")]
    Size,
}

fn names() -> String {
    let budgets = BUDGETS.map(|(name, _)| name);
    [&Failure::ALL.map(Failure::name)[..], &budgets].concat().join(", ")
}

impl FromStr for Plan {
    type Err = PlanError;

    fn from_str(text: &str) -> Result<Self, PlanError> {
        let (mut plan, mut seed) = (Self::default(), None);
        for item in text.split(',').map(str::trim).filter(|item| !item.is_empty()) {
            add(&mut plan, &mut seed, item)
                .map_err(|problem| PlanError { item: item.to_owned(), problem })?;
        }
        Ok(Self { seed: seed.unwrap_or(0), ..plan })
    }
}

fn add(plan: &mut Plan, seed: &mut Option<u64>, item: &str) -> Result<(), Problem> {
    let (name, rest) = item.split_at(item.find(['@', '=', ':']).unwrap_or(item.len()));
    let (name, when) = (name.trim(), rest.strip_prefix('@'));
    if name == "seed" {
        let value = rest.strip_prefix('=').and_then(|value| value.trim().parse().ok());
        *seed = Some(value.filter(|_| seed.is_none()).ok_or(Problem::Seed)?);
    } else if let Some(&(name, call)) = BUDGETS.iter().find(|(known, _)| *known == name) {
        plan.budgets.push(budget(name, call, when.ok_or(Problem::Budget(name))?)?);
    } else {
        let failure = Failure::named(name).ok_or(Problem::Kind)?;
        let when = when.filter(|when| !when.is_empty()).ok_or(Problem::Trigger(failure.name()))?;
        plan.rules.push(Rule { failure, trigger: trigger(when)? });
    }
    Ok(())
}

fn trigger(text: &str) -> Result<Trigger, Problem> {
    if let Some(percent) = text.strip_suffix('%') {
        return share(percent).map(Trigger::Rate);
    }
    let (first, last) = match (text.strip_suffix('+'), text.split_once('-')) {
        (Some(first), _) => (number(first)?, u64::MAX),
        (_, Some((first, last))) => (number(first)?, number(last)?),
        _ => (number(text)?, number(text)?),
    };
    if first <= last { Ok(Trigger::Calls { first, last }) } else { Err(Problem::Backwards) }
}

fn budget(name: &'static str, call: Call, text: &str) -> Result<Budget, Problem> {
    let (when, size) = text.split_once('=').ok_or(Problem::Budget(name))?;
    let (from, heap) = match when.split_once(':') {
        Some((from, heap)) => {
            (from, Some(HeapIndex(heap.trim().parse().map_err(|_| Problem::Budget(name))?)))
        }
        None => (when, None),
    };
    let size = match size.strip_suffix('%') {
        Some(percent) => BudgetSize::Share(share(percent)?),
        None => BudgetSize::Absolute(size.parse::<Size>().map_err(|_| Problem::Size)?.0),
    };
    if size == BudgetSize::Share(0.0) || size == BudgetSize::Absolute(Bytes::ZERO) {
        return Err(Problem::Size);
    }
    Ok(Budget { call, from: number(from)?, heap, size })
}

fn number(text: &str) -> Result<u64, Problem> {
    text.trim().parse().ok().filter(|&number| number > 0).ok_or(Problem::Number)
}

fn share(percent: &str) -> Result<f64, Problem> {
    let percent = percent.trim().parse().ok().filter(|percent| (0.0..=100.0).contains(percent));
    percent.map(|percent: f64| percent / 100.0).ok_or(Problem::Percentage)
}
