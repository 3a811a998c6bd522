package playground

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/builtin"
	"github.com/neztrans/neztrans/nezir"
)

// recognise names the notation of a pasted text, if that suits it better than Nez.
func (*workspace) recognise(r *request) (any, error) {
	text := r.Source.Text
	importer, asForeign := likeliestImporter(text)
	asNez := nezFit(text)
	// pest's A = { a ~ b } is sound Nez with another meaning, but Nez puts no blank after a ~.
	looksLikePest := importer.Name() == "pest" && asForeign.stage >= parsed && strings.Contains(text, " ~ ")
	notation := ""
	if looksLikePest || asForeign.compare(asNez) > 0 {
		notation = importer.Name()
	}
	return map[string]string{"notation": notation}, nil
}

// A fit says how far a reader gets with a text.
type fit struct {
	stage int
	line  int // of the syntax error, if it is not parsed
}

const (
	notParsed = iota
	parsed
	sound
)

func (f fit) compare(other fit) int { return cmp.Or(f.stage-other.stage, f.line-other.line) }

// syntaxErrorFit returns the fit of a reader that stops after it has forgiven some errors.
func syntaxErrorFit(err error, forgiven int) fit {
	ds, positioned := errors.AsType[nezir.Diagnostics](err)
	switch {
	case !positioned:
		return fit{}
	case len(ds) <= forgiven:
		return fit{notParsed, math.MaxInt}
	default:
		return fit{notParsed, ds[forgiven].Line}
	}
}

func nezFit(text string) fit {
	if _, err := nezir.Format("", []byte(text)); err != nil {
		// Peggy gets past a typing error inside { }, which it takes for JavaScript.
		return syntaxErrorFit(err, 1)
	}
	if _, err := nezir.Load("", []byte(text)); err != nil {
		return fit{stage: parsed}
	}
	return fit{stage: sound}
}

// likeliestImporter returns the first of those that get farthest with a text.
func likeliestImporter(text string) (importers.Importer, fit) {
	all := builtin.Importers()
	fits := make([]fit, len(all))
	for i, importer := range all {
		result, err := importText(importer, text, importers.Options{})
		switch {
		case err == nil:
			fits[i] = fit{stage: sound}
		case len(result.Rules) > 0:
			fits[i] = fit{stage: parsed}
		default:
			fits[i] = syntaxErrorFit(err, 0)
		}
	}
	best := slices.MaxFunc(fits, fit.compare)
	return all[slices.Index(fits, best)], best
}
