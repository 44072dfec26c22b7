package main

import (
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"
	"unicode"
)

// The exit codes. Where several apply, the lowest one above 0 is given.
const (
	exitOK      = 0
	exitFailed  = 1 // something outside the workbook, such as the disk
	exitWrong   = 2 // the call or the workbook
	exitNoPlan  = 3 // no plan that keeps every rule
	exitNotSent = 4 // the plan was written, the email was not sent
)

// exitError ends the program with a code. Without err, all has been said.
type exitError struct {
	code int
	err  error
}

func (e exitError) Error() string {
	if e.err == nil {
		return fmt.Sprintf("exit code %d", e.code)
	}
	return e.err.Error()
}

func (e exitError) Unwrap() error { return e.err }

// usagef is a mistake in the call, told in whole sentences.
func usagef(format string, args ...any) error {
	return exitError{code: exitWrong, err: fmt.Errorf(format, args...)}
}

// exitWith is the error for a code whose cause has been printed.
func exitWith(code int) error {
	if code == exitOK {
		return nil
	}
	return exitError{code: code}
}

// explain prints an error and gives its exit code.
func explain(stderr io.Writer, err error) int {
	if err == nil {
		return exitOK
	}
	exit, hasCode := errors.AsType[exitError](err)
	if !hasCode {
		exit = exitError{code: exitFailed, err: err}
	}
	if exit.err != nil {
		fmt.Fprintln(stderr, "xlsched:", printable(err.Error()))
	}
	return exit.code
}

// graver is the code to give when both apply.
func graver(a, b int) int {
	if a == exitOK || b == exitOK {
		return max(a, b)
	}
	return min(a, b)
}

// guarded turns a panic into an error. Left alone, it would exit with 2 and so
// blame the workbook.
func guarded(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a fault in xlsched itself, please report it with the workbook: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}

// printable keeps a name from a workbook from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return ' '
		}
		return r
	}, text)
}
