package engine

import (
	"context"
	"errors"
)

func abnfEngine() Engine {
	return Engine{Notation: "abnf", Find: func(context.Context) (string, error) { return "", errors.ErrUnsupported }}
}
