//! One input on several cores.
