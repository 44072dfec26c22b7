package tree

// This file is the one-machine bound (Carlier, "The one-machine sequencing problem",
// 1982), by which the branch and bound prunes. For any set of jobs at a stage, the last of
// them is complete no sooner than
//
//	least head + sum of the loads + least tail
//
// where a job's head is its earliest arrival, and its tail the work after the
// stage. Our own additions are the setups and adjustments that the set must pay
// together, and adding the times along the calendars.

import (
	"math"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// jobSet is a growing set of jobs at one stage. Only one is in use at a time.
type jobSet struct {
	stage        *relaxedStage
	firstArrival shop.Time // the earliest arrival here of any unplaced job, in the set or not
	key, step    int       // the setup key and the route's step that the machine is set up for, or engine.None

	count        int       // how many jobs the set has
	work, setups shop.Time // the sums of the jobs' rho: their least work and setup wherever they stand
	// The sum and the largest of the setups, beyond rho, into each key and each
	// step of a route that the set has and the machine is not set up for.
	keySetups, maxKeySetup   shop.Time
	stepSetups, maxStepSetup shop.Time
	keys                     uint // those that it has, as a bit mask; only read where the stage has keyPaths

	head, tail, tailWithTransfers shop.Time // the least of each over the set's jobs
}

func (b *bounder) newJobSet(s int) jobSet {
	stage := &b.stages[s]
	clear(b.jobsWithKey[:len(stage.keySetup)])
	clear(b.hasStep[:len(stage.steps)])
	b.work += 20 + 6*len(b.unplaced)
	return jobSet{
		stage: stage, firstArrival: b.firstArrival[s],
		key: b.line.Key(b.state, stage.machines[0]), step: b.line.LastStep(b.state, stage.machines[0]),
		head: engine.Forever, tail: engine.Forever, tailWithTransfers: engine.Forever,
	}
}

func (b *bounder) add(set *jobSet, job int, arrival shop.Time) {
	stage := set.stage
	set.count++
	set.work += stage.load[job] - stage.setup[job]
	set.setups += stage.setup[job]
	set.head, set.tail = min(set.head, arrival), min(set.tail, stage.tail[job])
	set.tailWithTransfers = min(set.tailWithTransfers, stage.tailWithTransfers[job])
	if stage.steps != nil {
		b.addStep(set, stage.steps[job])
	}
	if stage.keySetup == nil {
		return
	}
	key := stage.keyOf[job]
	b.jobsWithKey[key]++
	set.keys |= 1 << key
	if b.jobsWithKey[key] == 1 && key != set.key {
		set.keySetups += stage.keySetup[key]
		set.maxKeySetup = max(set.maxKeySetup, stage.keySetup[key])
	}
}

func (b *bounder) addStep(set *jobSet, step routeStep) {
	if !b.hasStep[step.firstJob] && step.id != set.step {
		b.hasStep[step.firstJob] = true
		set.stepSetups += step.setup
		set.maxStepSetup = max(set.maxStepSetup, step.setup)
	}
}

// allSetups is the least setup time of the set from the prefix on. A machine with
// no key yet reaches one key by its initial setup, which may cost nothing.
func (set *jobSet) allSetups() shop.Time {
	return set.setups + set.stepSetups + set.changeovers(set.key)
}

// changeovers is the least time, beyond rho, of the changes through the set's keys. They begin
// from the machine's key, or from any if the argument is engine.None.
func (set *jobSet) changeovers(from int) shop.Time {
	intoEach := set.keySetups
	if from == engine.None {
		intoEach -= set.maxKeySetup
	}
	return max(intoEach, set.stage.keyPaths.through(set.keys, from))
}

// completion is a time before which the set's last job is not complete.
func (b *bounder) completion(set *jobSet) shop.Time {
	b.work += 60
	var end shop.Time
	if machines := set.stage.machines; len(machines) == 1 {
		end = b.endOnOneMachine(set, machines[0])
	} else {
		end = b.endOnParallelMachines(set)
	}
	if end >= engine.Forever {
		return 0 // the work never fits; the branching finds that out
	}
	// Work stops for breaks, and a transfer does not.
	if afterTail := b.common.Reach(end, set.tail); afterTail < engine.Forever {
		return max(afterTail, end+set.tailWithTransfers)
	}
	return end
}

// endOnOneMachine is a time before which machine k is not through with the set.
func (b *bounder) endOnOneMachine(set *jobSet, k int) shop.Time {
	calendar, free := b.line.Calendar(k), b.state.Free(k)
	all := set.work + set.allSetups() + b.line.LeastAdjustments(k, b.line.SinceAdjustment(b.state, k)+set.count)
	if set.head <= free {
		return calendar.Reach(free, all)
	}
	if set.stage.setupsWait && set.head == set.firstArrival { // the machine is idle until the head
		return calendar.Reach(set.head, all)
	}
	// Before the head, other jobs may change the key, the step and the count towards
	// an adjustment, and setups ahead may be done. Only the rest must follow the head.
	afterHead := set.work + b.line.LeastAdjustments(k, set.count)
	if set.stage.setupsWait {
		afterHead += set.setups + set.changeovers(engine.None) + set.stepSetups - set.maxStepSetup
	}
	return max(calendar.Reach(free, all), calendar.Reach(set.head, afterHead))
}

// endOnParallelMachines lets the work be split freely among the machines. It
// finds, in working time, the least end with
//
//	sum over the machines of max(0, end - start) >= work
//
// by averaging over the machines that start before the end, until that no longer falls.
func (b *bounder) endOnParallelMachines(set *jobSet) shop.Time {
	work, from := set.work, engine.Forever
	if set.stage.setupsWait {
		work += set.setups
	}
	for _, k := range set.stage.machines {
		from = min(from, max(b.state.Free(k), set.head))
	}
	end := shop.Time(math.MaxInt64)
	for {
		sum, count := work, shop.Time(0)
		for _, k := range set.stage.machines {
			if start := b.common.Open(from, max(b.state.Free(k), set.head)); start <= end {
				sum, count = sum+start, count+1
			}
		}
		average := (sum + count - 1) / count
		if average >= end {
			return b.common.Reach(from, end)
		}
		end = average
	}
}

// makespanBound tries, at each stage, the sets of the jobs that arrive last. It
// skips a set if the next job would add more load than it takes from the head.
func (b *bounder) makespanBound() shop.Time {
	var makespan shop.Time
	for s := range b.stages {
		set := b.newJobSet(s)
		for _, job := range set.stage.byArrival {
			if !b.isUnplaced[job] {
				continue
			}
			if set.count > 0 && b.arrival[job][s]+set.stage.load[job] < set.head {
				makespan = max(makespan, b.completion(&set))
			}
			b.add(&set, job, b.arrival[job][s])
		}
		if set.count > 0 {
			makespan = max(makespan, b.completion(&set))
		}
	}
	return makespan
}

// setupBound sums the least setup time of the unplaced jobs over the stages.
func (b *bounder) setupBound() shop.Time {
	var total shop.Time
	for s := range b.stages {
		set := b.newJobSet(s)
		for _, job := range b.unplaced {
			if set.stage.planned[job] {
				b.add(&set, job, 0)
			}
		}
		total += set.allSetups()
	}
	return total
}

// latenessBound tries, at each stage, the sets of the jobs that are due first. One
// of them is late by at least the set's completion less its latest due date. Which
// one is not known, so that is weighted by whichever weight gives least.
func (b *bounder) latenessBound(c *criterion) shop.Value {
	worst := shop.Value(math.MinInt64)
	for s := range b.stages {
		set := b.newJobSet(s)
		lightest, heaviest := shop.Value(math.MaxInt64), shop.Value(0)
		for _, job := range c.byDue {
			if !b.isUnplaced[job] || !set.stage.planned[job] {
				continue
			}
			b.add(&set, job, b.arrival[job][s])
			lightest, heaviest = min(lightest, c.weight[job]), max(heaviest, c.weight[job])
			lateness := shop.Value(b.completion(&set) - c.due[job])
			worst = max(worst, min(lightest*lateness, heaviest*lateness))
		}
	}
	return worst
}
