// Package memory knows how much memory the machine has, and reads and writes sizes.
package memory

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// assumedTotal stands in where the system does not say.
const assumedTotal = 8 << 30

// DefaultLimit returns three quarters of the memory that this process may use.
func DefaultLimit() int64 {
	bytes := total()
	if bytes <= 0 {
		bytes = assumedTotal
	}
	return bytes / 4 * 3
}

// Format writes a size for people.
func Format(bytes int64) string {
	if bytes < 1<<30 {
		return fmt.Sprintf("%.0f MiB", math.Ceil(float64(bytes)/(1<<20)))
	}
	return fmt.Sprintf("%.1f GiB", float64(bytes)/(1<<30))
}

// Parse reads a size such as 512M, 2GB or 1.5GiB. Units are powers of 1024.
func Parse(text string) (int64, error) {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(strings.TrimSpace(text)), "B"), "I")
	unit := 1.0
	for power, letter := range []string{"K", "M", "G", "T"} {
		if digits, ok := strings.CutSuffix(number, letter); ok {
			number, unit = digits, math.Pow(1024, float64(power+1))
			break
		}
	}
	amount, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if bytes := amount * unit; err == nil && bytes >= 1<<20 && bytes < 1<<62 {
		return int64(bytes), nil
	}
	return 0, fmt.Errorf("%q is not a size of at least 1M, such as 512M or 2G", text)
}
