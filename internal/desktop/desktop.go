// Package desktop is what the program needs of Windows when it is started with
// the mouse and not from a command line.
package desktop

// OwnsConsole reports whether the console was opened for this program, and so
// will vanish with it.
func OwnsConsole() bool { return ownsConsole() }

// Open shows a file in its usual application, as a double click would.
func Open(path string) error { return open(path) }

// Documents is the user's folder for documents.
func Documents() (string, error) { return documents() }
