package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rs/zerolog"

	"xlsched/internal/diag"
	"xlsched/internal/engine"
	"xlsched/internal/report"
	"xlsched/internal/shop"
	"xlsched/internal/solver"
	"xlsched/internal/version"
	"xlsched/internal/xlsx/opc"
	"xlsched/internal/xlsx/result"
)

// Solve plans a workbook. One that is refused has an Outcome too: an error
// means that no result could be made at all. Ending ctx ends the search early,
// and the best plan so far is the result.
func Solve(ctx context.Context, name string, data []byte, o Options) (*Outcome, error) {
	began := time.Now()
	w := open(name, data, o)
	logStep(ctx, began, name, "read")
	if w.refused() {
		return w.refusal()
	}

	in := w.reportInput()
	in.Earlier = w.earlier()
	times := timetable{began: began}
	if w.run.Order == report.Best {
		times.limit = w.timeLimit(o, &in)
		in.Search = w.search(ctx, o, times, &in)
	}

	began = time.Now()
	proving, cancel := times.proving(ctx)
	defer cancel()
	outcome := w.outcome(report.Build(proving, in))
	var err error
	outcome.Result, err = result.Write(w.source(), outcome.Report)
	if errors.Is(err, opc.ErrDamagedCell) { // on an earlier result's sheet, which only now is read to its end
		w.Problems.Error(diag.Place{}, fmt.Sprintf("A sheet of the earlier plan is damaged (%v).", err),
			"Open the workbook in Excel, let Excel repair it, check it and save it.")
		return w.refusal()
	}
	if err != nil {
		return nil, fmt.Errorf("no result was written for %s: %w", name, err)
	}
	logStep(ctx, began, name, "made the result")
	return outcome, nil
}

func logStep(ctx context.Context, began time.Time, name, step string) {
	zerolog.Ctx(ctx).Debug().Str("workbook", name).Stringer("took", time.Since(began).Round(time.Millisecond)).Msg(step)
}

// timeLimit is 0 for a fixed effort. It notes in the report's input if the limit is capped.
func (w *workbook) timeLimit(o Options, in *report.Input) time.Duration {
	limit, capped := o.timeLimit(w.Settings.TimeLimit)
	if capped {
		in.Problems.Note(diag.Place{}, fmt.Sprintf("The search was limited to %s, the most that is allowed here.", shop.Time(limit.Milliseconds())))
	}
	if o.Effort > 0 {
		return 0
	}
	return limit
}

// search also notes in the report's input how the search went.
func (w *workbook) search(ctx context.Context, o Options, times timetable, in *report.Input) *solver.Result {
	options := solver.Options{
		Effort: o.Effort, Seed: o.Seed, Threads: o.Threads,
		Method: cmp.Or(solver.Method(o.Method), solver.Auto),
	}
	starts, remarks := w.starts()
	options.Starts, in.Problems = starts, append(in.Problems, remarks...)
	options.Kept, remarks = w.kept(in.Earlier)
	in.Problems = append(in.Problems, remarks...)
	limit := times.toSearch()
	options.Time = limit
	if o.Progress != nil {
		o.Progress(Progress{Limit: limit})
		defer o.Progress(Progress{Limit: limit, Done: true})
		options.Progress = func(score engine.Score) { o.Progress(Progress{Limit: limit, Best: describe(w.Problem, score)}) }
	}

	began := time.Now()
	searching, cancel := times.searching(ctx)
	defer cancel()
	found := w.solveAndAnswer(searching, o, options, in)
	logStep(ctx, began, w.name, "searched")
	in.Problems = append(in.Problems, w.freezeFindings(&found)...)
	if options.Kept != nil {
		in.Run.WorthAMove, in.Run.IsFrozen = options.Kept.Worth, len(options.Kept.Frozen) > 0 && !found.FreezeDropped
	}
	in.Run.Seed, in.Run.Method = o.Seed, string(options.Method)
	in.Run.Interrupted = ctx.Err() != nil && !found.Complete
	return &found
}

// describe is short enough to stand beside a progress bar in 80 columns.
func describe(p *shop.Problem, score engine.Score) string {
	switch {
	case score.Broken > 0:
		return "breaks a rule"
	case score.Overrun > 0:
		return score.Overrun.String() + " past deadlines"
	}
	return fmt.Sprintf("%s %.10g", p.Objective, p.Number(p.Objective, score.First))
}

// refusal puts the Problems sheet into a copy of the workbook, or, where even
// that cannot be done, into a workbook of its own.
func (w *workbook) refusal() (*Outcome, error) {
	outcome := w.outcome(w.refusedReport())
	var err error
	outcome.Result, err = result.Write(w.source(), outcome.Report)
	if err != nil && w.Workbook != nil {
		w.Workbook, w.PlantCopy, w.Unknown = nil, nil, nil
		return w.refusal()
	}
	return outcome, err
}

// Failed is the refusal of a workbook that must not be opened again, because
// it has crashed or hung a solve.
func Failed(name string, problems diag.List) (*Outcome, error) {
	w := workbook{name: name, run: report.Run{Version: version.Number()}}
	w.Problems = problems
	return w.refusal()
}
