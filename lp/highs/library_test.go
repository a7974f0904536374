package highs

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func write(t *testing.T, path, content string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o755)); err != nil {
		t.Fatal(err)
	}
}

func TestABadOverrideIsNamedAndNotBypassed(t *testing.T) {
	folder := t.TempDir()
	write(t, filepath.Join(folder, "text"), "not a library")
	for _, place := range []string{folder, filepath.Join(folder, "text"), filepath.Join(folder, "missing")} {
		t.Setenv(pathVariable, place)
		if _, err := Load(); err == nil || errors.Is(err, ErrNotFound) || !strings.Contains(err.Error(), pathVariable+"="+place) {
			t.Errorf("%s: got %v", place, err)
		}
	}
}

func TestSearchNamesABrokenCopy(t *testing.T) {
	broken := filepath.Join(t.TempDir(), libraryNames()[0])
	write(t, broken, "not a library")
	_, err := search([]string{t.TempDir(), filepath.Dir(broken)}, nil)
	if !errors.Is(err, ErrNotFound) || !strings.Contains(err.Error(), broken) {
		t.Errorf("got %v", err)
	}
}

// fakePip gives the test an empty cache and a PATH with only a pip that runs the script, if there is one.
// The script finds the installation it should make in $dist. fakePip returns the cache's folder for HiGHS.
func fakePip(t *testing.T, script string) string {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for pip is a shell script")
	}
	bin := t.TempDir()
	if script != "" {
		write(t, filepath.Join(bin, "pip3"), "#!/bin/sh\nPATH='"+os.Getenv("PATH")+`'
[ "$1" = --version ] && exit
echo "$@"
while [ "$1" != --target ]; do shift; done
dist=$2/highsbox/highs_dist
mkdir -p "$dist/lib" "$dist/include"
`+script)
	}
	t.Setenv("PATH", bin)
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", "")
	folder, err := cacheFolder()
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestAFailedInstallLeavesNothing(t *testing.T) {
	for want, script := range map[string]string{
		"needs Python's pip": "",
		"exit status 7":      "exit 7",
		"holds no libhighs":  "true",
		"cannot use":         `echo junk > "$dist/lib/` + libraryNames()[0] + `"`,
	} {
		t.Run(want, func(t *testing.T) {
			folder := fakePip(t, script)
			if _, err := Install(t.Context(), nil); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v", err)
			}
			if left, _ := os.ReadDir(filepath.Dir(folder)); len(left) > 0 {
				t.Errorf("the cache holds %v", left)
			}
		})
	}
}

func TestInstallHonoursCancellation(t *testing.T) {
	fakePip(t, "true")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Install(ctx, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestInstallReplacesABrokenCopyAndKeepsAGoodOne(t *testing.T) {
	library, err := Load()
	if err != nil || !filepath.IsAbs(library.Path()) {
		t.Skip("this needs a HiGHS library file for pip to deliver")
	}
	name := libraryNames()[0]
	folder := fakePip(t, "ln -s '"+library.Path()+`' "$dist/lib/`+name+`"`)
	want := filepath.Join(folder, "lib", name)
	write(t, want, "not a library")
	for _, wantPip := range []bool{true, false} {
		var log strings.Builder
		path, err := Install(t.Context(), &log)
		if err != nil || path != want || strings.Contains(log.String(), "--require-hashes") != wantPip {
			t.Fatalf("got %q, %v, and the log %q", path, err, log.String())
		}
	}
	t.Setenv(pathVariable, folder)
	if installed, err := Load(); err != nil || installed.Path() != want || installed.Version() != library.Version() {
		t.Errorf("loading the folder gave %v", err)
	}
}
