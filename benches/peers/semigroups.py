"""libsemigroups' side of the comparisons: `ball RADIUS`, `cosets GROUP` or `completion GROUP`.

A GROUP is folner's JSON. The output is the answer, then the microseconds that it took.
"""

import json
import sys
import time

import libsemigroups_pybind11 as ls


def heisenberg_ball(radius: int) -> int:
    steps = [
        ls.Matrix(ls.MatrixKind.Integer, [[1, x, 0], [0, 1, y], [0, 0, 1]])
        for x, y in [(1, 0), (-1, 0), (0, 1), (0, -1)]
    ]
    search = ls.FroidurePin(steps)
    while search.current_max_word_length() <= radius:
        search.enumerate(search.current_size() + 1)
    return int(search.number_of_elements_of_length(0, radius + 1))


def monoid_presentation(text: str) -> ls.Presentation:
    """Has one letter for an involution, two for another generator, and relators cut in half."""
    group = json.loads(text)
    letters: dict[str, int] = {}
    inverse: list[int] = []
    for name in group["generators"]:
        first = letters[name] = len(inverse)
        inverse += [first] if f"{name}^2" in group["relators"] else [first + 1, first]
    presentation = ls.Presentation(list(range(len(inverse))))
    presentation.contains_empty_word(True)
    for letter, other in enumerate(inverse):
        ls.presentation.add_rule(presentation, [letter, other], [])
    for relator in group["relators"]:
        word: list[int] = []
        for part in relator.split("*"):
            name, _, exponent = part.partition("^")
            power = int(exponent or 1)
            word += [letters[name] if power > 0 else inverse[letters[name]]] * abs(power)
        half = (len(word) + 1) // 2
        ls.presentation.add_rule(presentation, word[:half], [inverse[x] for x in word[half:]][::-1])
    return presentation


def order(method: str, text: str) -> str:
    algorithm = ls.ToddCoxeter if method == "cosets" else ls.KnuthBendix
    runner = algorithm(ls.congruence_kind.twosided, monoid_presentation(text))
    runner.run()
    count = runner.number_of_classes()
    return "infinity" if count == ls.POSITIVE_INFINITY else str(count)


def main(task: str, argument: str) -> None:
    _quiet = ls.ReportGuard(False)
    start = time.perf_counter_ns()
    answer = heisenberg_ball(int(argument)) if task == "ball" else order(task, argument)
    print(answer, (time.perf_counter_ns() - start) // 1000)


if __name__ == "__main__":
    main(*sys.argv[1:])
