"""Time one peer, and print {"seconds": ...} with what it found.

    peers.py CAP gambit GAME.efg
    peers.py CAP liteefg|openspiel OPENSPIEL_GAME ALGORITHM
    peers.py CAP export OPENSPIEL_GAME GAME.efg

A peer is charged only for solving: not for loading the game, nor for measuring its gap.
"""

# mypy: disable-error-code="import-not-found, import-untyped"

import importlib
import json
import multiprocessing
import sys
import time
from collections.abc import Callable

GAP = 1e-4
Report = dict[str, float | str]


def iterate(cap: float, step: Callable[[], object], gap: Callable[[], float]) -> Report:
    """Step to the gap or the cap, measuring the gap as often as tmecor does."""
    seconds, iterations = 0.0, 0
    while seconds < cap and (iterations == 0 or gap() > GAP):
        steps = max(4, iterations // 16)
        start = time.perf_counter()
        for _ in range(steps):
            step()
        seconds += time.perf_counter() - start
        iterations += steps
    return {"seconds": seconds, "iterations": iterations}


def liteefg(cap: float, name: str, algorithm: str) -> Report:
    import LiteEFG
    import pyspiel

    env = LiteEFG.OpenSpielEnv(pyspiel.load_game(name))
    graph = importlib.import_module(f"LiteEFG.baselines.{algorithm}").graph()
    env.set_graph(graph)
    # DCFR keeps its own average; the others do best with LiteEFG's linear one.
    if algorithm == "DCFR":
        strategy, averaging = graph.current_strategy("average-iterate"), "last-iterate"
    else:
        strategy, averaging = graph.current_strategy(), "linear-avg-iterate"

    def step() -> None:
        graph.update_graph(env)
        env.update_strategy(strategy)

    return iterate(cap, step, lambda: float(sum(env.exploitability(strategy, averaging))))


def openspiel(cap: float, name: str, algorithm: str) -> Report:
    import pyspiel

    game = pyspiel.load_game(name)
    solver = getattr(pyspiel, f"{algorithm}Solver")(game)
    return iterate(cap, solver.evaluate_and_update_policy, lambda: float(pyspiel.nash_conv(game, solver.average_policy())))


def solve_with_gambit(path: str) -> Report:
    import pygambit

    game = pygambit.read_efg(path)
    start = time.perf_counter()
    equilibrium = pygambit.nash.lp_solve(game, rational=True).equilibria[0]
    seconds = time.perf_counter() - start
    return {"seconds": seconds, "value": str(equilibrium.payoff(next(iter(game.players))))}


def gambit(cap: float, path: str) -> Report:
    """Gambit's LP cannot be interrupted, so it runs in a process of its own."""
    allowance_for_loading = 10
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(solve_with_gambit, [path]).get(cap + allowance_for_loading)
        except multiprocessing.TimeoutError:
            return {"seconds": cap}


def export(_cap: float, name: str, path: str) -> Report:
    import pyspiel
    from tmecor_openspiel import export_game

    export_game(pyspiel.load_game(name), path)
    return {"seconds": 0}


if __name__ == "__main__":
    peers: dict[str, Callable[..., Report]] = {peer.__name__: peer for peer in (liteefg, openspiel, gambit, export)}
    print(json.dumps(peers[sys.argv[2]](float(sys.argv[1]), *sys.argv[3:])))
