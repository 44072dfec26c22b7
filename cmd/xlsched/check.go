package main

import (
	"path/filepath"

	"github.com/urfave/cli/v2"

	"xlsched/internal/batch"
	"xlsched/internal/report"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "list every problem of a workbook, without solving it or writing anything",
		ArgsUsage: "FILE...",
		Description: `Examples:
  xlsched check week.xlsx
  xlsched check week.xlsx --json`,
		Flags:  readingFlags(),
		Action: check,
	}
}

func check(c *cli.Context) error {
	options, err := givenOptions(c)
	if err != nil {
		return err
	}
	paths, err := workbooksNamed(c)
	if err != nil {
		return err
	}
	return eachWorkbook(c, paths, func(path string, object *report.Object) error {
		data, err := readInput(path)
		if err != nil {
			return err
		}
		outcome := batch.Check(filepath.Base(path), data, options)
		*object = outcome.Report.Object()
		sayProblems(c, outcome.Report.Problems)
		say(c, "%s", outcome.Report.Verdict)
		if outcome.Report.Status == batch.Valid {
			return nil
		}
		return exitWith(exitOf(outcome))
	})
}
