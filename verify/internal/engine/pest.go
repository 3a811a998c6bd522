package engine

import (
	"context"
	"errors"
)

func pestEngine() Engine {
	return Engine{Notation: "pest", Find: func(context.Context) (string, error) { return "", errors.ErrUnsupported }}
}
