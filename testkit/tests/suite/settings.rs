//! `LEXLIFT_CASES` and `LEXLIFT_SEED` choose how many random cases run, and which.

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

pub fn case_count() -> u32 {
    setting("LEXLIFT_CASES", 150) as u32
}

pub fn seed() -> u64 {
    setting("LEXLIFT_SEED", 1)
}
