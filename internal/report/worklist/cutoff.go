package worklist

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// This file ends the lists of a very large plan early, without ever holding all its tasks.

// cutoff is the latest moment before which at most so many tasks start. It only falls as lists are admitted.
type cutoff struct {
	most   int
	moment shop.Time
	starts []shop.Time // of the tasks before the moment
}

func newCutoff(most int) *cutoff { return &cutoff{most: most, moment: engine.Forever} }

// admit counts a list's tasks, and cuts it as far as is known yet.
func (c *cutoff) admit(list List) List {
	for i := range list.Tasks {
		if start := list.Tasks[i].Start; start < c.moment {
			c.starts = append(c.starts, start)
		}
	}
	if len(c.starts) > 2*c.most { // so that sorting is rare
		c.settle()
	}
	return c.cut(list)
}

// settle brings the moment up to date.
func (c *cutoff) settle() {
	if len(c.starts) > c.most {
		slices.Sort(c.starts)
		c.moment, c.starts = c.starts[c.most], c.starts[:c.most]
	}
}

// cut copies the tasks that it keeps.
func (c *cutoff) cut(list List) List {
	kept := slices.IndexFunc(list.Tasks, func(task Task) bool { return task.Start >= c.moment })
	if kept < 0 {
		kept = len(list.Tasks)
	}
	list.LeftOut += len(list.Tasks) - kept
	list.Tasks = append([]Task(nil), list.Tasks[:kept]...)
	return list
}
