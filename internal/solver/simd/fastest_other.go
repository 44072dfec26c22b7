//go:build !amd64 || purego

package simd

// Fastest is the best set that this build can use on this processor.
func Fastest() Set { return Go }
