mod certificates;
mod lessons;
mod listed;
mod paradox;
mod pictures;
mod support;
mod terminal;
mod word_problem;
