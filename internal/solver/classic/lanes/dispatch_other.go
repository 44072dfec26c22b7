//go:build !amd64 || purego

package lanes

const noVectors = "lanes: this build has no vector code"

func (*Inserter) scanVectors(int, int)                             { panic(noVectors) }
func (*Pool) boundVectors(_, _ []Machine, _ int32, _ *[2]Children) { panic(noVectors) }
func (*Pool) rankVectors(*Guide, []float32, []uint16)              { panic(noVectors) }
