package shop

import "slices"

// StageOf lists the stage of each machine.
func (p *Problem) StageOf() []int {
	stageOf := make([]int, len(p.Machines))
	for s, stage := range p.Stages {
		for _, k := range stage.Machines {
			stageOf[k] = s
		}
	}
	return stageOf
}

// Able lists the machines of a stage that can do the job.
func (p *Problem) Able(job, stage int) []int {
	var able []int
	for _, k := range p.Stages[stage].Machines {
		if p.Jobs[job].Times[k] != Skip {
			able = append(able, k)
		}
	}
	return able
}

// Visits reports whether any machine of a stage can do the job.
func (p *Problem) Visits(job, stage int) bool {
	return slices.ContainsFunc(p.Stages[stage].Machines, func(k int) bool { return p.Jobs[job].Times[k] != Skip })
}

// Route is a key that is equal for jobs that can use the same machines.
func (p *Problem) Route(job int) string {
	route := make([]byte, len(p.Machines))
	for k, time := range p.Jobs[job].Times {
		if time != Skip {
			route[k] = 1
		}
	}
	return string(route)
}

// PreviousStages lists the stages that the job last visited on each way to a stage.
func (p *Problem) PreviousStages(job, stage int) []int {
	var previous []int
	onWay := make([]bool, stage+1)
	for s := stage; s >= 0; s-- {
		switch {
		case s < stage && !onWay[s]:
		case s < stage && p.Visits(job, s):
			previous = append(previous, s)
		default:
			for _, feeder := range p.Stages[s].FedBy {
				onWay[feeder] = true
			}
		}
	}
	return previous
}

// Upstream tells, by stage, whether it lies on a way to the given one.
func (p *Problem) Upstream(stage int) []bool {
	upstream := make([]bool, len(p.Stages))
	for s := stage; s >= 0; s-- {
		if s == stage || upstream[s] {
			for _, feeder := range p.Stages[s].FedBy {
				upstream[feeder] = true
			}
		}
	}
	return upstream
}
