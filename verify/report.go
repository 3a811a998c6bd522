package verify

import (
	"errors"

	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/crosscheck"
)

// A Report is what a [Check] found. A nil or zero Report is not OK.
type Report struct{ report crosscheck.Report }

var errZeroReport = errors.New("the Report is empty; use Check.Run")

func (r *Report) isZero() bool { return r == nil || len(r.report.Targets) == 0 }

// OK reports whether every toolchain that ran agreed with the VM on every input.
func (r *Report) OK() bool { return !r.isZero() && r.report.OK() }

// Built reports whether every translation could be built.
func (r *Report) Built() bool { return !r.isZero() && r.report.Built() }

// String returns a table of results, and each disagreement on a shrunk input.
func (r *Report) String() string {
	if r.isZero() {
		return "nothing was checked\n"
	}
	return r.report.String()
}

// JSON returns the report as "crosscheck --report" writes a .json file.
func (r *Report) JSON() ([]byte, error) {
	if r.isZero() {
		return nil, errZeroReport
	}
	return r.report.JSON()
}

// JUnit returns the report as JUnit XML.
func (r *Report) JUnit() ([]byte, error) {
	if r.isZero() {
		return nil, errZeroReport
	}
	return r.report.JUnit()
}

// Save writes the shrunk input of each disagreement into dir. From then on the
// report names the file, and shows what command returns for it: a way to run it
// again. The Name of saved is the file's path.
func (r *Report) Save(dir string, command func(toolchain string, saved host.Input) string) error {
	if r.isZero() {
		return errZeroReport
	}
	if command == nil {
		return errors.New("no function to spell the command that runs a saved input")
	}
	return r.report.Save(dir, command)
}
