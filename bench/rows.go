package main

import "slices"

// row is a line of the table.
type row struct {
	name, title      string
	peer, must, aim  string
	seconds, threads int
	load             func(data string) ([]instance, error) // nil for the kernel
	summary          func([]outcome) string
}

var rows = []row{
	{
		name: "factory", title: "Factory weeks, 30 to 400 jobs, both objectives", seconds: 10, threads: 2,
		peer: "best of all runs, up to 100 s", must: "mean 0%, none over 2%", aim: "-5%",
		load: factory(func(jobs int) bool { return jobs >= 30 }), summary: excess,
	},
	{
		name: "factory-proofs", title: "Factory weeks, 12 to 20 jobs, both objectives", seconds: 10, threads: 2,
		peer: "none", must: "12 jobs", aim: "20 jobs",
		load: factory(func(jobs int) bool { return jobs < 30 }), summary: proofs,
	},
	{
		name: "makespan", title: "Makespan, 8 hard Taillard instances", seconds: 10, threads: 1,
		peer: "best peer on each: 0.70%", must: "0.70%", aim: "0.35%",
		load: taillard(makespan, among(51, 52, 81, 82, 101, 102, 111, 112)), summary: excess,
	},
	{
		name: "completion", title: "Total completion time, 4 Taillard instances", seconds: 10, threads: 1,
		peer: "dogs-pfsp: 0.19%", must: "0.19%", aim: "0.05%",
		load: taillard(completionTime, among(31, 61, 81, 101)), summary: excess,
	},
	{
		name: "proofs", title: "Proofs of ta001-020 and ta031-050", seconds: 20, threads: 1,
		peer: "pbb: 36", must: "38, and 8 of ta041-050 in 4 s each", aim: "40, ten times as fast",
		load: taillard(makespan, func(n int) bool { return n <= 20 || n > 30 && n <= 50 }), summary: proofs,
	},
	{
		name: "sdst", title: "Setups, 50 jobs", seconds: 10, threads: 2,
		peer: "best known", must: "1.0%", aim: "0.3%",
		load: fromFolder("sdst", makespan, among(50)), summary: excess,
	},
	{
		name: "tardiness", title: "Total tardiness, 50 and 150 jobs", seconds: 10, threads: 2,
		peer: "best known", must: "1.5%", aim: "0.5%",
		load: fromFolder("tardiness", tardiness, among(50, 150)), summary: excess,
	},
	{
		name: "stages", title: "Parallel machines", seconds: 10, threads: 2,
		peer: "optimum with an order for each stage", must: "0.6%", aim: "0.2%",
		load: fromFolder("stages", makespan, func(int) bool { return true }), summary: excess,
	},
	{
		name: "blocking", title: "Blocking, Taillard's 50 and 100 jobs by 20 machines", seconds: 10, threads: 2,
		peer: "best known", must: "1.5%", aim: "0.5%",
		load: taillard(blocking, func(n int) bool { return n > 50 && n <= 60 || n > 80 && n <= 90 }), summary: excess,
	},
	{
		name: "no-wait", title: "No-wait, Taillard's 50 to 500 jobs", seconds: 10, threads: 2,
		peer: "best known", must: "0.5%", aim: "0.17%",
		load: taillard(noWait, func(n int) bool { return n > 30 }), summary: excess,
	},
	{
		name: "vrf", title: "Makespan, VRF's 100, 400 and 800 jobs", seconds: 10, threads: 2,
		peer: "best known",
		load: fromFolder("vrf", makespan, among(100, 400, 800)), summary: excess,
	},
	{name: "kernel", title: "Insertion kernel, 20 machines", peer: "plain Go", must: "7 times", aim: "20 times"},
}

func among(numbers ...int) func(int) bool {
	return func(number int) bool { return slices.Contains(numbers, number) }
}
