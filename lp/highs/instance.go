package highs

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// An instance is one HiGHS object. Only the thread that made it may call its methods.
type instance struct {
	c    *capi
	h    uintptr
	pace *pace

	// The bounds are mirrored because a basis must name the bound of each nonbasic variable.
	colLower, colUpper, rowLower, rowUpper []float64
}

func (in *instance) setUp() error {
	paces.Store(in.h, in.pace)
	return errors.Join(
		check(in.c.setBool(in.h, "output_flag", 0), "silence its log"),
		check(in.c.setInt(in.h, "threads", 1), "keep to one thread"),
		check(in.c.setCallback(in.h, interruptCallback(), in.h), "take a callback"),
		check(in.c.startCallback(in.h, simplexInterrupt), "make simplex interruptible"),
		check(in.c.startCallback(in.h, ipmInterrupt), "make interior point interruptible"),
		check(in.c.startCallback(in.h, mipInterrupt), "make branch and bound interruptible"),
	)
}

func (in *instance) destroy() {
	paces.Delete(in.h)
	in.c.destroy(in.h)
}

func (in *instance) setOptions(options Options) error {
	for name, value := range options {
		if name == "threads" || name == "output_flag" {
			return fmt.Errorf("highs: the option %s cannot be changed", name)
		}
		if in.setOption(name, value) == callFailed {
			return fmt.Errorf("highs: HiGHS does not accept the option %s = %v (%[2]T)", name, value)
		}
	}
	return nil
}

func (in *instance) setOption(name string, value any) int32 {
	switch value := value.(type) {
	case bool:
		return in.c.setBool(in.h, name, cBool(value))
	case int:
		if value == int(int32(value)) && in.c.setInt(in.h, name, int32(value)) != callFailed {
			return 0
		}
		return in.c.setDouble(in.h, name, float64(value))
	case float64:
		return in.c.setDouble(in.h, name, value)
	case string:
		return in.c.setString(in.h, name, value)
	default:
		return callFailed
	}
}

func cBool(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

func (in *instance) load(m *Model) error {
	in.colLower, in.colUpper, in.rowLower, in.rowUpper = m.ColLower, m.ColUpper, m.RowLower, m.RowUpper
	code := in.c.passLP(in.h, int32(len(m.Cost)), int32(len(m.RowLower)), int32(len(m.Index)), columnWise, minimise, 0,
		m.Cost, m.ColLower, m.ColUpper, m.RowLower, m.RowUpper, m.Start, m.Index, m.Value)
	if err := check(code, "load the model"); err != nil {
		return err
	}
	return in.markIntegers(0, m.Integer)
}

func (in *instance) addColumns(m *Model) error {
	first := len(in.colLower)
	in.colLower, in.colUpper = append(in.colLower, m.ColLower...), append(in.colUpper, m.ColUpper...)
	code := in.c.addCols(in.h, int32(len(m.Cost)), m.Cost, m.ColLower, m.ColUpper, int32(len(m.Index)), m.Start, m.Index, m.Value)
	if err := check(code, "add columns"); err != nil {
		return err
	}
	return in.markIntegers(first, m.Integer)
}

func (in *instance) markIntegers(first int, integer []bool) error {
	if !slices.Contains(integer, true) {
		return nil
	}
	marks := make([]int32, len(integer))
	for j, whole := range integer {
		marks[j] = cBool(whole)
	}
	return check(in.c.setIntegers(in.h, int32(first), int32(first+len(marks)-1), marks), "mark integer columns")
}

func (in *instance) setBounds(col int, lower, upper float64) error {
	in.colLower[col], in.colUpper[col] = lower, upper
	return check(in.c.setBounds(in.h, int32(col), lower, upper), "change a column's bounds")
}

func (in *instance) setCosts(costs []float64) error {
	if len(costs) == 0 {
		return nil
	}
	return check(in.c.setCosts(in.h, 0, int32(len(costs)-1), costs), "change the costs")
}

func (in *instance) setBasis(cols, rows []bool) error {
	colCodes, rowCodes := basisCodes(cols, in.colLower, in.colUpper), basisCodes(rows, in.rowLower, in.rowUpper)
	return check(in.c.setBasis(in.h, colCodes, rowCodes), "take the basis")
}

func basisCodes(isBasic []bool, lower, upper []float64) []int32 {
	codes := make([]int32, len(isBasic))
	for i := range codes {
		switch {
		case isBasic[i]:
			codes[i] = basic
		case !math.IsInf(lower[i], 0):
			codes[i] = atLower
		case !math.IsInf(upper[i], 0):
			codes[i] = atUpper
		default:
			codes[i] = atZero
		}
	}
	return codes
}

func (in *instance) run(changes []change) (*Result, error) {
	for _, apply := range changes {
		if err := apply(in); err != nil {
			return nil, err
		}
	}
	if in.pace.isStopped() {
		return nil, errClosed
	}
	if len(in.colLower) == 0 {
		return in.resultWithoutColumns(), nil
	}
	in.c.zeroClocks(in.h) // time_limit would otherwise count all runs together
	code := in.c.run(in.h)
	modelStatus := in.c.modelStatus(in.h)
	status, ended := statuses[modelStatus]
	if code == callFailed || !ended {
		return nil, fmt.Errorf("highs: HiGHS failed with model status %d", modelStatus)
	}
	result := &Result{Status: status, Objective: in.c.objective(in.h), Iterations: max(in.info("simplex_iteration_count"), 0)}
	in.readSolution(result)
	in.readBasis(result)
	return result, nil
}

// statuses translates the model statuses that are not failures.
var statuses = map[int32]Status{
	7: Optimal, 8: Infeasible, 9: UnboundedOrInfeasible, 10: Unbounded, 15: Unknown,
	11: LimitReached, 12: LimitReached, 13: LimitReached, 14: LimitReached, 16: LimitReached,
}

// resultWithoutColumns answers for HiGHS, which calls such a model empty and solves nothing.
func (in *instance) resultWithoutColumns() *Result {
	rows := len(in.rowLower)
	for i := range rows {
		if in.rowLower[i] > 0 || in.rowUpper[i] < 0 {
			return &Result{Status: Infeasible}
		}
	}
	return &Result{
		Status: Optimal, Primal: []float64{}, Dual: make([]float64, rows),
		BasicCols: []bool{}, BasicRows: slices.Repeat([]bool{true}, rows),
	}
}

// info returns an integer item of the last run's information, or 0 if it is absent.
func (in *instance) info(name string) int {
	var value int32
	if in.c.intInfo(in.h, name, &value) == callFailed {
		return 0
	}
	return int(value)
}

func (in *instance) has(name string) bool { return in.info(name) != 0 }

func (in *instance) readSolution(result *Result) {
	if in.has("primal_solution_status") {
		result.Primal = make([]float64, len(in.colLower))
	}
	if in.has("dual_solution_status") {
		result.Dual = make([]float64, len(in.rowLower))
	}
	in.c.solution(in.h, result.Primal, nil, nil, result.Dual)
}

func (in *instance) readBasis(result *Result) {
	if !in.has("basis_validity") {
		return
	}
	cols, rows := make([]int32, len(in.colLower)), make([]int32, len(in.rowLower))
	in.c.basis(in.h, cols, rows)
	result.BasicCols, result.BasicRows = basicMarks(cols), basicMarks(rows)
}

func basicMarks(codes []int32) []bool {
	marks := make([]bool, len(codes))
	for i, code := range codes {
		marks[i] = code == basic
	}
	return marks
}
