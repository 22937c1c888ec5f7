package fingerprint

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func toBig(a Residue) *big.Int {
	n := new(big.Int).SetUint64(a.hi)
	return n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(a.lo))
}

func TestArithmeticAgainstBigInt(t *testing.T) {
	const ones = ^uint64(0)
	modulus := toBig(Residue{low63, ones})
	values := []Residue{{}, {0, 1}, {0, 2}, {0, ones}, {1, 0}, {1 << 62, 0}, {low63, 0}, {low63, ones - 1}, {low63 - 1, ones}}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		values = append(values, Residue{rng.Uint64() >> 1, rng.Uint64()})
	}
	check := func(what string, got Residue, want *big.Int) {
		if want.Mod(want, modulus); toBig(got).Cmp(want) != 0 {
			t.Fatalf("%s: got %v, want %v", what, toBig(got), want)
		}
	}
	for _, a := range values {
		if a != (Residue{}) {
			check("inverse", a.inverse(), new(big.Int).ModInverse(toBig(a), modulus))
		}
		for _, b := range values {
			check("Sub", a.Sub(b), new(big.Int).Sub(toBig(a), toBig(b)))
			for _, c := range values {
				product := new(big.Int).Mul(toBig(a), toBig(b))
				check("mulAdd", a.mulAdd(b, c), product.Add(product, toBig(c)))
			}
		}
	}
}

func TestInversesUndoAppend(t *testing.T) {
	base := RandomBase()
	prints := []Print{Empty(), Byte(0, base), Byte('a', base).Append(Byte(255, base))}
	for i, inverse := range Inverses(prints) {
		if got := prints[2].Append(prints[i]).Append(inverse); got != prints[2] {
			t.Errorf("print %d: got %v, want %v", i, got, prints[2])
		}
	}
}
