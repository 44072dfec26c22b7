package format

// The machine types. Several are joined by +.
const (
	TypeStandard     = "Standard"
	TypeRelease      = "Release"
	TypePeriodic     = "Periodic"
	TypeInitialSetup = "Initial setup"
	TypeChangeover   = "Changeover"
)

// Words with a meaning on Machines and Setups.
const (
	Yes         = "yes"
	No          = "no"
	None        = "none"  // in Fed by: the machine starts a branch
	AllMachines = "All"   // in a matrix's corner
	StartRow    = "Start" // the matrix's row for the first job
	Never       = "never"
)

// The columns of Machines.
var (
	Machine = &Column{
		Header: "Machine",
		Synonyms: []string{
			"Machines", "Machine name", "Machine ID", "Machine no", "Work centre", "Work center", "Workstation", "Station",
			"Resource", "Maschine",
		},
		Hint: "The machine's name, as it heads its column on Processing Times.",
	}
	Type = &Column{
		Header: "Type", Kind: Suggested,
		Synonyms: []string{"Machine type", "Types"},
		Choices: []string{
			TypeStandard, TypeRelease, TypePeriodic, TypeInitialSetup, TypeChangeover, TypeChangeover + " + " + TypePeriodic,
		},
		Hint: "Leave it blank and it follows from what you fill in. Join several types with +.",
	}
	Every = &Column{
		Header: "Every", Kind: Count, Least: 1,
		Synonyms: []string{"Every n jobs", "Adjust every", "q"},
		Hint:     "Periodic: after how many jobs the machine needs its Adjustment.",
	}
	Adjustment = &Column{
		Header: "Adjustment", Kind: Duration,
		Synonyms: []string{"Adjustment time"},
		Hint:     "Periodic: how long the regular adjustment or cleaning takes.",
	}
	InitialSetup = &Column{
		Header: "Initial setup", Kind: Duration,
		Synonyms: []string{"Initial setup time", "First setup"},
		Hint:     "Extra setup before the first job on this machine, such as warming up.",
	}
	Setup = &Column{
		Header: "Setup", Kind: Duration,
		Synonyms: []string{"Setup time"},
		Hint:     "The setup between two jobs of the same family, where no matrix on Setups gives it. Blank is 0.",
	}
	Changeover = &Column{
		Header: "Changeover", Kind: Duration,
		Synonyms: []string{"Changeover time"},
		Hint:     "The setup between jobs of different families, where no matrix on Setups gives it. Blank: the same as Setup.",
	}
	SetupBy = &Column{
		Header: "Setup by", Advanced: true,
		Synonyms: []string{"Setups by", "Setup key", "Changeover by"},
		Hint:     "The job column that decides this machine's setups, such as Size. Blank is Family, or Job if there are no families.",
	}
	SetupAhead = &Column{
		Header: "Setup ahead", Kind: YesNo, Choices: []string{Yes, No}, Advanced: true,
		Synonyms: []string{"Setups ahead", "Anticipatory setup"},
		Hint:     "yes: the machine is set up as soon as it is free, before the job is there.",
	}
	SetUpFor = &Column{
		Header: "Set up for", Advanced: true,
		Synonyms: []string{"Currently set up for", "Current setup", "Current family"},
		Hint:     "The family that the machine is set up for when the plan starts.",
	}
	AvailableFrom = &Column{
		Header: "Available from", Kind: Moment,
		Synonyms: []string{"Available at", "Free from"},
		Hint:     "The machine is busy until then. Blank: free from the start.",
	}
	Transfer = &Column{
		Header: "Transfer", Kind: Duration, Advanced: true,
		Synonyms: []string{"Transfer time", "Transport time", "Transport"},
		Hint:     "Time from leaving this machine to reaching the next, such as transport or cooling. Breaks do not stop it.",
	}
	FedBy = &Column{
		Header: "Fed by", Kind: Names, Advanced: true,
		Synonyms: []string{"Fed from", "Feeders"},
		Hint:     "For assembly: the earlier machines or stages that feed this one. Blank is the one before; none starts a branch.",
	}
	Stage = &Column{
		Header: "Stage", Advanced: true,
		Synonyms: []string{"Stage name"},
		Hint:     "Machines with the same stage are alternatives: a job takes one of them. Their columns must stand side by side.",
	}
	Units = &Column{
		Header: "Units", Kind: Count, Least: 1, Advanced: true,
		Synonyms: []string{"Number of units", "No of units", "Parallel units"},
		Hint:     "How many identical machines there are. With 2, Filler becomes Filler 1 and Filler 2.",
	}
	Buffer = &Column{
		Header: "Buffer", Kind: Count, Advanced: true,
		Synonyms: []string{"Buffer size"},
		Hint:     "How many jobs can wait for this machine or be on their way to it. 0: none, so the machine before is blocked. Blank: no limit.",
	}
	MaxWait = &Column{
		Header: "Max wait", Kind: Duration, Advanced: true,
		Synonyms: []string{"Maximum wait", "Max wait time", "Max waiting time", "Longest wait"},
		Hint:     "The longest that a job may wait in front of this machine. 0: it may not wait at all. Blank: no limit.",
	}
	InLots = &Column{
		Header: "In lots", Kind: YesNo, Choices: []string{Yes, No}, Advanced: true,
		Synonyms: []string{"Works in lots"},
		Hint:     "yes: the machine works a job lot by lot and passes each lot on at once, as on a conveyor.",
	}
)

// CornerHint is the hint on the corner cell of a setup matrix.
const CornerHint = "The machine that this matrix is for, several separated by commas, or All. " +
	"Rows are the family before, columns the family after. A row Start holds the first job's setup. never forbids a changeover."

// The columns of setups given as a list, beside Machine.
var (
	From = &Column{
		Header: "From", Synonyms: []string{"From family", "From job", "From product", "Previous"},
		Hint: "The family before, or Start for the first job.",
	}
	To = &Column{
		Header: "To", Synonyms: []string{"To family", "To job", "To product", "Next"},
		Hint: "The family after.",
	}
	SetupTime = &Column{
		Header: "Time", Kind: Duration,
		Synonyms: []string{"Setup", "Setup time", "Changeover", "Changeover time", "Duration"},
		Hint:     "How long the changeover takes, or never.",
	}
)
