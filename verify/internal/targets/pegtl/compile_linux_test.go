package pegtl_test

import (
	"syscall"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// BenchmarkCompile measures the compiler on the largest published grammar.
func BenchmarkCompile(b *testing.B) {
	files := translate(b, testenv.Corpus(b, "csharp5.nez"), nezir.Options{}, backends.Options{Driver: true})
	dir := hosttest.Folder(b, files...)
	plan := strictHost(b, "-O2").Tool.Plan([]string{files[1].Name}, backends.Options{})
	for b.Loop() {
		cmd := command(dir, plan.Build[0]...)
		if text, status := output(b, cmd); status != 0 {
			b.Fatal(text)
		}
		b.ReportMetric((cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds(), "cpu-s")
		b.ReportMetric(float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "peak-MiB")
	}
}
