package batch

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"xlsched/internal/engine"
	"xlsched/internal/shop"
	"xlsched/internal/solver/disjunctive"
	"xlsched/internal/solver/flat"
	"xlsched/internal/solver/shopanneal"
	"xlsched/internal/solver/tabu"
	"xlsched/internal/xlsx/read"
)

func TestAPlainJobShopIsRecognisedFromItsRoutesAlone(t *testing.T) {
	rng, routes := rand.New(rand.NewPCG(1, 1)), []string{"Job|Step|Machine|Time"}
	for job := range 8 {
		for step, machine := range rng.Perm(6) {
			routes = append(routes, fmt.Sprintf("J%d|%d|M%d|%d", job+1, step+1, machine+1, 1+rng.IntN(99)))
		}
	}
	data := typedBook(t, map[string][]string{"Routes": routes})
	input := Read("shop.xlsx", data, read.Options{})
	if input.Problem == nil {
		t.Fatal(input.Problems)
	}
	line := engine.NewLine(input.Problem)
	if !shopanneal.Takes(line) || !tabu.Takes(flat.New(line, shop.Week)) || !disjunctive.Takes(line) {
		t.Errorf("the job shop's own methods decline %v with %v", input.Problem.Objective, line.Features)
	}
	if status := plan(t, data, Options{Effort: 100}).Report.Object().Status; status != "optimal" {
		t.Errorf("the plan is %s", status)
	}
}
