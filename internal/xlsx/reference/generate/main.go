// Command generate writes the workbook's page of the manual to the file that it is given.
package main

import (
	"log"
	"os"

	"xlsched/internal/xlsx/reference"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: generate FILE")
	}
	page, err := reference.Page()
	if err == nil {
		err = os.WriteFile(os.Args[1], page, 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}
