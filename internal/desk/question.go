package desk

import (
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/parley/parley/internal/report"
)

// question returns how to answer a note that is kept in folder.
func (d Desk) question(folder string, n Note) report.Question {
	if n.ByProgram {
		return report.Question{}
	}
	arguments := argument(d.Kit)
	if folder != d.Kit {
		arguments += " --out " + argument(folder)
	}
	arguments += " --code " + n.Code
	return report.Question{Code: n.Code, Approve: "parley approve " + arguments, Decline: "parley decline " + arguments, Replaces: n.Replaces}
}

var needsNoQuotes = regexp.MustCompile(`^[\pL\pN_./:@+-]+$`)

// argument writes a path so that it can be pasted into a shell, in any folder.
func argument(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	switch {
	case runtime.GOOS == "windows":
		return `"` + path + `"`
	case needsNoQuotes.MatchString(path):
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
