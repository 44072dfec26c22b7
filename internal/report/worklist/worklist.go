// Package worklist says what each machine and each crew does from Now
// on, task by task. It draws nothing.
//
// This file is the lists. machine.go reads a machine's tasks from its operations.
package worklist

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/report/timespan"
	"xlsched/internal/report/usage"
	"xlsched/internal/shop"
)

// List is the tasks of a machine or a crew, by their start.
type List struct {
	Name   string
	IsCrew bool
	Tasks  []Task
	// LeftOut counts the tasks after those, in a plan with too many.
	LeftOut int
}

// Task is a setup, or a job's work with its adjustment. A load has one setup, and work for each job.
type Task struct {
	timespan.Span // from its first moment to its last; see Reported

	IsSetup  bool
	Begun    bool // before Now
	Reported bool // Progress gave only its end, and its start is Now

	// Operation is an id, or engine.None for a setup that had begun at Now for a job
	// that no longer comes next.
	Operation    int
	Job, Machine int
	Staff        shop.Staff // on a crew's list, only that crew's part
	Tool         int        // or engine.None
	Load         int        // from 1 on each oven, those that are over included; 0 elsewhere

	// Of a setup: the keys that it changes between, where the machine has them. From is blank on a cold machine.
	From, To string
	// Of work: the machines of the job's steps before and after it.
	Before, Next []int
}

// Of lists the machines, then the crews. Where together they would have more than most tasks, all end at one moment.
func Of(line *engine.Line, s *engine.Schedule, used *usage.Usage, most int) []List {
	var lists []List
	var tasks []Task
	end, blocks := newCutoff(most), map[block][]Task{}
	for k := range line.Problem.Machines {
		tasks = machineTasks(line, s, k, tasks)
		lists = append(lists, end.admit(List{Name: line.Problem.Machines[k].Name, Tasks: tasks}))
		for _, task := range tasks {
			if task.Staff != nil {
				key := blockOf(s, task)
				blocks[key] = append(blocks[key], task)
			}
		}
	}
	for crew := range used.Crews {
		lists = append(lists, end.admit(crewList(crew, &used.Crews[crew], blocks)))
	}
	end.settle()
	for i := range lists {
		lists[i] = end.cut(lists[i])
	}
	addWays(line.Problem, s, lists)
	return lists
}

// block is what the tasks that hold a crew together have in common.
type block struct {
	operation, machine int
	isSetup            bool
}

func blockOf(s *engine.Schedule, task Task) block {
	if task.Operation == engine.None {
		return block{engine.None, task.Machine, true}
	}
	return block{s.LeaderOf(task.Operation), task.Machine, task.IsSetup}
}

// crewList has the times of the crew's own blocks, since it is free between lots that do not follow at once.
func crewList(crew int, used *usage.Resource, blocks map[block][]Task) List {
	list := List{Name: used.Name, IsCrew: true}
	for _, b := range used.Blocks {
		for _, task := range blocks[block{b.Operation, b.Machine, b.Setup}] {
			task.Begun = task.Begun && b.Start <= task.Start
			task.Span, task.Staff = b.Span, shop.Staff{{Crew: crew, People: shop.People(b.Amount)}}
			list.Tasks = append(list.Tasks, task)
		}
	}
	return list
}

// way is the machines of the steps straight before and after an operation.
type way struct{ before, next []int }

// addWays tells the tasks of work where their jobs come from and go.
func addWays(p *shop.Problem, s *engine.Schedule, lists []List) {
	ways := make([][]way, len(p.Jobs))
	for _, list := range lists {
		for i := range list.Tasks {
			task := &list.Tasks[i]
			if task.IsSetup {
				continue
			}
			if ways[task.Job] == nil {
				ways[task.Job] = waysOf(p, s, task.Job)
			}
			own := ways[task.Job][s.Operations[task.Operation].Step]
			task.Before, task.Next = own.before, own.next
		}
	}
}

// waysOf is by step.
func waysOf(p *shop.Problem, s *engine.Schedule, job int) []way {
	ids := s.OfJob(job)
	ways := make([]way, len(ids))
	for to, step := range p.Route(job) {
		for _, from := range step.Previous {
			ways[from].next = appendMachine(ways[from].next, s.Operations[ids[to]].Machine)
			ways[to].before = appendMachine(ways[to].before, s.Operations[ids[from]].Machine)
		}
	}
	return ways
}

func appendMachine(machines []int, k int) []int {
	if k == engine.None || slices.Contains(machines, k) {
		return machines
	}
	return append(machines, k)
}
