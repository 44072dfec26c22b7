package conflict

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// mostKeys bounds the reasoning below, which is cubic in them.
const mostKeys = 60

// strandsAKey reports whether the never rules leave a machine that has no
// alternative with two keys of which neither can follow the other, however many
// stand between them.
func strandsAKey(p *shop.Problem, rules []Rule) bool {
	for _, stage := range p.Stages {
		k := stage.Machines[0]
		if len(stage.Machines) > 1 || p.Machines[k].Setups == nil || !p.Machines[k].Type.Has(shop.Changeover) {
			continue
		}
		if keys := keysToCome(p, k); len(keys) <= mostKeys && fallsApart(changeovers(p, k, keys, rules)) {
			return true
		}
	}
	return false
}

// keysToCome are those of the jobs that have not started.
func keysToCome(p *shop.Problem, machine int) []int {
	var keys []int
	for job, started := range p.IsStarted() {
		if !started && p.Jobs[job].Times[machine] != shop.Skip {
			keys = append(keys, p.Machines[machine].Setups.KeyOf[job])
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// changeovers tells, for each two of the keys, whether the rules allow the change.
func changeovers(p *shop.Problem, machine int, keys []int, rules []Rule) [][]bool {
	allowed := make([][]bool, len(keys))
	for from := range allowed {
		allowed[from] = slices.Repeat([]bool{true}, len(keys))
	}
	for _, rule := range rules {
		if rule.Kind != Never || rule.From == engine.None || p.Machines[rule.Machine].Setups != p.Machines[machine].Setups {
			continue
		}
		from, fromUsed := slices.BinarySearch(keys, rule.From)
		if to, toUsed := slices.BinarySearch(keys, rule.To); fromUsed && toUsed {
			allowed[from][to] = false
		}
	}
	return allowed
}

// fallsApart turns steps into ways, in place, and looks for two keys with no way
// in either direction.
func fallsApart(leads [][]bool) bool {
	for via := range leads {
		for from := range leads {
			for to := range leads {
				leads[from][to] = leads[from][to] || leads[from][via] && leads[via][to]
			}
		}
	}
	for a := range leads {
		for b := range a {
			if !leads[a][b] && !leads[b][a] {
				return true
			}
		}
	}
	return false
}
