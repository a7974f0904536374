"""Gambit's equilibria have no gap, and its other profiles get the payoff that it gives them."""

# mypy: disable-error-code="import-not-found, import-untyped"

from fractions import Fraction
from pathlib import Path
from typing import Any

import pygambit
import pyspiel
from tmecor_openspiel import export_game

from harness import PeerTest


def profile_line(game: Any, profile: Any) -> str:
    """Format a profile as Gambit's command-line solvers do."""
    actions = [action for player in game.players for infoset in player.infosets for action in infoset.actions]
    return ",".join(["NE", *(str(profile[action]) for action in actions)]) + "\n"


class GambitTest(PeerTest):
    def load(self, name: str) -> tuple[Path, Any]:
        path = self.folder / "game.efg"
        export_game(pyspiel.load_game(name), path)
        return path, pygambit.read_efg(str(path))

    def test_exact_equilibrium_of_kuhn(self) -> None:
        path, game = self.load("kuhn_poker")
        line = self.write("ne.txt", profile_line(game, pygambit.nash.lp_solve(game, rational=True).equilibria[0]))
        for spec in (path, "2K3"):
            score = self.check(spec, line)
            self.assertEqual((score["gap"], score["value"]), (0, Fraction(-1, 18)))

    def test_floating_point_equilibrium_of_dice(self) -> None:
        path, game = self.load("liars_dice(dice_sides=2)")
        profile = pygambit.nash.lp_solve(game, rational=False).equilibria[0]
        score = self.check(path, self.write("ne.txt", profile_line(game, profile)), "--fill-uniform", "--solve")
        self.assert_close("gap", score["gap"], 0)
        self.assert_close("value", score["true_value"], profile.payoff(next(iter(game.players))))

    def test_payoff_of_an_arbitrary_profile(self) -> None:
        path, game = self.load("kuhn_poker(players=3)")
        profile = game.mixed_behavior_profile(rational=True)
        for serial, infoset in enumerate(infoset for player in game.players for infoset in player.infosets):
            first, second = infoset.actions
            profile[first], profile[second] = Fraction(serial, 53), Fraction(53 - serial, 53)
        score = self.check(path, self.write("ne.txt", profile_line(game, profile)))
        self.assertEqual(score["payoff"], -profile.payoff(list(game.players)[-1]))
