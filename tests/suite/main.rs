mod support;
mod word_problem;
