// Package family generates the benchmark games of the literature on team
// games: Kuhn poker, Leduc poker and Liar's dice for any parameters, and a small
// signalling game.
//
// In every game one chance node at the root deals all private information, the
// payoffs sum to zero, and every infoset has a name of its own. A game that
// would exceed [game.MaxNodes] is refused before any of it is built.
package family
