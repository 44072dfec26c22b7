// Asmgen writes the solver's assembly. It is a module of its own so that the
// program does not depend on avo. The package that holds a kernel runs it from
// a go:generate line:
//
//	go run -C <this folder> . -kernel NAME -pkg PACKAGE -out FILE.s -stubs FILE.go
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

// kernels has an entry for each file that describes one.
var kernels = map[string]func(){
	"insertion": insertion,
	"bounds":    bounds,
	"walk":      walk,
	"guide":     guide,
}

func main() {
	name := flag.String("kernel", "", "the kernel to write")
	flag.Parse()
	describe := kernels[*name]
	if describe == nil {
		log.Fatalf("unknown kernel %q", *name)
	}
	build.ConstraintExpr("amd64,!purego")
	describe()
	build.Generate()
}
