package shop

// The limits of a problem, far above real use. Within them no time overflows.
const (
	MaxJobs       = 10_000
	MaxMachines   = 500 // units counted singly
	MaxOperations = 1_000_000
	MaxKeys       = 1_000 // of one matrix
	MaxLots       = 10_000
	MaxTime       = 100 * 365 * Day // any duration, and any moment's distance from the start
	MaxWeight     = 1_000_000_000 * UnitWeight
)
