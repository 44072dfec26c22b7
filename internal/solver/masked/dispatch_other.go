//go:build !amd64 || purego

package masked

// This file calls the plain Go versions of the kernels, in a build that has no assembly.
// It is bookkeeping, and follows no published method.

func (e *Evaluator) walk(rows []Row) { e.walkScalar(rows) }

func (e *Evaluator) dot(sums *[Width]float32) { e.dotScalar(sums) }
