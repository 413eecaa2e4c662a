//! The value of `LACUNA_CHECK` and of `--check`.

use std::str::FromStr;

use crate::{Group, Kind};

/// A set of kinds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selection(u64);

/// A word that names no kinds.
#[derive(Debug, thiserror::Error)]
#[error("{word:?} is no group or kind of report; {hint}")]
pub struct SelectionError {
    word: String,
    hint: String,
}

impl Selection {
    fn of(is_chosen: impl Fn(Kind) -> bool) -> Self {
        Self(
            Kind::ALL.iter().fold(0, |bits, &kind| bits | u64::from(is_chosen(kind)) << kind as u8),
        )
    }

    /// The kinds that one word names: `all`, a group or a kind.
    pub(crate) fn named(word: &str) -> Result<Self, SelectionError> {
        let name = word.to_lowercase().replace('_', "-");
        let named = Self::of(|kind| ["all", kind.group().id(), kind.id()].contains(&&*name));
        if !named.is_empty() {
            return Ok(named);
        }
        let groups = Vec::from_iter(Group::ALL.iter().map(|group| group.id()));
        let known = groups.iter().copied().chain(Kind::ALL.iter().map(|kind| kind.id()));
        let nearest =
            known.chain(["all"]).map(|id| (strsim::damerau_levenshtein(id, &name), id)).min();
        let hint = match nearest {
            Some((distance, id)) if distance <= id.len() / 3 => format!("did you mean {id}?"),
            _ => format!("the groups are all, {}", groups.join(", ")),
        };
        Err(SelectionError { word: word.into(), hint })
    }

    /// Whether it has no kind, so that there is no checker.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether it has `kind`.
    #[inline]
    pub fn has(self, kind: Kind) -> bool {
        self.0 >> kind as u8 & 1 != 0
    }

    /// Whether it has any kind of `group`.
    pub fn has_any(self, group: Group) -> bool {
        self.0 & Self::of(|kind| kind.group() == group).0 != 0
    }

    /// Whether it has a kind for which the checker follows every access of every shader.
    pub fn is_thorough(self) -> bool {
        self.0 & Self::of(|kind| kind.group() != Group::Memory).0 != 0
    }
}

/// `0`, `1`, or words between commas. A word that starts with `-` takes its kinds away again.
impl FromStr for Selection {
    type Err = SelectionError;

    fn from_str(text: &str) -> Result<Self, SelectionError> {
        let words = || text.split([',', ' ', '\t', ';']).filter(|word| !word.is_empty());
        if words().eq(["0"]) {
            return Ok(Self::default());
        }
        let named = |word| Self::named(if word == "1" { Group::Memory.id() } else { word });
        let (mut added, mut removed) = (None, 0);
        for word in words() {
            match word.strip_prefix('-') {
                Some(word) => removed |= named(word)?.0,
                None => *added.get_or_insert(0) |= named(word)?.0,
            }
        }
        // A typing slip must not turn the checker off in silence.
        match added.map(|added| Self(added & !removed)).filter(|left| !left.is_empty()) {
            Some(left) => Ok(left),
            None => Err(SelectionError {
                word: text.into(),
                hint: "to take kinds away, start with all, as in all,-leak".into(),
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kinds(text: &str) -> Vec<Kind> {
        let selection: Selection = text.parse().unwrap();
        Kind::ALL.iter().copied().filter(|&kind| selection.has(kind)).collect()
    }

    #[test]
    fn one_keeps_the_kinds_of_the_first_release() {
        assert_eq!(kinds("1"), &Kind::ALL[..13]);
        assert_eq!(kinds("all"), Kind::ALL);
        assert_eq!(kinds("0"), []);
    }

    #[test]
    fn a_list_adds_and_takes_away() {
        assert_eq!(kinds("Races, leak,-dispatch_race,"), [Kind::Leak, Kind::WorkgroupRace]);
    }

    #[test]
    fn a_slip_is_an_error_with_a_hint() {
        let error = |text: &str| text.parse::<Selection>().unwrap_err().to_string();
        assert!(error("hazard").ends_with("did you mean hazards?"));
        assert!(error("yes").contains("the groups are all, memory, hazards"));
        assert!(error("-leak").ends_with("all,-leak"));
    }
}
