package rhetor

// #include <rhetor.h>
import "C"

import "errors"

// ErrClosed is the error of a model that has been closed.
var ErrClosed = errors.New("rhetor: the model is closed")

// A Status is the kind of an Error. Later versions may add more.
type Status int

// The statuses. A cancelled call returns its context's error instead.
const (
	StatusArgument    Status = C.RHETOR_ERROR_ARGUMENT    // an unknown name, or a number out of range
	StatusEncoding    Status = C.RHETOR_ERROR_ENCODING    // text that is not UTF-8
	StatusInput       Status = C.RHETOR_ERROR_INPUT       // a malformed record
	StatusLimit       Status = C.RHETOR_ERROR_LIMIT       // input past a size limit
	StatusModel       Status = C.RHETOR_ERROR_MODEL       // a damaged, foreign or too new model file
	StatusUnsupported Status = C.RHETOR_ERROR_UNSUPPORTED // something that the model or format cannot do
	StatusIO          Status = C.RHETOR_ERROR_IO          // a file that could not be read
	StatusInternal    Status = C.RHETOR_ERROR_INTERNAL    // a bug in rhetor, which was caught
	statusCancelled   Status = C.RHETOR_ERROR_CANCELLED
)

// An Error is a failure that the library reported.
type Error struct {
	Status Status
	// Message names the cause and the place.
	Message string
}

func (e *Error) Error() string { return "rhetor: " + e.Message }
