package flat

// This file says which problems the tables can hold. It is bookkeeping.

import (
	"slices"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
)

// features are those that the tables hold. Deadlines are left to a search's costs, and the
// rules of order, buffers and lots to the searches that list them as their own.
const features = shop.FeatureReleases | shop.FeatureDeadlines | shop.FeaturePositions | shop.FeatureAfter | shop.FeatureKeepFamilies |
	shop.FeatureSkips | shop.FeatureParallelMachines |
	shop.FeatureSetups | shop.FeatureStepSetups | shop.FeatureSetupsAhead |
	shop.FeatureAvailableFrom | shop.FeatureTransfers | shop.FeatureBuffers | shop.FeatureLots |
	shop.FeatureBreaks | shop.FeatureReplanning |
	shop.FeatureOvertaking | shop.FeatureOwnRoutes | shop.FeatureStepTerms | shop.FeatureUnlimited |
	shop.FeatureCrews | shop.FeatureTools

const (
	mostSetups  = 8 << 20 // entries of all setup tables: 32 MB
	mostMembers = 64      // of a pool
)

// Takes reports whether the tables can hold a problem, given as a line of legs.
func Takes(line *engine.Line) bool {
	const heldFromThePast = shop.FeatureCrews | shop.FeatureTools | shop.FeatureBuffers | shop.FeatureLots
	if !line.Features.Within(features) || line.Features&shop.FeatureReplanning != 0 && line.Features&heldFromThePast != 0 {
		return false
	}
	if _, found := poolsOf(line); !found {
		return false
	}
	entries := 0
	for _, keys := range keysOf(line) {
		entries += len(keys) * (len(keys) + 1)
	}
	return entries <= mostSetups && slices.ContainsFunc(line.Routes().Steps, func(step engine.Step) bool { return step.Status == engine.Planned })
}

// poolsOf counts the members of each crew and tool. A crew's member is what a block needs
// of it, so all blocks must need the same, and of one crew only.
func poolsOf(line *engine.Line) (pools []int, found bool) {
	p := line.Problem
	needed := make([]shop.People, len(p.Crews))
	for _, step := range line.Routes().Steps {
		for i := range step.Modes {
			for _, staff := range []shop.Staff{step.Modes[i].SetupStaff, step.Modes[i].Staff} {
				if len(staff) > 1 || len(staff) == 1 && needed[staff[0].Crew] != 0 && needed[staff[0].Crew] != staff[0].People {
					return nil, false
				}
				for _, demand := range staff {
					needed[demand.Crew] = demand.People
				}
			}
		}
	}
	for c, crew := range p.Crews {
		if len(crew.Shifts) > 0 || crew.Size < needed[c] {
			return nil, false
		}
		if needed[c] == 0 {
			needed[c] = max(crew.Size, 1)
		}
		pools = append(pools, int(crew.Size/needed[c]))
	}
	for _, tool := range p.Tools {
		pools = append(pools, tool.Count)
	}
	return pools, !slices.ContainsFunc(pools, func(members int) bool { return members > mostMembers })
}
