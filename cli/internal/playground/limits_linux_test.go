package playground_test

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestNoWorkerOutlivesTheServer(t *testing.T) {
	t.Parallel()
	for signal, status := range map[os.Signal]int{os.Interrupt: 130, os.Kill: -1} {
		s := serve(t, nil)
		worker := s.workerID()
		go s.translateForever(t.Context(), make(chan int, 1))
		s.awaitEndlessTranslation()
		check(t, s.cmd.Process.Signal(signal))
		if err := s.cmd.Wait(); s.cmd.ProcessState.ExitCode() != status {
			t.Errorf("%v: %v", signal, err)
		}
		await(t, "the worker has gone", func() bool {
			stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", worker))
			return err != nil || strings.Contains(string(stat), ") Z ")
		})
	}
}
