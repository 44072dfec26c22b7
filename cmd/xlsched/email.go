package main

import (
	"github.com/urfave/cli/v2"

	"xlsched/internal/batch"
)

// office is the configuration and the way to the mail server.
type office struct{}

func mailCommands() []*cli.Command { return nil }

func mailFlags() []cli.Flag { return nil }

func loadOffice(*cli.Context) (*office, error) { return &office{}, nil }

func (o *office) defaults(*batch.Options) {}

func (o *office) deliver(*cli.Context, *batch.Outcome, string) error { return nil }
