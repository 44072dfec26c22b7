// Bench measures the solver on public instances and on generated factory weeks,
// and prints a table in Markdown. See README.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"xlsched/internal/solver"
	"xlsched/internal/solver/simd"
)

// settings are the flags.
type settings struct {
	rows    []row
	data    string
	only    *regexp.Regexp
	every   int
	skip    int
	options solver.Options // Time and Threads are 0 where each row's own apply
}

func main() {
	if err := run(os.Args[1:], os.Stdout, os.Stderr); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string, out, log io.Writer) error {
	s, err := parse(args, log)
	if err != nil {
		return err
	}
	fmt.Fprintf(log, "%s/%s, %d cores, %v, %s\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), simd.Fastest(), runtime.Version())
	var table strings.Builder
	table.WriteString("| Row | Instances | Budget | Peer or baseline | Must | Aim | Result |\n|---|---|---|---|---|---|---|\n")
	for _, r := range s.rows {
		budget, result, err := s.measure(r, log)
		if err != nil {
			return fmt.Errorf("%s: %w", r.name, err)
		}
		fmt.Fprintf(&table, "| %s |\n", strings.Join([]string{r.name, r.title, budget, r.peer, r.must, r.aim, result}, " | "))
	}
	_, err = io.WriteString(out, table.String())
	return err
}

func parse(args []string, log io.Writer) (settings, error) {
	var s settings
	var names []string
	for _, r := range rows {
		names = append(names, r.name)
	}
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(log)
	chosen := flags.String("rows", strings.Join(names, ","), "the rows to run, with commas between")
	only := flags.String("only", "", "run only the instances whose name matches this regular expression")
	method := flags.String("method", string(solver.Auto), fmt.Sprint("one of ", solver.Methods()))
	flags.StringVar(&s.data, "data", "", "the folder with the public sets; see README.md")
	flags.IntVar(&s.every, "every", 1, "run only every n-th instance of a row")
	flags.IntVar(&s.skip, "skip", 0, "leave out the first n instances of a row")
	flags.DurationVar(&s.options.Time, "time", 0, "time for each instance, in place of the row's own")
	flags.Int64Var(&s.options.Effort, "effort", 0, "a fixed, repeatable effort in place of a time; 1000 is about a second")
	flags.IntVar(&s.options.Threads, "threads", 0, "threads, in place of the row's own")
	flags.Uint64Var(&s.options.Seed, "seed", 1, "the solver's seed")
	err := flags.Parse(args)
	if err != nil {
		return s, err
	}
	if flags.NArg() > 0 || s.every < 1 || s.skip < 0 {
		return s, errors.New("give flags only, -every of 1 or more and -skip of 0 or more; -h lists them")
	}
	s.options.Method = solver.Method(*method)
	if !slices.Contains(solver.Methods(), s.options.Method) {
		return s, fmt.Errorf("there is no method %q; choose from %v", *method, solver.Methods())
	}
	for name := range strings.SplitSeq(*chosen, ",") {
		i := slices.Index(names, name)
		if i < 0 {
			return s, fmt.Errorf("there is no row %q; choose from %s", name, strings.Join(names, ", "))
		}
		s.rows = append(s.rows, rows[i])
	}
	s.only, err = regexp.Compile(*only)
	return s, err
}

// measure runs one row, and logs each instance as it ends.
func (s settings) measure(r row, log io.Writer) (budget, result string, err error) {
	if r.load == nil {
		return "", insertionSpeed(), nil
	}
	instances, err := r.load(s.data)
	if errors.Is(err, errNoData) || errors.Is(err, fs.ErrNotExist) {
		return "", "not run: " + err.Error(), nil
	} else if err != nil {
		return "", "", err
	}
	instances = slices.DeleteFunc(instances, func(in instance) bool { return !s.only.MatchString(in.name) })
	options := s.optionsFor(r)
	var outcomes []outcome
	for i := s.skip; i < len(instances); i += s.every {
		runtime.GC()
		o, err := solve(context.Background(), instances[i], options)
		if err != nil {
			return "", "", fmt.Errorf("%s: %w", instances[i].name, err)
		}
		fmt.Fprintf(log, "%-14s %v\n", r.name, o)
		outcomes = append(outcomes, o)
	}
	if len(outcomes) == 0 {
		return "", "not run: no instance matches", nil
	}
	budget = fmt.Sprintf("%g s", options.Time.Seconds())
	if options.Effort > 0 {
		budget = fmt.Sprint("effort ", options.Effort)
	}
	return fmt.Sprintf("%s × %d", budget, options.Threads), r.summary(outcomes), nil
}

func (s settings) optionsFor(r row) solver.Options {
	options := s.options
	if options.Time <= 0 {
		options.Time = time.Duration(r.seconds) * time.Second
	}
	if options.Threads <= 0 {
		options.Threads = r.threads
	}
	return options
}
