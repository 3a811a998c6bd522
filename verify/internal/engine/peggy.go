package engine

import (
	"context"
	"errors"
)

func peggyEngine() Engine {
	return Engine{Notation: "peggy", Find: func(context.Context) (string, error) { return "", errors.ErrUnsupported }}
}
