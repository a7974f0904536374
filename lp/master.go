package lp

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tmecor/game"
	"tmecor/lp/exact"
	"tmecor/lp/highs"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// master is the saddle-point program with one oracle's team in Max's place, and
// a single column for each of its plans. While the opponent's part stays the
// same, new plans are appended and each solve starts from the last basis.
type master struct {
	*solver
	team   *oracleSpace
	saddle *Saddle
	// columns holds the column of each plan that is in the program.
	columns []int
	basis   *exact.Basis
	session *highs.Session
	// loaded counts the columns that the session has.
	loaded int
}

// generate solves the program, and either grows it or proves the value.
func (m *master) generate(ctx context.Context) error {
	m.update()
	m.report(StageLP, m.size(), m.gap)
	result := m.runSession(ctx)
	if result != nil {
		if added, err := m.respond(ctx, result.Primal, result.Dual); added || err != nil {
			return err
		}
		m.report(StageProof, m.size(), m.gap)
	}
	solution, err := exact.Solve(ctx, &m.saddle.Problem, m.basis, guide(m.HiGHS))
	if err != nil {
		return err
	}
	m.basis = &solution.Basis
	if result == nil {
		values := inImage(solution, &m.saddle.Problem)
		if added, err := m.respond(ctx, values[game.Max], values[game.Min]); added || err != nil {
			return err
		}
	}
	if m.size() == m.lastExact {
		return errors.New("internal error: an exact best response added nothing to the program")
	}
	m.lastExact = m.size()
	m.report(StageProof, m.size(), m.gap)
	return m.proveSolution(ctx, solution)
}

func (m *master) size() int { return len(m.columns) + m.saddle.dags[game.Min].NumEdges() }

// update brings the program up to date with both teams' strategies.
func (m *master) update() {
	side := m.team.side
	opposing, _ := m.spaces[side.Opponent()].restricted()
	if m.saddle == nil || opposing.NumEdges() != m.saddle.dags[game.Min].NumEdges() {
		form := *m.form
		form.Trees = [2]*seqform.Tree{form.Trees[side], form.Trees[side.Opponent()]}
		form.Payoffs = [2]*seqform.Matrix{form.Payoffs[side], form.Payoffs[side.Opponent()]}
		m.saddle = NewSaddle(&form, [2]*tbdag.DAG{tbdag.FromPlans(form.Trees[game.Max], m.team.plans[:1]), opposing})
		m.columns, m.basis = []int{0}, nil
		m.closeSession()
	}
	// A lone plan has the first column, which the last row sets to 1. The others share that row.
	p, rows := &m.saddle.Problem, m.saddle.Polytopes[game.Min]
	sums := payoffSums{payoffs: m.form.Payoffs[side], columnOf: rows.Sequence, sums: make([]*big.Int, len(rows.Implied))}
	for _, plan := range m.team.plans[len(m.columns):] {
		m.columns = append(m.columns, len(p.Cost))
		sums.emit(plan, m.saddle.addEntry)
		m.saddle.addEntry(len(p.RHS)-1, plusOne)
		m.saddle.closeColumn(false, 0)
		p.Cost = append(p.Cost, nil)
		if m.basis != nil {
			m.basis.Cols = append(m.basis.Cols, false)
		}
	}
}

func (m *master) closeSession() {
	if m.session != nil {
		m.session.Close()
		m.session = nil
	}
}

// runSession returns nil if HiGHS is absent or fails; the exact layer then takes over.
func (m *master) runSession(ctx context.Context) *highs.Result {
	if m.HiGHS == nil {
		return nil
	}
	var result *highs.Result
	err := m.loadColumns()
	if err == nil {
		result, err = m.session.Run(ctx)
	}
	if err != nil || result.Primal == nil || result.Dual == nil || result.BasicCols == nil {
		m.closeSession()
		return nil
	}
	m.basis = &exact.Basis{Cols: result.BasicCols, Rows: result.BasicRows}
	m.session.SetOptions(highs.Options{"solver": "simplex", "simplex_strategy": primalSimplex})
	return result
}

// loadColumns gives HiGHS the columns that it lacks.
func (m *master) loadColumns() error {
	if m.session == nil {
		m.loaded = 0
	}
	p := m.saddle.Problem
	first := p.Start[m.loaded]
	p.Start = slices.Clone(p.Start[m.loaded:])
	for i := range p.Start {
		p.Start[i] -= first
	}
	p.Index, p.Value = p.Index[first:], p.Value[first:]
	p.Cost, p.Free, p.ColShift = p.Cost[m.loaded:], p.Free[m.loaded:], p.ColShift[m.loaded:]
	image, err := p.Image()
	if err != nil {
		return err
	}
	model := modelOf(image)
	m.loaded += len(p.Cost)
	if m.session != nil {
		return m.session.AddColumns(model)
	}
	m.session, err = m.HiGHS.Open(model, coldOptions(image))
	return err
}

// respond lets each side respond to the other's floating-point strategy.
func (m *master) respond(ctx context.Context, primal, dual []float64) (added bool, err error) {
	m.report(StagePricing, m.size(), m.gap)
	side, rows := m.team.side, m.saddle.Polytopes[game.Min]
	var weights [2][]float64
	var drafts [2]*draft
	if weights[side], drafts[side] = m.mixture(primal); drafts[side] == nil {
		return false, nil
	}
	weights[1-side] = gather(dual, rows.Sequence)
	drafts[1-side] = &draft{dag: m.saddle.dags[game.Min], flows: gather(dual, rows.Action)}

	m.gap = 0
	for responder, own := range weights {
		opponent := 1 - responder
		utility := m.form.Utilities(game.Side(responder), weights[opponent])
		best, grew, err := m.spaces[responder].improve(ctx, utility, floats.Dot(own, utility)+improvementTolerance)
		if err != nil {
			return false, err
		}
		added, m.gap = added || grew, m.gap+best
		drafts[opponent].utility = -best
		m.keepDraft(game.Side(opponent), *drafts[opponent])
	}
	return added, nil
}

// mixture returns the team's strategy in a solution, as weights on its sequences
// and as a draft. The draft is nil if no plan has any weight.
func (m *master) mixture(primal []float64) ([]float64, *draft) {
	tree := m.form.Trees[m.team.side]
	weights := make([]float64, tree.NumSequences())
	var played [][]seqform.Sequence
	var flows []float64
	for i, c := range m.columns {
		if weight := min(primal[c], 1); weight > 0 {
			played, flows = append(played, m.team.plans[i]), append(flows, weight)
			for _, sequence := range m.team.plans[i] {
				weights[sequence] += weight
			}
		}
	}
	if len(played) == 0 {
		return nil, nil
	}
	dag := tbdag.FromPlans(tree, played)
	return weights, &draft{dag: dag, flows: append(flows, make([]float64, dag.NumEdges()-len(flows))...)}
}

// proveSolution lets each side respond exactly to the other's exact strategy.
func (m *master) proveSolution(ctx context.Context, solution *exact.Solution) error {
	side, rows := m.team.side, m.saddle.Polytopes[game.Min]
	own, ownErr := tbdag.NewFlow(tbdag.FromPlans(m.form.Trees[side], m.team.plans[:len(m.columns)]), solution.Primal.Den,
		func(e tbdag.Edge) *big.Int { return solution.Primal.Num[m.columns[e]] })
	opposing, opposingErr := tbdag.NewFlow(m.saddle.dags[game.Min], solution.Dual.Den,
		func(e tbdag.Edge) *big.Int { return solution.Dual.Num[rows.Action[e]] })
	if err := errors.Join(ownErr, opposingErr); err != nil {
		return fmt.Errorf("internal error: the exact optimum is no strategy: %w", err)
	}
	// The column after the first plan's holds the opponent's gain.
	payoff := m.form.Value(side.Opponent(), solution.Primal.Num[1], solution.Primal.Den)
	if err := m.challenge(ctx, side, own, payoff); err != nil {
		return err
	}
	return m.challenge(ctx, side.Opponent(), opposing, payoff)
}
