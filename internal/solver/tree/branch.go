package tree

// This file is the branching of the branch and bound (Ignall and Schrage 1965; see
// tree.go): a child is its parent with one more job. Choosing a machine for that job at
// each stage as well is our own.

import (
	"math"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/rules"
	"xlsched/internal/solver/search"
)

// prefix is a node of the tree.
type prefix struct {
	state  *engine.State // the engine's state after its jobs
	placed rules.Set
	length int // how many jobs it has
	last   int // its last job, or engine.None
}

// branching is what the branchers of all threads share.
type branching struct {
	relaxed *relaxation
	rules   *rules.Rules
	jobs    int // how many there are

	identicalJob      []int   // see findIdenticalJobs
	identicalMachines [][]int // see findIdenticalMachines

	byThread []*brancher // each made when first needed
}

// brancher holds what both the beam search and the depth-first search need, for one thread.
type brancher struct {
	*bounder
	*branching

	run       *search.Run
	walker    *engine.Walker
	workLimit int64 // the value of run.Spent at which the tree search gives up
}

// newBrancher reports false if the search ends first.
func newBrancher(run *search.Run, orderRules *rules.Rules) (_ *brancher, ok bool) {
	relaxation, ok := newRelaxation(run.Line, run.Spend)
	if !ok {
		return nil, false
	}
	shared := &branching{relaxed: relaxation, rules: orderRules, jobs: len(run.Line.Problem.Jobs), byThread: make([]*brancher, run.Threads())}
	shared.identicalMachines = findIdenticalMachines(run.Line, run.Spend)
	shared.identicalJob, ok = findIdenticalJobs(run.Line.Problem, run.Spend)
	return shared.on(run), ok
}

func (b *brancher) root() *prefix {
	return &prefix{state: b.line.Start(), placed: rules.NewSet(b.jobs), last: engine.None}
}

// on is the brancher of a run's thread.
func (b *branching) on(run *search.Run) *brancher {
	own := &b.byThread[run.Thread()]
	if *own == nil {
		*own = &brancher{bounder: newBounder(b.relaxed), branching: b, walker: run.Line.NewWalker(), workLimit: math.MaxInt64}
	}
	(*own).run = run
	return *own
}

// eachChild calls visit(choice) for each choice of machines with which a job may come next,
// with the state after it in the argument child. It leaves out those that break a rule
// other than a deadline. The choice is nil on a line without parallel machines, and is
// overwritten by the next. It ends early, and reports false, if visit or the budget does.
func (b *brancher) eachChild(parent *prefix, job int, child *engine.State, visit func(choice []int) bool) (goOn bool) {
	if identical := b.identicalJob[job]; parent.placed.Has(job) || identical != engine.None && !parent.placed.Has(identical) {
		return true
	}
	if !b.rules.Allows(parent.placed, b.rules.OpenFamily(parent.placed, parent.last), parent.length, job) {
		return true
	}
	return b.eachChoice(parent.state, job, func(choice []int) bool {
		child.Set(parent.state)
		b.walker.Step(child, job, choice)
		b.work += b.line.StepCost()
		return b.spend() && (child.Score.Broken > 0 || visit(choice))
	})
}

// eachChoice calls visit(choice) for each choice of machines for a job, until that returns false.
func (b *brancher) eachChoice(state *engine.State, job int, visit func([]int) bool) (goOn bool) {
	p := b.line.Problem
	if len(p.Machines) == len(p.Stages) {
		return visit(nil)
	}
	return b.chooseFrom(0, state, job, make([]int, len(p.Stages)), visit)
}

// chooseFrom fills in the choice from a stage on. Of identical machines in the
// same state it tries only the leftmost.
func (b *brancher) chooseFrom(stage int, state *engine.State, job int, choice []int, visit func([]int) bool) (goOn bool) {
	if stage == len(choice) {
		return visit(choice)
	}
	if !b.stages[stage].planned[job] {
		choice[stage] = shop.AnyMachine
		return b.chooseFrom(stage+1, state, job, choice, visit)
	}
	for _, k := range b.stages[stage].machines {
		symmetric := slices.ContainsFunc(b.identicalMachines[k], func(left int) bool { return b.line.Mirrored(state, left, k) })
		if symmetric || b.line.Problem.Jobs[job].Times[k] == shop.Skip {
			continue
		}
		choice[stage] = k
		if !b.chooseFrom(stage+1, state, job, choice, visit) {
			return false
		}
	}
	return true
}

// spend counts the work done since the last call, and reports whether to go on.
func (b *brancher) spend() bool {
	work := b.work
	b.work = 0
	return b.run.Spend(work) && b.run.Spent() < b.workLimit
}

// cutoff is the score that a prefix must be able to beat: the incumbent's. Plans
// that break a rule other than a deadline are not ranked among themselves.
func (b *brancher) cutoff() engine.Score {
	_, best := b.run.Best()
	if best.Broken > 0 {
		return noPlan
	}
	return best
}

// publish tells the search what follows from the least bound of all prefixes
// that are not yet searched. It reports whether that proves the incumbent best.
func (b *brancher) publish(least engine.Score) (proved bool) {
	cutoff := b.cutoff()
	if !least.Better(cutoff) {
		least, proved = cutoff, true
	}
	if least.Feasible() {
		b.run.Bound(least.First)
	} else {
		b.run.ProveInfeasible()
	}
	if proved {
		b.run.ProveBest()
	}
	return proved
}
