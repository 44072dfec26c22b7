package flat_test

import (
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/shop/shoptest"
	"xlsched/internal/solver/flat"
)

func TestWorkingTimeLeavesOutSharedBreaksThatWorkMayCross(t *testing.T) {
	p := shoptest.Plain([][]int{{7, 3}, {2, 5}})
	p.Overtaking, p.Breaks = true, []shop.Break{{Start: 10 * shop.Minute, Length: 5 * shop.Minute, Period: 20 * shop.Minute, Resume: true}}
	s := flat.New(engine.NewLine(p), shop.Hour)
	for _, c := range []struct{ moment, worked, firstMoment int32 }{{-3, -3, -3}, {10, 10, 10}, {12, 10, 10}, {15, 10, 10}, {16, 11, 16}, {34, 25, 30}, {36, 26, 36}} {
		worked := s.Worked(shop.Time(c.moment) * shop.Minute)
		if first := s.Moment(worked); worked != c.worked || first != shop.Time(c.firstMoment)*shop.Minute {
			t.Errorf("by minute %d, %d are worked, as they are by %v; want %+v", c.moment, worked, first, c)
		}
	}

	p.Breaks[0].Machines = []int{0}
	if own := flat.New(engine.NewLine(p), shop.Hour); len(own.Stops) > 0 || len(own.Calendars) != 1 {
		t.Errorf("one machine's break gives %d stops and %d calendars", len(own.Stops), len(own.Calendars))
	}
}
