package lpeg_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

func TestRunningOutOfMemoryIsALimit(t *testing.T) {
	list := module(t, "list.nez", "List = { $({ 'a' })* }", nezir.Options{})
	const script = `print(select(3, require("list").parse(("a"):rep(2e7))).kind)`
	each(t, func(t *testing.T, h host.Host) {
		lua := h.Tool.Plan(nil, backends.Options{}).Run[0]
		cmd := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -v 200000 && exec "$0" -e "$1"`, lua, script)
		cmd.Dir = t.TempDir()
		if err := os.WriteFile(filepath.Join(cmd.Dir, list.Name), list.Data, 0o666); err != nil {
			t.Fatal(err)
		}
		if out, err := cmd.CombinedOutput(); string(out) != "limit\n" || err != nil {
			t.Errorf("got %q, %v", out, err)
		}
	})
}
