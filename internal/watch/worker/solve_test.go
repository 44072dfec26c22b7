package worker

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

func solve(t *testing.T, r *Request) (answer *Answer, allowed time.Duration) {
	t.Helper()
	answer, err := Solve(t.Context(), r, func(d time.Duration) { allowed = max(allowed, d) })
	if err != nil {
		t.Fatal(err)
	}
	return answer, allowed
}

func TestTheSameCellsInOtherBytesAreNotSolvedAgain(t *testing.T) {
	first, _ := solve(t, request("week.csv", []byte("Job,Mixer,Filler\nA,5,7\nB,4,2\n")))
	if first.Result == nil || !slices.Equal(first.Letter.To, []string{"manager@example.com"}) {
		t.Fatalf("got %q for %v", first.Verdict, first.Letter)
	}
	for content, repeats := range map[string]bool{
		"\ufeffJob,Mixer,Filler\r\nA,5,7\r\nB,4,2\r\n": true,
		"Job,Mixer,Filler\nA,5,7\nB,4,3\n":             false,
	} {
		r := request("week.csv", []byte(content))
		r.Previous = first.Fingerprint
		if again, _ := solve(t, r); (again.Result == nil) != repeats || (again.Letter == nil) != repeats {
			t.Errorf("%q: got %q", content, again.Verdict)
		}
	}
}

func TestTheConfigCapsTheSearch(t *testing.T) {
	data, err := os.ReadFile("../../../samples/bottling.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	r := request("week.xlsx", data)
	r.DefaultTime, r.MaxTime = time.Hour, 70*time.Millisecond
	if _, allowed := solve(t, r); allowed != r.MaxTime {
		t.Errorf("the search was given %v", allowed)
	}
}

func TestFilesThatCannotBeOpenedAreNeverTakenForRepeats(t *testing.T) {
	first, _ := solve(t, request("week.xlsx", []byte("PK\x03\x04 cut short")))
	r := request("week.xlsx", []byte("PK\x03\x04 cut elsewhere"))
	r.Previous = first.Fingerprint
	second, _ := solve(t, r)
	if !second.Refused || second.Letter == nil || !strings.HasPrefix(second.Letter.To[0], "planner@") {
		t.Errorf("got %+v", second.Letter)
	}
}
