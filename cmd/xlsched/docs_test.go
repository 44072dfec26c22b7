package main

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

var (
	shownCommand = regexp.MustCompile(`(?m)^[ \t]*(?:\$ |sudo )?(?:xlsched|go run \./cmd/xlsched) (.*?)(?:  .*| [#|>].*)?$`)
	shellWord    = regexp.MustCompile(`"[^"]*"|\S+`)
	codeBlock    = regexp.MustCompile("(?ms)^ *```.*?^ *```|^    [^\n]*")
	placeholder  = regexp.MustCompile(`\b(FILE|DIR|RESULT|COMMAND)\b|[\[|]`)
)

// commandsIn lists the arguments of each line that calls the program.
func commandsIn(text string) [][]string {
	var commands [][]string
	for _, match := range shownCommand.FindAllStringSubmatch(text, -1) {
		if placeholder.MatchString(match[1]) {
			continue
		}
		words := shellWord.FindAllString(match[1], -1)
		for i := range words {
			words[i] = strings.Trim(words[i], `"`)
		}
		commands = append(commands, words)
	}
	return commands
}

func readPage(t *testing.T, path string) string {
	t.Helper()
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func pages() []string {
	docs, _ := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	return append(docs, filepath.Join(repository, "README.md"))
}

// follow runs commands one after another in a folder that has the samples and
// a planner's own table. Those that need a mail server or a service manager, or
// never end, are only parsed: the scripts in testdata/mail run them.
func follow(t *testing.T, commands [][]string) {
	t.Helper()
	inCleanFolder(t)
	if err := os.CopyFS("samples", os.DirFS(filepath.Join(repository, "samples"))); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("orders.csv", []byte("Order,Family,Mixer,Filler\nA,Cola,5,7\nB,Water,4,2\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, args := range commands {
		l, err := parseLine(newApp(io.Discard, io.Discard), args)
		if err != nil {
			t.Errorf("xlsched %q: %v", args, err)
			continue
		}
		switch {
		case len(l.commands) == 0 || l.has("help"):
		case l.has("email") || l.has("config") || !slices.Contains([]string{"solve", "check", "template", "completion"}, l.commands[0].Name):
			continue
		case l.commands[0].Name == "solve":
			args = append(args, "--effort", "20", "--threads", "1")
		}
		if code, stdout, stderr := call(t, args...); code != exitOK {
			t.Errorf("xlsched %q: exit code %d\n%s%s", args, code, stdout, stderr)
		}
	}
}

func TestCommandsInTheManualRun(t *testing.T) {
	for _, path := range pages() {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) {
			commands := commandsIn(strings.Join(codeBlock.FindAllString(readPage(t, path), -1), "\n"))
			if len(commands) == 0 && (name == "README.md" || name == "commands.md") {
				t.Error("the page shows no command")
			}
			follow(t, commands)
		})
	}
}

func TestExamplesInTheHelpRun(t *testing.T) {
	app := newApp(io.Discard, io.Discard)
	t.Run("xlsched", func(t *testing.T) { follow(t, commandsIn(app.Description)) })
	t.Run("commands", func(t *testing.T) {
		var examples [][]string
		for _, name := range []string{"template", "check", "solve", "completion"} {
			examples = append(examples, commandsIn(app.Command(name).Description)...)
		}
		follow(t, examples)
	})
}

func TestTheManualNamesEveryCommandAndFlag(t *testing.T) {
	page := readPage(t, filepath.Join(repository, "docs", "commands.md"))
	var visit func(commands []*cli.Command)
	visit = func(commands []*cli.Command) {
		for _, command := range commands {
			if command.Hidden {
				continue
			}
			words := []string{command.Name}
			for _, flag := range command.VisibleFlags() {
				words = append(words, dashed(flag.Names()[0]))
			}
			for _, word := range words {
				if !strings.Contains(page, word) {
					t.Errorf("%s: docs/commands.md lacks %s", command.Name, word)
				}
			}
			visit(command.Subcommands)
		}
	}
	visit(newApp(io.Discard, io.Discard).Commands)
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`)
	for _, path := range pages() {
		for _, match := range link.FindAllStringSubmatch(readPage(t, path), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), match[1])); err != nil {
				t.Errorf("%s: %v", filepath.Base(path), err)
			}
		}
	}
}
