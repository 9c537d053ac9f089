//! Følner sets, Reiter functions and κ.
