// Package version says which build of the program this is.
package version

import "runtime/debug"

// Release builds set this with the linker's -X.
var number = "0.1.0"

// Number is the version of the release.
func Number() string { return number }

// String is the version with the commit that it was built from.
func String() string { return number + " (commit " + findCommit() + ")" }

func findCommit() string {
	if build, ok := debug.ReadBuildInfo(); ok {
		return stamped(build.Settings)
	}
	return stamped(nil)
}

// stamped is the commit that the go command recorded.
func stamped(settings []debug.BuildSetting) string {
	revision, suffix := "unknown", ""
	for _, setting := range settings {
		switch {
		case setting.Key == "vcs.revision":
			revision = setting.Value[:min(12, len(setting.Value))]
		case setting.Key == "vcs.modified" && setting.Value == "true":
			suffix = ", modified"
		}
	}
	return revision + suffix
}
