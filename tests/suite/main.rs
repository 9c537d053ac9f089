mod folner_sets;
mod reiter;
mod support;
mod word_problem;
