package lpeg

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/toolfind"
)

// Toolchains returns lpeg, which is the newest Lua that has LPeg, lpeg-5.1 and
// lpeg-luajit. NEZTRANS_LUA, NEZTRANS_LUA51 and NEZTRANS_LUAJIT name their interpreters.
func (Backend) Toolchains() []backends.Toolchain {
	return []backends.Toolchain{
		lua{"NEZTRANS_LUA", "", []string{"lua5.4", "lua54", "lua", "lua5.3", "lua5.2", "lua5.1", "luajit"}}.toolchain("lpeg", "lua5.4"),
		lua{"NEZTRANS_LUA51", "Lua 5.1", []string{"lua5.1", "lua51", "lua-5.1", "lua"}}.toolchain("lpeg-5.1", "lua5.1"),
		lua{"NEZTRANS_LUAJIT", "LuaJIT", []string{"luajit"}}.toolchain("lpeg-luajit", "luajit"),
	}
}

// A lua says where to look for an interpreter.
type lua struct {
	variable string
	version  string // how its version must start
	programs []string
}

// probe prints the versions of Lua and LPeg. That of LPeg is a function before 1.1.
const probe = `local v = require("lpeg").version
print((jit and jit.version or _VERSION) .. ", " .. (type(v) == "function" and "LPeg " .. v() or v))`

func (l lua) toolchain(name, debian string) backends.Toolchain {
	return backends.Toolchain{Name: name, Install: "apt-get install lua-lpeg " + debian, Find: l.find}
}

// find takes the first interpreter that is of the right version and has LPeg.
func (l lua) find(ctx context.Context) (backends.Tool, error) {
	_, missing := toolfind.Program(l.variable, l.programs...)
	if missing != nil {
		return backends.Tool{}, missing
	}
	for _, name := range l.programs {
		path, err := toolfind.Program(l.variable, name)
		if err != nil {
			continue
		}
		version, err := toolfind.Version(ctx, path, "-e", probe)
		switch {
		case err != nil:
			err = fmt.Errorf("cannot load LPeg: %w", err)
		case !strings.HasPrefix(version, l.version):
			err = fmt.Errorf("%s is not %s, but %s", path, l.version, version)
		default:
			return backends.Tool{Version: version, Plan: func(files []string, _ backends.Options) backends.Plan {
				return backends.Plan{Run: []string{path, driverAmong(files)}}
			}}, nil
		}
		if missing == nil {
			missing = err
		}
		if os.Getenv(l.variable) != "" {
			break
		}
	}
	return backends.Tool{}, missing
}

// driverAmong finds the file that is named after another one.
func driverAmong(files []string) string {
	for _, file := range files {
		if driver := strings.TrimSuffix(file, ".lua") + "_main.lua"; slices.Contains(files, driver) {
			return driver
		}
	}
	return ""
}
