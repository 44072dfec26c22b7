package shop

import "slices"

// AnyMachine in a plan leaves the choice to the rule for a listed order: the
// machine on which the work would end first.
const AnyMachine = -1

// Plan is an order of the jobs and a choice of machine at each stage.
type Plan struct {
	Order []int
	// Choice[job][stage] is a machine or AnyMachine. A nil Choice, or a nil row,
	// means AnyMachine throughout. Rows are replaced, never changed in place.
	Choice [][]int
}

// ChoiceOf is the job's row of Choice, or nil.
func (p Plan) ChoiceOf(job int) []int {
	if p.Choice == nil {
		return nil
	}
	return p.Choice[job]
}

// Clone returns a plan that can be rearranged without touching p.
func (p Plan) Clone() Plan { return Plan{slices.Clone(p.Order), slices.Clone(p.Choice)} }

// Listed is the plan of the jobs as listed, started ones in front.
func (p *Problem) Listed() Plan {
	order := make([]int, len(p.Jobs))
	for j := range order {
		order[j] = j
	}
	return p.StartedFirst(Plan{Order: order})
}

// StartedFirst moves the started jobs to the front, where every plan has them.
func (p *Problem) StartedFirst(plan Plan) Plan {
	started := p.IsStarted()
	order := slices.Clone(p.Past.Started)
	for _, job := range plan.Order {
		if !started[job] {
			order = append(order, job)
		}
	}
	return Plan{order, plan.Choice}
}
