"""Export an OpenSpiel game and its policies for tmecor.

OpenSpiel's own .efg export drops the information-state strings that a policy is keyed by,
and rounds chance probabilities. This one keeps the strings, the action ids and exact fractions.

    python tmecor_openspiel.py leduc_poker leduc.efg
"""

# mypy: disable-error-code="import-not-found, import-untyped"

import argparse
import json
import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, Protocol
from urllib.parse import quote

import pyspiel

# pyspiel has no type stubs.
Game = Any
State = Any

# With larger denominators, some fraction is close to any double by accident.
MAX_DENOMINATOR = 10**6
# A few roundings, as in 1 - 1/3 or 1/6 * 1/5.
FLOAT_ERROR = Fraction(1, 2**50)


class Policy(Protocol):
    """A Python or C++ OpenSpiel policy."""

    def action_probabilities(self, state: State, /) -> Mapping[int, float]: ...


def export_game(game: Game, path: str | os.PathLike[str]) -> None:
    """Write a sequential game as an .efg file."""
    _write(Path(path), _efg_lines(game))


def dump_policy(
    game: Game, policy: Policy, path: str | os.PathLike[str], players: Collection[int] | None = None
) -> None:
    """Write a policy as JSON, for all players or for those given (from 0, as in OpenSpiel)."""
    rows: dict[str, list[tuple[int, float]]] = {}
    seen: set[tuple[int, str]] = set()
    for state in _states(game):
        player = state.current_player()
        if player < 0 or (players is not None and player not in players):
            continue
        key = state.information_state_string()
        if (player, key) in seen:
            continue
        seen.add((player, key))
        probabilities = policy.action_probabilities(state)
        row = [(action, float(probabilities.get(action, 0))) for action in state.legal_actions()]
        if rows.setdefault(key, row) != row:
            raise ValueError(f"two players differ at the same key {key!r}; dump one file a player")
    lines = (f"{json.dumps(key)}: {json.dumps(row)}" for key, row in rows.items())
    _write(Path(path), ["{", ",\n".join(lines), "}"])


def _write(path: Path, lines: Iterable[str]) -> None:
    """Replace the file only once all of it is written."""
    temporary = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        with temporary.open("w", encoding="utf-8") as file:
            file.writelines(line + "\n" for line in lines)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def _states(game: Game) -> Iterator[State]:
    """Yield every state in depth-first pre-order."""
    kind = game.get_type()
    if kind.dynamics != pyspiel.GameType.Dynamics.SEQUENTIAL:
        raise ValueError(f"{game} is not sequential; see pyspiel.convert_to_turn_based")
    if kind.chance_mode == pyspiel.GameType.ChanceMode.SAMPLED_STOCHASTIC:
        raise ValueError(f"{game} only samples chance, so its tree is unknown")
    if not kind.provides_information_state_string:
        raise ValueError(f"{game} has no information-state strings")
    stack = [game.new_initial_state()]
    while stack:
        state = stack.pop()
        yield state
        actions = [a for a, _ in state.chance_outcomes()] if state.is_chance_node() else state.legal_actions()
        stack.extend(state.child(action) for action in reversed(actions))


def _efg_lines(game: Game) -> Iterator[str]:
    players = range(game.num_players())
    names = " ".join(f'"Player {player + 1}"' for player in players)
    yield f'EFG 2 R {_label(str(game))} {{ {names} }} ""'
    infosets: list[dict[str, str]] = [{} for _ in players]
    for serial, state in enumerate(_states(game), start=1):
        if state.is_terminal():
            payoffs = ", ".join(str(_fraction(payoff)) for payoff in state.returns())
            yield f't "" {serial} "" {{ {payoffs} }}'
        elif state.is_chance_node():
            outcomes = " ".join(f"{_action(state, a)} {_fraction(p)}" for a, p in state.chance_outcomes())
            yield f'c "" {serial} "" {{ {outcomes} }} 0'
        else:
            yield _decision_line(state, infosets[state.current_player()])


def _decision_line(state: State, known: dict[str, str]) -> str:
    key = state.information_state_string()
    if key not in known:
        player, number = state.current_player() + 1, len(known) + 1
        # A key that Gambit's labels cannot hold is percent-encoded, as LiteEFG does.
        name = key if key and _label(key) == f'"{key}"' else f"pl{player}_{number}__{quote(key, safe='')}"
        actions = " ".join(_action(state, action) for action in state.legal_actions())
        known[key] = f'p "" {player} {number} "{name}" {{ {actions} }} 0'
    return known[key]


def _action(state: State, action: int) -> str:
    return _label(f"{action}={state.action_to_string(action)}")


def _label(text: str) -> str:
    plain = "".join(c if " " <= c <= "~" and c not in '"\\' else " " for c in text)
    return '"' + " ".join(plain.split()) + '"'


@cache
def _fraction(number: float) -> Fraction:
    """Return the simple fraction that a double stands for, or else its shortest decimal."""
    exact = Fraction(number)
    denominator = 10
    while denominator <= MAX_DENOMINATOR:
        simple = exact.limit_denominator(denominator)
        if abs(simple - exact) <= abs(exact) * FLOAT_ERROR:
            return simple
        denominator *= 10
    return Fraction(repr(number))


def main() -> None:
    parser = argparse.ArgumentParser(description="Export an OpenSpiel game as an .efg file for tmecor.")
    parser.add_argument("game", help="an OpenSpiel game string, such as 'kuhn_poker(players=3)'")
    parser.add_argument("output", help="the .efg file to write")
    arguments = parser.parse_args()
    try:
        export_game(pyspiel.load_game(arguments.game), arguments.output)
    except (ValueError, OSError, pyspiel.SpielError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
