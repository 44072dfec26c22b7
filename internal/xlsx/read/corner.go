package read

import (
	"regexp"
	"slices"
	"strings"

	"xlsched/internal/shop"
	"xlsched/internal/xlsx/format"
	"xlsched/internal/xlsx/read/grid"
	"xlsched/internal/xlsx/read/table"
	"xlsched/internal/xlsx/read/value"
)

// cornerWords are what people write around a machine's name: "Filler (from \ to)", "Setup times: Filler".
var cornerWords = regexp.MustCompile(`(?i)\b(set-?ups?|change-?overs?|times?|matrix|machines?|for|from|to|family|families|previous|next)\b|[\\:()\[\]→↓>|_]|\s[-–/]\s|^\s*[-–/]|[-–/]\s*$`)

func isAll(text string) bool {
	return value.IsWord(grid.Cell{Value: grid.TextValue(text)}, format.AllMachines, "all machines")
}

// cornerName strips a corner or a title down to the machines that it names, and the unit.
func (r *reader) cornerName(text string) (name string, unit shop.Time) {
	header := table.ParseHeader(grid.Cell{Value: grid.TextValue(text)})
	if only, ok := value.Unit(strings.Trim(text, "()[] ")); ok && !r.line.has(text) {
		return "", only
	}
	if r.allAreMachines(header.Name) {
		return header.Name, header.Unit
	}
	name = header.Name
	for range 2 { // a dash may be left over at an end
		name = strings.TrimSpace(cornerWords.ReplaceAllString(strings.ReplaceAll(name, "_", " "), " "))
	}
	return name, header.Unit
}

func (r *reader) allAreMachines(text string) bool {
	names := value.Split(grid.Cell{Value: grid.TextValue(text)}, r.line.has)
	return isAll(text) || len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return !r.line.has(name) })
}

func (r *reader) namesMachines(text string) bool {
	name, _ := r.cornerName(text)
	return name != "" && r.allAreMachines(name)
}

// readCorner finds a matrix's machines: nil for all. A corner that names none
// leaves that to the title above it, or else to the sheet's name.
func (s *matrixSheet) readCorner(corner grid.Cell) (machines []int, unit shop.Time, isStray bool) {
	typed, ok := s.values.Name(corner)
	name, unit := s.cornerName(typed)
	for _, elsewhere := range []string{s.title.String(), s.sheet.Name} {
		other, otherUnit := s.cornerName(elsewhere)
		if name == "" && other != "" && s.allAreMachines(other) {
			name = other
		}
		if unit == 0 {
			unit = otherUnit
		}
	}
	if name = strings.Trim(name, ",; "); name == "" && (ok || corner.Blank()) {
		s.log.Error("no machine", corner.Place(), "These setups do not say which machine they are for.", "Type the machine's name in this cell, or All.")
	}
	if isAll(name) && !s.line.has(name) {
		return nil, unit, false
	}
	if name == "" {
		s.found.hasStray = true
		return nil, unit, true
	}
	for _, each := range value.Split(grid.Cell{Value: grid.TextValue(name)}, s.line.has) {
		found, _ := s.findMachines(corner, each)
		machines = append(machines, found...)
		s.found.hasStray = s.found.hasStray || found == nil
	}
	s.found.hasStray = s.found.hasStray || machines == nil
	return machines, unit, machines == nil
}
