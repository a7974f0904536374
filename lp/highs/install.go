package highs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"
)

// wheelVersion is the release of the highsbox wheel, which is also that of the HiGHS inside it.
const wheelVersion = "1.15.1"

// requirement pins the wheels for Linux (amd64, arm64), macOS (amd64, arm64) and Windows (amd64), in that order.
const requirement = "highsbox==" + wheelVersion +
	" --hash=sha256:17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28" +
	" --hash=sha256:d1a3c1742d6fae36a3a18e0c7500530e46de5faa1a42dee65677bf0ae80acda3" +
	" --hash=sha256:bfc6176c73b7653e2aa7d6890d50d862819ef55db801cc0296c12320fcf82500" +
	" --hash=sha256:69dde421f36098b9aac4d2dc315350e4c21afb689ee16b51542b933eb099b318" +
	" --hash=sha256:03f230716dca09dc1cb36454887f6f24df3d4459f9a5668ca71bcb1d603106e7\n"

// pipWaitDelay bounds the wait for the children of a cancelled pip to release its output.
const pipWaitDelay = time.Second

// Install puts HiGHS in the user's cache, where [Load] finds it, and returns the shared library's path.
// It fetches a pinned wheel with pip, from whatever index pip is configured to use, and sends pip's output to log,
// which may be nil. A working copy already in the cache is kept. A failure leaves no partial copy.
func Install(ctx context.Context, log io.Writer) (path string, err error) {
	folder, err := cacheFolder()
	if err != nil {
		return "", err
	}
	if library, err := openAt(folder); err == nil {
		return library.path, nil
	}
	if err := os.MkdirAll(filepath.Dir(folder), 0o755); err != nil {
		return "", fmt.Errorf("cannot create the cache: %w", err)
	}
	scratch, err := os.MkdirTemp(filepath.Dir(folder), "install-")
	if err != nil {
		return "", fmt.Errorf("cannot write to the cache: %w", err)
	}
	defer os.RemoveAll(scratch)
	fetched, err := fetch(ctx, scratch, log)
	if err != nil {
		return "", err
	}
	return publish(fetched, folder, scratch)
}

func cacheFolder() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("there is no cache folder to keep HiGHS in: %w", err)
	}
	return filepath.Join(cache, "tmecor", "highs-"+wheelVersion), nil
}

// fetch unpacks the wheel under scratch and returns the HiGHS installation inside it.
func fetch(ctx context.Context, scratch string, log io.Writer) (string, error) {
	pip, err := findPip(ctx)
	if err != nil {
		return "", err
	}
	requirements := filepath.Join(scratch, "requirements.txt")
	if err := os.WriteFile(requirements, []byte(requirement), 0o644); err != nil {
		return "", err
	}
	target := filepath.Join(scratch, "wheel")
	command := pip.command(ctx, "install", "--require-hashes", "--no-deps", "--only-binary", ":all:", "--no-compile",
		"--no-user", "--no-input", "--disable-pip-version-check", "--target", target, "--requirement", requirements)
	command.Stdout, command.Stderr = log, log
	if err := command.Run(); err != nil {
		if ctx.Err() != nil {
			return "", ctx.Err()
		}
		return "", fmt.Errorf("pip could not install highsbox %s (%w); %s", wheelVersion, err, otherWays)
	}
	fetched := filepath.Join(target, "highsbox", "highs_dist")
	if libraryIn(fetched) == "" {
		return "", fmt.Errorf("the wheel that pip chose holds no %s; %s", libraryNames()[0], otherWays)
	}
	return fetched, tidy(fetched)
}

// tidy drops what neither the library nor the highs program needs, and lets the one find the other.
func tidy(installation string) error {
	for _, unused := range []string{
		"include", "lib/cmake", "lib/pkgconfig", "lib/highs.lib", "lib/openblas.lib", "lib/libopenblas.so",
	} {
		if err := os.RemoveAll(filepath.Join(installation, unused)); err != nil {
			return err
		}
	}
	if runtime.GOOS == "linux" {
		// The program looks in lib64. The library does not need the link, so a file system without links will do.
		_ = os.Symlink("lib", filepath.Join(installation, "lib64"))
	}
	return nil
}

// publish renames a fetched installation to folder, moving a broken one there into scratch.
func publish(fetched, folder, scratch string) (string, error) {
	if os.Rename(fetched, folder) != nil {
		if library, err := openAt(folder); err == nil {
			return library.path, nil // another process got there first
		}
		err := errors.Join(os.Rename(folder, filepath.Join(scratch, "broken")), os.Rename(fetched, folder))
		if err != nil {
			return "", fmt.Errorf("cannot move HiGHS into the cache: %w", err)
		}
	}
	library, err := openAt(folder)
	if err != nil {
		return "", errors.Join(fmt.Errorf("%w; %s", err, otherWays), os.RemoveAll(folder))
	}
	return library.path, nil
}

const otherWays = "HiGHS from apt, Homebrew or conda also works, as does a library named by " + pathVariable

// A pipProgram is the words that start pip.
type pipProgram []string

func (p pipProgram) command(ctx context.Context, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, p[0], p[1:]...)
	command.Args = append(command.Args, args...)
	command.Env = append(os.Environ(), "PIP_ROOT_USER_ACTION=ignore", "PIP_REQUIRE_VIRTUALENV=false")
	command.WaitDelay = pipWaitDelay
	return command
}

func findPip(ctx context.Context) (pipProgram, error) {
	for _, pip := range []pipProgram{
		{"python3", "-m", "pip"}, {"pip3"}, {"python", "-m", "pip"}, {"pip"}, {"py", "-m", "pip"},
	} {
		if pip.command(ctx, "--version").Run() == nil {
			return pip, nil
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return nil, errors.New("installing HiGHS needs Python's pip, and none is on the PATH; " + otherWays)
}
