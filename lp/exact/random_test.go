package exact

import (
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// A builder assembles a Problem from entries in any order.
type builder struct {
	Problem
	columns []map[int]*big.Int
}

func (b *builder) column(cost *big.Int, isFree bool) int {
	b.Cost, b.Free = append(b.Cost, cost), append(b.Free, isFree)
	b.columns = append(b.columns, map[int]*big.Int{})
	return len(b.Cost) - 1
}

func (b *builder) row(rhs *big.Int, inequality bool) int {
	b.RHS, b.Inequality = append(b.RHS, rhs), append(b.Inequality, inequality)
	return len(b.RHS) - 1
}

func (b *builder) problem() *Problem {
	p := b.Problem
	p.Start = []int32{0}
	for _, column := range b.columns {
		for _, i := range slices.Sorted(maps.Keys(column)) {
			p.Index, p.Value = append(p.Index, int32(i)), append(p.Value, column[i])
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	return &p
}

// dense builds a problem of nonnegative columns and inequalities.
func dense(cost, rhs []int64, rows ...[]int64) *Problem {
	var b builder
	for _, c := range cost {
		b.column(big.NewInt(c), false)
	}
	for i, row := range rows {
		b.row(big.NewInt(rhs[i]), true)
		for j, a := range row {
			b.columns[j][i] = big.NewInt(a)
		}
	}
	return b.problem()
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// coefficient returns a small integer, which half the time is raised by up to the given number of digits.
func coefficient(r *rand.Rand, digits int) *big.Int {
	x := big.NewInt(r.Int64N(9) - 4)
	if digits > 0 && r.IntN(2) == 0 {
		power := new(big.Int).Exp(big.NewInt(10), big.NewInt(r.Int64N(int64(digits)+1)), nil)
		x.Mul(x, power).Add(x, big.NewInt(r.Int64N(3)))
	}
	return x
}

// randomProblem returns a small degenerate problem that may be infeasible or unbounded.
func randomProblem(r *rand.Rand, digits int) *Problem {
	var b builder
	rows, cols := r.IntN(9), r.IntN(12)
	for range rows {
		b.row([]*big.Int{nil, coefficient(r, digits)}[r.IntN(2)], r.IntN(3) > 0)
	}
	for j := range cols {
		cost := coefficient(r, digits)
		if r.IntN(4) > 0 {
			cost.Abs(cost)
		}
		b.column(cost, r.IntN(8) == 0)
		for i := range rows {
			if r.IntN(2) == 0 {
				b.columns[j][i] = coefficient(r, digits)
			}
		}
	}
	return b.problem()
}

// randomGame returns the saddle-point problem of two random decision trees, each with the given number of decisions.
func randomGame(r *rand.Rand, decisions, digits int) *Problem {
	var b builder
	flows := []int{b.column(nil, false)}
	b.columns[0][b.row(one, false)] = one
	replies := []int{b.row(nil, true)}
	b.columns[b.column(minusOne, true)][replies[0]] = minusOne
	for range decisions {
		conservation, value := b.row(nil, false), b.column(nil, true)
		b.columns[flows[r.IntN(len(flows))]][conservation] = minusOne
		b.columns[value][replies[r.IntN(len(replies))]] = one
		for range 2 + r.IntN(2) {
			flow, reply := b.column(nil, false), b.row(nil, true)
			b.columns[flow][conservation], b.columns[value][reply] = one, minusOne
			flows, replies = append(flows, flow), append(replies, reply)
		}
	}
	for _, reply := range replies {
		for range 4 {
			b.columns[flows[r.IntN(len(flows))]][reply] = coefficient(r, digits)
		}
	}
	return b.problem()
}

func randomBasis(r *rand.Rand, p *Problem) *Basis {
	rows, cols := len(p.RHS), len(p.Cost)
	var basic []int32
	for _, v := range r.Perm(rows + cols)[:min(rows+cols, max(0, rows-1+r.IntN(3)))] {
		basic = append(basic, int32(v))
	}
	basis := basisOf(basic, rows, cols)
	return &basis
}

func (v Vector) at(i int) *big.Rat { return new(big.Rat).SetFrac(v.Num[i], v.Den) }

func rat(x *big.Int) *big.Rat { return new(big.Rat).SetInt(orZero(x)) }

func addProduct(sum, a, b *big.Rat) { sum.Add(sum, new(big.Rat).Mul(a, b)) }

// provenValue checks by weak duality, in plain rationals, that a solution is optimal, and returns its value.
func provenValue(t testing.TB, p *Problem, s *Solution) *big.Rat {
	t.Helper()
	primal, dual := new(big.Rat), new(big.Rat)
	activity := make([]big.Rat, len(p.RHS))
	for j := range p.Cost {
		x, charged := s.Primal.at(j), new(big.Rat)
		for k := p.Start[j]; k < p.Start[j+1]; k++ {
			addProduct(&activity[p.Index[k]], rat(p.Value[k]), x)
			addProduct(charged, rat(p.Value[k]), s.Dual.at(int(p.Index[k])))
		}
		addProduct(primal, rat(p.Cost[j]), x)
		if order := rat(p.Cost[j]).Cmp(charged); order < 0 || p.Free[j] && order != 0 || !p.Free[j] && x.Sign() < 0 {
			t.Fatalf("column %d has value %v, cost %v and charge %v", j, x, p.Cost[j], charged)
		}
	}
	for i, b := range p.RHS {
		y := s.Dual.at(i)
		addProduct(dual, rat(b), y)
		if order := activity[i].Cmp(rat(b)); order < 0 || !p.Inequality[i] && order != 0 || p.Inequality[i] && y.Sign() < 0 {
			t.Fatalf("row %d has activity %v, right side %v and dual %v", i, &activity[i], b, y)
		}
	}
	if primal.Cmp(dual) != 0 {
		t.Fatalf("the primal value %v is not the dual value %v", primal, dual)
	}
	return primal
}
