package seqform

import "math/big"

// Vector is an exact vector with one positive denominator, which spares its
// users a greatest common divisor for every operation.
type Vector struct {
	Num []big.Int
	Den *big.Int
}

// NewVector puts numbers over their least common denominator. Nil counts as 0.
func NewVector(values []*big.Rat) Vector {
	v := Vector{Num: make([]big.Int, len(values)), Den: big.NewInt(1)}
	var scratch big.Int
	for _, value := range values {
		if value == nil || scratch.Rem(v.Den, value.Denom()).Sign() == 0 {
			continue
		}
		scratch.GCD(nil, nil, &scratch, value.Denom())
		v.Den.Mul(v.Den, scratch.Quo(value.Denom(), &scratch))
	}
	for i, value := range values {
		if value != nil {
			v.Num[i].Mul(value.Num(), scratch.Quo(v.Den, value.Denom()))
		}
	}
	return v
}
