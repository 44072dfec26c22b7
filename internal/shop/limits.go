package shop

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"xlsched/internal/diag"
)

// The limits of a problem, far above real use. Within them no time overflows.
const (
	MaxJobs       = 10_000
	MaxMachines   = 500 // units counted singly
	MaxOperations = 1_000_000
	MaxSteps      = 200_000 // of all jobs, where the problem NeedsLegs
	MaxKeys       = 1_000   // of one matrix
	MaxLots       = 10_000
	MaxLotsInAll  = 10_000_000      // over all jobs and all stages In lots
	MaxBreaks     = 2_000_000       // occurrences until their pattern repeats
	MaxTime       = 100 * 365 * Day // any duration, and any moment's distance from the start
	MaxWeight     = 1_000_000_000 * UnitWeight
)

// With own routes a job visits few of the machines, and MaxSteps limits the operations.
// These two then stand for MaxMachines and MaxOperations.
const (
	MaxShopMachines = 1_000
	MaxShopCells    = 4_000_000 // jobs times machines
)

// SizeLimits gives the most machines, and the most jobs times machines.
func SizeLimits(hasOwnRoutes bool) (machines, cells int) {
	if hasOwnRoutes {
		return MaxShopMachines, MaxShopCells
	}
	return MaxMachines, MaxOperations
}

func (p *Problem) checkSize(found *diag.List) {
	const split = "Split the plan into several workbooks."
	mostMachines, mostCells := SizeLimits(p.HasOwnRoutes())
	switch jobs, machines := len(p.Jobs), len(p.Machines); {
	case jobs == 0 || machines == 0:
		found.Error(diag.Place{}, "There is nothing to plan.", "List at least one job with a time on one machine.")
	case jobs > MaxJobs:
		found.Error(p.Where(JobName, MaxJobs), fmt.Sprintf("There are %d jobs; the limit is %d.", jobs, MaxJobs), split)
	case machines > mostMachines:
		found.Error(p.Where(MachineName, mostMachines), fmt.Sprintf("There are %d machines; the limit is %d.", machines, mostMachines), split)
	case jobs*machines > mostCells:
		found.Error(p.Where(JobName, mostCells/machines),
			fmt.Sprintf("%d jobs on %d machines make %d operations; the limit is %d.", jobs, machines, jobs*machines, mostCells), split)
	}
}

// checkCalendars makes sure that each machine's breaks can be laid out up to
// the point where they repeat.
func (p *Problem) checkCalendars(found *diag.List) {
	var total int64
	seen := map[string]bool{}
	everyone := make(Staff, len(p.Crews)) // any crew may work at any machine
	for c := range everyone {
		everyone[c].Crew = c
	}
	for k := range p.Machines {
		breaks := p.BreaksOfBlock(k, everyone)
		key := fmt.Sprint(breaks)
		if seen[key] || len(breaks) == 0 {
			continue
		}
		seen[key] = true
		from, length := p.Cycle(breaks)
		total += p.Occurrences(breaks, from+2*length)
		if length <= MaxTime && total <= MaxBreaks {
			continue
		}
		often := slices.MaxFunc(breaks, func(a, b int) int {
			return cmp.Compare(p.Occurrences([]int{a}, MaxTime), p.Occurrences([]int{b}, MaxTime))
		})
		found.Error(p.Where(BreakRow, often),
			fmt.Sprintf("The breaks of %s happen too often before their pattern comes round again; the limit is %d breaks.", p.Machines[k].Name, MaxBreaks),
			"Use a Repeat that divides a day or a week, and remove breaks that lie many years ahead.")
		return
	}
}

// checkMagnitudes keeps times and weighted sums far from overflow.
func (p *Problem) checkMagnitudes(found *diag.List) {
	const slackForBreaks = 8
	work, longest := p.roughLength()
	if work > float64(MaxTime) {
		found.Error(p.Locate(longest), "The jobs would take more than 100 years.", "Check the Time unit, and whether Times are per job or per unit.")
		return
	}
	var weights, farthest float64
	heaviest, step := 0, p.WeightStep()
	for j, job := range p.Jobs {
		weights += float64(job.Weight / step)
		farthest = max(farthest, float64(job.Release), math.Abs(float64(job.Due.Value)))
		if job.Weight > p.Jobs[heaviest].Weight {
			heaviest = j
		}
	}
	for k := range p.Machines {
		farthest = max(farthest, float64(p.Machines[k].AvailableFrom), float64(p.Past.Now.Value))
	}
	if weights*(farthest+slackForBreaks*work) > 1<<62 {
		found.Error(p.Where(JobWeight, heaviest), "The weights have too many digits to be added up exactly over a plan this long.",
			"Round them to three or four digits; only their ratios matter.")
	}
}

// roughLength bounds the plan's length without breaks, blocking or releases, and
// finds its longest operation.
func (p *Problem) roughLength() (length float64, longest Ref) {
	var most, mostExtra Time
	for k := range p.Machines {
		m := &p.Machines[k]
		extra := m.Initial + m.Adjustment + m.Transfer + m.Cleaning + m.Setups.longest() + p.longestStepSetup(k)
		length, mostExtra = length+float64(extra), max(mostExtra, extra)
	}
	for j := range p.Jobs {
		k := slices.Index(p.Jobs[j].Times, slices.Max(p.Jobs[j].Times))
		time := max(p.Jobs[j].Times[k], 0)
		length += float64(time + mostExtra)
		if time > most {
			most, longest = time, Ref{Field: JobTime, Index: j, Second: k}
		}
	}
	if p.NeedsLegs() {
		return length + p.serialLength(mostExtra), longest
	}
	return length + float64(most)*float64(len(p.Stages)-1), longest
}

// serialLength is the time that all steps take one after another, as they must if one person does them.
func (p *Problem) serialLength(extra Time) (length float64) {
	for j := range p.Jobs {
		for _, step := range p.Route(j) {
			var longest float64
			for i := range step.Modes {
				mode := &step.Modes[i]
				time := float64(mode.Time)
				if oven := p.Machines[mode.Machine].Oven; oven != nil {
					time *= float64(oven.Rounds(j))
				}
				longest = max(longest, time+float64(mode.Setup+p.TransferOf(mode)))
			}
			length += longest + float64(extra)
		}
	}
	return length
}

func (p *Problem) checkLots(found *diag.List) {
	const fewer = "Use fewer Lots or a larger Lot size."
	most, lots, stages := 0, 0, 0
	for j := range p.Jobs {
		lots += min(p.Jobs[j].Lots, MaxLots)
		if p.Jobs[j].Lots > p.Jobs[most].Lots {
			most = j
		}
	}
	for _, stage := range p.Stages {
		if slices.ContainsFunc(stage.Machines, func(k int) bool { return p.Machines[k].InLots }) {
			stages++
		}
	}
	switch job, at := p.Jobs[most], p.Where(JobLots, most); {
	case job.Lots > MaxLots:
		found.Error(at, fmt.Sprintf("%s would move in %d lots; the limit is %d a job.", job.Name, job.Lots, MaxLots), fewer)
	case lots*stages > MaxLotsInAll:
		found.Error(at, fmt.Sprintf("The machines In lots would work %d lots together; the limit is %d.", lots*stages, MaxLotsInAll), fewer)
	}
}
