//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const (
	tutorialPage      = "../../../docs/tutorial.md"
	finishedWorkbook  = "../../../docs/tutorial.xlsx"
	tutorialWorkbook  = "shop/orders/shop.xlsx"
	tutorialBrokerURL = "tls://127.0.0.1:4222"
	brokersTerminal   = "1"
)

var (
	// tutorialStep matches a sheet's name with its table, or a code block with the paragraph before it.
	tutorialStep    = regexp.MustCompile("(?m)^Sheet \\*\\*(\\w+)\\*\\*.*\n\n((?:\\|.*\n)+)|((?:^[^`\n].*\n|^`[^`].*\n)*)\n```(\\w*)\n((?s:.*?))^```$")
	terminalComment = regexp.MustCompile(`# terminal (\d)`)
	terminalsNamed  = regexp.MustCompile(`(?i)terminals? (\d)(?: and (\d))?`)
)

// TestTutorial does what the page says. A table after "Sheet **NAME**" goes into the workbook, and a sh block is run.
// A text block must be printed by the terminals that its paragraph names, or else by the last sh block.
func TestTutorial(t *testing.T) {
	t.Parallel()
	page := string(value(os.ReadFile(tutorialPage)))
	page = strings.ReplaceAll(page, tutorialBrokerURL, freeURL())
	reader := tutorialReader{t: t, dir: t.TempDir(), terminals: map[string]*process{}}

	blocks := 0
	for _, step := range tutorialStep.FindAllStringSubmatch(page, -1) {
		sheet, table := step[1], step[2]
		paragraph, language, code := step[3], step[4], step[5]
		switch {
		case sheet != "":
			reader.fillIn(sheet, table)
			continue
		case language == "sh":
			reader.run(code)
		case language == "text":
			reader.expect(paragraph, code)
		default:
			t.Fatalf("this test cannot follow a block of %q", language)
		}
		blocks++
	}
	if fences := strings.Count(page, "```"); blocks == 0 || fences != 2*blocks {
		t.Fatalf("followed %d of the page's %d blocks", blocks, fences/2)
	}
	for number, command := range reader.terminals {
		if number != brokersTerminal {
			command.exits(0)
		}
	}
}

// tutorialReader is someone who follows the tutorial in an empty folder.
type tutorialReader struct {
	t         *testing.T
	dir       string
	last      *process            // the latest block of the terminal that the reader began in
	terminals map[string]*process // the latest command of each further terminal
}

func (r *tutorialReader) shell(script string) *process {
	cmd := exec.Command("sh", "-ec", script)
	cmd.Dir = r.dir
	cmd.Env = append(os.Environ(), "PATH="+filepath.Dir(binary)+":"+os.Getenv("PATH"))
	return start(r.t, cmd)
}

// run waits for a block to succeed, unless its lines are for further terminals.
func (r *tutorialReader) run(block string) {
	if !terminalComment.MatchString(block) {
		r.last = r.shell(block).exits(0)
		return
	}
	for line := range strings.Lines(block) {
		comment := terminalComment.FindStringSubmatch(line)
		if comment == nil {
			r.t.Fatalf("this line names no terminal: %s", line)
		}
		number := comment[1]
		if earlier := r.terminals[number]; earlier != nil {
			earlier.exits(0)
		}
		r.terminals[number] = r.shell("exec " + line) // so that killing the shell kills the command
	}
}

// expect waits for the lines, in their order. An ellipsis stands for anything.
func (r *tutorialReader) expect(paragraph, lines string) {
	pieces := strings.FieldsFunc(lines, func(c rune) bool { return c == '\n' || c == '…' })
	for i, piece := range pieces {
		pieces[i] = regexp.QuoteMeta(strings.TrimSpace(piece))
	}
	pattern := regexp.MustCompile("(?s)" + strings.Join(pieces, ".*"))
	for _, command := range r.commandsMeant(paragraph) {
		printed := func() string { return command.stdout.String() + command.stderr.String() }
		eventually(r.t, func() bool { return command.ended() || pattern.MatchString(printed()) })
		if !pattern.MatchString(printed()) {
			r.t.Fatalf("%s\nprints\n%s\nbut the tutorial shows\n%s", command.cmd.Args[2], printed(), lines)
		}
	}
}

func (r *tutorialReader) commandsMeant(paragraph string) []*process {
	named := terminalsNamed.FindStringSubmatch(paragraph)
	if named == nil {
		return []*process{r.last}
	}
	var commands []*process
	for _, number := range named[1:] {
		if number != "" {
			commands = append(commands, r.terminals[number])
		}
	}
	return commands
}

// fillIn adds a table's rows to a sheet. The reader starts from the finished workbook, so a sheet's first table must be what that holds.
func (r *tutorialReader) fillIn(sheet, table string) {
	path := filepath.Join(r.dir, tutorialWorkbook)
	if _, err := os.Stat(path); err != nil {
		must(r.t, os.WriteFile(path, value(os.ReadFile(finishedWorkbook)), 0o644))
	}
	book := value(excelize.OpenFile(path))
	defer book.Close()
	value(book.NewSheet(sheet))
	present := value(book.GetRows(sheet))
	rows := markdownRows(table)

	if len(r.terminals) == 0 { // nothing has been negotiated yet
		if !slices.EqualFunc(present, rows, slices.Equal) {
			r.t.Fatalf("sheet %s of %s holds\n%v\nbut the tutorial shows\n%v", sheet, finishedWorkbook, present, rows)
		}
		return
	}
	if len(present) > 0 {
		rows = rows[1:] // it has its headings
	}
	for i, row := range rows {
		for j, text := range row {
			cell := value(excelize.CoordinatesToCellName(j+1, len(present)+i+1))
			must(r.t, book.SetCellStr(sheet, cell, text))
		}
	}
	must(r.t, book.Save())
}

func markdownRows(table string) (rows [][]string) {
	for line := range strings.Lines(table) {
		cells := strings.Split(strings.Trim(line, "| \n"), " | ")
		if cells[0] != "---" {
			rows = append(rows, cells)
		}
	}
	return rows
}
