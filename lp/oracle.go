package lp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tmecor/game"
	"tmecor/internal/oracle"
	"tmecor/lp/exact"
	"tmecor/lp/highs"
	"tmecor/seqform"
	"tmecor/tbdag"
	"tmecor/verify"
)

// wholeBesideOracle is the most edges with which a DAG that faces an oracle
// enters the program whole; a larger one grows from a best response.
const wholeBesideOracle = 20_000

var centreSteps = tune("STEPS", 6)
var centreRatio = tunef("RATIO", 0.5)

// oracleSpace is a team with no DAG, whose pure plans are generated one by one.
type oracleSpace struct {
	form   *seqform.Form
	side   game.Side
	oracle *oracle.Oracle
	plans  [][]seqform.Sequence
	// centre holds the utilities against the best opposing strategy seen so far.
	centre []float64
}

func (s *oracleSpace) restricted() (*tbdag.DAG, []tbdag.Edge) {
	return tbdag.FromPlans(s.form.Trees[s.side], s.plans), nil
}

// add reports whether the plan is new.
func (s *oracleSpace) add(plan oracle.Plan) bool {
	known := slices.ContainsFunc(s.plans, func(p []seqform.Sequence) bool { return slices.Equal(p, plan) })
	if !known {
		s.plans = append(s.plans, plan)
	}
	return !known
}

// improve leaves the thorough search to limit, which must make it anyway.
func (s *oracleSpace) improve(ctx context.Context, utility []float64, threshold float64) (best float64, added bool, err error) {
	plans, err := s.oracle.Improve(ctx, utility, threshold, false)
	if len(plans) == 0 || err != nil {
		return threshold, false, err
	}
	best = plans[0].Utility(utility)
	if !s.oracle.MIPOnly {
		central, err := s.improveNearCentre(ctx, utility, best)
		if err != nil {
			return best, false, err
		}
		plans = append(plans, central...)
	}
	for _, plan := range plans {
		added = plan.Utility(utility) > threshold && s.add(plan) || added
	}
	return best, added, nil
}

// improveNearCentre returns responses to strategies between the opponent's latest
// and the centre, and moves the centre to the best of those. The latest swings
// wildly from round to round, so these responses are of more lasting use.
func (s *oracleSpace) improveNearCentre(ctx context.Context, utility []float64, best float64) (all []oracle.Plan, err error) {
	previous := s.centre
	if s.centre = utility; previous == nil {
		return nil, nil
	}
	for step := range centreSteps {
		share := math.Pow(centreRatio, float64(step+1))
		if step == centreSteps-1 {
			share = 0
		}
		mixed := floats.ScaleTo(make([]float64, len(utility)), share, utility)
		floats.AddScaled(mixed, 1-share, previous)
		plans, err := s.oracle.Improve(ctx, mixed, math.Inf(-1), false)
		if err != nil {
			return nil, err
		}
		if gain := plans[0].Utility(mixed); gain < best {
			best, s.centre = gain, mixed
		}
		all = append(all, plans...)
	}
	logf("  centre %.9f", best*s.form.Unit())
	return all, nil
}

func (s *oracleSpace) limit(ctx context.Context, utility seqform.Vector, payoff *big.Rat) (*big.Rat, *verify.Proof, error) {
	gain := new(big.Rat).Set(payoff)
	if s.side == game.Min {
		gain.Neg(gain)
	}
	proof, better, err := s.oracle.Prove(ctx, utility.Num, new(big.Int).Mul(utility.Den, s.form.Denominator), gain)
	if err != nil {
		return nil, nil, err
	}
	if proof == nil {
		s.add(better)
		return nil, nil, nil
	}
	return payoff, proof, nil
}

// startOracles gives each team a first strategy, and generates columns until the
// value is proved.
func (s *solver) startOracles(ctx context.Context, withDAG [2]*dagSpace) error {
	m := &master{solver: s}
	defer m.closeSession()
	for side, space := range withDAG {
		tree := s.form.Trees[side]
		if space == nil {
			m.team = &oracleSpace{form: s.form, side: game.Side(side), oracle: oracle.New(tree, s.HiGHS)}
			m.team.oracle.MIPOnly = s.MIPOnly
			s.spaces[side] = m.team
		} else if space.dag.NumEdges() > wholeBesideOracle {
			space.support = tbdag.NewSupport(space.dag)
		}
		everything := slices.Repeat([]float64{1}, s.form.Trees[1-side].NumSequences())
		if _, _, err := s.spaces[side].improve(ctx, s.utilities(game.Side(side), everything), math.Inf(-1)); err != nil {
			return err
		}
		if space == nil {
			m.team.centre = nil // Those weights were no strategy.
		}
	}
	for !s.proved() {
		if err := m.generate(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (s *solver) utilities(side game.Side, opposing []float64) []float64 {
	utility := make([]float64, s.form.Trees[side].NumSequences())
	s.form.Payoffs[side].Utilities(utility, opposing, 0, seqform.Sequence(len(utility)))
	return utility
}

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
	logf("lp plans %d rows %d nz %d", len(m.columns), len(m.saddle.Problem.RHS), len(m.saddle.Problem.Index))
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
	if added, err := m.respond(ctx, approximate(solution.Primal), approximate(solution.Dual)); added || err != nil {
		return err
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
	m.session.SetOptions(highs.Options{"solver": "simplex", "simplex_strategy": tune("STRAT", 4)})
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
	model := highs.Model{
		Cost: image.Cost, ColLower: image.ColLower, ColUpper: image.ColUpper,
		RowLower: image.RowLower, RowUpper: image.RowUpper,
		Start: image.Start, Index: image.Index, Value: image.Value,
	}
	m.loaded += len(p.Cost)
	if m.session != nil {
		return m.session.AddColumns(&model)
	}
	m.session, err = m.HiGHS.Open(&model, coldOptions(image))
	return err
}

// respond lets each side respond to the other's floating-point strategy.
func (m *master) respond(ctx context.Context, primal, dual []float64) (added bool, err error) {
	logf("solved")
	m.report(StagePricing, m.size(), m.gap)
	side, rows := m.team.side, m.saddle.Polytopes[game.Min]
	var weights [2][]float64
	var drafts [2]draft
	weights[side] = make([]float64, m.form.Trees[side].NumSequences())
	var played [][]seqform.Sequence
	for i, c := range m.columns {
		if weight := min(primal[c], 1); weight > 0 {
			played, drafts[side].flows = append(played, m.team.plans[i]), append(drafts[side].flows, weight)
			for _, sequence := range m.team.plans[i] {
				weights[side][sequence] += weight
			}
		}
	}
	if len(played) == 0 {
		return false, nil
	}
	drafts[side].dag = tbdag.FromPlans(m.form.Trees[side], played)
	drafts[side].flows = append(drafts[side].flows, make([]float64, drafts[side].dag.NumEdges()-len(played))...)
	weights[1-side] = gather(dual, rows.Sequence)
	drafts[1-side] = draft{dag: m.saddle.dags[game.Min], flows: gather(dual, rows.Action)}

	m.gap = 0
	for responder, own := range weights {
		utility := m.utilities(game.Side(responder), weights[1-responder])
		best, grew, err := m.spaces[responder].improve(ctx, utility, floats.Dot(own, utility)+improvementTolerance)
		if err != nil {
			return false, err
		}
		logf("   side %d cur %.9f best %.9f", responder, floats.Dot(own, utility)*m.form.Unit(), best*m.form.Unit())
		added, m.gap = added || grew, m.gap+best
		if kept := &m.drafts[1-responder]; *kept == nil || -best > (*kept).utility {
			*kept = &draft{drafts[1-responder].dag, drafts[1-responder].flows, -best}
		}
	}
	return added, nil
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
