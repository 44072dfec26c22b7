package tree

// This file prepares the data of the machine-based bounds in the branch and bound (Ignall
// and Schrage 1965; see tree.go). It starts from the rho of Kupriyanov et al. 2026 (see
// docs/model.md): the least time that a job takes on a machine wherever it stands in the
// order.
//
// Buffers, longest waits and the rules of order are left out, since they can only make a
// plan worse. The setups beyond rho are our own addition.

import (
	"cmp"
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// relaxation is the problem with all times at their least.
type relaxation struct {
	line   *engine.Line
	common *engine.Calendar // the breaks in which no machine works
	stages []relaxedStage
}

type relaxedStage struct {
	machines   []int
	setupsWait bool // no setup here begins before its job has arrived

	// By job.
	planned           []bool      // it has an operation to be planned here
	load              []shop.Time // its least setup and work here
	setup             []shop.Time // the setup within that load
	tail              []shop.Time // the work that must follow before it is complete
	tailWithTransfers []shop.Time // the same, with the transfers between stages

	// The jobs that are planned here.
	byLoad    []int // least load first
	byArrival []int // latest arrival on an empty line first

	// Only for a single Changeover machine.
	keyOf    []int       // by job: its setup key
	keySetup []shop.Time // by key: the least setup into it from another key, beyond rho
	keyPaths keyPaths    // of the setups beyond rho; nil if there are too many keys

	steps []routeStep // by job; only for a single machine with the setups of routes
}

// routeStep is the step of a route that a job has at a stage.
type routeStep struct {
	id       int       // as in StepSetups.Step
	firstJob int       // the first job with this step; unlike the id, it can index a table by job
	setup    shop.Time // see Line.LeastStepSetups
}

// newRelaxation gives up, and reports false, once spend(work) returns false.
func newRelaxation(line *engine.Line, spend func(int) bool) (_ *relaxation, ok bool) {
	p := line.Problem
	r := &relaxation{line: line, common: line.CommonCalendar(), stages: make([]relaxedStage, len(p.Stages))}
	byJob := func() []shop.Time { return make([]shop.Time, len(p.Jobs)) }
	for s, stage := range p.Stages {
		r.stages[s] = relaxedStage{
			machines:   stage.Machines,
			setupsWait: !slices.ContainsFunc(stage.Machines, func(k int) bool { return p.Machines[k].SetsUpAhead() }),
			planned:    make([]bool, len(p.Jobs)), load: byJob(), setup: byJob(), tail: byJob(), tailWithTransfers: byJob(),
		}
	}
	outlook, start := line.NewOutlook(), line.Start()
	arrivals := make([][]shop.Time, len(p.Jobs))
	for job := range p.Jobs {
		r.addJob(job, outlook.Rho(job))
		outlook.Completion(start, job) // sets outlook.Arrival
		arrivals[job] = slices.Clone(outlook.Arrival)
		if !spend(150 * len(p.Machines)) {
			return nil, false
		}
	}
	for s := range r.stages {
		stage := &r.stages[s]
		stage.byArrival = slices.Clone(stage.byLoad)
		slices.SortStableFunc(stage.byLoad, func(a, b int) int { return cmp.Compare(stage.load[a], stage.load[b]) })
		slices.SortStableFunc(stage.byArrival, func(a, b int) int { return cmp.Compare(arrivals[b][s], arrivals[a][s]) })
		stage.findSteps(line)
		stage.findKeySetups(p)
		keys := len(stage.keySetup)
		if !spend(400*len(p.Jobs) + 3*keys*keys + len(stage.keyPaths)*keys*keys) {
			return nil, false
		}
	}
	return r, true
}

// addJob notes a job's loads and tails. It goes from the last stage to the first,
// and a tail is the longest path from a stage to the job's completion.
func (r *relaxation) addJob(job int, rho []engine.Rho) {
	p := r.line.Problem
	const noTail = -1 // the job visits nothing further on
	tails, tailsWithTransfers := slices.Repeat([]shop.Time{noTail}, len(p.Stages)), make([]shop.Time, len(p.Stages))
	for s := len(p.Stages) - 1; s >= 0; s-- {
		tail, withTransfers := tails[s], tailsWithTransfers[s]
		switch r.line.StatusAt(job, s) {
		case engine.Planned:
			stage := &r.stages[s]
			stay, transfer := stage.addOperation(p, job, rho)
			if tail != noTail {
				stage.tail[job], stage.tailWithTransfers[job] = tail, withTransfers+transfer
			}
			tail, withTransfers = stage.tail[job]+stay, stage.tailWithTransfers[job]+stay
		case engine.Known, engine.Done:
			continue
		case engine.Skipped:
		}
		for _, feeder := range p.Stages[s].FedBy {
			tails[feeder] = max(tails[feeder], tail)
			tailsWithTransfers[feeder] = max(tailsWithTransfers[feeder], withTransfers)
		}
	}
}

// addOperation notes a job's least load on the stage's machines. It returns the
// least time from the arrival of its last lot to its end, and the least transfer
// after that.
func (s *relaxedStage) addOperation(p *shop.Problem, job int, rho []engine.Rho) (stay, transfer shop.Time) {
	setup, work := engine.Forever, engine.Forever
	stay, transfer = engine.Forever, engine.Forever
	for _, k := range s.machines {
		m, processing, lots := &p.Machines[k], p.Jobs[job].Times[k], p.Jobs[job].LotCount()
		if processing == shop.Skip {
			continue
		}
		stayHere := rho[k].Work
		if m.InLots && lots > 1 {
			stayHere -= engine.LotEnd(processing, lots-1, lots)
		} else if !m.SetsUpAhead() {
			stayHere += rho[k].Setup
		}
		setup, work = min(setup, rho[k].Setup), min(work, rho[k].Work)
		stay, transfer = min(stay, stayHere), min(transfer, m.Transfer)
	}
	s.planned[job], s.setup[job], s.load[job] = true, setup, setup+work
	s.byLoad = append(s.byLoad, job)
	return stay, transfer
}

// findKeySetups sets s.keyOf and s.keySetup. A job's rho is mostly the short setup
// within its own key, but the first job of each key pays a changeover.
func (s *relaxedStage) findKeySetups(p *shop.Problem) {
	m := &p.Machines[s.machines[0]]
	if len(s.machines) > 1 || !m.Type.Has(shop.Changeover) || m.Setups == nil || len(m.Setups.Keys) > shop.MaxKeys {
		return
	}
	s.keyOf, s.keySetup = m.Setups.KeyOf, slices.Repeat([]shop.Time{engine.Forever}, len(m.Setups.Keys))
	used, rho := make([]bool, len(s.keySetup)), make([]shop.Time, len(s.keySetup))
	for job := range p.Jobs {
		if p.Jobs[job].Times[s.machines[0]] != shop.Skip {
			key := s.keyOf[job]
			used[key], rho[key] = true, max(rho[key], s.setup[job])
		}
	}
	if trace := p.TraceOn(s.machines[0]); trace != nil {
		used[trace.Key] = true
	}
	for to := range s.keySetup {
		for from := range s.keySetup {
			if setup := m.Setups.Between(from, to); used[from] && from != to && setup != shop.Never {
				s.keySetup[to] = min(s.keySetup[to], max(setup-rho[to], 0))
			}
		}
		if s.keySetup[to] == engine.Forever {
			s.keySetup[to] = 0
		}
	}
	if len(rho) <= mostKeysForPaths {
		s.keyPaths = newKeyPaths(changeoversBeyond(rho, m.Setups))
	}
}

// changeoversBeyond is the setup from each key to each other, less the other's rho. A forbidden one counts as 0.
func changeoversBeyond(rho []shop.Time, setups *shop.Setups) [][]shop.Time {
	beyond := make([][]shop.Time, len(rho))
	for from := range beyond {
		beyond[from] = make([]shop.Time, len(rho))
		for to := range rho {
			if from != to {
				beyond[from][to] = max(setups.Between(from, to)-rho[to], 0)
			}
		}
	}
	return beyond
}

// findSteps notes each job's step of its route, on a single machine with the setups of routes.
func (s *relaxedStage) findSteps(line *engine.Line) {
	setups := line.Problem.Machines[s.machines[0]].StepSetups
	if len(s.machines) > 1 || setups == nil {
		return
	}
	least, firstJob := line.LeastStepSetups(s.machines[0]), map[int]int{}
	for job, step := range setups.Step {
		if _, seen := firstJob[step]; !seen {
			firstJob[step] = job
		}
		s.steps = append(s.steps, routeStep{step, firstJob[step], least[step]})
	}
}
