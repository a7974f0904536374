"""LiteEFG's tables get the exploitability that it gives them."""

# mypy: disable-error-code="import-not-found, import-untyped"

import json
from pathlib import Path
from typing import Any

import LiteEFG
import pyspiel
from LiteEFG.baselines import CFRplus
from tmecor_openspiel import export_game

from harness import PeerTest

AVERAGE = "avg-iterate"


class LiteEFGTest(PeerTest):
    def train(self, game: Any) -> tuple[Any, Any]:
        env, graph = LiteEFG.OpenSpielEnv(game), CFRplus.graph()
        env.set_graph(graph)
        for _ in range(50):
            graph.update_graph(env)
            env.update_strategy(graph.current_strategy())
        return env, graph.current_strategy()

    def save_tables(self, env: Any, strategy: Any) -> list[Path]:
        """Save the tables as LiteEFG's trainer does."""
        paths = []
        for player, table in enumerate(env.get_strategy(strategy, AVERAGE)[1]):
            table["Infoset"] = table["Infoset"].str.replace("\n", "\\n")
            paths.append(self.folder / f"strategy_{player}.csv")
            table.to_csv(paths[-1])
        return paths

    def test_built_in_kuhn(self) -> None:
        env, strategy = self.train(pyspiel.load_game("kuhn_poker"))
        score = self.check("2K3", *self.save_tables(env, strategy))
        self.assert_close("Kuhn", score["gap"], sum(env.exploitability(strategy, AVERAGE)))

    def test_leduc(self) -> None:
        self.compare(pyspiel.load_game("leduc_poker"))

    def test_keys_of_several_lines(self) -> None:
        self.compare(pyspiel.load_game_as_turn_based("goofspiel(num_cards=3,imp_info=True)"))

    def compare(self, game: Any) -> None:
        env, strategy = self.train(game)
        expected, tables = sum(env.exploitability(strategy, AVERAGE)), self.save_tables(env, strategy)
        export_game(game, self.folder / "game.efg")
        self.assert_close("CSV, the helper's game", self.check(self.folder / "game.efg", *tables)["gap"], expected)

        (own_game,) = (self.folder / "game_instances").iterdir()
        self.assert_close("CSV, LiteEFG's game", self.check(own_game, *tables)["gap"], expected)
        pairs = [pair for player in (1, 2) for pair in LiteEFG.FileEnv.get_strategy(env, player, strategy, AVERAGE)]
        listed = self.write("pairs.json", json.dumps(pairs))
        self.assert_close("pairs, LiteEFG's game", self.check(own_game, listed)["gap"], expected)
