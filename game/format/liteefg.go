package format

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"tmecor/game"
)

// liteReader reads LiteEFG's lines, which may come in any order:
//
//	node NAME chance actions ACTION=PROBABILITY ...
//	node NAME player K actions ACTION ...
//	node NAME leaf payoffs K=PAYOFF ...
//	infoset NAME nodes NODE ...
type liteReader struct {
	*source
	// fromOpenSpiel says that an action is its child's whole name. Otherwise the
	// child's name is its parent's and the action.
	fromOpenSpiel bool
	nodes         []*liteNode
	byName        map[string]*liteNode
	// infosetCounts is indexed by player.
	infosetCounts []int

	// Lists by their text.
	labelLists  map[string][]string
	rows        map[string][]*big.Rat
	lotteries   map[[2]string]game.Lottery
	payoffLists map[string]*payoffs
}

type liteNode struct {
	name    token
	kind    game.Kind
	player  int
	actions []token
	labels  []string

	lottery   game.Lottery
	payoffs   *payoffs
	infoset   game.Infoset
	inInfoset bool

	children           []*liteNode
	hasParent, visited bool
}

var (
	playersOption   = regexp.MustCompile(`(?:^#|[\s{,])(?:num_)?players\s*:\s*([^\s,}]*)`)
	openSpielOption = regexp.MustCompile(`(?:^#|[{,])\s*openspiel\s*(?:,|$)`)
)

func readLiteEFG(s *source) (*game.Game, error) {
	r := &liteReader{
		source:      s,
		byName:      map[string]*liteNode{},
		labelLists:  map[string][]string{},
		rows:        map[string][]*big.Rat{},
		lotteries:   map[[2]string]game.Lottery{},
		payoffLists: map[string]*payoffs{},
	}
	r.readHeader()
	var infosetLines []int
	for l := (line{text: s.text}); s.err == nil && l.begin(); l.finish() {
		switch first := l.word(); {
		case first.text == "node":
			r.node(&l)
		case first.text == "infoset":
			infosetLines = append(infosetLines, l.offset)
		case first.text[0] != '#':
			s.failAt(first.start, `expected "node" or "infoset", found %s`, first)
		}
	}
	for _, offset := range infosetLines {
		if s.err == nil {
			r.infoset(&line{s.text, offset})
		}
	}
	if root := r.link(); s.err == nil {
		r.declareSingletons()
		r.addTree(root)
	}
	return s.build()
}

func (r *liteReader) readHeader() {
	players := 0
	l := line{text: r.text}
	for ; l.begin() && r.text[l.offset] == '#'; l.finish() {
		text := strings.Map(plainSpace, l.rest())
		r.fromOpenSpiel = r.fromOpenSpiel || openSpielOption.MatchString(text)
		if option := playersOption.FindStringSubmatch(text); option != nil {
			count := r.parseCount(token{wordToken, option[1], l.offset}, "the number of players")
			if count > game.MaxPlayers {
				r.failAt(l.offset, "%d players are over the limit of %d", count, game.MaxPlayers)
			} else if players = count; players == 0 {
				r.failAt(l.offset, "a game needs at least 1 player")
			}
		}
		if title, _, ok := strings.Cut(text[1:], " instance"); ok && r.header.Title == "" {
			r.header.Title = strings.Clone(strings.TrimSpace(title))
		}
	}
	if first := l.word(); strings.EqualFold(first.text, "EFG") || strings.EqualFold(first.text, "NFG") {
		r.failAt(0, "an .efg or .nfg file cannot have # comments")
	} else if players == 0 {
		r.failAt(0, `a LiteEFG game needs a header line such as "# num_players: 2,"`)
	}
	for player := 1; player <= players; player++ {
		r.header.Players = append(r.header.Players, "Player "+strconv.Itoa(player))
	}
	r.infosetCounts = make([]int, players+1)
	r.begin(0)
}

func plainSpace(r rune) rune {
	if unicode.IsSpace(r) {
		return ' '
	}
	return r
}

func (r *liteReader) keyword(l *line, keyword string) {
	if t := l.word(); t.text != keyword {
		r.failAt(t.start, "expected %q, found %s", keyword, t)
	}
}

func (r *liteReader) player(t token) int {
	player := r.parseCount(t, "a player's number")
	if player < 1 || player > len(r.header.Players) {
		r.failAt(t.start, "there is no player %d: the game has players 1 to %d", player, len(r.header.Players))
		return 1
	}
	return player
}

func (r *liteReader) node(l *line) {
	n := &liteNode{name: l.word()}
	if r.byName[n.name.text] != nil {
		r.failAt(n.name.start, "node %s is described twice", n.name)
	}
	switch kind := l.word(); kind.text {
	case "chance":
		n.kind = game.Chance
		r.keyword(l, "actions")
		r.chanceNode(n, l.words())
	case "player":
		n.kind, n.player = game.Move, r.player(l.word())
		r.keyword(l, "actions")
		if n.actions = l.words(); len(n.actions) == 0 {
			r.failAt(l.offset, "node %s has no actions", n.name)
		}
		n.labels, _ = r.actionLabels(n.actions)
	case "leaf":
		r.keyword(l, "payoffs")
		n.payoffs = r.leafPayoffs(l)
	default:
		r.failAt(kind.start, `expected "chance", "player" or "leaf", found %s`, kind)
	}
	r.nodes = append(r.nodes, n)
	r.byName[n.name.text] = n
}

// pair splits KEY=NUMBER. A key may itself hold "=".
func (r *liteReader) pair(t token, form string) (key, number token) {
	at := strings.LastIndexByte(t.text, '=')
	if at < 0 {
		r.failAt(t.start, "expected %s, found %s", form, t)
		return t, t
	}
	return token{wordToken, t.text[:at], t.start}, token{wordToken, t.text[at+1:], t.start + at + 1}
}

func (r *liteReader) chanceNode(n *liteNode, entries []token) {
	var row []*numeral
	var texts []string
	for _, entry := range entries {
		action, probability := r.pair(entry, "ACTION=PROBABILITY")
		n.actions, row, texts = append(n.actions, action), append(row, r.number(probability)), append(texts, probability.text)
	}
	rowText := strings.Join(texts, " ")
	if r.rows[rowText] == nil {
		r.rows[rowText] = r.distribution(n.name.start, n.name.String(), row)
	}
	labels, labelText := r.actionLabels(n.actions)
	key := [2]string{labelText, rowText}
	if _, ok := r.lotteries[key]; !ok && r.err == nil {
		r.lotteries[key] = r.builder.Lottery(labels, r.rows[rowText])
	}
	n.lottery = r.lotteries[key]
}

func (r *liteReader) actionLabels(actions []token) (labels []string, text string) {
	var joined strings.Builder
	for _, action := range actions {
		label := action.text
		if r.fromOpenSpiel {
			label = lastAction(label)
		}
		joined.WriteString(label + " ")
	}
	text = joined.String()
	if r.labelLists[text] == nil {
		r.labelLists[text] = strings.Split(text, " ")[:len(actions)]
	}
	return r.labelLists[text], text
}

// lastAction returns OpenSpiel's id of the action that led to a serialised
// state, which has one id a line, or "" for a game that serialises otherwise.
// LiteEFG writes the newlines as "%0A", and in older versions as "/".
func lastAction(state string) string {
	state = strings.TrimRight(strings.ReplaceAll(strings.TrimPrefix(state, "node_"), "%0A", "/"), "/")
	if strings.Trim(state, "0123456789/") != "" {
		return ""
	}
	return state[strings.LastIndexByte(state, '/')+1:]
}

func (r *liteReader) leafPayoffs(l *line) *payoffs {
	text := l.rest()
	if p := r.payoffLists[text]; p != nil {
		return p
	}
	p := r.zeroPayoffs()
	r.spend(l.offset, int64(len(p.values)))
	entries := l.words()
	if len(entries) == 0 {
		r.failAt(l.offset, "expected PLAYER=PAYOFF, found the end of the line")
	}
	given := map[int]bool{}
	for _, entry := range entries {
		key, payoff := r.pair(entry, "PLAYER=PAYOFF")
		player := r.player(key)
		if given[player] {
			r.failAt(key.start, "player %d has two payoffs at this leaf", player)
		}
		p.values[player-1], given[player] = r.number(payoff).value, true
	}
	r.payoffLists[text] = p
	return p
}
