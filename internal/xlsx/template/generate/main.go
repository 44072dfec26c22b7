// Command generate writes templates/ and samples/ below the given folder.
package main

import (
	"log"
	"os"
	"path/filepath"

	"xlsched/internal/xlsx/template"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: generate REPOSITORY")
	}
	files, err := template.Files()
	if err != nil {
		log.Fatal(err)
	}
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(os.Args[1], name), data, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
