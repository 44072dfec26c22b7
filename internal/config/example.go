package config

import _ "embed"

// Example is the commented file that `xlsched init` writes. As it stands it
// changes no default.
//
//go:embed example.toml
var Example string
