package input

import (
	"bytes"
	"errors"
	"path/filepath"
	"slices"
)

// tableFile is a CSV file, or a workbook that may serve as several tables.
type tableFile struct {
	path   string
	text   []byte // of a CSV file
	isBook bool
	sheets []grid
	hidden []string
	used   map[string]bool // by the sheet's name
}

// openTables reads the file that a value names, once. It returns nil if a mistake says why it cannot.
func (v Value) openTables() *tableFile {
	name := v.TableName()
	if name == "" {
		v.doc.tablesFailed = true
		return nil
	}
	path := filepath.Join(filepath.Dir(v.doc.file.name), name)
	if i := slices.IndexFunc(v.doc.tableFiles, func(f *tableFile) bool { return f.path == path }); i >= 0 {
		return v.doc.tableFiles[i]
	}
	data, err := ReadFile(path)
	if err != nil {
		v.Errorf("%v", err)
		v.doc.tablesFailed = true
		return nil
	}
	file := v.doc.parseTables(path, data)
	if file == nil {
		v.doc.faulty[v.node] = true // so that the file is not tried again
	}
	return file
}

// parseTables tells the formats apart by content, since files get renamed.
func (d *Document) parseTables(path string, data []byte) *tableFile {
	file := &tableFile{path: path, used: map[string]bool{}}
	var err error
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		file.isBook = true
		file.sheets, file.hidden, err = parseWorkbook(data)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		err = errors.New("this is an old .xls workbook or has a password, which is not supported; save it as a plain .xlsx or .csv")
	default:
		file.text = data
	}
	if err != nil {
		d.recordFault(path, err)
		return nil
	}
	d.tableFiles = append(d.tableFiles, file)
	return file
}

func (d *Document) recordFault(path string, err error) {
	mistake := remark{path, 0, err.Error()}
	if located, ok := errors.AsType[lineError](err); ok {
		mistake.line = located.line
	}
	d.record(mistake)
	d.tablesFailed = true
}

// nameOf returns what messages call a grid of the file.
func (f *tableFile) nameOf(g grid) string {
	if len(f.sheets) > 1 {
		return f.path + "[" + g.sheet + "]"
	}
	return f.path
}

func (d *Document) gridFor(file *tableFile, m *matcher) (grid, error) {
	if !file.isBook {
		return parseCSV(file.text, d.hints.page, m)
	}
	g, err := d.chooseSheet(file.sheets, m)
	file.used[g.sheet] = true
	return g, err
}

// IsWorkbook reports whether the value names a workbook that can be read.
func (v Value) IsWorkbook() bool {
	if !v.NamesTable() {
		return false
	}
	file := v.openTables()
	return file != nil && file.isBook
}
