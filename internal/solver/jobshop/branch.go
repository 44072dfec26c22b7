package jobshop

import (
	"cmp"
	"math"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/search"
)

// This file is depth-first branch and bound over lists of legs: the precedence tree
// of project scheduling (Patterson and others 1989; Sprecher and Drexl 1998).
// children.go says what may come next, and coverage.go when a finished search is a proof.

// mostStepsToBranch is the size beyond which the tree is not tried. Sets of jobs, machines and resources must fit in a word.
const mostStepsToBranch = 64

// canBranch reports whether the tree takes the problem.
func (in *Instance) canBranch() bool {
	p := in.problem
	return in.line.Features.Within(branchFeatures) && max(in.planned, len(p.Jobs), len(p.Machines), len(p.Crews)+len(p.Tools)) <= mostStepsToBranch
}

// Planned is the number of steps still to be planned.
func (in *Instance) Planned() int { return in.planned }

// Branch searches the tree on every thread, for the first objective, and then for ties. Where the
// tree does not cover every timing, it proves only what a relaxation shows.
func (in *Instance) Branch(run *search.Run) {
	if !in.canBranch() {
		return
	}
	if !in.coversEveryTiming() {
		in.boundByRelaxation(run)
	}
	f := newForest(in, run, func(t *tree, plan shop.Plan, _ engine.Score) { t.run.Offer(plan) })
	if !f.search() {
		return
	}
	_, best := run.Best()
	if f.isCovered() {
		in.stateOptimum(run, best)
	}
	for _, t := range f.trees {
		t.breakTies = true
	}
	if f.search() && f.isCovered() {
		run.ProveBest()
	}
}

// stateOptimum tells the search that no plan is better than a score, Then aside.
func (in *Instance) stateOptimum(run *search.Run, optimum engine.Score) {
	if optimum.Feasible() {
		run.Bound(optimum.First)
	} else {
		run.ProveInfeasible()
	}
}

// forest is one tree for each thread. Together they search the lists of legs once.
type forest struct {
	run   *search.Run
	trees []*tree
}

func newForest(in *Instance, run *search.Run, found func(*tree, shop.Plan, engine.Score)) *forest {
	f := &forest{run: run}
	for range run.Threads() {
		f.trees = append(f.trees, newTree(in, found))
	}
	return f
}

// search reports whether it came to its end. Only then may the trees be read.
func (f *forest) search() bool {
	on := func(run *search.Run, path []child) *tree {
		t := f.trees[run.Thread()]
		t.run = run
		t.follow(path)
		return t
	}
	longerPaths := func(path []child) (paths [][]child, goOn bool) {
		children, goOn := on(f.run, path).childrenOf(len(path))
		for _, c := range children {
			paths = append(paths, append(slices.Clip(path), c))
		}
		return paths, goOn
	}
	return search.Subtrees(f.run, nil, longerPaths, func(run *search.Run, path []child) bool { return on(run, path).expand(len(path)) })
}

// isCovered reports whether nothing has been left out that might be better.
func (f *forest) isCovered() bool {
	return !slices.ContainsFunc(f.trees, func(t *tree) bool { return !t.covered })
}

type tree struct {
	*Instance

	run       *search.Run
	found     func(*tree, shop.Plan, engine.Score)
	limit     engine.Score // only better plans are wanted; so too than the incumbent
	breakTies bool
	covered   bool // nothing has been left out that might be better
	byStart   bool // only lists in the order of their starts are searched
	splits    bool // setups that share crews or tools are timed alone

	bounder *bounder
	walker  *engine.Walker
	rules   *engine.LegRules
	nodes   []*node // the path from the root
	path    []shop.Leg
}

// node is a list of legs so far.
type node struct {
	state    *engine.State
	order    jobOrder
	last     child // the leg that led here
	children []child
}

// child is a leg that may come next.
type child struct {
	leg      shop.Leg
	bound    engine.Score
	start    shop.Time
	instant  bool // it takes no time
	rank     int  // orders legs that could change places
	touching touching
}

func newTree(in *Instance, found func(*tree, shop.Plan, engine.Score)) *tree {
	t := &tree{
		Instance: in, found: found, limit: engine.Score{Broken: 1}, covered: in.coversEveryTiming(),
		byStart: !in.hasTiesOrLots(), splits: in.sharesResources(),
		bounder: newBounder(in), walker: in.line.NewWalker(), rules: in.line.NewLegRules(),
	}
	for range 2*in.planned + 2 {
		t.nodes = append(t.nodes, &node{state: in.line.Start()})
	}
	t.nodes[0].order = newJobOrder(in)
	return t
}

// follow makes the nodes to which some children lead from the root.
func (t *tree) follow(path []child) {
	for depth, c := range path {
		t.descend(depth, c.leg)
		t.nodes[depth+1].last = c
	}
}

// toBeat is the score that a plan must be better than.
func (t *tree) toBeat() engine.Score {
	_, best := t.run.Best()
	if t.limit.Better(best) {
		best = t.limit
	}
	switch {
	case best.Broken > 0:
		return engine.Score{Overrun: engine.Forever}
	case !t.breakTies:
		best.Then = math.MinInt64
	}
	return best
}

// childrenOf lists the promising children of the path's last node, best first, or takes its plan if that is whole.
func (t *tree) childrenOf(depth int) (children []child, goOn bool) {
	n := t.nodes[depth]
	if t.isWhole(n.state) {
		t.finish(n)
		return nil, true
	}
	n.children = n.children[:0]
	t.bounder.jobsAlone(n.state, t.floor(n))
	for _, leg := range t.nextLegs(n.state) {
		if c, promising := t.try(depth, leg); promising {
			n.children = append(n.children, c)
		}
		if !t.run.Spend(600 + 60*t.planned) {
			return nil, false
		}
	}
	slices.SortStableFunc(n.children, func(a, b child) int { return cmp.Or(a.bound.Compare(b.bound), cmp.Compare(a.start, b.start)) })
	return n.children, true
}

// expand searches below the path's last node, and reports whether it came to the end.
func (t *tree) expand(depth int) bool {
	children, goOn := t.childrenOf(depth)
	for _, c := range children {
		if !c.bound.Better(t.toBeat()) {
			break
		}
		t.descend(depth, c.leg)
		t.nodes[depth+1].last = c
		if !t.expand(depth + 1) {
			return false
		}
	}
	return goOn
}

func (t *tree) isWhole(s *engine.State) bool {
	for job := range t.problem.Jobs {
		if !s.IsComplete(job) {
			return false
		}
	}
	return true
}

func (t *tree) finish(n *node) {
	order, exists := n.order.whole(t.Instance)
	if exists && n.state.Score.Better(t.toBeat()) {
		t.found(t, shop.Plan{Order: order, Legs: slices.Clone(t.path)}, n.state.Score)
	}
}

func (t *tree) floor(n *node) shop.Time {
	if t.byStart {
		return n.last.start
	}
	return 0
}

// descend makes the next node of the path, and reports whether the rules of order allow it.
func (t *tree) descend(depth int, leg shop.Leg) bool {
	from, to := t.nodes[depth], t.nodes[depth+1]
	to.state.Set(from.state)
	t.walker.StepLeg(to.state, leg)
	t.path = append(t.path[:depth], leg)
	if t.problem.Overtaking {
		return len(t.rules.Faults(shop.Plan{Legs: t.path})) == 0
	}
	to.order.set(&from.order)
	return to.order.add(t.Instance, to.state, leg)
}

// try times a leg after a node, and reports whether a better plan may lie that way.
func (t *tree) try(depth int, leg shop.Leg) (c child, promising bool) {
	c = child{leg: leg, rank: 2 * t.idOf(leg.Operations[0]), touching: t.touchedBy(leg)}
	if !leg.SetupOnly {
		c.rank++
	}
	if !t.byStart && t.couldComeSooner(depth, &c) {
		return c, false
	}
	n, next := t.nodes[depth], t.nodes[depth+1]
	if !t.descend(depth, leg) || next.state.Score.Broken > 0 {
		return c, false
	}
	begin, start, leave, timed := t.walker.LegTimes()
	c.start, c.instant = start, start == leave
	switch last := &n.last; {
	case !timed:
		return c, false
	case !t.byStart:
	case depth > 0 && (start < last.start || start == last.start && c.rank < last.rank && !c.instant && !last.instant):
		return c, false
	case begin < start && t.mustSplit(n.state, leg):
		return c, false // the same plan comes with the setup timed alone
	}
	next.last = c
	c.bound = t.bound(next)
	return c, c.bound.Better(t.toBeat())
}

// couldComeSooner reports whether a leg could change places with one of higher rank
// and all legs since. That list gives the same times, and is the one to search.
func (t *tree) couldComeSooner(depth int, c *child) bool {
	for ; depth > 0 && !t.nodes[depth].last.touching.meets(c.touching); depth-- {
		if t.nodes[depth].last.rank > c.rank {
			return true
		}
	}
	return false
}

func (t *tree) bound(n *node) engine.Score {
	p, floor, toBeat := t.problem, t.floor(n), t.toBeat()
	bound := t.bounder.jobsAlone(n.state, floor)
	if bound.Broken > 0 || bound.Overrun != toBeat.Overrun {
		return bound
	}
	enough := toBeat.First
	if t.breakTies {
		enough++
	}
	bound.First = t.bounder.withBottlenecks(n.state, floor, p.Objective, n.state.Score.First, bound.First, enough)
	if t.breakTies && bound.First == toBeat.First {
		bound.Then = t.bounder.withBottlenecks(n.state, floor, p.Then, n.state.Score.Then, bound.Then, toBeat.Then)
	}
	return bound
}

// touching is what a leg reads or changes, as sets.
type touching struct{ jobs, machines, resources uint64 }

func (a touching) meets(b touching) bool {
	return a.jobs&b.jobs|a.machines&b.machines|a.resources&b.resources != 0
}

func (t *tree) touchedBy(leg shop.Leg) (touched touching) {
	for _, a := range leg.Operations {
		step := &t.steps[t.idOf(a)]
		touched.jobs |= 1 << a.Job
		for _, job := range step.Needs {
			touched.jobs |= 1 << job
		}
		touched.machines |= 1 << a.Machine
		for _, previous := range step.Previous { // a known operation may still block its machine
			for i := 0; t.steps[previous].Status == engine.Known && i < len(t.steps[previous].Modes); i++ {
				touched.machines |= 1 << t.steps[previous].Modes[i].Machine
			}
		}
		if mode := step.ModeOn(a.Machine); t.splits {
			for _, d := range slices.Concat(mode.SetupStaff, mode.Staff) {
				touched.resources |= 1 << d.Crew
			}
			if mode.Tool != engine.None {
				touched.resources |= 1 << (len(t.problem.Crews) + mode.Tool)
			}
		}
	}
	return touched
}
