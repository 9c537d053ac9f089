"""OR-Tools' side of the comparisons: `flow NETWORK_FILE` or `least OPB_FILE`.

The output is the answer, then the microseconds that the solver took on the finished model.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path


def flow(path: Path) -> Callable[[], int]:
    import numpy as np
    from ortools.graph.python import max_flow

    numbers = np.fromfile(path, dtype="<i8")
    size, capacity = int(numbers[0]), int(numbers[1])
    supplies, ends = numbers[2 : 2 + size], numbers[2 + size :].reshape(-1, 2)
    source, sink = size, size + 1
    givers, takers = np.flatnonzero(supplies > 0), np.flatnonzero(supplies < 0)
    solver = max_flow.SimpleMaxFlow()
    solver.add_arcs_with_capacity(
        np.concatenate([ends[:, 0], ends[:, 1], np.full_like(givers, source), takers]),
        np.concatenate([ends[:, 1], ends[:, 0], givers, np.full_like(takers, sink)]),
        np.concatenate([np.full(2 * len(ends), capacity), supplies[givers], -supplies[takers]]),
    )

    def solve() -> int:
        if solver.solve(source, sink) != solver.OPTIMAL:
            sys.exit("the flow was not solved")
        return int(solver.optimal_flow())

    return solve


def least(path: Path) -> Callable[[], int]:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    variables: dict[str, cp_model.IntVar] = {}

    def linear(text: str) -> cp_model.LinearExpr:
        tokens = text.split()
        for name in tokens[1::2]:
            if name not in variables:
                variables[name] = model.new_bool_var(name)
        terms = [variables[name] for name in tokens[1::2]]
        return cp_model.LinearExpr.weighted_sum(terms, [int(token) for token in tokens[::2]])

    for line in path.read_text().replace(";", "").splitlines():
        if line.startswith("min:"):
            model.minimize(linear(line.removeprefix("min:")))
        elif not line.startswith("*"):
            total, bound = line.split(">=")
            model.add(linear(total) >= int(bound))

    def solve() -> int:
        solver = cp_model.CpSolver()
        if solver.solve(model) != cp_model.OPTIMAL:
            sys.exit("the program has no proved optimum")
        return round(solver.objective_value)

    return solve


def main(task: str, file: str) -> None:
    solve = (flow if task == "flow" else least)(Path(file))
    start = time.perf_counter_ns()
    answer = solve()
    print(answer, (time.perf_counter_ns() - start) // 1000)


if __name__ == "__main__":
    main(*sys.argv[1:])
