// Asmgen writes the solver's assembly with the library avo. It is a module of its own so
// that the program does not depend on avo. This file picks the kernel to write, and holds
// no search method.
//
// The package that holds a kernel runs it from a go:generate line:
//
//	go run -C <this folder> . -kernel NAME -pkg PACKAGE -out FILE.s -stubs FILE.go
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

// kernels is the function that emits each family of kernels, by its name for -kernel.
var kernels = map[string]func(){
	"insertion": insertion,
	"bounds":    bounds,
	"walk":      walk,
	"rank":      rank,
	"masked":    masked,
}

func main() {
	name := flag.String("kernel", "", "the kernel to write")
	flag.Parse()
	emit := kernels[*name]
	if emit == nil {
		log.Fatalf("unknown kernel %q", *name)
	}
	build.ConstraintExpr("amd64,!purego")
	emit()
	build.Generate()
}
