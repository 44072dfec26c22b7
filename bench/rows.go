package main

import (
	"regexp"
	"slices"
)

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
	{
		name: "shop-weeks", title: "Shop and hall weeks, 184 to 1,473 operations", seconds: 10, threads: 2,
		peer: "a textbook annealer in 40 s", must: "-10%, none over 0%", aim: "-20%",
		load: weeks("baseline.csv", "annealing"), summary: excess,
	},
	{
		name: "line-weeks", title: "Lines with parallel machines, 40 to 400 jobs", seconds: 10, threads: 2,
		peer: "the first release in 60 s", must: "0%", aim: "-5%",
		load: weeks("lines.csv", "60 s"), summary: excess,
	},
	{
		name: "job-shop", title: "Job shop makespan, ta01-50", seconds: 10, threads: 2,
		peer: "in 600 s, CP-SAT: 1.56%; OptalCP: 0.72%", must: "1.56%", aim: "0.72%",
		load: shopsFromFolder("job-shop", named(`^ta([0-4]\d|50)$`)), summary: excess,
	},
	{
		name: "flexible", title: "Flexible job shops, 01a-18a", seconds: 10, threads: 2,
		peer: "OptalCP in an hour: 0.87%", must: "1.5%", aim: "0.87%",
		load: shopsFromFolder("flexible", named(`^\d+a$`)), summary: excess,
	},
	{
		name: "flexible-mk", title: "Flexible job shops, mk01-15", seconds: 10, threads: 2,
		peer: "best known", must: "1%", aim: "0.3%",
		load: shopsFromFolder("flexible", named(`^mk\d+$`)), summary: excess,
	},
	{
		name: "shop-tardiness", title: "Job shop weighted tardiness, la16-40 at 1.3", seconds: 10, threads: 2,
		peer: "best known", must: "3%", aim: "1%",
		load: shopsFromFolder("tardiness", named(`f1\.3$`)), summary: excess,
	},
	{
		name: "operators", title: "Job shops with one crew", seconds: 10, threads: 2,
		peer: "best known", must: "1%", aim: "0.3%",
		load: shopsFromFolder("operators", named(``)), summary: excess,
	},
	{
		name: "large", title: "Shops of 4,000 to 10,000 operations", seconds: 10, threads: 2,
		peer: "best known", must: "3%", aim: "1%",
		load: shopsFromFolder("large", named(``)), summary: excess,
	},
	{name: "kernel", title: "Insertion kernel, 20 machines", peer: "plain Go", must: "7 times", aim: "20 times"},
}

func named(pattern string) func(string) bool { return regexp.MustCompile(pattern).MatchString }

func among(numbers ...int) func(int) bool {
	return func(number int) bool { return slices.Contains(numbers, number) }
}
