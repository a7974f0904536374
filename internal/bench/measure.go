package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"slices"
	"time"
)

const (
	// Runs shorter than repeatBelow seconds are repeated, and the median kept.
	repeatBelow = 1.0
	repeats     = 5
	// ownCap only guards against a hang.
	ownCap = 20 * time.Minute
)

// measurement is one run of a program, with what it printed as JSON.
type measurement struct {
	// wall is the whole process's time in seconds.
	wall   float64
	peakMB float64
	capped bool
	output []byte

	Value      string
	Approx     float64
	Iterations int
	Seconds    float64
	Edges      []int              `json:"dag_edges"`
	Stages     map[string]float64 `json:"stage_seconds"`
}

// measure runs a program. Being stopped at the cap is no error.
func measure(limit time.Duration, env []string, program string, args ...string) (measurement, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	command := exec.CommandContext(ctx, program, args...)
	command.Env = append(os.Environ(), env...)
	var stderr bytes.Buffer
	command.Stderr = &stderr
	start := time.Now()
	output, err := command.Output()
	m := measurement{wall: time.Since(start).Seconds(), capped: ctx.Err() != nil, output: slices.Concat(output, stderr.Bytes())}
	if m.capped {
		return m, nil
	}
	if err != nil {
		return m, fmt.Errorf("%s %v: %w\n%s", program, args, err, &stderr)
	}
	m.peakMB = peakMB(command.ProcessState)
	if start := bytes.Index(output, []byte(`{"`)); start >= 0 {
		err = json.Unmarshal(output[start:], &m)
	}
	return m, err
}

// tmecor measures one of our own commands, which must not fail.
func (b *bench) tmecor(limit time.Duration, env []string, args ...string) measurement {
	var runs []measurement
	for len(runs) == 0 || len(runs) < repeats && runs[0].wall < repeatBelow {
		m, err := measure(limit, env, b.program, args...)
		if err != nil {
			log.Fatal(err)
		}
		runs = append(runs, m)
	}
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.wall, b.wall) })
	return runs[len(runs)/2]
}

// solve measures a row's default solve, once in a run.
func (b *bench) solve(r row) measurement {
	if _, known := b.solves[r.String()]; !known {
		b.solves[r.String()] = b.tmecor(ownCap, nil, r.args("solve")...)
	}
	return b.solves[r.String()]
}

func seconds(s float64) string { return fmt.Sprintf("%.3g", s) }

// over marks a figure that a cap cut short.
func over(capped bool, figure string) string {
	if capped {
		return "over " + figure
	}
	return figure
}

func (m measurement) time() string { return over(m.capped, seconds(m.wall)) }

func ratio(r float64) string {
	if r >= 100 {
		return fmt.Sprintf("%.0f", r)
	}
	return fmt.Sprintf("%.3g", r)
}
