package main

import (
	"errors"
	"maps"
	"slices"
	"strconv"

	"xlsched/internal/shop"
)

// weeks measures generated weeks against one column of their baseline.
func weeks(file, column string) func(string) ([]instance, error) {
	return func(string) ([]instance, error) {
		baseline, err := numbers("shops/" + file)
		var instances []instance
		for _, name := range slices.Sorted(maps.Keys(baseline)) {
			problem := func() (*shop.Problem, error) { return readWeek("shops/" + name) }
			instances = append(instances, instance{name, problem, float64(baseline[name][column])})
		}
		return instances, err
	}
}

// shopRecord is a line of a data file of shops. Times are taken as minutes.
type shopRecord struct {
	Name      string        `json:"name"`
	Best      float64       `json:"best"`
	Machines  int           `json:"machines"`
	Jobs      [][][][2]int  `json:"jobs"` // by job, step and alternative: a machine and a time
	Objective string        `json:"objective"`
	Due       []shop.Time   `json:"due"`
	Weight    []shop.Weight `json:"weight"`
	Operators shop.People   `json:"operators"` // each operation needs one
}

// shopsFromFolder reads the instances of a set whose names are wanted.
func shopsFromFolder(set string, wanted func(name string) bool) func(string) ([]instance, error) {
	return func(folder string) (instances []instance, err error) {
		records, err := readRecords[shopRecord](folder, "shops/"+set)
		for _, r := range records {
			if wanted(r.Name) {
				instances = append(instances, instance{r.Name, r.problem, r.Best})
			}
		}
		return instances, err
	}
}

func (r shopRecord) problem() (*shop.Problem, error) {
	if r.Due != nil && (len(r.Due) != len(r.Jobs) || len(r.Weight) != len(r.Jobs)) {
		return nil, errors.New("the lengths of jobs, due and weight do not agree")
	}
	p := &shop.Problem{Title: r.Name, Clock: shop.Clock{Unit: shop.Minute}, Overtaking: true}
	p.Objective, _ = shop.ParseObjective(r.Objective) // makespan if there is none
	p.Then = p.Objective
	var crew *shop.Staff
	if r.Operators > 0 {
		p.Crews, crew = []shop.Crew{{Name: "Operators", Size: r.Operators * shop.OnePerson}}, &shop.Staff{{People: shop.OnePerson}}
	}
	for k := range r.Machines {
		name := strconv.Itoa(k + 1)
		p.Machines, p.Stages = append(p.Machines, shop.Machine{Name: name, Crew: crew}), append(p.Stages, shop.Stage{Name: name, Machines: []int{k}})
	}
	for j := range r.Jobs {
		job, err := r.job(j)
		if err != nil {
			return nil, err
		}
		p.Jobs = append(p.Jobs, job)
	}
	return p, nil
}

func (r shopRecord) job(j int) (shop.Job, error) {
	job := shop.Job{Name: strconv.Itoa(j + 1), Weight: shop.UnitWeight, Times: slices.Repeat([]shop.Time{shop.Skip}, r.Machines)}
	if r.Due != nil {
		job.Due, job.Weight = shop.Some(r.Due[j]*shop.Minute), r.Weight[j]*shop.UnitWeight
	}
	for i, alternatives := range r.Jobs[j] {
		var step shop.Step
		if i > 0 {
			step.Previous = []int{i - 1}
		}
		for _, alternative := range alternatives {
			mode := shop.Mode{Machine: alternative[0], Time: shop.Time(alternative[1]) * shop.Minute}
			if mode.Machine < 0 || mode.Machine >= r.Machines {
				return job, errors.New("a step names a machine that does not exist")
			}
			step.Modes, job.Times[mode.Machine] = append(step.Modes, mode), mode.Time
		}
		job.Steps = append(job.Steps, step)
	}
	return job, nil
}
