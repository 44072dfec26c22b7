package anneal

// This file finds a first plan that keeps the rules, where dispatching has not. It is
// simulated annealing (Kirkpatrick et al. 1983; see anneal.go) whose only cost is the
// number of broken rules. The restarts are our own, and the numbers empirical.

import "xlsched/internal/solver/cost"

const repairStartTemperature, repairEndTemperature = 0.3, 0.1 // a broken rule costs 1

// repair returns once the incumbent breaks no rule but deadlines, or the search
// ends. Each restart gets an eighth more sweeps than the last.
func repair(a *annealer) {
	a.cost = &cost.Function{Sum: cost.Sum{Broken: 1}}
	a.window.evaluator.SetCost(&a.cost.Sum)
	clear(a.gradient.slopes)
	a.current.keepsRules = false
	broken := func() bool {
		_, incumbent := a.run.Best()
		return a.run.Spend(1) && incumbent.Broken > 0
	}
	for sweeps := 10; broken(); sweeps += sweeps / 8 {
		plan := a.in.DispatchRandomly(a.run)
		a.reset(plan)
		a.window.evaluator.Reset()
		for i := 0; i < sweeps && broken(); i++ {
			temperature := geometric(repairStartTemperature, repairEndTemperature, float64(i)/float64(sweeps))
			a.sweep(sweep{
				from: a.firstPlace, to: len(plan.Order), longestSpan: len(plan.Order), exact: true,
				temperature: func(int) float64 { return temperature },
			})
		}
	}
}
