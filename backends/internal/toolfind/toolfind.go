// Package toolfind helps a backend to find its host tools.
package toolfind

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/neztrans/neztrans/internal/child"
)

// Program returns the absolute path of the program that the environment
// variable names or, if that is not set, of the first of names on PATH.
func Program(variable string, names ...string) (string, error) {
	if name := os.Getenv(variable); name != "" {
		path, err := exec.LookPath(name)
		if err != nil {
			return "", fmt.Errorf("%s is set, but names no program: %w", variable, err)
		}
		return filepath.Abs(path)
	}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return filepath.Abs(path)
		}
	}
	return "", fmt.Errorf("%s is not on PATH, and %s is not set", strings.Join(names, " or "), variable)
}

// Path returns the absolute path of the file or folder that the environment
// variable names or, if that is not set, of the first of places that exists.
// An error calls the thing what.
func Path(what, variable string, places ...string) (string, error) {
	if path := os.Getenv(variable); path != "" {
		if _, err := os.Stat(path); err != nil {
			return "", fmt.Errorf("%s is set, but does not lead to %s: %w", variable, what, err)
		}
		return filepath.Abs(path)
	}
	for _, path := range places {
		if _, err := os.Stat(path); err == nil {
			return filepath.Abs(path)
		}
	}
	return "", fmt.Errorf("%s was not found, and %s is not set", what, variable)
}

// Output runs a short command and returns what it printed on both streams,
// trimmed. An error quotes the first line of that.
func Output(ctx context.Context, program string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	var out bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stdout, cmd.Stderr = &out, &out
	err := child.Run(ctx, cmd)
	text := strings.TrimSpace(out.String())
	switch {
	case err == nil:
		return text, nil
	case text == "":
		return "", fmt.Errorf("%s: %w", program, err)
	default:
		return "", fmt.Errorf("%s: %w: %s", program, err, firstLine(text))
	}
}

// Version returns the first line of a command's Output.
func Version(ctx context.Context, program string, args ...string) (string, error) {
	text, err := Output(ctx, program, args...)
	return firstLine(text), err
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return strings.TrimSpace(line)
}
