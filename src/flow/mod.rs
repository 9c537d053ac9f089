//! Matchings and minimum cuts on plain graphs.
