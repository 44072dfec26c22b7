package worklist_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"xlsched/internal/engine"
	"xlsched/internal/report/usage"
	"xlsched/internal/report/worklist"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
)

func listsOf(line *engine.Line, plan shop.Plan) ([]worklist.List, *engine.Schedule) {
	s := line.Schedule(plan)
	return worklist.Of(line, s, usage.Of(line, s), 1000), s
}

func TestALinesListSaysWhatIsChangedFromAndTo(t *testing.T) {
	p := shoptest.Plain([][]int{{10, 5}, {10, 5}})
	p.Machines[0].Type, p.Machines[0].SetUpFor = shop.Changeover, shop.Some(0)
	p.Machines[0].Setups = &shop.Setups{Keys: []string{"Red", "Blue"}, KeyOf: []int{0, 1}, Other: shop.Some(15 * shop.Minute)}
	lists, _ := listsOf(engine.NewLine(p), p.Listed())
	if tasks := lists[0].Tasks; len(tasks) != 3 || tasks[1].From != "Red" || tasks[1].To != "Blue" || !slices.Equal(tasks[2].Next, []int{1}) {
		t.Errorf("got %+v", tasks)
	}
}

func TestLongListsEndAtOneMoment(t *testing.T) {
	p := shoptest.Random(rand.New(rand.NewPCG(1, 2)), shoptest.Mix{Jobs: 9, Stages: 4, Core: true})
	line := engine.NewLine(p)
	whole, s := listsOf(line, p.Listed())
	var starts []shop.Time
	for _, list := range whole {
		for _, task := range list.Tasks {
			starts = append(starts, task.Start)
		}
	}
	slices.Sort(starts)
	for most, end := range starts {
		for i, got := range worklist.Of(line, s, usage.Of(line, s), most) {
			want := whole[i]
			want.Tasks = slices.DeleteFunc(slices.Clone(want.Tasks), func(task worklist.Task) bool { return task.Start >= end })
			want.LeftOut = len(whole[i].Tasks) - len(want.Tasks)
			if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
				t.Fatalf("at most %d: %s", most, diff)
			}
		}
	}
}

// The oven is set up for Red, and a setter changes it. J1 and J2 are Blue and share a load.
func TestALoadHasOneSetupAndWorkForEachJob(t *testing.T) {
	p := shoptest.Plain([][]int{{30, 5}, {20, 5}, {10, -1}})
	p.Overtaking, p.Crews = true, []shop.Crew{{Name: "Setters", Size: 2 * shop.OnePerson}}
	oven := &p.Machines[0]
	oven.Type, oven.SetUpFor, oven.SetupCrew = shop.Changeover, shop.Some(0), &shop.Staff{{People: 2 * shop.OnePerson}}
	oven.Setups = &shop.Setups{Keys: []string{"Red", "Blue"}, KeyOf: []int{1, 1, 0}, Other: shop.Some(15 * shop.Minute)}
	oven.Oven = &shop.Oven{Holds: 2, Size: []shop.Volume{1, 1, 1}, Key: oven.Setups.KeyOf}
	lists, _ := listsOf(engine.NewLine(p), shop.Plan{Order: []int{0, 1, 2}, Legs: []shop.Leg{{Operations: []shop.Assignment{{Job: 0}, {Job: 1}}}}})
	var got []string
	for _, list := range lists {
		for _, task := range list.Tasks {
			got = append(got, fmt.Sprintf("%s %d-%d J%d load %d %s>%s %v %v>%v", list.Name,
				task.Start/shop.Minute, task.End/shop.Minute, task.Job+1, task.Load, task.From, task.To, task.Staff, task.Before, task.Next))
		}
	}
	want := []string{
		"M1 0-15 J1 load 1 Red>Blue [{0 2}] []>[]", "M1 15-45 J1 load 1 > [] []>[1]", "M1 15-45 J2 load 1 > [] []>[1]",
		"M1 45-60 J3 load 2 Blue>Red [{0 2}] []>[]", "M1 60-70 J3 load 2 > [] []>[]",
		"M2 45-50 J1 load 0 > [] [0]>[]", "M2 50-55 J2 load 0 > [] [0]>[]",
		"Setters 0-15 J1 load 1 Red>Blue [{0 2}] []>[]", "Setters 45-60 J3 load 2 Blue>Red [{0 2}] []>[]",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// entry is a task as a list must have it. A crew's work may come in several, which are joined.
type entry struct {
	List, Operation int
	IsSetup         bool
}

// wanted reads the first and last moment of every task from the operations.
func wanted(p *shop.Problem, s *engine.Schedule) map[entry][2]shop.Time {
	want, now := map[entry][2]shop.Time{}, p.Past.Now.Value
	add := func(id int, isSetup bool, staff shop.Staff, start, end shop.Time) {
		if end <= now && (isSetup || s.Operations[id].Status == engine.Known) {
			return
		}
		want[entry{s.Operations[id].Machine, id, isSetup}] = [2]shop.Time{start, end}
		for _, demand := range staff {
			want[entry{len(p.Machines) + demand.Crew, id, isSetup}] = [2]shop.Time{start, end}
		}
	}
	for id, op := range s.Operations {
		if op.Shop == nil {
			op.Shop = &engine.InShop{}
		}
		if op.Setup > 0 {
			add(id, true, op.Shop.SetupStaff, op.SetupStart, op.SetupEnd)
		}
		leader := s.Operations[s.LeaderOf(id)] // Progress may report only a part of a load
		op.WorkStart = leader.WorkStart
		if leader.Reported {
			op.WorkStart = now
		}
		staff := op.Shop.Staff
		if op.Work+op.Adjustment == 0 { // it holds nobody
			staff = nil
		}
		if op.Timed() {
			add(id, false, staff, op.WorkStart, op.End)
		}
	}
	return want
}

func TestRandomPlansListAllThatIsLeftInOrder(t *testing.T) {
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 3))
		p := shoptest.Random(rng, shoptest.Mix{Jobs: 1 + rng.IntN(7), Stages: 1 + rng.IntN(4), Core: true, Rules: true, Real: true, Shop: seed%3 > 0, Replan: seed%2 == 0})
		line := engine.NewLine(p)
		plan := shoptest.RandomPlan(rng, p)
		if p.NeedsLegs() {
			plan = shoptest.RandomLegs(rng, line)
		}
		lists, s := listsOf(line, plan)
		if s.Score.Broken > 0 {
			continue
		}
		got, now := map[entry][2]shop.Time{}, p.Past.Now.Value
		for i, list := range lists {
			if !slices.IsSortedFunc(list.Tasks, func(a, b worklist.Task) int { return int(max(a.Start, now) - max(b.Start, now)) }) {
				t.Fatalf("seed %d: %+v", seed, list)
			}
			for _, task := range list.Tasks {
				if task.Begun != (task.Start < now || task.Reported) {
					t.Fatalf("seed %d: at %v, %+v", seed, now, task)
				}
				key := entry{i, task.Operation, task.IsSetup}
				if earlier, isSplit := got[key]; isSplit && list.IsCrew {
					task.Start = earlier[0]
				} else if isSplit {
					t.Fatalf("seed %d: %+v is listed twice", seed, task)
				}
				if task.Operation != engine.None {
					got[key] = [2]shop.Time{task.Start, task.End}
				}
			}
		}
		if diff := cmp.Diff(wanted(p, s), got); diff != "" {
			t.Fatalf("seed %d: %s", seed, diff)
		}
	}
}

func TestWhatHadBegunComesFirst(t *testing.T) {
	p := shoptest.Plain([][]int{{30, -1}, {-1, 10}, {-1, 10}})
	p.Overtaking, p.Machines[1].Type, p.Machines[1].SetupAhead = true, shop.Changeover, true
	p.Machines[1].Setups = &shop.Setups{Keys: []string{"A", "B"}, KeyOf: []int{0, 0, 1}, Other: shop.Some(20 * shop.Minute)}
	p.Past = shop.Past{
		Now: shop.Some(10 * shop.Minute), Started: []int{0}, Known: []shop.Known{{Finish: 25 * shop.Minute}},
		Prepared: []shop.Prepared{{Job: 2, Machine: 1, Setup: 20 * shop.Minute}},
	}
	lists, _ := listsOf(engine.NewLine(p), p.Listed())
	if task := lists[0].Tasks[0]; !task.Reported || !task.Begun || task.End != 25*shop.Minute {
		t.Errorf("what Progress reports is %+v", task)
	}
	abandoned, next := lists[1].Tasks[0], lists[1].Tasks[1]
	if abandoned.Operation != engine.None || !abandoned.Begun || next.Job != 1 || next.From != "B" || next.To != "A" {
		t.Errorf("got %+v", lists[1].Tasks)
	}
}
