package restricted

import (
	"math"

	"tmecor/internal/parallel"
)

// workPerPiece is the least work worth another core's time: some ten microseconds.
const workPerPiece = 6000

// worth is what a row earns under the strategy just played, and what it is
// predicted to earn under the next.
type worth struct{ observed, predicted float64 }

// local is a regret minimiser's state for one action.
type local struct{ regret, probability float64 }

// learner is one side's CFR on a polytope. Every sum gathers its terms in a fixed
// order, so the iterates do not depend on how the rows are shared among cores.
type learner struct {
	opponent *learner
	payoffs  *sparse
	// A row's columns run from firstColumn, and its inflows from firstInflow. The
	// rows that a column feeds run from firstFed.
	firstColumn, firstInflow, inflows []int32
	firstFed, fed                     []int32

	locals                  []local
	utility, flow, flowSums []float64
	rowWorths, columnWorths []worth
	// weight is the current iterate's in the average.
	weight float64

	// The trunk ends at rowCuts[0], and each later cut ends a run of whole blocks.
	// ColumnCuts divides the trunk's payoffs evenly.
	rowCuts, columnCuts []int32
	up, down            func(first, end int)
}

func newLearner(p *Polytope, payoffs *sparse) *learner {
	columns := len(p.Implied)
	l := &learner{
		payoffs: payoffs,
		locals:  make([]local, columns), utility: make([]float64, columns),
		flow: make([]float64, columns), flowSums: make([]float64, columns),
		rowWorths: make([]worth, len(p.Rows)), columnWorths: make([]worth, columns),
		firstColumn: make([]int32, 1, len(p.Rows)+1), firstInflow: make([]int32, 1, len(p.Rows)+1),
	}
	inflows := 0
	for _, row := range p.Rows {
		inflows += len(row.Inflow)
	}
	l.inflows = make([]int32, 0, inflows)
	firstFed := make([]int32, columns+2)
	for _, row := range p.Rows {
		for _, c := range row.Inflow {
			l.inflows = append(l.inflows, int32(c))
			firstFed[c+2]++
		}
		l.firstColumn, l.firstInflow = append(l.firstColumn, int32(row.End)), append(l.firstInflow, int32(len(l.inflows)))
	}
	for c := range columns {
		firstFed[c+2] += firstFed[c+1]
	}
	l.firstFed, l.fed = firstFed[:columns+1], make([]int32, len(l.inflows))
	for r, row := range p.Rows {
		for _, c := range row.Inflow {
			l.fed[firstFed[c+1]] = int32(r)
			firstFed[c+1]++
		}
	}
	l.cut(p)
	l.up = l.learnPieces
	l.down = func(first, end int) { l.playRows(l.rowCuts[first], l.rowCuts[end]) }
	return l
}

// rowWork is about what the passes cost, in nanoseconds, up to a row.
func (l *learner) rowWork(row int32) int {
	return int(10*l.firstColumn[row]+3*l.firstInflow[row]) + int(l.payoffs.start[l.firstColumn[row]])
}

// work is about what an iteration costs, in nanoseconds.
func (l *learner) work() int { return l.rowWork(int32(len(l.rowWorths))) }

func (l *learner) cut(p *Polytope) {
	l.rowCuts = p.blockRows[1:2:2]
	for _, row := range p.blockRows[2:] {
		if l.rowWork(row)-l.rowWork(l.rowCuts[len(l.rowCuts)-1]) >= workPerPiece || int(row) == len(p.Rows) {
			l.rowCuts = append(l.rowCuts, row)
		}
	}
	l.columnCuts = []int32{0}
	trunkColumns := int(l.firstColumn[l.rowCuts[0]])
	for c, start := range l.payoffs.start[:trunkColumns+1] {
		last := l.columnCuts[len(l.columnCuts)-1]
		if int(start-l.payoffs.start[last])+c-int(last) >= workPerPiece || c == trunkColumns {
			l.columnCuts = append(l.columnCuts, int32(c))
		}
	}
}

// learn updates every row's regrets and strategy against the opponent's flow.
func (l *learner) learn(pool *parallel.Pool) {
	pool.Run(0, len(l.rowCuts)+len(l.columnCuts)-2, 1, l.up)
	l.learnRows(0, l.rowCuts[0])
}

// learnPieces takes the runs of blocks, and after them the pieces of the trunk's payoffs.
func (l *learner) learnPieces(first, end int) {
	for piece := first; piece < end; piece++ {
		if cut := piece - (len(l.rowCuts) - 1); cut >= 0 {
			l.addPayoffs(l.columnCuts[cut], l.columnCuts[cut+1])
			continue
		}
		firstRow, endRow := l.rowCuts[piece], l.rowCuts[piece+1]
		l.addPayoffs(l.firstColumn[firstRow], l.firstColumn[endRow])
		l.learnRows(firstRow, endRow)
	}
}

// play sends the flow down, and adds it to the average.
func (l *learner) play(pool *parallel.Pool, weight float64) {
	l.weight = weight
	l.flow[0] = 1
	l.flowSums[0] += weight
	l.playRows(1, l.rowCuts[0])
	pool.Run(0, len(l.rowCuts)-1, 1, l.down)
}

func (l *learner) addPayoffs(first, end int32) {
	opposing, start := l.opponent.flow, l.payoffs.start
	for c := first; c < end; c++ {
		index := l.payoffs.index[start[c]:start[c+1]]
		amount := l.payoffs.amount[start[c]:][:len(index)]
		sum := 0.0
		for k, other := range index {
			sum += amount[k] * opposing[other]
		}
		l.utility[c] = sum
	}
}

func (l *learner) columnWorth(c int32) worth {
	w := worth{l.utility[c], l.utility[c]}
	for _, r := range l.fed[l.firstFed[c]:l.firstFed[c+1]] {
		w.observed += l.rowWorths[r].observed
		w.predicted += l.rowWorths[r].predicted
	}
	return w
}

func (l *learner) learnRows(firstRow, endRow int32) {
	for r := endRow - 1; r >= firstRow; r-- {
		switch first, end := l.firstColumn[r], l.firstColumn[r+1]; end - first {
		case 1:
			l.rowWorths[r] = l.columnWorth(first)
		case 2:
			l.rowWorths[r] = matchPair(&l.locals[first], &l.locals[first+1], l.columnWorth(first), l.columnWorth(first+1))
		default:
			for c := first; c < end; c++ {
				l.columnWorths[c] = l.columnWorth(c)
			}
			l.rowWorths[r] = matchMany(l.locals[first:end], l.columnWorths[first:end])
		}
	}
}

func (l *learner) playRows(firstRow, endRow int32) {
	flow := l.flow
	for r := firstRow; r < endRow; r++ {
		inflow := 0.0
		for _, c := range l.inflows[l.firstInflow[r]:l.firstInflow[r+1]] {
			inflow += flow[c]
		}
		for c := l.firstColumn[r]; c < l.firstColumn[r+1]; c++ {
			flow[c] = inflow * l.locals[c].probability
			l.flowSums[c] += l.weight * flow[c]
		}
	}
}

// steady gives every row at least so much regret, as a share of what is at stake
// below it, spread as its strategy is. A row with no regret would leap to any new
// action, however slight its lead, and shake the opponent's play.
func (l *learner) steady(share float64) {
	opposing, start := l.opponent.flow, l.payoffs.start
	for c := range l.utility {
		stake := 0.0
		for k := start[c]; k < start[c+1]; k++ {
			stake += math.Abs(l.payoffs.amount[k]) * opposing[l.payoffs.index[k]]
		}
		l.utility[c] = stake
	}
	for r := len(l.rowWorths) - 1; r >= 0; r-- {
		stake, regret := 0.0, 0.0
		for c := l.firstColumn[r]; c < l.firstColumn[r+1]; c++ {
			stake += l.locals[c].probability * l.columnWorth(c).observed
			regret += l.locals[c].regret
		}
		l.rowWorths[r].observed = stake
		for c := l.firstColumn[r]; c < l.firstColumn[r+1] && regret < share*stake; c++ {
			l.locals[c].regret += l.locals[c].probability * (share*stake - regret)
		}
	}
}
