package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver"
)

// outcome is what the solver made of an instance.
type outcome struct {
	instance

	value, bound float64
	proved       bool
	elapsed      time.Duration
}

func solve(ctx context.Context, in instance, options solver.Options) (outcome, error) {
	p, err := in.problem()
	if err != nil {
		return outcome{}, err
	}
	return check(in, p, solver.Solve(ctx, p, options))
}

// check takes only the plan from a result, and times it again with a new engine.
func check(in instance, p *shop.Problem, result solver.Result) (outcome, error) {
	if result.Schedule == nil {
		return outcome{}, errors.New("no plan was found")
	}
	plan := result.Schedule.Plan
	if !slices.Equal(slices.Sorted(slices.Values(plan.Order)), p.Listed().Order) {
		return outcome{}, errors.New("the plan does not hold each job once")
	}
	score := engine.NewLine(p).Score(plan)
	o := outcome{in, p.Number(p.Objective, score.First), p.Number(p.Objective, result.Bound.Value), result.Status == solver.Optimal, result.Elapsed}
	switch {
	case !score.Feasible():
		return o, errors.New("the plan breaks a rule or a deadline")
	case score != result.Schedule.Score:
		return o, fmt.Errorf("the solver says %+v, the engine %+v", result.Schedule.Score, score)
	case o.bound > o.value || o.proved && o.bound != o.value:
		return o, fmt.Errorf("the bound %v does not fit the value %v", o.bound, o.value)
	case in.best > 0 && o.bound > in.best && (p.Overtaking || len(p.Stages) == len(p.Machines)):
		// With parallel machines the best known plan may take each stage in another order.
		return o, fmt.Errorf("the bound %v is above the best known value %v", o.bound, in.best)
	}
	return o, nil
}

// over is by how many per cent the value exceeds the best known.
func (o outcome) over() float64 { return 100 * (o.value/o.best - 1) }

// gap is by how many per cent of the value the bound lies below it.
func (o outcome) gap() float64 { return 100 * (o.value - o.bound) / max(o.value, 1) }

func (o outcome) String() string {
	text := fmt.Sprintf("%-32s %10.10g", o.name, o.value)
	if o.best > 0 {
		text += fmt.Sprintf("  best known %10.10g %+7.2f%%", o.best, o.over())
	}
	text += fmt.Sprintf("  %6.2f s", o.elapsed.Seconds())
	if o.proved {
		return text + "  proved"
	}
	return text + fmt.Sprintf("  bound %.2f%% below", o.gap())
}

func excess(outcomes []outcome) string {
	var over, gap float64
	for _, o := range outcomes {
		over += o.over() / float64(len(outcomes))
		gap += o.gap() / float64(len(outcomes))
	}
	sorted := slices.SortedStableFunc(slices.Values(outcomes), func(a, b outcome) int { return cmp.Compare(a.over(), b.over()) })
	worst := sorted[len(sorted)-1]
	median := (sorted[(len(sorted)-1)/2].over() + sorted[len(sorted)/2].over()) / 2
	return fmt.Sprintf("%+.2f%% over %d, median %+.2f%%, worst %+.2f%% (%s); bound %.1f%% below", over, len(outcomes), median, worst.over(), worst.name, gap)
}

func proofs(outcomes []outcome) string {
	const long = time.Second
	var slow, open []string
	var total time.Duration
	for _, o := range outcomes {
		if !o.proved {
			open = append(open, o.name)
			continue
		}
		total += o.elapsed
		if o.elapsed > long {
			slow = append(slow, fmt.Sprintf("%s %.1f s", o.name, o.elapsed.Seconds()))
		}
	}
	text := fmt.Sprintf("%d of %d in %.1f s in all", len(outcomes)-len(open), len(outcomes), total.Seconds())
	if len(slow) > 0 {
		text += "; over a second: " + strings.Join(slow, ", ")
	}
	if len(open) > 0 {
		text += "; not proved: " + strings.Join(open, ", ")
	}
	return text
}
