package rhetor

// #include <rhetor.h>
import "C"

// A Job is something that a model can do.
type Job int

// The jobs.
const (
	JobSegment Job = C.RHETOR_JOB_SEGMENT
	JobTree    Job = C.RHETOR_JOB_TREE
	JobGraph   Job = C.RHETOR_JOB_GRAPH
	JobThread  Job = C.RHETOR_JOB_THREAD
	JobSyntax  Job = C.RHETOR_JOB_SYNTAX
)

// A Format is a way to write a record, for [Model.Run].
type Format int

// The formats.
const (
	FormatText       Format = C.RHETOR_FORMAT_TEXT
	FormatOutline    Format = C.RHETOR_FORMAT_OUTLINE
	FormatJSON       Format = C.RHETOR_FORMAT_JSON
	FormatRS3        Format = C.RHETOR_FORMAT_RS3
	FormatDis        Format = C.RHETOR_FORMAT_DIS
	FormatIRC        Format = C.RHETOR_FORMAT_IRC
	FormatTranscript Format = C.RHETOR_FORMAT_TRANSCRIPT
	FormatPTB        Format = C.RHETOR_FORMAT_PTB
)

// Units says what the units of a result are. Zero leaves it to the job.
type Units int

// The kinds of unit.
const (
	UnitsEDUs      Units = C.RHETOR_UNITS_EDUS
	UnitsSentences Units = C.RHETOR_UNITS_SENTENCES
	UnitsGiven     Units = C.RHETOR_UNITS_GIVEN
	UnitsMessages  Units = C.RHETOR_UNITS_MESSAGES
)

// Options are the choices for a call. A nil pointer and the zero value both mean the defaults.
type Options struct {
	// Methods are named as on the command line, one for each job.
	Methods []string
	Units   Units
	// Domain names the conventions to follow, in place of choosing them from the input.
	Domain string
	// KeepLinks makes [Model.Run] keep the links in its record.
	KeepLinks bool
	// KBest makes a tree come with this many most probable trees.
	KBest int
}

func (options *Options) apply(c *call) error {
	if options == nil {
		return nil
	}
	for _, method := range options.Methods {
		if c.failure == nil {
			C.rhetor_options_set_method(c.options, c.name(method), &c.failure)
		}
	}
	if c.failure == nil && options.Units != 0 {
		C.rhetor_options_set_units(c.options, C.rhetor_units(options.Units), &c.failure)
	}
	if c.failure == nil && options.Domain != "" {
		C.rhetor_options_set_domain(c.options, c.name(options.Domain), &c.failure)
	}
	if options.KeepLinks {
		C.rhetor_options_set_keep_links(c.options, 1, nil)
	}
	C.rhetor_options_set_k_best(c.options, C.size_t(options.KBest), nil)
	return c.check(c.failure)
}
