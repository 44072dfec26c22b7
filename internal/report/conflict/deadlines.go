package conflict

import (
	"cmp"
	"context"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver"
)

// This file finds a conflict set of deadlines. It doubles a set of candidates around
// a missed deadline until they are proved infeasible, then applies the deletion filter.
// In a large problem the overload check (overload.go) gives the first candidates.

const (
	mostFiltered   = 12 // deadlines of an overload, for searches that make it smaller
	mostCandidates = 96 // deadlines in one relaxed problem
	mostWhole      = 30 // jobs, for a search that keeps them all
	// With only a few deadlines such a search can keep more jobs, since one in front of those soon makes them late.
	fewDeadlines, mostWholeOperations = 6, 2000
)

// DeadlineSet is a set of deadlines that cannot all be met.
type DeadlineSet struct {
	Jobs []int // as listed
	// For the others to be met, the deadline of Job would have to move by at least
	// Later, which is 0 where no figure could be proved.
	Job   int
	Later shop.Time
	// Overload, if it is not nil, is why. Such a set may be larger than it need be.
	Overload *Overload
}

// Deadlines explains a closest plan. It returns each deadline that cannot be met even
// alone; failing that, one small set. In a large problem, or for want of those, it adds
// the worst overload that is left without them. It may return nothing.
func Deadlines(ctx context.Context, line *engine.Line, closest *engine.Schedule) []DeadlineSet {
	if !line.Problem.Features().Within(deadlineFeatures) {
		return nil
	}
	d := deadlineProver{prover{ctx: ctx}, line, closest}
	var sets []DeadlineSet
	missed, outlook, slack := d.missed(), line.NewOutlook(), map[int]shop.Time{}
	for _, job := range missed {
		slack[job] = line.Problem.Jobs[job].Deadline.Value - outlook.Earliest(job)
		if slack[job] < 0 {
			sets = append(sets, DeadlineSet{Jobs: []int{job}, Job: job, Later: -slack[job]})
		}
	}
	if len(line.Problem.Jobs) > mostWhole { // the effort lasts for only a few, and a plan of many may miss some needlessly
		slices.SortStableFunc(missed, func(a, b int) int { return cmp.Compare(slack[a], slack[b]) })
	}
	loads := newOverloads(line, closest)
	if sets == nil {
		sets = d.smallSet(loads, missed)
	}
	if sets != nil && len(line.Problem.Jobs) <= mostWhole {
		return sets
	}
	loads.drop(sets)
	if worst := loads.first(isWorse); worst != nil {
		jobs := worst.jobs()
		sets = append(sets, DeadlineSet{Jobs: jobs, Job: firstMissed(jobs, missed), Overload: worst.overload()})
	}
	return sets
}

// smallSet returns one set or none. Where only many jobs make an overload, their load says more than a search could.
func (d *deadlineProver) smallSet(loads overloads, missed []int) []DeadlineSet {
	filtered := func(set []int) []DeadlineSet {
		return []DeadlineSet{d.withLeastDelay(deletionFilter(set, d.conflicting), missed)}
	}
	most, tried := mostCandidates, missed
	if smallest := loads.first(hasFewerTasks); smallest != nil && len(d.line.Problem.Jobs) > mostWhole {
		set := smallest.jobs()
		if len(set) <= mostFiltered {
			sets := filtered(set)
			if len(sets[0].Jobs) == len(set) && sets[0].Later == 0 {
				sets[0].Overload = smallest.overload()
			}
			return sets
		}
		most, tried = mostFiltered, missed[:min(1, len(missed))]
	}
	for _, job := range tried {
		if set := d.conflictAround(job, most); set != nil {
			return filtered(set)
		}
		if d.exhausted() {
			break
		}
	}
	return nil
}

// firstMissed is a job of a conflict set that the closest plan has past its deadline, as it must have one.
func firstMissed(set, missed []int) int {
	if i := slices.IndexFunc(missed, func(job int) bool { return slices.Contains(set, job) }); i >= 0 {
		return missed[i]
	}
	return set[0]
}

// deadlineProver searches relaxations of one problem.
type deadlineProver struct {
	prover

	line    *engine.Line
	closest *engine.Schedule
}

// missed lists the jobs that the closest plan has past their deadline, in its order.
func (d *deadlineProver) missed() []int {
	var jobs []int
	for _, violation := range d.closest.Violations {
		if violation.Rule == engine.MissedDeadline {
			jobs = append(jobs, violation.Job)
		}
	}
	return jobs
}

// conflictAround tries ever more of the deadlines that lie near a missed one.
func (d *deadlineProver) conflictAround(missed, most int) []int {
	jobs := d.line.Problem.Jobs
	distance := func(job int) shop.Time {
		ahead := jobs[missed].Deadline.Value - jobs[job].Deadline.Value
		return max(ahead, -2*ahead) // a later deadline counts twice as far: it is less likely to be in the way
	}
	candidates := []int{missed}
	for job := range jobs {
		if job != missed && jobs[job].Deadline.Set {
			candidates = append(candidates, job)
		}
	}
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
	candidates = candidates[:min(len(candidates), most)]
	for size := 3; ; size *= 2 {
		if set := candidates[:min(size, len(candidates))]; d.conflicting(set) {
			return set
		}
		if size >= len(candidates) {
			return nil
		}
	}
}

// conflicting reports whether the deadlines of these jobs are proved infeasible together.
func (d *deadlineProver) conflicting(set []int) bool {
	if d.exhausted() {
		return false
	}
	if relaxed, _ := d.relaxedTo(set); d.infeasible(relaxed) {
		return true
	}
	return d.maySearchWhole(set) && d.infeasible(d.withDeadlines(set))
}

// maySearchWhole reports whether all jobs are few enough to search. That keeps the real changeovers, which a relaxation loses.
func (d *deadlineProver) maySearchWhole(set []int) bool {
	return len(d.line.Problem.Jobs) <= mostWhole || len(set) <= fewDeadlines && len(d.closest.Operations) <= mostWholeOperations
}

// withLeastDelay picks a deadline of the set that the closest plan misses, and
// bounds by how much it would have to move.
func (d *deadlineProver) withLeastDelay(set, missed []int) DeadlineSet {
	found := DeadlineSet{Jobs: slices.Sorted(slices.Values(set)), Job: firstMissed(set, missed)}
	relaxed, index := d.relaxedTo(set)
	found.Later = d.leastOverrun(relaxed, index.Of(found.Job))
	if len(d.line.Problem.Jobs) <= mostWhole || found.Later == 0 && d.maySearchWhole(set) {
		found.Later = max(found.Later, d.leastOverrun(d.withDeadlines(set), found.Job))
	}
	return found
}

// leastOverrun is a lower bound on how far a job passes its deadline if the others
// keep theirs. It changes p: that deadline becomes the only due date.
func (d *deadlineProver) leastOverrun(p *shop.Problem, job int) shop.Time {
	p.Jobs[0].Due = shop.Option[shop.Time]{} // see feasibilityProblem
	p.Jobs[job].Due, p.Jobs[job].Deadline = p.Jobs[job].Deadline, shop.Option[shop.Time]{}
	result := d.search(p)
	if result.Status != solver.Optimal && result.Status != solver.Feasible {
		return 0
	}
	return shop.Time(result.Bound.Value)
}

// withDeadlines is the problem with only some of its deadlines.
func (d *deadlineProver) withDeadlines(set []int) *shop.Problem {
	p := feasibilityProblem(d.line.Problem)
	for _, job := range set {
		p.Jobs[job].Deadline = d.line.Problem.Jobs[job].Deadline
	}
	return p
}

// relaxedTo is the relaxed problem of only these jobs, those that they need, and those still under way.
func (d *deadlineProver) relaxedTo(set []int) (_ *shop.Problem, index shop.Numbering) {
	p := d.line.Problem
	kept := slices.Clone(set)
	for i := 0; i < len(kept); i++ {
		for _, needed := range p.Jobs[kept[i]].Needs {
			if len(kept) < len(set)+mostCandidates && !slices.Contains(kept, needed) {
				kept = append(kept, needed)
			}
		}
	}
	for _, job := range p.Past.Started {
		if d.closest.Completion[job] > p.Past.Now.Value && !slices.Contains(kept, job) {
			kept = append(kept, job)
		}
	}
	relaxed, index := relax(d.line, kept)
	for _, job := range set {
		relaxed.Jobs[index.Of(job)].Deadline = p.Jobs[job].Deadline
	}
	return relaxed, index
}
