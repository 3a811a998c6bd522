package host

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/child"
	"github.com/neztrans/neztrans/internal/source"
)

// buildTimeout stops a build tool that hangs.
const buildTimeout = 30 * time.Minute

// Build builds files as they are, unless the cache holds that build. They must
// include a driver, and have the names that the backend gives them under o.
func (h Host) Build(ctx context.Context, files []backends.File, o backends.Options) (*Driver, error) {
	if h.Tool.Plan == nil {
		return nil, fmt.Errorf("the tool of the Host %q has no Plan function", h.Name)
	}
	o.Driver = true
	names := make([]string, len(files))
	for i, f := range files {
		names[i] = f.Name
	}
	plan := h.Tool.Plan(names, o)
	if len(plan.Run) == 0 || slices.ContainsFunc(plan.Build, func(args []string) bool { return len(args) == 0 }) {
		return nil, fmt.Errorf("%s: the plan has an empty command", h.Name)
	}
	dir, err := cached(h.key(files, plan), func(dir string) error {
		if h.Log != nil && len(plan.Build) > 0 {
			_, _ = fmt.Fprintf(h.Log, "building %s for %s (%s)\n", source.Printable(o.Name), h.Name, h.Tool.Version)
		}
		return build(ctx, dir, files, plan)
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", h.Name, err)
	}
	return &Driver{toolchain: h.Name, dir: dir, plan: plan}, nil
}

func build(ctx context.Context, dir string, files []backends.File, plan backends.Plan) error {
	for _, f := range files {
		if f.Name != filepath.Base(f.Name) {
			return fmt.Errorf("the file name %q has a directory", f.Name)
		}
		if err := os.WriteFile(filepath.Join(dir, f.Name), f.Data, 0o666); err != nil {
			return err
		}
	}
	temp, err := makeTempDir()
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(temp) }()
	ctx, cancel := context.WithTimeoutCause(ctx, buildTimeout, fmt.Errorf("still running after %v", buildTimeout))
	defer cancel()
	for _, args := range plan.Build {
		var out excerpt
		cmd := command(dir, args, plan.Env)
		setTempDir(cmd, temp)
		cmd.Stdout, cmd.Stderr = &out, &out
		if err := child.Run(ctx, cmd); err != nil {
			return fmt.Errorf("the build failed: %s: %w%s", strings.Join(args, " "), err, &out)
		}
	}
	return nil
}

func command(dir string, args, env []string) *exec.Cmd {
	program := args[0]
	if strings.HasPrefix(filepath.ToSlash(program), "./") {
		program = filepath.Join(dir, program)
	}
	cmd := exec.Command(program, args[1:]...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), env...)
	return cmd
}

// makeTempDir returns the absolute path of a new folder, for the caller to remove.
func makeTempDir() (string, error) {
	parent, err := filepath.Abs(os.TempDir())
	if err != nil {
		return "", err
	}
	return os.MkdirTemp(parent, "neztrans-")
}

// setTempDir has cmd put its temporary files in dir, since a program that is
// killed cannot remove them itself.
func setTempDir(cmd *exec.Cmd, dir string) {
	cmd.Env = append(cmd.Env, "TMPDIR="+dir, "TMP="+dir, "TEMP="+dir)
}

// An excerpt keeps the start of what a program prints, for a message.
type excerpt struct {
	text []byte
	cut  bool
}

func (e *excerpt) Write(p []byte) (int, error) {
	const most = 4 << 10
	n := min(len(p), most-len(e.text))
	e.text, e.cut = append(e.text, p[:n]...), e.cut || n < len(p)
	return len(p), nil
}

// String returns the lines, each after a newline and indented.
func (e *excerpt) String() string {
	var b strings.Builder
	for line := range strings.Lines(strings.TrimSpace(string(e.text))) {
		b.WriteString("\n  " + source.Printable(strings.TrimRight(line, "\r\n")))
	}
	if e.cut {
		b.WriteString(" ...")
	}
	return b.String()
}
