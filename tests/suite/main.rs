mod certificates;
mod support;
mod word_problem;
