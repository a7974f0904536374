package cfr

import "math"

// Algorithm is a local regret minimiser, with the averaging that suits it.
type Algorithm int

// The algorithms.
const (
	// PredictivePlus is predictive regret matching+ with quadratic averaging. It
	// predicts that the last utilities will recur.
	PredictivePlus Algorithm = iota
	// RegretMatching is plain regret matching with uniform averaging.
	RegretMatching
	// RegretMatchingPlus floors regrets at zero, with linear averaging.
	RegretMatchingPlus
	// Discounted scales positive regrets by t^1.5/(t^1.5+1) and negative ones by
	// 1/2 after iteration t, with quadratic averaging.
	Discounted
	// MultiplicativeWeights plays the softmax of the regrets, with uniform
	// averaging. Its rate is sqrt(ln(actions)/t), over the largest regret that the
	// decision has seen in one iteration.
	MultiplicativeWeights
)

// weight returns the weight of iterate t, from 1, in the average.
func (a Algorithm) weight(t float64) float64 {
	switch a {
	case PredictivePlus, Discounted:
		return t * t
	case RegretMatchingPlus:
		return t
	default:
		return 1
	}
}

// discounts returns what positive and negative regrets are multiplied by after
// iteration t.
func (a Algorithm) discounts(t float64) (positive, negative float64) {
	switch a {
	case RegretMatchingPlus:
		return 1, 0
	case Discounted:
		power := t * math.Sqrt(t)
		return power / (power + 1), 0.5
	default:
		return 1, 1
	}
}
