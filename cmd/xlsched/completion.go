package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// completeName is the hidden command that the scripts ask. It gets the words
// before the cursor and then, behind a colon, the word at the cursor, which may
// be empty. Where it offers nothing, the shell offers files.
const completeName = "__complete"

var completionScripts = map[string]string{
	"bash": `_xlsched() {
  local IFS=$'\n'
  COMPREPLY=($(xlsched __complete "${COMP_WORDS[@]:1:COMP_CWORD-1}" ":${COMP_WORDS[COMP_CWORD]}" 2>/dev/null))
}
complete -o default -F _xlsched xlsched
`,
	"zsh": `#compdef xlsched
_xlsched() {
  local -a offers
  offers=(${(f)"$(xlsched __complete "${(@)words[2,CURRENT-1]}" ":${words[CURRENT]}" 2>/dev/null)"})
  if (( $#offers )); then compadd -a offers; else _files; fi
}
if [[ $funcstack[1] == _xlsched ]]; then _xlsched "$@"; else compdef _xlsched xlsched; fi
`,
	"fish": `function __xlsched_offers
    set -l words (commandline -opc)
    set -e words[1]
    set -l current (commandline -ct)
    xlsched __complete $words ":$current" 2>/dev/null
end
complete -c xlsched -a '(__xlsched_offers)'
`,
	"powershell": `Register-ArgumentCompleter -Native -CommandName xlsched, xlsched.exe -ScriptBlock {
    param($current, $line, $cursor)
    $words = @($line.CommandElements | Select-Object -Skip 1 |
        Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
    xlsched __complete @words ":$current"
}
`,
}

func shellNames() []string { return slices.Sorted(maps.Keys(completionScripts)) }

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the script that lets a shell complete commands and flags",
		ArgsUsage: strings.Join(shellNames(), "|"),
		Description: `Put the line for your shell into its start-up file:
  source <(xlsched completion bash)
  source <(xlsched completion zsh)
  xlsched completion fish | source
  xlsched completion powershell | Out-String | Invoke-Expression`,
		Action: func(c *cli.Context) error {
			script, ok := completionScripts[c.Args().First()]
			if !ok || c.NArg() != 1 {
				return usagef("Name one shell: %s.", strings.Join(shellNames(), ", "))
			}
			_, err := fmt.Fprint(c.App.Writer, script)
			return err
		},
	}
}

func completeCommand() *cli.Command {
	return &cli.Command{
		Name:   completeName,
		Hidden: true,
		Action: func(c *cli.Context) error {
			words := c.Args().Slice()
			if len(words) == 0 {
				return nil
			}
			current := strings.TrimPrefix(words[len(words)-1], ":")
			for _, offer := range offers(c.App, words[:len(words)-1], current) {
				if strings.HasPrefix(offer, current) {
					say(c, "%s", offer)
				}
			}
			return nil
		},
	}
}

// offers lists what may stand after the given words.
func offers(app *cli.App, before []string, current string) []string {
	l, lacksValue := splitLine(app, before)
	isFlag := strings.HasPrefix(current, "-")
	switch {
	case lacksValue != "":
		return choicesOf(lacksValue)
	case len(l.commands) == 0 && len(l.names) == 0 && isFlag:
		return []string{"--help", "--version"}
	case len(l.commands) == 0 && len(l.names) == 0:
		return commandNames(app.Commands)
	case len(l.commands) == 0:
		l.commands = []*cli.Command{app.Command("solve")}
	}
	command := l.commands[len(l.commands)-1]
	switch {
	case isFlag:
		return append(flagNames(command), "--help")
	case command.Name == "completion":
		return shellNames()
	}
	return commandNames(command.Subcommands)
}
