mod word_problem;
