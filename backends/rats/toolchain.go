package rats

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/toolfind"
)

const (
	debianJar = "/usr/share/java/rats.jar"
	generator = "xtc.parser.Rats"

	// Rats! recurses along chains of calls, and javac along sequences.
	generatorStack = "-Xss512m"
	compilerStack  = "-J-Xss256m"
)

// Toolchains returns the one toolchain: Rats! and a JDK.
func (Backend) Toolchains() []backends.Toolchain {
	return []backends.Toolchain{{Name: "rats", Install: "apt-get install libxtc-rats-java default-jdk-headless", Find: find}}
}

// A jdk is the paths of the installed tools. The jar holds both the generator
// and the runtime of Rats!.
type jdk struct{ java, javac, jar string }

func find(ctx context.Context) (backends.Tool, error) {
	var (
		j   jdk
		err error
	)
	if j.jar, err = toolfind.Path("rats.jar", "NEZTRANS_RATS_JAR", debianJar); err != nil {
		return backends.Tool{}, err
	}
	if j.java, err = toolfind.Program("NEZTRANS_JAVA", "java"); err != nil {
		return backends.Tool{}, err
	}
	if j.javac, err = toolfind.Program("NEZTRANS_JAVAC", "javac"); err != nil {
		return backends.Tool{}, err
	}
	// With no arguments Rats! prints its banner and usage.
	text, err := toolfind.Output(ctx, j.java, append(quickStart(""), "--show-version", "-cp", j.jar, generator)...)
	if err != nil {
		return backends.Tool{}, err
	}
	return backends.Tool{Version: versions(text), Plan: j.plan}, nil
}

// versions picks those of Rats! and Java from their banners.
func versions(text string) string {
	var java, rats string
	for line := range strings.Lines(text) {
		if rest, ok := strings.CutPrefix(line, "Rats! Parser Generator, v. "); ok {
			rats, _, _ = strings.Cut(rest, ",")
		} else if words := strings.Fields(line); java == "" && len(words) > 1 && words[1][0] >= '0' && words[1][0] <= '9' {
			java = words[0] + " " + words[1]
		}
	}
	return "Rats! " + rats + ", " + java
}

// quickStart returns the flags for a short-lived JVM, each after prefix.
func quickStart(prefix string) []string {
	return []string{prefix + "-XX:TieredStopAtLevel=1", prefix + "-XX:+UseSerialGC", prefix + "-XX:-UsePerfData"}
}

func (j jdk) plan(files []string, o backends.Options) backends.Plan {
	var name string
	var sources []string
	for _, file := range files {
		if stem, ok := strings.CutSuffix(file, ".rats"); ok && !strings.HasSuffix(stem, runtimeSuffix) {
			name = stem
		} else if strings.HasSuffix(file, ".java") {
			sources = append(sources, file)
		}
	}
	if parser := name + "Parser.java"; !slices.Contains(sources, parser) {
		sources = append(sources, parser)
	}
	java := append([]string{j.java}, quickStart("")...)
	classPath := strings.Join([]string{j.jar, "classes", "."}, string(os.PathListSeparator)) // errors come from the module
	return backends.Plan{
		Build: [][]string{
			slices.Concat(java, []string{generatorStack, "-cp", j.jar, generator, "-silent", name + ".rats"}),
			slices.Concat([]string{j.javac, compilerStack}, quickStart("-J"),
				[]string{"-proc:none", "-nowarn", "-XDstringConcat=inline", "-cp", j.jar, "-d", "classes"}, sources),
		},
		Run: slices.Concat(java, []string{"-cp", classPath, qualified(o.Package, name+"Main")}),
		// In the C locale Java cannot open a file whose name is not ASCII.
		Env: []string{"LC_ALL=C.UTF-8"},
	}
}
