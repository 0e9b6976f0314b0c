package scenarios

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/input/consumerfile"
	"github.com/parley/parley/schedule"
)

// The names in a scenario's folder.
const (
	PublicFile      = "public.yaml"
	JobShopFile     = "jobshop.yaml"
	ConsumersFolder = "consumers"
	extension       = consumerfile.Extension
)

// version is the newest version of the three files' format.
const version = 2

// Load reads the scenario in a folder. Its error lists the mistakes of all the files.
func Load(dir string) (*Scenario, error) { return new(loader).scenario(dir) }

// LoadResumed is [Load] for a shop whose work has begun: resumed comes from the folder's public file.
// Private files may then list jobs that are gone, and belong to consumers that are.
func LoadResumed(dir string, resumed *schedule.Shop) (*Scenario, error) {
	return (&loader{resumed: resumed}).scenario(dir)
}

// Files returns the names of the tables that the party's file at path refers to. They lie beside it.
func Files(path string) ([]string, error) {
	doc, err := input.ReadYAML(path)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, key := range append([]string{"workbook"}, tableKeys...) {
		if v := doc.Root().Lookup(key); v.Spelling() != "" && !v.IsNull() {
			names = append(names, v.TableName())
		}
	}
	if err := doc.Err(); err != nil {
		return nil, err
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

// loader opens files, and remembers them for their warnings.
type loader struct {
	opened []*input.Document
	// checking asks also for the warnings that take work to find.
	checking bool
	outlook  *outlook // of the public file, once it is read; nil unless checking
	labels   Labels   // of the public file, once it is read
	// resumed, if set, takes the place of the public file's shop.
	resumed *schedule.Shop
	gone    []string // a warning for each consumer that has left a resumed shop
	shared  []string // a warning for each table that several consumers name
}

func (l *loader) warnings() (warnings []string) {
	for _, doc := range l.opened {
		warnings = append(warnings, doc.Warnings()...)
	}
	return slices.Concat(warnings, l.gone, l.shared)
}

// uses says what each table's columns were taken for.
func (l *loader) uses() (uses []input.Use) {
	for _, doc := range l.opened {
		uses = append(uses, doc.Uses()...)
	}
	return uses
}

// open parses a party's file, whose top level has the given keys and those common to all.
func (l *loader) open(path string, keys ...string) (*input.Document, input.Fields, error) {
	data, err := input.ReadFile(path)
	if err != nil {
		return nil, input.Fields{}, err
	}
	if farTooManyOperations(data) {
		return nil, input.Fields{}, fmt.Errorf("%s: the shop is far past the limit of %d operations", path, schedule.MaxOperations)
	}
	doc, err := input.ParseYAML(path, data)
	if err == nil {
		err = doc.CheckVersion(version)
	}
	if err != nil {
		return nil, input.Fields{}, err
	}
	l.opened = append(l.opened, doc)
	top := doc.Root().Fields(slices.Concat(keys, []string{"version"}, input.HintKeys)...)
	doc.ReadHints(top)
	return doc, top, nil
}

// farTooManyOperations spares a hopeless file the seconds and the gigabyte that
// parsing it would take. A file near the limit is parsed, and told the line.
func farTooManyOperations(data []byte) bool {
	operations := bytes.Count(data, []byte("alternatives:"))
	if operations == 0 {
		for _, key := range timeKeys { // an operation has one or more of them
			operations = max(operations, bytes.Count(data, []byte(key+":")))
		}
	}
	return operations > 2*schedule.MaxOperations
}

func (l *loader) scenario(dir string) (*Scenario, error) {
	if info, err := os.Stat(dir); err != nil {
		return nil, input.PathError(dir, err)
	} else if !info.IsDir() {
		return nil, fmt.Errorf("%s: a scenario is a folder that holds %s, not a file", dir, PublicFile)
	}
	shop, publicErr := l.public(filepath.Join(dir, PublicFile))
	if errors.Is(publicErr, fs.ErrNotExist) {
		return nil, withWorkbookHint(publicErr, dir)
	}
	if l.resumed != nil && publicErr == nil {
		shop = l.resumed
	}
	jobShop, jobShopErr := l.jobShop(filepath.Join(dir, JobShopFile), shop)
	consumers, consumersErr := l.consumers(filepath.Join(dir, ConsumersFolder), shop)
	if err := errors.Join(publicErr, jobShopErr, consumersErr); err != nil {
		return nil, err
	}
	return &Scenario{Shop: shop, JobShop: jobShop, Consumers: consumers, Labels: l.labels, Warnings: l.warnings()}, nil
}

// withWorkbookHint tells someone who has only a workbook what else a scenario takes.
func withWorkbookHint(err error, dir string) error {
	books, _ := fs.Glob(os.DirFS(dir), "*.xlsx") // the pattern is sound
	if len(books) == 0 {
		return err
	}
	return fmt.Errorf(`%w; if the shop is in a workbook, this file needs only the line "workbook: %s"`, err, books[0])
}

// consumers reads every file in dir. If shop is nil, it only finds their own mistakes.
func (l *loader) consumers(dir string, shop *schedule.Shop) ([]Consumer, error) {
	var names []string
	if shop != nil {
		names = shop.Consumers
	}
	paths, err := consumerfile.Find(dir, names)
	if err != nil {
		return nil, err
	}
	l.shared = consumerfile.SharedTables(paths, Files)
	var consumers []Consumer
	var mistakes []error
	opened := len(l.opened)
	for _, name := range slices.SortedFunc(maps.Keys(paths), compareNames) {
		if l.resumed != nil && shop != nil && !slices.Contains(names, name) {
			l.gone = append(l.gone, fmt.Sprintf("%s: not used: consumer %q has no job any more", paths[name], name))
			continue
		}
		consumer, err := l.consumer(paths[name], shop, name)
		consumers = append(consumers, consumer)
		mistakes = append(mistakes, err)
	}
	allOpened := len(l.opened)-opened+len(l.gone) == len(paths) // else a file that seems to be missing may be one that cannot be read
	for _, name := range names {
		if paths[name] == "" && allOpened {
			mistakes = append(mistakes, fmt.Errorf("%s: consumer %q has jobs in %s, but no file", filepath.Join(dir, name+extension), name, PublicFile))
		}
	}
	return consumers, errors.Join(mistakes...)
}

func (l *loader) consumer(path string, shop *schedule.Shop, name string) (Consumer, error) {
	file, err := l.consumerFile(path)
	switch {
	case err != nil:
		return Consumer{}, err
	case shop == nil:
		return Consumer{}, file.doc.Err()
	}
	if consumerfile.IsUnnamed(shop.Consumers) && filepath.Base(path) != name+extension {
		file.aimsAt.Warnf(`no job names a consumer, so this one goes by %q; to give it its name, add "consumer: NAME" to %s`, name, PublicFile)
	}
	return file.bind(shop, name, l.outlook)
}
