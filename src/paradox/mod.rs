//! Witnesses, the harem construction and paradoxical decompositions.
