package report

import (
	"fmt"
	"math"

	"xlsched/internal/report/words"
	"xlsched/internal/solver"
	"xlsched/internal/solver/search"
)

// This file says whether the search was still improving when it stopped, so that a
// planner can tell whether to give it more time.

// Trend is a search.Trend as a result stores it.
type Trend struct {
	Improving  bool    `json:"improving"`
	LastGainAt float64 `json:"last_gain_at"`
	LateGain   float64 `json:"late_gain"`
}

// trendOf is nil where more time could bring nothing: the plan is proven best, or closest.
func trendOf(result *solver.Result) *Trend {
	trend, searched := result.History.Trend()
	if !searched || result.Schedule == nil || result.Complete || result.Status == solver.Optimal {
		return nil
	}
	return &Trend{trend.IsImproving(), trend.LastGainAt, trend.LateGain}
}

// describe is a sentence with a space before it, or empty for a nil trend.
func (t *Trend) describe() string {
	const improving, settled = " The search was still improving when it stopped: ", " The search was no longer improving when it stopped: "
	least := words.Number(100 * search.WorthwhileGain)
	switch {
	case t == nil:
		return ""
	case t.Improving && t.LateGain == 1:
		return improving + "the last third of its time brought a large gain."
	case t.Improving:
		return improving + "the last third of its time gained " + percentDown(t.LateGain) + "."
	case t.LastGainAt == 0:
		return fmt.Sprintf(" The search was not improving when it stopped: it gained less than %s%% on the plan that it began with.", least)
	}
	return fmt.Sprintf(settled+"the last %s of its time gained less than %s%%.", percentDown(1-t.LastGainAt), least)
}

// percentDown never overstates a share.
func percentDown(share float64) string {
	if share < 0.1 {
		return words.Number(math.Floor(share*1000)/10) + "%"
	}
	return words.PercentDown(share)
}
