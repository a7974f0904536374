package memory

import "testing"

func TestParse(t *testing.T) {
	for text, want := range map[string]int64{"512M": 512 << 20, "2gb": 2 << 30, "1.5 GiB": 3 << 29, "4194304": 4 << 20} {
		if got, err := Parse(text); got != want || err != nil {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "G", "-1G", "2", "NaN", "inf", "1e30T", "2MK"} {
		if got, err := Parse(text); err == nil {
			t.Errorf("%q was read as %d", text, got)
		}
	}
}
