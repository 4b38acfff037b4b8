//! The tables of small grammars, searched as generated code searches them.

use super::{CASE_MASK, Masks, key_mask};
use crate::test_support::Rules;

/// The tag of `atom` before `next`, or `None` if it is hard.
fn look_up(Masks { table, .. }: &Masks, atom: &str, next: u8) -> Option<u32> {
    let bucket = table.buckets[usize::from(atom.as_bytes()[0])];
    let text = u64::from_le_bytes(*format!("{atom}~~~~~~~").as_bytes().first_chunk().unwrap());
    let key = text & key_mask(atom.len()) & if bucket.folds_case { CASE_MASK } else { u64::MAX };
    let slot = bucket
        .has_keys()
        .then(|| table.slots[(key.wrapping_mul(bucket.factor) >> table.shift()) as usize]);
    let entry = slot.filter(|slot| slot.0 == key).map_or(bucket.usual, |slot| slot.1);
    (!table.hard_before[entry.hard_before].contains(next)).then_some(entry.tag.0)
}

/// Spaces are skipped, with tag 3. The other tags start at 4.
fn masks(plain: &[&str]) -> Option<Masks> {
    Rules { skipped: &[" +"], ..Rules::plain(plain) }.plan().masks.remove(0)
}

#[test]
fn the_atoms_of_a_statement() {
    let masks =
        masks(&["if", r"[a-z]\w*", "<=?", r"[0-9]+(\.[0-9]+)?", "-?=|-", r#""[^"]*""#]).unwrap();
    let found = ["if", "iffy", "<=", "12", "=-", "\""].map(|atom| look_up(&masks, atom, b' '));
    assert_eq!(found, [Some(4), Some(5), Some(6), Some(7), None, None]);
    assert_eq!(look_up(&masks, "12", b'.'), None);
}

#[test]
fn a_keyword_longer_than_a_key_is_hard() {
    let masks = masks(&["function", "interface", "[a-z]+"]).unwrap();
    let atoms = ["function", "functional", "interfac", "interface", "interfaces"];
    assert_eq!(
        atoms.map(|atom| look_up(&masks, atom, b' ')),
        [Some(4), Some(6), Some(6), None, None]
    );
}

#[test]
fn keywords_in_any_case_take_a_key_for_each_first_byte() {
    let masks = masks(&["(?i)select", r"[A-Za-z]\w*"]).unwrap();
    let found = ["select", "SeLeCT", "selec"].map(|atom| look_up(&masks, atom, b' '));
    assert_eq!(found, [Some(4), Some(4), Some(5)]);
    assert_eq!(masks.table.slots.iter().filter(|slot| slot.0 != super::VACANT).count(), 2);
}

#[test]
fn an_assertion_is_decided_by_the_next_byte_or_makes_the_atom_hard() {
    let masks = masks(&["end$", "^top", "[a-z]+"]).unwrap();
    assert_eq!([b'\n', b' '].map(|next| look_up(&masks, "end", next)), [None, Some(6)]);
    assert_eq!(look_up(&masks, "top", b' '), None);
}

#[test]
fn rules_without_names_have_no_masks() {
    assert!(masks(&["[0-9]+", "true", r#""[^"]*""#]).is_none());
    assert!(masks(&["[a-z]{0,20}q", "[a-z]+"]).is_none());
}
