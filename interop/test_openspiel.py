"""OpenSpiel's policies, in every form it writes, get the scores that it gives them."""

# mypy: disable-error-code="import-not-found, import-untyped"

import itertools
import json
from fractions import Fraction
from typing import Any

import pyspiel
from open_spiel.python.algorithms import cfr, exploitability
from tmecor_openspiel import dump_policy, export_game

from harness import PeerTest


def train(game: Any, iterations: int) -> Any:
    solver = pyspiel.CFRSolver(game)
    for _ in range(iterations):
        solver.evaluate_and_update_policy()
    return solver


def pad(game: Any, policy: Any) -> str:
    """Return JSON that lists every action id in every row, the illegal ones with 0."""
    ids = range(game.num_distinct_actions())
    return json.dumps({key: [(a, dict(row).get(a, 0.0)) for a in ids] for key, row in policy.policy_table().items()})


class OpenSpielTest(PeerTest):
    def test_python_cfr_on_built_in_kuhn(self) -> None:
        game = pyspiel.load_game("kuhn_poker")
        solver = cfr.CFRSolver(game)
        for _ in range(200):
            solver.evaluate_and_update_policy()
        policy = solver.average_policy()
        score = self.check("2K3", self.write("policy.json", json.dumps(policy.to_dict())), "--solve")
        self.assert_close("Kuhn, nash_conv", score["gap"], exploitability.nash_conv(game, policy))
        self.assert_close("Kuhn, exploitability", score["half_gap"], exploitability.exploitability(game, policy))
        self.assertEqual(score["true_value"], Fraction(-1, 18))

    def test_leduc_in_every_format(self) -> None:
        game = pyspiel.load_game("leduc_poker")
        efg = self.folder / "leduc.efg"
        export_game(game, efg)
        solver = train(game, 50)
        policy = solver.tabular_average_policy()
        expected = pyspiel.nash_conv(game, policy)
        dump_policy(game, solver.average_policy(), self.folder / "helper.json")
        self.write("padded.json", pad(game, policy))
        self.write("serialised.txt", policy.serialize(-1, "<~>"))
        self.write("solver.txt", solver.__getstate__())
        for name in ["helper.json", "padded.json", "serialised.txt", "solver.txt"]:
            self.assert_close(f"Leduc, {name}", self.check(efg, self.folder / name, "--strict")["gap"], expected)
        printed = self.write("printed.txt", str(policy))
        self.assert_close("Leduc, printed to six digits", self.check(efg, printed)["gap"], expected, 1e-5)

    def test_other_games_one_file_a_player(self) -> None:
        games = [
            pyspiel.load_game("liars_dice(dice_sides=3)"),
            pyspiel.load_game("dark_hex(num_rows=2,num_cols=2)"),
            pyspiel.load_game_as_turn_based("goofspiel(num_cards=3,imp_info=True)"),
        ]
        efg, files = self.folder / "game.efg", [self.folder / "0.json", self.folder / "1.json"]
        for game in games:
            export_game(game, efg)
            policy = train(game, 10).tabular_average_policy()
            for player, path in enumerate(files):
                dump_policy(game, policy, path, [player])
            expected = pyspiel.nash_conv(game, policy)
            self.assert_close(str(game)[:40], self.check(efg, *files, "--strict")["gap"], expected)
            serialised = self.write("policy.txt", policy.serialize(-1, "<~>"))
            self.assert_close("the same as C++ text", self.check(efg, serialised)["gap"], expected)

    def test_game_loaded_from_an_efg_file(self) -> None:
        # OpenSpiel numbers actions by label, and here the labels come in differing orders.
        text = """EFG 2 R "" { "A" "B" } ""
c "" 1 "" { "x" 1/2 "y" 1/2 } 0
p "" 1 1 "" { "l" "r" } 0
p "" 2 1 "" { "m" "r" "l" } 0
t "" 1 "" { 1 -1 }
t "" 2 "" { -2 2 }
t "" 3 "" { 5 -5 }
t "" 4 "" { 1 -1 }
p "" 1 2 "named" { "r" "l" } 0
t "" 5 "" { -1 1 }
p "" 2 1 "" { "m" "r" "l" } 0
t "" 6 "" { 0 0 }
t "" 7 "" { 4 -4 }
t "" 8 "" { -3 3 }
"""
        game = pyspiel.load_efg_game(text)
        policy = train(game, 10).tabular_average_policy()
        efg = self.write("game.efg", text)
        for path in self.write("policy.txt", policy.serialize(-1, "<~>")), self.write("padded.json", pad(game, policy)):
            self.assert_close(f"efg_game, {path.name}", self.check(efg, path)["gap"], pyspiel.nash_conv(game, policy))

    def test_three_player_kuhn_against_a_colluding_pair(self) -> None:
        game = pyspiel.load_game("kuhn_poker(players=3)")
        policy = train(game, 200).tabular_average_policy()
        path = self.folder / "policy.json"
        dump_policy(game, policy, path)
        score = self.check("3K4", path, "--solve")
        payoffs = pyspiel.expected_returns(game.new_initial_state(), policy, -1, True, 0.0)
        self.assert_close("the pair's payoff in self-play", score["payoff"], payoffs[0] + payoffs[1])
        self.assert_close("the pair's payoff in collusion", score["upper"], best_collusion(game, policy))
        self.assertEqual(score["true_value"], Fraction(-1, 24))
        self.assertGreater(score["upper"] - score["payoff"], pyspiel.nash_conv(game, policy))


def best_collusion(game: Any, policy: Any) -> float:
    """Try every pure plan of Kuhn's first player, and let the second respond to it best."""
    leaves: list[tuple[tuple[int, ...], tuple[int, ...], float]] = []

    def walk(state: Any, reach: float) -> None:
        if state.is_terminal():
            leaves.append((tuple(state.history()[:3]), tuple(state.history()[3:]), reach * sum(state.returns()[:2])))
            return
        weights = dict.fromkeys(state.legal_actions(), 1.0)
        if state.is_chance_node():
            weights = dict(state.chance_outcomes())
        elif state.current_player() == 2:
            weights = policy.action_probabilities(state)
        for action, weight in weights.items():
            walk(state.child(action), reach * weight)

    walk(game.new_initial_state(), 1.0)
    first, second = kuhn_plans(leaves, 0), kuhn_plans(leaves, 1)
    cards = range(4)
    gain = {
        (a, b, i, j): sum(x for deal, moves, x in leaves if deal[:2] == (a, b) and moves in mine and moves in yours)
        for a, b in itertools.product(cards, cards)
        for i, mine in enumerate(first)
        for j, yours in enumerate(second)
    }
    return max(
        sum(max(sum(gain[a, b, plan[a], j] for a in cards) for j in range(len(second))) for b in cards)
        for plan in itertools.product(range(len(first)), repeat=len(cards))
    )


def kuhn_plans(
    leaves: list[tuple[tuple[int, ...], tuple[int, ...], float]], seat: int
) -> list[frozenset[tuple[int, ...]]]:
    """List what a seat can do with one card, each as the set of bettings that it allows."""
    bettings = {moves for _, moves, _ in leaves}
    turns = sorted({moves[:k] for moves in bettings for k in range(seat, len(moves), 3)})
    plans = set()
    for actions in itertools.product([0, 1], repeat=len(turns)):
        rule = dict(zip(turns, actions, strict=True))
        plans.add(frozenset(m for m in bettings if all(rule[m[:k]] == m[k] for k in range(seat, len(m), 3))))
    return list(plans)
