package exact

import (
	"context"
	"math/big"
	"slices"
)

// finePivotsPerVariable ends a run that rounding has sent in circles. From scratch, sound runs need under one.
const finePivotsPerVariable = 2

// A parametric runs the self-dual simplex method (Dantzig, "Linear Programming and Extensions", 1963,
// section 11-3) in fine numbers. It adds μ times a random perturbation that makes the first basis
// optimal, and pivots so that it stays so while μ falls to 0. That needs no first phase and no scaling.
type parametric[M mantissa] struct {
	*program
	byCol, byRow sparse[fine[M]]
	cost, rhs    []fine[M]
	one          fine[M]

	lu      fineLU[M]
	isBasic []bool
	// levels holds the basic variables' values and the others' reduced costs, and slopes their perturbations.
	levels, slopes []fine[M]
	// falls holds how fast each basic variable falls as the entering one rises, and each other's reduced
	// cost as the leaving one's rises.
	falls         []fine[M]
	column, duals []fine[M]
	pivots        int
	// persists says that it goes on when rounding shows, since no longer numbers will follow.
	persists bool
}

// A precision is the method with one length of mantissa.
type precision struct {
	bits     int
	optimise func(ctx context.Context, lp *program, basic []int32, persists bool) ([]int32, error)
}

// precisionsFor lists those worth trying, shortest first, on entries that span so many bits.
// A sum can cancel that many, and so can the next.
func precisionsFor(span int) []precision {
	all := []precision{
		{4 * 64, optimiseFinely[[4]uint64]}, {6 * 64, optimiseFinely[[6]uint64]},
		{12 * 64, optimiseFinely[[12]uint64]}, {48 * 64, optimiseFinely[[48]uint64]},
	}
	for len(all) > 1 && all[0].bits < 2*span {
		all = all[1:]
	}
	return all
}

// optimiseFinely returns a basis that looks optimal, or the last one if it cannot go on.
func optimiseFinely[M mantissa](ctx context.Context, lp *program, basic []int32, persists bool) ([]int32, error) {
	p := newParametric[M](lp)
	p.persists = persists
	err := p.refactor(ctx, basic)
	for v, k := range lp.kinds {
		if misplaced := k == free && !p.isBasic[v] || k == fixed && p.isBasic[v]; misplaced && err == nil {
			p.exchange(int32(v), nil)
			err = p.maintain(ctx)
		}
	}
	p.perturb()
	for err == nil && p.pivots < finePivotsPerVariable*len(lp.kinds) {
		worst, minusMu := p.worst()
		if worst == none || !p.exchange(worst, &minusMu) {
			break
		}
		err = p.maintain(ctx)
	}
	return p.lu.basic, err
}

// maintain comes after each pivot.
func (p *parametric[M]) maintain(ctx context.Context) error {
	if p.lu.worn() {
		return p.refactor(ctx, p.lu.basic)
	}
	return ctx.Err()
}

func newParametric[M mantissa](lp *program) *parametric[M] {
	variables := len(lp.kinds)
	p := &parametric[M]{
		program: lp, one: newFine[M](one), isBasic: make([]bool, variables),
		levels: make([]fine[M], variables), slopes: make([]fine[M], variables), falls: make([]fine[M], variables),
		column: make([]fine[M], lp.rows), duals: make([]fine[M], lp.rows),
	}
	known := map[*big.Int]fine[M]{}
	convert := func(values []*big.Int) []fine[M] {
		converted := make([]fine[M], len(values))
		for k, value := range values {
			x, ok := known[value]
			if !ok {
				x = newFine[M](value)
				known[value] = x
			}
			converted[k] = x
		}
		return converted
	}
	p.byCol = sparse[fine[M]]{lp.matrix.start, lp.matrix.index, convert(lp.matrix.value)}
	p.byRow, p.cost, p.rhs = p.byCol.transpose(lp.rows), convert(lp.cost), convert(lp.rhs)
	return p
}

// refactor factorises a basis, and works its levels out afresh.
func (p *parametric[M]) refactor(ctx context.Context, basic []int32) error {
	if err := p.lu.factorise(ctx, &p.byCol, basic, p.rows); err != nil {
		return err
	}
	clear(p.isBasic)
	for slot, v := range p.lu.basic {
		p.isBasic[v], p.duals[slot], p.column[slot] = true, p.cost[v], p.rhs[p.lu.row[slot]]
	}
	copy(p.levels, p.cost)
	p.price(p.levels)
	p.lu.solve(p.column)
	for slot, v := range p.lu.basic {
		p.levels[v] = p.column[slot]
	}
	return nil
}

// price solves for the duals, and subtracts their products with the nonbasic columns.
func (p *parametric[M]) price(from []fine[M]) {
	p.lu.solveTransposed(p.duals)
	for slot, row := range p.lu.row {
		if p.duals[slot].isZero() {
			continue
		}
		index, value := p.byRow.line(int(row))
		for k, v := range index {
			if !p.isBasic[v] {
				from[v].subtractProduct(&value[k], &p.duals[slot])
			}
		}
	}
}

// perturb draws the slopes: each a little larger than its level, or than the least level where that
// is 0. Slopes all of one size would undo what the basis has right at smaller scales.
func (p *parametric[M]) perturb() {
	unit := func(v int) int32 {
		if p.isBasic[v] {
			return int32(p.varShift[v])
		}
		return int32(-p.varShift[v] - p.costShift)
	}
	least := int32(0)
	for v := range p.levels {
		if !p.levels[v].isZero() {
			least = min(least, p.levels[v].exponent-unit(v))
		}
	}
	for v := range p.slopes {
		random := scramble(uint64(p.pivots)<<32 | uint64(v))
		slope := fine[M]{residue: random>>4 | 1, exponent: least + unit(v)}
		if !p.levels[v].isZero() {
			slope.exponent = p.levels[v].exponent + 1
		}
		slope.words[len(slope.words)-1] = random | 1<<63
		p.slopes[v] = slope
	}
}

// worst returns the variable whose perturbed level is the first to reach 0 as μ falls, and minus that μ.
func (p *parametric[M]) worst() (worst int32, minusMu fine[M]) {
	worst = none
	for v := range p.levels {
		if !p.levels[v].negative || p.kinds[v] != boundedBelow {
			continue
		}
		if !p.slopes[v].isPositive() {
			// Rounding has spoilt the perturbation. Any other will do, but it tends to happen again.
			if !p.persists {
				return none, minusMu
			}
			p.perturb()
			return p.worst()
		}
		if worst == none || ratioIsSmaller(&p.levels[worst], &p.slopes[worst], &p.levels[v], &p.slopes[v]) {
			worst = int32(v)
		}
	}
	if worst != none {
		inverse := p.slopes[worst].inverse()
		minusMu.setProduct(&inverse, &p.levels[worst])
	}
	return worst, minusMu
}

// exchange moves a variable into the basis or out of it, and reports whether any can take its place.
// With no μ, it is a free variable that must enter or a fixed one that must leave.
func (p *parametric[M]) exchange(v int32, minusMu *fine[M]) bool {
	clear(p.falls)
	p.setFalls(v)
	other := p.blocker(minusMu)
	if other == none {
		return false
	}
	p.setFalls(other)
	entering, leaving := v, other
	if p.isBasic[v] {
		entering, leaving = other, v
	}
	slot := int32(slices.Index(p.lu.basic, leaving))
	// A residue that is 0 only by chance can make the row and the column disagree.
	if p.column[slot].isZero() {
		return false
	}
	p.pivot(slot, entering)
	return true
}

// pivot gives a slot to a variable, once both have set their falls.
func (p *parametric[M]) pivot(slot, entering int32) {
	leaving := p.lu.basic[slot]
	p.lu.exchange(slot, entering, p.column)
	inverse := &p.lu.inverses[len(p.lu.inverses)-1]
	for _, values := range [...][]fine[M]{p.levels, p.slopes} {
		var primalStep, dualStep fine[M]
		primalStep.setProduct(inverse, &values[leaving])
		dualStep.setProduct(inverse, &values[entering])
		dualStep.negate()
		for v := range p.falls {
			switch fall := &p.falls[v]; {
			case fall.isZero():
			case p.isBasic[v]:
				values[v].subtractProduct(fall, &primalStep)
			default:
				values[v].subtractProduct(fall, &dualStep)
			}
		}
		values[entering], values[leaving] = primalStep, dualStep
	}
	p.isBasic[entering], p.isBasic[leaving] = true, false
	p.pivots++
}

// setFalls sets the falls of the variables that v could be exchanged for.
func (p *parametric[M]) setFalls(v int32) {
	if p.isBasic[v] {
		clear(p.duals)
		p.duals[slices.Index(p.lu.basic, v)] = p.one
		p.price(p.falls)
		return
	}
	clear(p.column)
	index, value := p.byCol.line(int(v))
	for k, i := range index {
		p.column[p.lu.slotOfRow[i]] = value[k]
	}
	p.lu.solve(p.column)
	for slot, basic := range p.lu.basic {
		p.falls[basic] = p.column[slot]
	}
}

// blocker returns the variable whose perturbed level falls to 0 first, or none. With no μ, it returns
// the one whose level is the least change from 0, in either direction.
func (p *parametric[M]) blocker(minusMu *fine[M]) int32 {
	first := int32(none)
	var least fine[M]
	for other := range p.falls {
		fall := &p.falls[other]
		if fall.isZero() || p.kinds[other] == free && p.isBasic[other] || p.kinds[other] == fixed && !p.isBasic[other] {
			continue
		}
		level := p.levels[other]
		if minusMu != nil {
			if fall.negative {
				continue
			}
			level.subtractProduct(minusMu, &p.slopes[other])
			if !level.isPositive() {
				return int32(other)
			}
		} else if level.isZero() || p.kinds[other] != boundedBelow {
			return int32(other)
		}
		if first == none || ratioIsSmaller(&level, fall, &least, &p.falls[first]) {
			first, least = int32(other), level
		}
	}
	return first
}
