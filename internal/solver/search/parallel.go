package search

// This file lets one method use every thread. The method cuts its work into many more parts
// than there are threads, and each thread takes the next part when it is free (Régin, Rezgui
// and Malapert, "Embarrassingly parallel search", 2013).
//
// Threads take and return parts only between turns, when they also exchange results. So a
// search in lockstep still repeats exactly, and the method that finds all parts finished
// has an incumbent no worse than any that a part was pruned with.

import "slices"

// loop is one call of ForEach. Once it is shared, its fields are used only between turns.
type loop struct {
	owner *Run
	part  func(run *Run, index int) (finished bool)
	count int

	shared        bool  // the other threads know of it
	share         int   // the owner's, for their tasks
	next, running int   // the first part not taken, and how many are taken and not returned
	failed        bool  // a part was not finished
	helped        int64 // the work of the parts that other threads have returned
}

// ForEach calls part for each index below count, and reports whether all finished. If that
// outlasts the method's turn, every other thread joins in with a task that has the method's
// share. A part must use the run that it is given, and may not call ForEach.
//
// After a part has failed, Spend returns false to those on other threads. Once the search
// has ended, they may still be running when ForEach returns false.
func (r *Run) ForEach(count int, part func(run *Run, index int) (finished bool)) (finished bool) {
	l := &loop{owner: r, part: part, count: count}
	r.loop = l
	l.takeParts(r)
	for waiting := true; waiting && !r.stopped; {
		l.update(r, func() { waiting, finished = l.running > 0, !l.failed })
		if waiting {
			r.thread.letOthersRun(r)
		}
	}
	r.loop = nil
	if r.stopped {
		return false
	}
	r.helped += l.helped
	return finished
}

// takeParts runs parts until none is left.
func (l *loop) takeParts(run *Run) {
	const none = -1
	index, finished, counted := none, true, run.spent
	returnAndTake := func() {
		if index != none {
			l.running--
		}
		if run != l.owner {
			l.helped += run.spent - counted
		}
		index, counted, l.failed = none, run.spent, l.failed || !finished
		if l.isOpen() {
			index = l.next
			l.next++
			l.running++
		}
	}
	for l.update(run, returnAndTake); index != none && !run.stopped; l.update(run, returnAndTake) {
		finished = l.part(run, index)
	}
}

func (l *loop) isOpen() bool { return l.next < l.count && !l.failed }

// update reads or changes the loop. If that is shared, it ends the turn to do so.
func (l *loop) update(run *Run, change func()) {
	switch {
	case run.stopped:
	case run == l.owner && !l.shared:
		change()
	default:
		run.thread.request = change
		run.stopped = !run.yield(struct{}{})
	}
}

// exchangeParts serves the request of the thread's last turn, shares the loops that its
// methods have begun, and joins those of other threads. Only one thread may call it at a time.
func (t *thread) exchangeParts(loops *[]*loop) {
	if t.request != nil {
		t.request()
		t.request = nil
	}
	for _, task := range t.tasks {
		switch run, l := task.run, task.run.loop; {
		case l == nil || t.count == 1:
		case run != l.owner:
			run.share, run.cancelled = l.share, l.failed
		case l.shared:
			l.share = run.share
		default:
			l.share, l.shared, *loops = run.share, true, append(*loops, l)
		}
	}
	*loops = slices.DeleteFunc(*loops, func(l *loop) bool { return !l.isOpen() })
	for _, l := range *loops {
		joined := slices.ContainsFunc(t.tasks, func(task coroutine) bool { return task.run.loop == l })
		if !joined && l.owner.thread != t && t.used < t.budget {
			now := t.leastVirtualTime(nil)
			run := t.add(Task{Method: l.takeParts, Share: l.share})
			run.loop, run.virtualTime = l, now
		}
	}
}

// partsPerThread is empirical. Subtrees differ widely in size, so it takes many to even out.
const partsPerThread = 64

// Subtrees searches a tree on every thread, and reports whether it came to its end.
// It replaces nodes by their children, level by level, until there are enough, and then
// searches below each in the order of a depth-first search. With one thread that is the
// root alone. The function children must itself deal with a leaf.
func Subtrees[Node any](run *Run, root Node, children func(Node) (_ []Node, ok bool), search func(*Run, Node) (finished bool)) (finished bool) {
	nodes, wanted := []Node{root}, partsPerThread*run.Threads()
	for run.Threads() > 1 && len(nodes) > 0 && len(nodes) < wanted {
		var next []Node
		for len(nodes) > 0 && len(next)+len(nodes) < wanted {
			below, ok := children(nodes[0])
			if !ok {
				return false
			}
			next, nodes = append(next, below...), nodes[1:]
		}
		nodes = append(next, nodes...)
	}
	return run.ForEach(len(nodes), func(run *Run, i int) bool { return search(run, nodes[i]) })
}
