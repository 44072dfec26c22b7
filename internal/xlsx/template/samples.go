package template

import (
	"embed"
	"fmt"
	"path"
	"strings"
)

//go:generate go run ./generate ../../..

//go:embed samples/*.txt
var samples embed.FS

// Only Processing Times has example rows. Rows elsewhere would name its jobs
// and machines, and become errors once a planner had typed over those.
const blank = `
# Processing Times
Job     | Family | Quantity | Mixer | Filler | Packer
Order 1 |        |          | 45    | 30     | 15
Order 2 |        |          | 20    | 55     | 25
Order 3 |        |          | 60    | 35     | -
Order 4 |        |          | 15    | 40     | 45
Order 5 |        |          | 30    | 25     | 50
`

// Blank is the template, with example rows that solve as they stand.
func Blank() ([]byte, error) { return render(parseBook(blank)) }

// Listing names a sample.
type Listing struct {
	Name, Title string
}

// Samples lists the samples by name.
func Samples() []Listing {
	entries, _ := samples.ReadDir("samples") // embedded files cannot fail to be read
	var listings []Listing
	for _, entry := range entries {
		source, _ := samples.ReadFile(path.Join("samples", entry.Name()))
		title, _, _ := strings.Cut(string(source), "\n")
		listings = append(listings, Listing{strings.TrimSuffix(entry.Name(), ".txt"), title})
	}
	return listings
}

// Sample is the template, filled in.
func Sample(name string) ([]byte, error) {
	source, err := samples.ReadFile("samples/" + name + ".txt")
	if err != nil {
		return nil, fmt.Errorf("there is no sample %q", name)
	}
	return render(parseBook(string(source)))
}

// Files gives the workbooks that the repository keeps, by their path in it.
func Files() (map[string][]byte, error) {
	data, err := Blank()
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{"templates/template.xlsx": data}
	for _, sample := range Samples() {
		if files["samples/"+sample.Name+".xlsx"], err = Sample(sample.Name); err != nil {
			return nil, err
		}
	}
	return files, nil
}
