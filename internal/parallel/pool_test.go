package parallel

import "testing"

func TestRunCoversEachItemOnce(t *testing.T) {
	pool := NewPool()
	defer pool.Close()
	for size := range 300 {
		visits := make([]int, size+5)
		pool.Run(5, len(visits), 7, func(first, end int) {
			for i := first; i < end; i++ {
				visits[i]++
			}
		})
		for i, count := range visits {
			if (i < 5 && count != 0) || (i >= 5 && count != 1) {
				t.Fatalf("size %d: item %d was visited %d times", size, i, count)
			}
		}
	}
}
