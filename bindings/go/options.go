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

// A Format is a way to write a record, for [Model.Run] and [Convert].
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
	FormatRSD        Format = C.RHETOR_FORMAT_RSD
	FormatTok        Format = C.RHETOR_FORMAT_TOK
	FormatCoNLLU     Format = C.RHETOR_FORMAT_CONLLU
	FormatTok2023    Format = C.RHETOR_FORMAT_TOK_2023
	FormatCoNLLU2023 Format = C.RHETOR_FORMAT_CONLLU_2023
	FormatCSV        Format = C.RHETOR_FORMAT_CSV
	FormatTSV        Format = C.RHETOR_FORMAT_TSV
	FormatSlack      Format = C.RHETOR_FORMAT_SLACK
	FormatDiscord    Format = C.RHETOR_FORMAT_DISCORD
	FormatMbox       Format = C.RHETOR_FORMAT_MBOX
	FormatHTML       Format = C.RHETOR_FORMAT_HTML
	FormatSVG        Format = C.RHETOR_FORMAT_SVG
	FormatDOT        Format = C.RHETOR_FORMAT_DOT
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
	// Encoding is that of a file, such as "utf-16le" or "latin2", in place of guessing it.
	Encoding string
	// Dates is the order of dates such as 03/04/2024: "dmy", "mdy" or "ymd".
	Dates string
	// Separator is the ASCII character between a table's columns.
	Separator byte
	// Columns has the name or number of a table's column for "speaker", "text", "time", "id", "parent", "record"
	// or "title".
	Columns map[string]string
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
	if c.failure == nil && options.Encoding != "" {
		C.rhetor_options_set_encoding(c.options, c.name(options.Encoding), &c.failure)
	}
	if c.failure == nil && options.Dates != "" {
		C.rhetor_options_set_dates(c.options, c.name(options.Dates), &c.failure)
	}
	if c.failure == nil && options.Separator != 0 {
		C.rhetor_options_set_separator(c.options, C.int32_t(options.Separator), &c.failure)
	}
	for column, name := range options.Columns {
		if c.failure == nil {
			C.rhetor_options_set_column(c.options, c.name(column), c.name(name), &c.failure)
		}
	}
	if options.KeepLinks {
		C.rhetor_options_set_keep_links(c.options, 1, nil)
	}
	C.rhetor_options_set_k_best(c.options, C.size_t(options.KBest), nil)
	return c.check(c.failure)
}
