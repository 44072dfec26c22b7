package plant

import (
	"fmt"
	"slices"

	"xlsched/internal/diag"
	"xlsched/internal/diag/findings"
	"xlsched/internal/names"
	"xlsched/internal/shop"
)

// Line is the machines in their order, and every name by which other sheets may
// call them. Where the routes form no line, its stages only group units.
type Line struct {
	// Machines holds only names until Build fills in the rest.
	Machines []shop.Machine
	Stages   []shop.Stage
	// IsBroken says that a machine is missing or misplaced, so that checks of the whole would only repeat that.
	IsBroken bool

	jobs      *Jobs
	catalog   *catalog
	keys      []machineKeys // by machine, once Build has run
	resources []*resource   // in the order of the line
	names     names.Index
	groups    [][]int // by name: the machines that it stands for; none for a machine that no job visits
	// excused holds names that have had their error.
	excused names.Index
	// detour is nil where the routes form a line.
	detour *detour

	terms         *terms
	hasStepSetups []bool // by machine
}

// LayLine lays the jobs' routes along one line of stages, if they form one. It
// returns nil where there are no machines, or too many to go on with.
func LayLine(log *findings.Log, jobs *Jobs, listed *MachineTable, pools *Pools) *Line {
	l := &Line{jobs: jobs, catalog: newCatalog(log, jobs, listed), terms: newTerms(pools, listed)}
	mayHaveOwnRoutes := slices.ContainsFunc(jobs.tables.Routes, func(t *RouteTable) bool { return !t.IsGrid })
	if len(l.catalog.resources) == 0 || !l.fits(log, len(l.catalog.resources), l.catalog.names.All, mayHaveOwnRoutes) || !l.catalog.hasRoomForModes(log, jobs) {
		return nil
	}
	hasMasterData := slices.ContainsFunc(jobs.tables.Routes, func(t *RouteTable) bool { return t.IsMasterData })
	if hasMasterData {
		l.catalog.keepListed()
	}
	l.resources, l.detour = l.catalog.lineOrder(log, jobs)
	l.IsBroken = l.catalog.hasUnknown || slices.ContainsFunc(jobs.records, func(r record) bool { return r.routeTable == nil })
	var places []names.Name
	for _, r := range l.resources {
		l.addUnits(log, r)
		places = append(places, slices.Repeat([]names.Name{{At: l.placeOf(r)}}, len(r.units))...)
	}
	if !l.fits(log, len(l.Machines), places, l.detour != nil) {
		return nil
	}
	l.nameMachines(log)
	l.groupStages(log)
	l.nameIdle()
	l.reportRowsWithoutTimes(log, hasMasterData)
	if l.detour == nil {
		l.connectStages(log)
	} else {
		l.refuseFeeders(log)
	}
	return l
}

// Detour is a row with which the routes form no line, if there is one.
func (l *Line) Detour() (diag.Place, bool) {
	if l.detour == nil {
		return diag.Place{}, false
	}
	return l.detour.at, true
}

func (l *Line) fits(log *findings.Log, machines int, places []names.Name, hasOwnRoutes bool) bool {
	jobs := l.jobs.Names.All
	mostMachines, mostCells := shop.SizeLimits(hasOwnRoutes)
	switch {
	case machines > mostMachines:
		reportTooMany(log, places[mostMachines].At, fmt.Sprintf("%d machines", machines), mostMachines, "machines")
	case machines*len(jobs) > mostCells:
		reportTooMany(log, jobs[len(jobs)-1].At, fmt.Sprintf("%d jobs on %d machines", len(jobs), machines), mostCells, "jobs times machines")
	default:
		return true
	}
	return false
}

// placeOf is a resource's row on Machines, or else where it is first named.
func (l *Line) placeOf(r *resource) diag.Place {
	if r.place == unlisted {
		return r.name.At
	}
	return l.catalog.listed.Names.All[r.place].At
}

func (l *Line) addUnits(log *findings.Log, r *resource) {
	units := max(r.row.Units.Use(log).Value, 1)
	if r.row.Units.IsWrong() {
		for unit := range 9 {
			l.excused.AddText(nameOfUnit(r.name.Text, unit))
		}
	}
	for unit := range units {
		machine := shop.Machine{Name: r.name.Text}
		if units > 1 {
			machine.Name = nameOfUnit(r.name.Text, unit)
		}
		r.units, l.Machines = append(r.units, len(l.Machines)), append(l.Machines, machine)
	}
}

func (l *Line) name(name names.Name, machines []int) (isNew bool) {
	_, isNew = l.names.Add(name)
	if isNew {
		l.groups = append(l.groups, machines)
	}
	return isNew
}

func (l *Line) nameMachines(log *findings.Log) {
	for _, r := range l.resources {
		l.name(r.name, r.units)
	}
	for _, r := range l.resources {
		if r.row.Units.Text == "" {
			continue
		}
		for unit, k := range r.units {
			name := names.Name{Text: nameOfUnit(r.name.Text, unit)}
			if isNew := l.name(name, []int{k}); !isNew && len(r.units) > 1 {
				log.Error("unit's name", r.row.Units.At, "A unit of "+r.name.Text+" would be called "+name.Quoted()+", which is another machine's name.",
					"Rename one of the two machines.")
			}
		}
	}
}

// nameIdle lets other sheets name the machines that only this plan's jobs do not visit.
func (l *Line) nameIdle() {
	listed := l.catalog.listed
	for _, table := range l.jobs.tables.Routes {
		if !table.IsMasterData {
			continue
		}
		for _, name := range table.Machines.All {
			if len(listed.Rows) == 0 || !l.IsBroken || listed.Knows(name.Text) {
				l.name(name, nil)
			}
		}
	}
	for i, name := range listed.Names.All {
		row := &listed.Rows[i]
		if machines, ok := l.Find(name.Text); ok && machines == nil || !ok && row.Stage.Filled && l.Has(row.Stage.Value) && l.isRouted(row.Stage.Value) {
			l.nameIdleRow(name, row)
		}
	}
}

func (l *Line) isRouted(name string) bool {
	return slices.ContainsFunc(l.jobs.tables.Routes, func(t *RouteTable) bool { return t.IsMasterData && t.Machines.Has(name) })
}

func (l *Line) nameIdleRow(name names.Name, row *MachineRow) {
	l.name(name, nil)
	if row.Stage.Filled {
		l.name(names.Name{Text: row.Stage.Value}, nil)
	}
	for unit := range row.Units.Value {
		l.name(names.Name{Text: nameOfUnit(name.Text, unit)}, nil)
	}
}

func (l *Line) reportRowsWithoutTimes(log *findings.Log, hasMasterData bool) {
	listed, sheet := l.catalog.listed, l.timesSheet()
	for i, name := range listed.Names.All {
		if _, isKnown := l.names.Find(name); isKnown || l.excused.Has(name.Text) || listed.Rows[i].IsRemark {
			continue
		}
		parts := unitName.FindStringSubmatch(name.Text)
		switch {
		case parts != nil && l.Has(parts[1]):
			machines, _ := l.Find(parts[1])
			log.Error("no column", name.At, fmt.Sprintf("There is no unit %s: %s has %d.", name.Quoted(), parts[1], len(machines)),
				"Raise its Units, correct the name, or remove the row.")
		case hasMasterData:
			log.Warn("no column", name.At, "No route names the machine "+name.Quoted()+", so it gets no work."+l.suggestColumn(name.Text),
				"If it should, spell it the same on both sheets.")
			l.nameIdleRow(name, &listed.Rows[i])
			continue
		default:
			log.Error("no column", name.At, "The machine "+name.Quoted()+" has no times on "+sheet+"."+l.suggestColumn(name.Text),
				"Spell it the same on both sheets, add its times, or remove this row.")
		}
		l.IsBroken = true
		l.excused.Add(name)
	}
}

func (l *Line) timesSheet() string { return l.jobs.tables.Routes[0].Sheet.Sheet }

// ownHeaders lists the planner's own columns on the tables of times, which may be machines that Machines lacks.
func (l *Line) ownHeaders() *names.Index {
	own := &names.Index{}
	for _, table := range l.jobs.allTables() {
		for _, c := range table.Columns {
			if c.Means == "" && table.Sheet == l.jobs.tables.Routes[0].Sheet {
				own.AddText(c.Stem)
			}
		}
	}
	return own
}

// suggestColumn also excuses the column's name, as it is then no machine for other sheets either.
func (l *Line) suggestColumn(name string) string {
	own := l.ownHeaders()
	index, ok := own.Nearest(name)
	if !ok {
		return l.names.DidYouMean(name)
	}
	l.excused.Add(own.All[index])
	return " Did you mean " + own.All[index].Quoted() + "?"
}

// Find gives the machines that the name of a machine, unit or stage stands for.
// They are none for a machine of the plant that no job of this plan visits.
func (l *Line) Find(name string) ([]int, bool) {
	index, ok := l.names.FindText(name)
	if !ok {
		return nil, false
	}
	return l.groups[index], true
}

// Has reports whether Find knows a name.
func (l *Line) Has(name string) bool { return l.names.Has(name) }

// Named is Find for a name in a cell. It reports an unknown name, and then gives the machines that were probably meant.
func (l *Line) Named(log *findings.Log, at diag.Place, name string) ([]int, bool) {
	if machines, ok := l.Find(name); ok {
		return machines, true
	}
	if l.excused.Has(name) {
		return nil, false
	}
	if len(l.catalog.listed.Rows) > 0 && l.ownHeaders().Has(name) {
		log.Error("unknown machine", at, diag.Quote(name)+" is a column of "+l.timesSheet()+", but Machines does not list it.", "Add a row for it on Machines.")
		return nil, false
	}
	text, fix := "There is no machine "+diag.Quote(name)+".", "Use one of "+diag.Or(l.names.Texts())+"."
	meant, isNear := l.names.Nearest(name)
	if !isNear {
		log.Error("unknown machine", at, text, fix)
		return nil, false
	}
	log.Error("unknown machine", at, text+" Did you mean "+l.names.All[meant].Quoted()+"?", fix)
	return l.groups[meant], false
}

// NamesOf lists the names of some machines.
func (l *Line) NamesOf(machines []int) []string {
	texts := make([]string, len(machines))
	for i, k := range machines {
		texts[i] = l.Machines[k].Name
	}
	return texts
}

// Names lists all the names that Find knows.
func (l *Line) Names() *names.Index { return &l.names }

// IsPartOfItsStage reports whether a name is that of a stage, but stands for only one of its machines.
func (l *Line) IsPartOfItsStage(name string) bool {
	machines, _ := l.Find(name)
	return len(machines) > 0 && slices.ContainsFunc(l.Stages, func(s shop.Stage) bool {
		return names.Key(s.Name) == names.Key(name) && len(machines) < len(s.Machines)
	})
}
