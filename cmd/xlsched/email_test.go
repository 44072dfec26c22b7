package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"xlsched/internal/config"
	"xlsched/internal/mail/mailtest"
)

func TestMailScripts(t *testing.T) {
	params := scriptParams(filepath.Join("testdata", "mail"))
	servers := map[string]*mailtest.Server{} // by script
	scripts, _ := filepath.Glob(filepath.Join(params.Dir, "*.txtar"))
	for _, script := range scripts {
		options := mailtest.Options{}
		if strings.Contains(script, "login") {
			options = mailtest.Options{Security: config.StartTLS, Logins: []string{"PLAIN"}}
		}
		servers[strings.TrimSuffix(filepath.Base(script), ".txtar")] = mailtest.Start(t, options)
	}
	params.Cmds["smtp"] = func(ts *testscript.TestScript, _ bool, args []string) { scriptSMTP(ts, servers[ts.Name()], args) }
	testscript.Run(t, params)
}

// scriptSMTP works the script's own mail server.
//
//	smtp config FILE [LINE...]          writes a config for it, with more lines under [mail]
//	smtp refuse STEP CODE TEXT [VALUE]  has it refuse at a step, or only that value there
//	smtp accept                         has it take everything again
//	smtp inbox                          prints what has arrived since the last time
func scriptSMTP(ts *testscript.TestScript, server *mailtest.Server, args []string) {
	switch args[0] {
	case "config":
		ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(configFor(server, args[2:]...)), 0o644))
	case "refuse":
		code, err := strconv.Atoi(args[2])
		ts.Check(err)
		server.SetRule(func(at mailtest.Step, value string) error {
			if string(at) == args[1] && (len(args) == 4 || value == args[4]) {
				return mailtest.Reply(code, args[3])
			}
			return nil
		})
	case "accept":
		server.SetRule(nil)
	case "inbox":
		messages := server.Messages()
		server.Forget()
		fmt.Fprintf(ts.Stdout(), "%d arrived\n", len(messages))
		for _, m := range messages {
			fmt.Fprintf(ts.Stdout(), "to %v, %d picture, attached %v, subject %s\n%s",
				m.To, len(m.Inline), slices.Sorted(maps.Keys(m.Attached)), m.Subject, m.Text)
		}
	default:
		ts.Fatalf("smtp cannot %s", args[0])
	}
}

func configFor(server *mailtest.Server, more ...string) string {
	m := server.Settings()
	return fmt.Sprintf("[mail]\nhost = %q\nport = %d\nsecurity = %q\nfrom = %q\nto = %q\nca_file = %q\n%s\n",
		m.Host, m.Port, m.Security, m.From, m.To, m.CAFile, strings.Join(more, "\n"))
}
